"""Finding a grid's header among its title lines, and so its columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from metricgov import InvalidInput
from metricgov.errors import shown

from ..limits import MAX_CELLS, at_most
from .election import ReadOptions
from .grid import (
    MOST_TITLE_ROWS,
    SUMMARY_ROWS,
    Content,
    Grid,
    Role,
    content_of,
    entries_of,
    role_of,
)
from .names import folded, tidy
from .numbers import looks_like_number

_MARKS = (Content.NUMBERS, Content.TICKS)


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    title: str
    cells: Sequence[str]

    @cached_property
    def role(self) -> Role | None:
        return role_of(self.title)

    @cached_property
    def content(self) -> Content:
        return content_of(self.cells)


@dataclass(frozen=True)
class Table:
    """A row for each member, or for each count of members, held by column."""

    grid: Grid
    lines: list[int]
    columns: list[Column]
    notes: list[str]
    warnings: list[str]


def find_table(grid: Grid, options: ReadOptions) -> Table:
    if not grid.rows:
        raise InvalidInput("is empty")
    unit, width = grid.unit, max(map(len, grid.rows))
    at_most(width * len(grid.rows), MAX_CELLS, "cells")
    notes, warnings = [], list(grid.warnings)
    start = _asked_header(grid, options.header_row)
    if options.header_row is None:
        start = _likely_header(grid)
        header, where = grid.rows[start], f"{unit} {grid.lines[start]}"
        is_alone = sum(map(bool, header)) == 1
        if _looks_like_ballot(header, grid.rows[start + 1 :], options):
            if not is_alone or start:
                raise InvalidInput(
                    f"this looks like a ballot, not a header; give --header-row 0 if there is no "
                    f"header, or --header-row {grid.lines[start]} if this is it",
                    where,
                )
            start = -1
            notes.append(f"The table has no header: {where} is a ballot.")
        elif is_alone and not role_of("".join(header)) and _is_text(grid.rows[start + 1 :]):
            warnings.append(
                f"{where.capitalize()}, {shown(''.join(header))}, was read as the header and not "
                "counted. If it is a ballot, give --header-row 0."
            )
    if start > 0:
        notes.append(f"The header is {unit} {grid.lines[start]}; what is above it is a title.")

    header = grid.rows[start] if start >= 0 else [f"column {i + 1}" for i in range(width)]
    has_names = any(role_of(title) in (Role.MEMBER, Role.DETAIL) for title in header)
    repeats_are_headers = has_names or not _is_text(grid.rows[start + 1 :])
    lines, rows = [], []
    for line, row in zip(grid.lines[start + 1 :], grid.rows[start + 1 :], strict=True):
        if row == header and repeats_are_headers:
            warnings.append(f"{unit.capitalize()} {line} repeats the header and is no ballot.")
        elif has_names and row[0].lower().rstrip(":") in SUMMARY_ROWS:
            warnings.append(f"{unit.capitalize()} {line}, {shown(row[0])}, is no ballot.")
        elif len(row) == 1 < len(header) and has_names and unit == "line":
            cause = (
                f"{shown(row[0])} is alone on its line, though the header has {len(header)} cells"
            )
            if not options.skip_invalid:
                raise InvalidInput(cause, f"line {line}")
            warnings.append(f"Left out line {line}: {cause}.")
        else:
            lines.append(line)
            rows.append(row)
    if not rows:
        raise InvalidInput("has a header but no ballots; there must be at least one vote")
    columns = [
        Column(index, tidy(title), cells)
        for index, (title, *cells) in enumerate(zip_longest(header, *rows, fillvalue=""))
        if title or any(cells)
    ]
    return Table(grid, lines, columns, notes, warnings)


def _asked_header(grid: Grid, line: int | None) -> int:
    if not line:
        return -1
    if line not in grid.lines:
        raise InvalidInput(f"{grid.unit} {line} is blank or past the end", "--header-row")
    return grid.lines.index(line)


def _likely_header(grid: Grid) -> int:
    rows = grid.rows[: MOST_TITLE_ROWS + 1]
    filled = [sum(map(bool, row)) for row in rows]
    after_gap = [i > 0 and grid.lines[i] > grid.lines[i - 1] + 1 for i in range(len(rows))]
    texts = [all(content_of([cell]) not in _MARKS for cell in row) for row in rows]
    if max(filled) == 1:
        titled = [role_of("".join(row)) == Role.BALLOT for row in rows]
        if any(titled) and all(texts[: titled.index(True)]):
            return titled.index(True)
        if len(rows) > 2 and after_gap[1] and not after_gap[2] and texts[0] and texts[1]:
            below = entries_of(cell for row in grid.rows[2:] for cell in row)
            return 1 if below.isdisjoint(entries_of(rows[1])) else 0
        return 0

    wide = [i for i, row in enumerate(rows) if filled[i] > 1 and not row[0].startswith("# ")]
    for index in wide:
        roles = {role_of(cell) for cell in rows[index]} - {None}
        if index == wide[0]:
            is_header = Role.MEMBER in roles or (texts[index] and bool(roles - {Role.DETAIL}))
        elif roles & {Role.MEMBER, Role.DETAIL} and not any(map(looks_like_number, rows[index])):
            is_wider = filled[index] > max(filled[:index])
            is_header = is_wider or not any(map(role_of, rows[wide[0]]))
        else:  # lines such as "Exported, 3 May" are narrower than the header that follows them
            is_header = texts[index] and after_gap[index] and filled[index] > max(filled[:index])
            is_header = is_header and _has_marks(grid.rows[index + 1 :])
        if is_header:
            return index
    return wide[0] if wide else 0


def _contents(rows: Sequence[Sequence[str]]) -> list[Content]:
    return [content_of(cells) for cells in zip_longest(*rows[:200], fillvalue="")]


def _has_marks(rows: Sequence[Sequence[str]]) -> bool:
    return any(content in _MARKS for content in _contents(rows))


def _is_text(rows: Sequence[Sequence[str]]) -> bool:
    return Content.NUMBERS not in _contents(rows)


def _looks_like_ballot(row: list[str], below: list[list[str]], options: ReadOptions) -> bool:
    """Reading a first ballot as the header would drop it."""
    if any(map(role_of, row)):
        return False
    if not below:
        return content_of(row) == Content.NUMBERS
    pairs = zip(row, _contents(below), strict=False)
    kinds = [(content_of([cell]), rest) for cell, rest in pairs if cell]
    if any(own == Content.TEXT and rest in (*_MARKS, Content.STAMPS) for own, rest in kinds):
        return False
    if any(own in _MARKS and rest in _MARKS for own, rest in kinds):
        return True
    # Some forms tick a column by repeating its title.
    echoes = all(
        not cell or folded(cell) == folded(title)
        for other in below[:200]
        for title, cell in zip(row, other, strict=False)
    )
    if echoes and len(row) > 1:
        return False
    known = entries_of([options.names or "", *(cell for other in below for cell in other)])
    return not known.isdisjoint(entries_of(row))
