"""A table of ballots as an election, in three steps.

1. Describe it from its contents: the rows (`header`, `rows`, `summaries`), the columns (`columns`,
   `roles`) and the questions that they form (`grouping`, `questions`). `shapes` and
   `answer_rows` turn a table of another shape into one with a row for each voter.
2. Propose the readings that fit each question: `propose`, `grids`.
3. Decide, only if one reading fits or a flag picks one: `standing`, `choice`.

Then `cells` and `voters` read the ballots, and `remarks` says what was read and what was not.
A step that would have to guess raises `Doubt`, and `advice` tries the flags that it names.
"""

from dataclasses import replace
from functools import cache

from metricgov import InvalidInput

from ..election import Election, ReadOptions
from .advice import Doubt, Flags, refusal
from .cells import Cells
from .choice import only_reading, reconsidered
from .grid import Grid
from .propose import propose
from .remarks import explained
from .roles import assign_roles
from .rows import describe_rows
from .shapes import reshaped
from .table import Table

_ROW_FLAGS = ("header_row", "ignored_rows", "where", "transpose", "skip_invalid")


def read_table(grid: Grid, options: ReadOptions) -> Election:
    @cache
    def described(**row_flags: object) -> Table:
        return describe_rows(grid, replace(options, **row_flags))  # type: ignore[arg-type]

    def read(flags: Flags) -> Election:
        table = described(**{name: flags[name] for name in _ROW_FLAGS if name in flags})
        return _read(table, replace(options, **flags))  # type: ignore[arg-type]

    try:
        return read({})
    except Doubt as doubt:
        raise refusal(doubt, read) from None


def _read(table: Table, options: ReadOptions) -> Election:
    roles = reshaped(assign_roles(table, options))
    readings = propose(roles)
    reading = only_reading(readings, roles)
    cells = Cells(reading, roles)
    try:
        election = cells.election()
    except InvalidInput as error:
        raise reconsidered(error, reading, readings, roles) from None
    return explained(election, cells, readings)
