"""CSV text, with whichever delimiter it was saved, as a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import islice

from metricgov import InvalidInput

from ...runtime.limits import MAX_CELLS, MAX_DIMENSION, MAX_LISTED_MEMBERS, at_most
from ..election import ReadOptions
from ..names import folded
from ..numbers import looks_like_number
from .columns import entries_of
from .grid import MOST_TITLE_ROWS, Grid, clean_cell
from .vocabulary import ABOUT_THE_VOTER, Hint, hint_of

_DELIMITERS = "\t;,|"  # of two that fit equally well, the earlier is less likely to be in a cell
_NO_DELIMITER = "\0"
_SPREADSHEET_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#ERROR!"}
_SAMPLE = 200
_UNTIDY = re.compile(r'["\t\v\f\x1c-\x1f]| (?![A-Za-z0-9])')  # the reader skips leading spaces


def read_delimited(text: str, options: ReadOptions) -> Grid:
    details = re.match(r"(?:# [^,;\t|\n].*\n|\n)*+", text)  # of the export, above the table
    if details and not options.header_row:
        text = "\n" * details[0].count("\n") + text[details.end() :]
    at_most(text.count("\n"), 4 * MAX_LISTED_MEMBERS, "lines")
    if announced := re.match(r'(?i)"?sep=(.)"?\n', text):
        delimiter, text = announced[1], text[announced.end() - 1 :]
    else:
        delimiter = max(_DELIMITERS, key=lambda mark: _fit(text, mark))
        if _is_one_column(_sample(text, delimiter), options.header_row):
            delimiter = _NO_DELIMITER
    at_most(text.count(delimiter), MAX_CELLS, "cells")
    clean = cache(clean_cell)
    is_clean = text.isascii() and not _UNTIDY.search(text)
    lines: list[int] = []
    rows: list[list[str]] = []
    for line, row in _records(text, delimiter, strict=True):
        if len(row) > MAX_DIMENSION or len(rows) > MAX_LISTED_MEMBERS:
            at_most(len(row), 2 * MAX_DIMENSION, "columns", f"line {line}")
            at_most(len(rows) - MOST_TITLE_ROWS, MAX_LISTED_MEMBERS, "ballots")
        cells = row if is_clean else list(map(clean, row))
        if any(cells) and (len(cells) > 1 or cells[0].strip(",; ")):
            lines.append(line)
            rows.append(cells)
    faults = {
        (line, column): f"holds the error {cell!r}"
        for line, row in zip(lines, rows if "#" in text else (), strict=False)
        for column, cell in enumerate(row)
        if cell in _SPREADSHEET_ERRORS
    }
    return Grid(lines, rows, semicolons=delimiter == ";", faults=faults)


def _records(text: str, delimiter: str, *, strict: bool) -> Iterator[tuple[int, list[str]]]:
    """Each record with the number of its first line."""
    if '" ' in text:  # the strict reader takes no space after a closing quote
        text = re.sub(f'" ++(?={re.escape(delimiter)}|\n|$)', '"', text)
    line = 1
    try:
        reader = csv.reader(
            io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict
        )
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except (csv.Error, ValueError) as error:
        if strict:
            quoting = "end of data" in str(error) or "expected after" in str(error)
            cause = "a quotation mark is not closed where its cell ends" if quoting else str(error)
            raise InvalidInput(cause, f"line {line}") from None


def _sample(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    records = _records(text[:500_000], delimiter, strict=False)
    return list(islice((record for record in records if "".join(record[1]).strip()), _SAMPLE))


def _fit(text: str, delimiter: str) -> tuple[bool, int]:
    """Whether this delimiter sets off a familiar title, and how many rows it splits alike."""
    rows = [row for _, row in _sample(text, delimiter) if len(row) > 1]
    titled = any(hint_of(x) not in (None, Hint.EXPORT) for row in rows[:1] for x in row[:50])
    return titled, max(Counter(map(len, rows)).values(), default=0)


def _is_one_column(sample: list[tuple[int, list[str]]], header_row: int | None) -> bool:
    """Whether the delimiters are only decimal commas or lists, under a header that has none."""
    if header_row:
        return any(line == header_row and len(row) == 1 for line, row in sample)
    rows = [row for _, row in sample]
    first_wide = next((index for index, row in enumerate(rows) if len(row) > 1), None)
    if first_wide is None:
        return True
    if first_wide == 0:
        return False
    above, header, below = rows[first_wide - 1][0], rows[first_wide], rows[first_wide + 1 :]
    if any(hint_of(cell) in ABOUT_THE_VOTER for cell in header):
        return False
    return (
        hint_of(above) == Hint.BALLOT
        or looks_like_number(above)
        or 2 * sum(len(row) > 1 for row in below) <= len(below)
        or all(map(looks_like_number, header))
        or not entries_of(cell for row in below for cell in row).isdisjoint(map(folded, header))
    )
