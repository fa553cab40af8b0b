"""Step 1, for the top of a table: title lines, and a header of one row, several, or none."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise, zip_longest

from metricgov import InvalidInput
from metricgov.errors import shown

from ..election import ReadOptions
from ..names import folded
from .advice import Doubt
from .columns import (
    BARE_MARKS,
    GENERATED,
    MARKS,
    Column,
    Content,
    Rows,
    content_of,
    contents_of,
    entries_of,
    is_mark,
)
from .grid import MOST_TITLE_ROWS, Grid
from .places import names_a_place
from .vocabulary import ABOUT_THE_VOTER, Hint, asks_for_a_vote, hint_of

_IMPORT_CODE = '{"ImportId":'
_CLEAR_BALLOT = re.compile(r"^Choice_\w+:(.+):(\d+):Number of Winners \d+:(.+):[^:]*$")


@dataclass(frozen=True)
class Header:
    """`row` is its main row, and `end` the index of the first row below it."""

    row: Sequence[str]
    titles: Sequence[str]
    end: int
    caption: str = ""
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    doubts: Sequence[str] = ()


def find_header(grid: Grid, options: ReadOptions) -> Header:
    rows, start = grid.rows, _main_row(grid, options)
    if start is None:
        numbers = [f"column {index + 1}" for index in range(max(map(len, rows)))]
        return Header(numbers, numbers, 0, notes=["The table has no header."])
    top, end = start, start + 1
    while top and has_voters(rows[start]) and not rows[top - 1][0] and len(rows[top - 1]) > 1:
        top -= 1  # questions above the header stand over their own columns
    while _continues(rows[start], rows[end:]):
        end += 1
    warnings = [
        f"{grid.name(i)} continues the header and is no ballot." for i in range(start + 1, end)
    ]
    doubts = list(_if_guessed(grid, start, options)) if options.header_row is None else []
    notes = [f"The header is {grid.name(start).lower()}; what is above it is a title."] * bool(top)
    titles = _joined(rows[top:end], rows[start])
    return Header(rows[start], titles, end, " ".join(chain(*rows[:top])), notes, warnings, doubts)


def has_voters(row: Sequence[str]) -> bool:
    return any(hint_of(cell) in ABOUT_THE_VOTER for cell in row)


def _recurs(cells: Sequence[str], others: Rows, names: str | None = None) -> bool:
    """What recurs in other rows is somebody's vote, whatever it looks like."""
    return not entries_of(cells).isdisjoint(entries_of(chain([names or ""], *others)))


def _main_row(grid: Grid, options: ReadOptions) -> int | None:
    if (line := options.header_row) is not None:
        if line and line not in grid.lines:
            raise InvalidInput(f"{grid.unit} {line} is blank or past the end", "--header-row")
        return grid.lines.index(line) if line else None
    is_narrow = all(sum(map(bool, row)) == 1 for row in grid.rows[: MOST_TITLE_ROWS + 1])
    start = _likely_question(grid) if is_narrow else _likely_titles(grid.rows)
    if not _looks_like_ballot(grid.rows[start], grid.rows[start + 1 :], options):
        return start
    if start == 0 and sum(map(bool, grid.rows[0])) == 1:
        return None
    offers = [{"header_row": line} for line in (0, grid.lines[start])]
    cause = "this looks like a ballot, not a header (--header-row)"
    raise Doubt(cause, grid.name(start).lower(), offers)


def _likely_titles(rows: Rows) -> int:
    """The first row of several cells, unless a later one is plainly more of a header."""
    top = rows[: MOST_TITLE_ROWS + 1]
    filled = [sum(map(bool, row)) for row in top]
    wide = [
        index
        for index, row in enumerate(top)
        if any(row[1:]) and (filled[index] > 1 or len(row) == 2) and not row[0].startswith("# ")
    ]
    first = wide[0] if wide else 0
    hints = set(map(hint_of, rows[first])) - {None}
    if Hint.NAME in hints or (hints - {Hint.DETAIL} and not any(map(is_mark, rows[first]))):
        return first

    def is_header(index: int) -> bool:
        row, is_widest = rows[index], filled[index] > max(filled[:index])
        if any(map(is_mark, row)):
            return False
        others = [*top[:index], *top[index + 1 :]]
        if has_voters(row) or (all(map(hint_of, row)) and not _recurs(row, others)):
            return is_widest or not hints
        if not is_widest or row[0] in ("", rows[index - 1][0]):
            return False
        return any(content in MARKS for content in contents_of(rows[index + 1 :]))

    return max(filter(is_header, wide[1:]), key=filled.__getitem__, default=first)


def _likely_question(grid: Grid) -> int:
    """In a single column: the last of the first lines that ask for a vote, or one after a gap."""
    texts = ["".join(row) for row in grid.rows[: MOST_TITLE_ROWS + 2]]
    asks = [*map(asks_for_a_vote, texts[:-1]), False]
    first = asks.index(True) if any(asks) else None
    likely = [] if first is None else [asks.index(False, first) - 1, first]
    if len(texts) > 2 and grid.lines[0] + 1 < grid.lines[1] == grid.lines[2] - 1:
        likely.append(1)
    for index in likely:
        above, below = texts[: index + 1], grid.rows[index + 1 :]
        if index == 0 or not (any(map(is_mark, above)) or _recurs(above, below)):
            return index
    return 0


