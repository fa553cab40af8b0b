"""The scene as an editable table."""

from collections.abc import Iterator

from metricgov import utility

from ...drawing import captions
from ...drawing.exhibit import Exhibit, Kind, Mark
from ...drawing.markup import Content, element
from ...drawing.symbols import symbol
from ..editors import point_editor, space_editor
from ..scene import Scene
from ..widgets import div, icon, paragraph, table


def ballot_table(scene: Scene, exhibit: Exhibit) -> Iterator[Content]:
    figures = () if scene.sealed else ("Distance to s", "Utility")
    yield table(("Who", "Point", *figures), (_row(exhibit, m) for m in exhibit.marks), "ballots")
    if not scene.sealed:
        examined = exhibit.caption(exhibit.examined.proposal, 70)
        yield paragraph(f"Utilities are for {examined}.", kind="hint")
    if scene.epoch is None:
        yield div("space", space_editor(scene.space))


def _row(exhibit: Exhibit, mark: Mark) -> Content:
    space, status_quo = exhibit.space, exhibit.scenario.status_quo
    who, number = exhibit.role(mark), ""
    if mark.kind == Kind.VOTE:
        number = str(mark.index)
        who = captions.shortened(exhibit.names[mark.index], 20) if exhibit.names else who
    figures = []
    if not exhibit.sealed:
        gain = utility(space, status_quo, mark.point, exhibit.examined.proposal)
        figures.append(captions.number(space.distance(mark.point, status_quo)))
        figures.append(captions.number(gain) if mark.kind == Kind.VOTE else "")
    return element(
        "tr",
        element("th", icon(symbol(mark.kind, number)), who, scope="row"),
        element("td", point_editor(exhibit, mark)),
        (element("td", figure, class_="figure") for figure in figures),
        class_="won"
        if mark.kind in (Kind.VOTE, Kind.PROPOSAL) and exhibit.wins(mark.point)
        else None,
        data_key=mark.handle,
    )
