"""The panel beside a single round: its outcome, the utilities and the scores."""

from collections.abc import Iterator

from ...drawing import captions
from ...drawing.exhibit import Exhibit, Kind
from ...drawing.markup import Content, Element, element
from ...drawing.utilities import utilities_chart
from ...explain.words import show_real
from ...tally import Score
from ..widgets import button, div, labelled, menu, outcome_card, table


def round_panel(exhibit: Exhibit, optimum: Content, notice: Content) -> Iterator[Content]:
    yield outcome_card(exhibit)
    yield div("examined", _examine(exhibit), utilities_chart(exhibit), data_key="examined")
    yield score_table(exhibit)
    yield optimum
    yield notice
    yield div(
        "buttons",
        button("Find a manipulation", "manipulate", data_busy="Searching for a manipulation…"),
        compromise_button(),
        data_key="tools",
    )


def compromise_button() -> Element:
    return button("Suggest a compromise", "compromise", data_busy="Asking the proposal sources…")


def score_table(exhibit: Exhibit) -> Element:
    def row(entry: Score[object]) -> Content:
        won = exhibit.wins(entry.proposal)
        verdict = "★ wins" if won else "ties" if entry.proposal in exhibit.count.winners else ""
        return element(
            "tr",
            element("th", exhibit.caption(entry.proposal, 60), scope="row"),
            element("td", f"{entry.support}{' ✓' * entry.supported}"),
            element("td", captions.number(entry.score), title=show_real(entry.score)),
            element("td", verdict),
            class_="won" if won else None,
        )

    headings = ("Proposal", "Support", "Score", "Result")
    return table(headings, map(row, exhibit.count.ranked), "scores")


def _examine(exhibit: Exhibit) -> Element:
    marks = [m for m in exhibit.marks if m.kind != Kind.STATUS_QUO]
    choices = {m.handle: f"{exhibit.role(m)}: {exhibit.caption(m.point, 40)}" for m in marks}
    best = "The winner" if exhibit.count.winners else "The best proposal"
    if exhibit.examining is None:
        best += f": {exhibit.caption(exhibit.examined.proposal, 40)}"
    chosen = exhibit.examining.handle if exhibit.examining else ""
    return labelled("Utilities for", menu("examine", {"": best, **choices}, chosen))
