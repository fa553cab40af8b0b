"""The cells of a CSV file or a worksheet, before anything is known of their meaning."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from metricgov.errors import shown

from ..names import tidy

MOST_TITLE_ROWS = 10


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, with their numbers in the file.

    `faults` says, for a row's number and a column's index, why a cell has no usable value.
    """

    lines: list[int]
    rows: list[list[str]]
    unit: str = "line"
    semicolons: bool = False
    faults: Mapping[tuple[int, int], str] = field(default_factory=dict)
    hidden_columns: frozenset[int] = frozenset()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def name(self, row: int) -> str:
        return f"{self.unit.capitalize()} {self.lines[row]}"

    def quote(self, row: int) -> str:
        return f"{self.name(row)}, {shown(', '.join(list(filter(None, self.rows[row]))[:3]))},"


def clean_cell(text: str) -> str:
    """Line breaks stay, because they may separate the entries of a list."""
    if "\n" in text:
        return "\n".join(filter(None, map(tidy, text.split("\n"))))
    return tidy(text)
