"""Step 1, for rows: each one below the header is a ballot, or a remark such as a total."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, zip_longest

from metricgov import InvalidInput
from metricgov.errors import shown

from ...runtime.limits import MAX_CELLS, at_most
from ..election import ReadOptions
from ..names import counted, folded, tidy
from ..text import located
from .columns import Column, Content, content_of, contents_of
from .grid import Grid
from .header import Header, find_header, has_voters
from .summaries import without_summaries
from .table import Table
from .vocabulary import (
    ABOUT_THE_VOTER,
    ALSO_OPTIONS,
    Hint,
    counts_members,
    hint_of,
)


def describe_rows(grid: Grid, options: ReadOptions) -> Table:
    if not grid.rows:
        raise InvalidInput("is empty")
    at_most(max(map(len, grid.rows)) * len(grid.rows), MAX_CELLS, "cells")
    table = _table(grid, find_header(grid, options), options)
    for condition in options.where:
        with located("--where"):
            table = _where(table, condition)
    if options.transpose and table.columns[1:]:
        grid = _transposed(table)
        header = Header(grid.rows[0], grid.rows[0], 1, table.caption, doubts=table.header_doubts)
        table = _table(grid, header, replace(options, ignored_rows=()))
    return table


def _table(grid: Grid, header: Header, options: ReadOptions) -> Table:
    notes, warnings = [*grid.notes, *header.notes], [*grid.warnings, *header.warnings]
    if ignored := sorted(set(options.ignored_rows) - {0}):
        if missing := set(ignored).difference(grid.lines[header.end :]):
            raise InvalidInput(f"{grid.unit} {min(missing)} holds no ballot", "--ignore-row")
        notes.append(f"Not counted (--ignore-row): {grid.unit} {', '.join(map(str, ignored))}.")
    kept = list(_ballot_rows(grid, header, options, warnings))
    if not kept:
        raise InvalidInput("has a header but no ballots; there must be at least one vote")
    by_column = zip_longest(header.titles, *(grid.rows[index] for index in kept), fillvalue="")
    hints = _hints(header.titles)
    columns = [
        Column(index, tidy(title), cells, hints.get(title))
        for index, (title, *cells) in enumerate(by_column)
        if title or any(cells)
    ]
    caption = " ".join(chain([header.caption], *grid.rows[kept[-1] + 1 :]))  # a legend may be below
    lines = [grid.lines[index] for index in kept]
    return Table(grid, lines, columns, caption, notes, warnings, header.doubts)


def _hints(titles: Sequence[str]) -> dict[str, Hint | None]:
    """Some titles are about the voter only in the company of others."""
    hints = {title: hint_of(title) for title in titles}
    exported = [title for title in hints if hints[title] == Hint.EXPORT]
    is_export = len(exported) > 1 and not set(map(folded, exported)) <= ALSO_OPTIONS
    hints |= dict.fromkeys(exported, Hint.DETAIL if is_export else None)
    has_yes = "yes" in map(folded, titles)  # so "No" does not mean "number"
    return {title: hint for title, hint in hints.items() if not (has_yes and folded(title) == "no")}


def _ballot_rows(
    grid: Grid, header: Header, options: ReadOptions, warnings: list[str]
) -> Iterator[int]:
    """The indices of the ballots. Every other row gets a warning."""
    top, is_named, rows = header.row, has_voters(header.row), []
    repeats_are_headers = is_named or Content.NUMBERS in contents_of(grid.rows[header.end :])
    for index, row in enumerate(grid.rows[header.end :], start=header.end):
        if grid.lines[index] in options.ignored_rows:
            continue
        if row == top and repeats_are_headers:
            warnings.append(f"{grid.name(index)} repeats the header and is no ballot.")
        elif row[0] == top[0] and hint_of(row[0]) in ABOUT_THE_VOTER:
            cause = "this looks like the header of another table"
            raise InvalidInput(cause, grid.name(index).lower())
        elif (is_named and "Survey Preview" in row) or _is_rule(row, is_named=is_named):
            warnings.append(f"{grid.quote(index)} is no ballot.")
        else:
            rows.append(index)
    for index in without_summaries(grid, header, rows, options, warnings):
        if len(grid.rows[index]) > 1 or not (top[1:] and is_named and grid.unit == "line"):
            yield index
            continue
        cause = (
            f"{shown(grid.rows[index][0])} is alone on its line; the header has {len(top)} cells"
        )
        if not options.skip_invalid:
            raise InvalidInput(cause, grid.name(index).lower())
        warnings.append(f"Left out {grid.name(index).lower()}: {cause}.")


def _is_rule(row: list[str], *, is_named: bool) -> bool:
    """Single dashes may be a blank ballot, unless one stands for the voter's name."""
    return not "".join(row).strip("-: ") and (is_named or "--" in row[0])


def _where(table: Table, condition: str) -> Table:
    title, sign, value = condition.partition("=")
    if not sign:
        raise InvalidInput(f"expected TITLE=VALUE, got {shown(condition)}")
    column, value = table.find(title)[0], folded(value)
    rows = [row for row, cell in enumerate(column.cells) if folded(cell) == value]
    if not rows:
        raise InvalidInput(f"no row has {shown(value)} under {shown(column.title)}")
    others = counted(len(table.lines) - len(rows), "row")
    return table.only(
        rows, f"Only the rows with {shown(condition)} count; that sets aside {others}."
    )


def is_row_of_totals(table: Table) -> bool:
    return len(table.lines) == 1 and all(c.content == Content.NUMBERS for c in table.columns)


def _transposed(table: Table) -> Grid:
    """The first column becomes the header, and each other column a row."""
    items, *ballots = table.columns
    if is_row_of_totals(table):  # with no first column to be the header
        items, ballots = Column(-1, "Option", ["Votes"]), table.columns
    # In a textbook's preference schedule, the header counts the voters.
    are_counts = content_of(ballot.title for ballot in ballots) == Content.NUMBERS
    corner = items.title if are_counts and counts_members(items.title) else ""
    rows = [[corner or "Name", *items.cells], *([c.title, *c.cells] for c in ballots)]
    lines = [column.index + 1 for column in (items, *ballots)]
    notes, warnings = tuple(table.notes), tuple(table.warnings)
    return Grid(lines, rows, "column", table.grid.semicolons, notes=notes, warnings=warnings)
