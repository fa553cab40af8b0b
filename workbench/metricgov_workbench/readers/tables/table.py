"""The ballot rows of a table, held by column, and the names by which flags know the columns."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from metricgov import InvalidInput
from metricgov.errors import shown

from ..names import folded, suggestion
from .columns import Column
from .grid import Grid


@dataclass(frozen=True)
class Table:
    """`lines` numbers the rows as the file does. `caption` is the text round the table."""

    grid: Grid
    lines: list[int]
    columns: list[Column]
    caption: str
    notes: list[str]
    warnings: list[str]
    header_doubts: Sequence[str]

    def place(self, row: int) -> str:
        return f"{self.grid.unit} {self.lines[row]}"

    def only(self, rows: Sequence[int], note: str) -> "Table":
        columns = [replace(c, cells=[c.cells[row] for row in rows]) for c in self.columns]
        lines = [self.lines[row] for row in rows]
        return replace(self, lines=lines, columns=columns, notes=[*self.notes, note])

    def find(self, asked: str) -> list[Column]:
        """The column with this title or number, or the columns of a question or of a range."""
        key, columns = folded(asked), self.columns
        ends = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", key)
        span = range(int(ends[1]) - 1, int(ends[2] or ends[1])) if ends else range(0)
        found = (
            [column for column in columns if column.title == asked]
            or [column for column in columns if folded(column.title) == key]
            or [column for column in columns if key in (folded(column.stem), folded(column.label))]
        )
        if len(found) > 1 and folded(found[0].stem) != key:
            raise InvalidInput(f"several columns are titled {shown(asked)}; give a number, from 1")
        if not (found := found or [column for column in columns if column.index in span]):
            hint = suggestion(asked, (column.title for column in columns))
            raise InvalidInput(f"{shown(asked)} is not one of the columns{hint}")
        return found

    def names_for(self, columns: Sequence[Column]) -> tuple[str, ...]:
        """What to call columns in flags: their question, a short title, or else numbers."""
        first, last = columns[0], columns[-1]
        span = f"{first.index + 1}-{last.index + 1}" if columns[1:] else ""
        for name in (first.stem, first.title, span):
            with suppress(InvalidInput):
                is_handy = name[:1] not in ("", "-") and len(name) <= 60 and name.isprintable()
                if is_handy and self.find(name) == list(columns):
                    return (name,)
        return tuple(map(self.name_for, columns)) if columns[1:] else (str(first.index + 1),)

    def name_for(self, column: Column) -> str:
        return self.names_for([column])[0]
