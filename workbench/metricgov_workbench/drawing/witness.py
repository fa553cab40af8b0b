"""A witness that holds no election: its figures as a table, or the h-rule's staircase."""

from collections.abc import Iterator, Mapping
from functools import partial
from textwrap import wrap

from metricgov.errors import as_mapping, each, optional, required
from metricgov.numerals import threshold

from .frames import WIDTH
from .markup import Content, Element, element
from .staircase import staircase
from .symbols import GREEN, MUTED, ORANGE, PAPER, RULE, canvas, segment, text

_COLUMNS = {"name": (12, 40), "stated": (390, 17), "computed": (570, 17)}  # left edge, characters
_LINE = 22


def draw_figures(witness: Mapping[str, object], *, answered: bool = True) -> Element | None:
    """None if the witness has nothing of the kind."""
    fields = as_mapping(witness)
    if (vote := optional(fields, "h_rule", as_mapping, None)) is not None:
        votes = required(vote, "votes", partial(each, threshold))
        return staircase(required(vote, "sigma", threshold), votes, answered=answered)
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
