"""A before-and-after view, shared by manipulations and recorded counterexamples."""

from collections.abc import Callable, Sequence

from metricgov import InvalidInput
from metricgov.errors import within
from metricgov.numerals import integer

from ...drawing import captions
from ...drawing.comparison import Side
from ...drawing.markup import Content, Element, element
from ...drawing.utilities import utilities_chart
from ..scene import Scene, checked
from ..widgets import div, layout, link, outcome_card, paragraph, still_stage
from .epoch import epoch_record


def side_number(value: object, count: int) -> int:
    number = within("side", integer, value)
    if number >= count:
        raise InvalidInput(f"must be below {count}", "side")
    return number


def side_switch(labels: Sequence[str], shown: int, address: Callable[[int], str]) -> Element:
    links = (
        link(label, address(i), aria_current="true" if i == shown else None, data_lead=i == shown)
        for i, label in enumerate(labels)
    )
    return div("switch sides", links, role="group", aria_label="Before and after")


def side_view(
    side: Side, *, toolbar: Content, story: Content, names: Sequence[str] = ()
) -> Element:
    exhibit = side.exhibit
    rule = captions.rule_summary(side.scenario.rule, len(side.scenario.votes), exhibit.quorum)
    scene = Scene(scenario=side.scenario, window=exhibit.window, names=tuple(names))
    details: Content = None
    if side.epoch is not None:
        details = epoch_record(side.epoch)
    elif exhibit.answered:
        examined = exhibit.caption(exhibit.examined.proposal, 40)
        details = div(
            "examined", element("h3", f"Utilities for {examined}"), utilities_chart(exhibit)
        )
    return layout(
        "sides",
        toolbar=[toolbar, div("files", _sandbox_link(scene))],
        stage=still_stage(exhibit),
        side=[
            outcome_card(exhibit) if exhibit.answered else None,
            div("story", story, paragraph(f"{rule}.", kind="hint")),
            details,
        ],
    )


def _sandbox_link(scene: Scene) -> Content:
    try:
        return link("Open in the sandbox", checked(scene).address)
    except InvalidInput:  # the sandbox has only true metrics, with ties in point order
        return None