def _looks_like_ballot(row: Sequence[str], below: Rows, options: ReadOptions) -> bool:
    """Reading a first ballot as the header would drop it."""
    if any(map(hint_of, row)):
        return False
    if not below:
        return content_of(row) == Content.NUMBERS
    pairs = [(cell, rest) for cell, rest in zip(row, contents_of(below), strict=False) if cell]
    if any(_is_title_over(cell, rest) for cell, rest in pairs):
        return False
    if any(is_mark(cell) and rest in BARE_MARKS for cell, rest in pairs):
        return True
    if any(content_of([cell]) == rest in GENERATED for cell, rest in pairs[:1]):
        return True
    columns = zip(row, *below[:200], strict=False)
    is_echoed = row[1:] and all(Column(0, title, cells).is_echoed for title, *cells in columns)
    return not is_echoed and _recurs(row, below, options.names)


def _is_title_over(cell: str, below: Content | None) -> bool:
    own = content_of([cell])
    return own in (Content.TEXT, Content.STAMPS) and below in (*MARKS, *GENERATED) and own != below


def _if_guessed(grid: Grid, start: int, options: ReadOptions) -> Iterator[str]:
    """Among nothing but names, neither its words nor the cells below may show the header."""
    row, below = list(filter(None, grid.rows[start])), grid.rows[start + 1 :]
    contents = set(contents_of(below))
    is_familiar = any(hint_of(x) or asks_for_a_vote(x) or names_a_place(x) for x in row)
    stands_out = contents != {Content.TEXT} if row[1:] else Content.NUMBERS in contents
    taken = f"{grid.name(start)}, {shown(', '.join(row))}, was read as the header"
    if not (is_familiar or stands_out):
        yield f"{taken} and not counted. If it is a ballot, give --header-row 0."
        if below[1:] and not _recurs(below[0], below[1:], options.names):
            yield (
                f"{grid.name(start + 1)} was counted as a ballot, though no other ballot is like "
                f"it. If it is the header, give --header-row {grid.lines[start + 1]}."
            )
    elif len(row) == 1 and start and not hint_of(row[0]):
        yield f"{taken}, and nothing above it was counted (--header-row)."


def _continues(header: Sequence[str], rows: Rows) -> bool:
    """Survey tools add rows of questions, options or import codes, which fit no column below."""
    if len(rows) < 2 or _IMPORT_CODE in "".join(chain(*rows[:2])):
        return len(rows) > 1
    row, below = rows[0], rows[1:]
    has_no_name = row[0] in ("", header[0]) and all(other[0] for other in below[1:] or below)
    is_nobodys, answers = [True] if has_no_name else [], []
    for title, cell, content in zip_longest(header, row, contents_of(below[-200:])):
        if content in GENERATED or hint_of(title or "") in (Hint.NAME, Hint.VOTER_ID):
            is_nobodys.append(not cell or cell == title or hint_of(cell) is not None)
        elif cell and not (hint_of(title or "") == hint_of(cell) == Hint.DETAIL):
            answers.append((title, cell, content))
    misfits = {cell for _, cell, content in answers if _is_title_over(cell, content)}
    if len(misfits) > 2 and not any(is_mark(cell) for _, cell, _ in answers):
        return True
    if not (is_nobodys and all(is_nobodys)) or content_of(x for _, x, _ in answers) in BARE_MARKS:
        return False
    return bool(misfits and answers[1:]) or any(
        not title or (asks_for_a_vote(cell) and folded(cell) not in entries_of(chain(*below)))
        for title, cell, _ in answers
    )


def _joined(rows: Rows, main: Sequence[str]) -> Sequence[str]:
    """One title for each column, in the form "Question [Option]" if the header has two levels."""
    levels = [row for row in rows if _IMPORT_CODE not in "".join(row)]
    if len(levels) < 2:
        return [_CLEAR_BALLOT.sub(r"\1 [\3(\2)]", x) if len(x) < 1000 else x for x in main]
    columns = list(zip_longest(levels[0], levels[1], main, fillvalue=""))
    is_parallel = rows[0] is main and all(bool(upper) == bool(lower) for upper, lower, _ in columns)
    if is_parallel and main[0]:  # the lower row spells out codes such as Q1, or ends a period
        return main if content_of(main) == Content.STAMPS else levels[1]
    if not main[0] and (is_parallel or all(re.search(r"\d|^$", x) for x in levels[1])):
        dates = [list(parts) for parts in zip_longest(*levels, fillvalue="")]
        for left, own in pairwise(dates):  # a month stands over its days, and a day over its hours
            own[:] = [b or a for a, b in zip(left, own, strict=True)] if any(own) else own
        return [" ".join(parts).strip() for parts in dates]
    titles, question = [], ""
    for upper, option, title in columns:
        question = upper or question
        is_option = question and option not in ("", question) and not option.endswith("Response")
        titles.append(f"{question} [{option}]" if is_option else title)
    return titles
