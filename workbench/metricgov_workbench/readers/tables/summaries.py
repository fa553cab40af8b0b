"""Step 1, continued: rows that hold totals, averages or notes, in whatever language."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise, zip_longest

from metricgov import InvalidInput

from ..election import ReadOptions
from ..names import folded
from ..numbers import NumberStyle, looks_like_number
from .advice import Doubt, as_typed
from .columns import MARKS, Content, Rows, content_of
from .grid import Grid
from .header import Header, has_voters
from .vocabulary import NO_VOTER, TICKED, TOTALS, counts_members, is_no_vote, is_tick

_LONGEST_FOOTER = 8
_COUNT_LINE = re.compile(r"(total|count)( votes| ballots| responses)?:? \d+( votes| ballots)?")
_TOTAL_ROW = re.compile(r"[\d.,% ]*(grand |sub)?totals?( (valid )?(votes|ballots))?:?[\d.,% ]*")

_NOTE = re.compile(r"[:=]|(\S+ ){4}")
_SUM = "it is the sum of the rows above"
_AFTER = "it follows a summary"
_MEAN = "it is the average of the rows above"


def without_summaries(
    grid: Grid, header: Header, rows: list[int], options: ReadOptions, warnings: list[str]
) -> list[int]:
    """No row is left out on one sign alone, such as a gap or a sum. It gets a warning instead."""
    if 0 in options.ignored_rows:
        return rows
    is_wide, is_named = len(header.row) > 1, has_voters(header.row)
    are_totals = is_wide and any(map(counts_members, header.titles))
    gaps, kept, summed_at = _gaps(grid, header.end), list[int](), -1
    for position, index in enumerate(rows):
        row, left, reason, late = grid.rows[index], len(rows) - position - 1, "", None
        if len(kept) > 1 and left < _LONGEST_FOOTER:
            gap = max((gap for gap in gaps if gap <= index), default=0)
            late = _LateRow(row, [grid.rows[i] for i in kept], is_apart=gap > 0, is_last=not left)
            reason = _AFTER if 0 < gap <= summed_at else late.why_no_ballot()
        if reason or _says_total(row, is_wide=is_wide, is_named=is_named, is_last=not left):
            reason = reason and f": {reason} (--ignore-row)"
            warnings.append(f"{grid.quote(index)} is no ballot{reason}.")
            summed_at = index if any(row[1:]) else summed_at
            continue
        rest = tuple(grid.lines[index:]) if late else (grid.lines[index],)
        if late and late.summary == _SUM and are_totals and kept[2:]:  # counted, it would lead
            offers = [{"ignored_rows": (*options.ignored_rows, *x)} for x in (rest, rest[:1], (0,))]
            raise Doubt(f"{_SUM} (--ignore-row)", grid.name(index).lower(), offers)
        if is_wide and (index in gaps or 0 < index - 1 == summed_at):
            reason = "a gap sets it off" if index in gaps else _AFTER
        elif late:
            reason, rest = late.why_doubtful(), rest[:1]
        elif is_wide and len(kept) < 2 and NO_VOTER.search(row[0][:100]):
            reason = "its label is no name"
        if reason and grid.unit != "column":
            advice = f"If it is no ballot, give {as_typed({'ignored_rows': rest})}"
            warnings.append(f"{grid.name(index)} was counted, though {reason}. {advice}")
        kept.append(index)
    return kept


def _gaps(grid: Grid, start: int) -> list[int]:
    """The rows that follow a blank one, unless blank rows are all over the table."""
    steps = enumerate(pairwise(grid.lines[start:]), start=start + 1)
    gaps = [i for i, (a, b) in steps if a + 1 < b and "\n" not in "".join(grid.rows[i - 1])]
    return gaps if len(gaps) <= min(3, (len(grid.lines) - start - 1) // 2) else []


def _says_total(row: list[str], *, is_wide: bool, is_named: bool, is_last: bool) -> bool:
    """Where no column names the voter, "Average" may be a vote, so its place matters."""
    text = " ".join(row).lower()
    return (
        (is_wide and (is_named or is_last) and row[0].lower().rstrip(":") in TOTALS)
        or (is_wide and "total" in text and _TOTAL_ROW.fullmatch(text) is not None)
        or (is_last and _COUNT_LINE.fullmatch(folded(row[0])) is not None)
    )


class _LateRow:
    """A row near the end, compared with the ballots above it."""

    def __init__(self, row: Sequence[str], above: Rows, *, is_apart: bool, is_last: bool) -> None:
        self.row, self.above, self.is_apart, self.is_last = row, above, is_apart, is_last
        self.sample = sample = list(zip_longest(*above[:200], fillvalue=""))
        self.cells = cells = {index: cell for index, cell in enumerate(row[: len(sample)]) if cell}
        self.has_no_voter = not row[0] and all(sample[0]) and len(set(sample[0])) > 2
        self.misfits = {i for i, cell in cells.items() if _is_out_of_place(cell, sample[i])}
        numbers = {
            index: cell
            for index, cell in cells.items()
            if looks_like_number(cell) and not re.fullmatch(r"100([.,]0+)? ?%", cell)
            if content_of(sample[index]) in (*MARKS, Content.EMPTY)
        }
        self.longer = sum(_is_longer(cell, sample[index]) for index, cell in numbers.items())
        is_worth_adding = is_apart or self.misfits or self.longer or len(above) < 1000
        is_third_id = any(sample[index] == ("1", "2") for index in numbers)
        may_sum = numbers and is_worth_adding and not is_third_id
        self.summary = _summary(numbers, above) if may_sum else ""

    def why_no_ballot(self) -> str:
        label, labels = self.row[0], self.sample[0]
        words = {index: cell for index, cell in self.cells.items() if not looks_like_number(cell)}
        if any(cell in self.sample[index] and index for index, cell in words.items()):
            return ""  # it repeats somebody's vote
        is_unlike = self.misfits or self.longer > (0 if self.has_no_voter else 1)
        if self.summary and self.above[2:] and is_unlike:
            return f"{self.summary}, and unlike any of them"
        is_note = _NOTE.search(label) and 2 * len(label) > 3 * max(map(len, labels))
        if list(words) == list(self.cells) == [0] and is_note and self.sample[1:]:
            return "it holds only a note"
        if self.is_apart and self.misfits - {0, *words} and not words.keys() - {0}:
            return "a gap sets it off, and it has a number where the others have words"
        return ""

    def why_doubtful(self) -> str:
        is_enough = len(self.sample) > 1 or len(self.above) > 2
        if is_enough and (self.summary == _SUM or (self.summary and self.is_last)):
            return self.summary
        is_labelled = any(content_of([cell]) == Content.TEXT for cell in self.cells.values())
        return "it names no voter" if self.has_no_voter and is_labelled else ""


def _is_out_of_place(cell: str, column: Sequence[str]) -> bool:
    """A word among numbers, dates or ticks, or a number among words or ticks."""
    kind, others = content_of([cell]), set(column) - {""}
    is_plain = kind in (Content.TEXT, Content.NUMBERS) and not is_tick(cell)
    return is_plain and bool(others) and all(content_of([other]) != kind for other in others)


def _is_longer(cell: str, column: Sequence[str]) -> bool:
    """Larger than any number above, as sums are, or with more decimals, as averages have."""
    with suppress(InvalidInput):
        is_finer = _decimals(cell) > max(map(_decimals, column))
        return is_finer or _amount(cell) > max(map(_amount, set(column)))
    return False


def _summary(numbers: dict[int, str], above: Rows) -> str:
    """Whether every number is its column's sum, or its mean to as many decimals as it has."""
    ways = {_SUM, _MEAN}
    for index, cell in numbers.items():
        counts = Counter(row[index] for row in above if index < len(row) and row[index])
        try:
            own, total = _amount(cell), sum(n * _amount(x) for x, n in counts.items())
        except InvalidInput:
            return ""
        decimals = _decimals(cell)
        means = (Fraction(total, count) for count in (len(above), counts.total() or 1))
        ways -= set() if own == total else {_SUM}
        is_mean = any(2 * abs(own - mean) * 10**decimals <= (decimals > 0) for mean in means)
        ways -= set() if is_mean else {_MEAN}
        if not ways:
            return ""
    is_usual = any(all(row[i : i + 1] == [x] for i, x in numbers.items()) for row in above[:1000])
    return "" if is_usual and _MEAN in ways else max(ways)


def _amount(cell: str) -> Fraction | int:
    if is_tick(cell) or is_no_vote(cell):
        return int(folded(cell) in TICKED)
    return NumberStyle(comma_is_decimal=False).read(cell.rstrip("% "))


def _decimals(cell: str) -> int:
    """A workbook keeps 15 digits of an average, of which the last are not to be trusted."""
    found = re.search(r"(?:\.|,(?!\d{3}\b))(\d+)\D*$", cell)
    return min(len(found[1]), 9) if found else 0
