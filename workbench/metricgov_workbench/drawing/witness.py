"""Witnesses as pictures. One that holds no election gets a table, a staircase or a bare graph."""

from collections.abc import Hashable, Iterator, Mapping
from functools import partial
from textwrap import wrap

from metricgov import Finite, InvalidInput
from metricgov.codec import Scenario
from metricgov.errors import as_mapping, each, optional, required
from metricgov.numerals import threshold
from metricgov_proofs import witness as language_witness
from metricgov_proofs.backends.evaluation import Instance
from metricgov_proofs.claim import Witness
from metricgov_proofs.counterexamples import witness_scenarios
from metricgov_proofs.language import Statement

from .frames import HEIGHT, WIDTH
from .graph import draw_named_points
from .markup import Content, Element, element
from .staircase import staircase
from .symbols import GREEN, MUTED, ORANGE, PAPER, RULE, canvas, segment, text

_COLUMNS = {"name": (12, 40), "stated": (390, 17), "computed": (570, 17)}  # left edge, characters
_LINE = 22


def elections(witness: Witness) -> tuple[tuple[str, Scenario[Hashable]], ...]:
    """Its labelled scenarios, including those whose tie-break or space has no JSON form."""
    if (known := witness_scenarios(witness)) or (read := _instance(witness)) is None:
        return known
    rule, status_quo = read[1].rule, read[1].status_quo
    return tuple(
        (f"election {number}", Scenario(rule, status_quo, election.votes, election.proposals))
        for number, (election, _) in enumerate(language_witness.rounds(*read), 1)
        if election.votes
    )


def values_caption(witness: Witness) -> str:
    """What the witness gives each variable of its statement; empty if it has no statement."""

    def written(value: object) -> str:
        if isinstance(value, list | tuple):
            return f"({', '.join(map(written, value))})"
        return "vacant" if value is None else str(value)

    return "; ".join(f"{name} = {written(value)}" for name, value in _values(witness).items())


def draw_figures(witness: Witness, *, answered: bool = True) -> Element | None:
    """None if the witness has nothing of the kind."""
    fields = as_mapping(witness)
    if (vote := optional(fields, "h_rule", as_mapping, None)) is not None:
        votes = required(vote, "votes", partial(each, threshold))
        return staircase(required(vote, "sigma", threshold), votes, answered=answered)
    if (read := _instance(witness)) is not None and isinstance(space := read[1].space, Finite):
        roles = _values(witness) if answered else {}
        graph = draw_named_points(space, {"status quo": witness["status_quo"], **roles})
        paper = element("rect", width=WIDTH, height=HEIGHT, fill=PAPER)
        return canvas(WIDTH, HEIGHT, "The witness's points and distances", paper, graph)
    figures = optional(fields, "figures", partial(each, as_mapping), ())
    if not figures:
        return None
    rows: list[Content] = [
        text(left, 18, title, fill=MUTED, text_anchor="start")
        for (left, _), title in zip(
            _COLUMNS.values(), ("Figure", "Stated", "Computed"), strict=True
        )
    ]
    top = 38
    for figure in figures:
        cells = {
            name: wrap(str(figure.get(name, "")), room) for name, (_, room) in _COLUMNS.items()
        }
        rows.append(list(_row(cells, top, figure.get("agrees") is True, answered)))
        top += _LINE * max(map(len, cells.values())) + 16
    paper = element("rect", width=WIDTH, height=top, fill=PAPER)
    return canvas(WIDTH, top, "Stated and computed figures", paper, rows, class_="figures")


def _instance(witness: Witness) -> tuple[Statement, Instance] | None:
    try:
        return language_witness.read(witness) if "statement" in witness else None
    except InvalidInput:  # a user's own space or aggregator cannot be read back
        return None


def _values(witness: Witness) -> Mapping[str, object]:
    return {str(name): value for name, value in as_mapping(witness.get("values", {})).items()}


def _row(cells: dict[str, list[str]], top: int, agrees: bool, answered: bool) -> Iterator[Content]:
    yield segment((0, top), (WIDTH, top), RULE)
    for name, lines in cells.items():
        for place, line in enumerate(lines if answered or name != "computed" else ["?"]):
            weight = 700 if name == "computed" else None
            y = top + 19 + _LINE * place
            yield text(_COLUMNS[name][0], y, line, text_anchor="start", font_weight=weight)
    if answered:
        sign, colour = ("✓", GREEN) if agrees else ("✗", ORANGE)
        yield text(WIDTH - 14, top + 19, sign, fill=colour, font_size=20, font_weight=700)
