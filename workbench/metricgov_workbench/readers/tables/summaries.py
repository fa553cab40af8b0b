"""Step 1, continued: rows that hold totals, averages or notes, in whatever language."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise, zip_longest

from metricgov import InvalidInput

from ..names import folded
from ..numbers import NumberStyle, looks_like_number
from .advice import Doubt
from .columns import MARKS, Content, Rows, content_of
from .grid import Grid
from .header import Header, has_voters
from .vocabulary import NO_VOTER, TICKED, TOTALS, WEIGHT_TITLE, is_no_vote, is_tick, plain_title

_LONGEST_FOOTER = 8
_COUNT_LINE = re.compile(r"(total|count)( votes| ballots| responses)?:? \d+( votes| ballots)?")
_TOTAL_ROW = re.compile(r"[\d.,% ]*(grand |sub)?totals?( (valid )?(votes|ballots))?:?[\d.,% ]*")

_GAP = "a gap sets it off"
_SUM = "it is the sum of the rows above"
_MEAN = "it is the average of the rows above"


def without_summaries(
    grid: Grid, header: Header, rows: list[int], warnings: list[str], *, may_guess: bool
) -> list[int]:
    """A row near the end with two oddities is no ballot. With one, it counts and gets a warning."""
    is_wide, is_named = len(header.row) > 1, has_voters(header.row)
    are_totals = is_wide and any(WEIGHT_TITLE.fullmatch(plain_title(x)) for x in header.titles)
    gaps, kept, summed_at = _gaps(grid, header.end), list[int](), -1
    for left, index in zip(range(len(rows) - 1, -1, -1), rows, strict=True):
        row, line, odd = grid.rows[index], grid.lines[index], []
        if may_guess and len(kept) > 1 and left < _LONGEST_FOOTER:
            gap = max((gap for gap in gaps if gap <= index), default=0)
            odd = _oddities(row, [grid.rows[i] for i in kept], is_apart=gap > 0)
            odd += ["it follows a summary"] * (0 < gap <= summed_at)
        if odd[1:] or _says_total(row, is_wide=is_wide, is_named=is_named, is_last=not left):
            reason = f": {' and '.join(odd[:2])} (--ignore-row)" if odd[1:] else ""
            warnings.append(f"{grid.quote(index)} is no ballot{reason}.")
            summed_at = index if any(row[1:]) else summed_at
            continue
        if odd == [_SUM] and are_totals and len(kept) > 2:  # counted, it would lead the vote
            offers = [{"ignored_rows": x} for x in (tuple(grid.lines[index:]), (line,), (0,))]
            raise Doubt(
                "this row is the sum of those above (--ignore-row)",
                grid.name(index).lower(),
                offers,
            )
        if _SUM in odd or (_MEAN in odd and not left):
            doubt = odd[0] if is_wide or len(kept) > 2 else ""
        elif is_wide and len(kept) < 2 and NO_VOTER.search(row[0][:100]):
            doubt = "its label is no name"
        else:
            doubt = _GAP if is_wide and index in gaps else ""
        if doubt and may_guess and grid.unit != "column":
            advice = f"If it is no ballot, give --ignore-row {line}"
            warnings.append(f"{grid.name(index)} was counted, though {doubt}. {advice}")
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


def _oddities(row: Sequence[str], above: Rows, *, is_apart: bool) -> list[str]:
    """How a row differs from the ballots above it."""
    sample = list(zip_longest(*above[:200], fillvalue=""))
    cells = {index: cell for index, cell in enumerate(row[: len(sample)]) if cell}
    numbers = {
        index: cell
        for index, cell in cells.items()
        if looks_like_number(cell) and not re.fullmatch(r"100([.,]0+)? ?%", cell)
        if content_of(sample[index]) in (*MARKS, Content.EMPTY)
    }
    is_alone = list(cells) == [0] and len(sample) > 1 and content_of(row) == Content.TEXT
    is_misfit = any(_is_out_of_place(cell, sample[index]) for index, cell in cells.items())
    longer = sum(_is_longer(cell, sample[index]) for index, cell in numbers.items())
    may_sum = is_apart or is_misfit or longer or len(above) < 1000  # adding up takes time
    is_third_id = any(sample[index] == ("1", "2") for index in numbers)
    summary = _summary(numbers, above) if numbers and may_sum and not is_third_id else ""
    found = {
        _GAP: is_apart,
        "it has no other cell": is_alone and row[0] not in sample[0],
        "it holds another kind of entry": is_misfit,
        summary: summary,
        "no ballot has such numbers": summary and longer > 1 and len(above) > 2,
        "it names no voter": summary and not row[0] and all(sample[0]) and len(set(sample[0])) > 2,
    }
    return [oddity for oddity, holds in found.items() if holds]


def _is_out_of_place(cell: str, column: Sequence[str]) -> bool:
    """Words among numbers or dates, a number among words or ticks, or a sentence among names."""
    kind, others = content_of([cell]), set(column) - {""}
    if not others or is_tick(cell) or is_no_vote(cell):
        return False
    if kind == Content.TEXT and cell.count(" ") > 2 and len(cell) > 2 * max(map(len, others)):
        return not any(other in cell for other in others)  # unless it lists several of them
    if kind == Content.NUMBERS and others <= {"0", "1"}:
        return len(column) > 2
    return kind in (Content.TEXT, Content.NUMBERS) and all(content_of([x]) != kind for x in others)


def _is_longer(cell: str, column: Sequence[str]) -> bool:
    """Larger than any number above, as sums are, or with more decimals, as averages have."""
    with suppress(InvalidInput):
        is_finer = _decimals(cell) > max(map(_decimals, column))
        return is_finer or _amount(cell) > max(map(_amount, set(column)))
    return False


def _summary(numbers: dict[int, str], above: Rows) -> str:
    """_SUM or _MEAN if every one of the numbers is that of its column, as far as it is written."""
    ways = {_SUM, _MEAN}
    for index, cell in numbers.items():
        counts = Counter(row[index] for row in above if index < len(row) and row[index])
        try:
            own, total = _amount(cell), sum(n * _amount(x) for x, n in counts.items())
        except InvalidInput:
            return ""
        means = (Fraction(total, count) for count in (len(above), counts.total() or 1))
        ways -= set() if own == total else {_SUM}
        is_mean = any(2 * abs(own - mean) * 10 ** _decimals(cell) <= 1 for mean in means)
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
