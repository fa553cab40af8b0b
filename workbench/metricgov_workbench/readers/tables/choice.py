"""Step 3: the one reading that fits, or else the flags that select each."""

import re
from collections.abc import Collection, Sequence

from metricgov import InvalidInput
from metricgov.errors import shown

from ..election import DecimalMark
from ..names import listing
from ..spaces import OWN
from .advice import SKIPPING, Doubt, Flags
from .columns import GENERATED, MARKS, Column, Content, content_of
from .places import names_a_place
from .questions import Question
from .readings import Fit, Reading, Readings
from .roles import Roles
from .rows import is_row_of_totals
from .standing import Standing, Standings
from .vocabulary import (
    ABOUT_THE_VOTER,
    OPTION_WORD,
    TOTALS,
    Hint,
    is_no_vote,
    names_an_age,
    plain_title,
)

_COUNT = re.compile(r"[$€£]? ?[0-9][0-9.,' ]{0,10}[%€]?")
_TURNING: Flags = {"transpose": True}


def only_reading(readings: Readings, roles: Roles) -> Reading:
    finalists = _finalists(readings, roles)
    questions = list(dict.fromkeys(reading.question for reading in finalists))
    sure = [r for r in finalists if not r.needs and (roles.kind or r.fit == Fit.CLEAR)]
    grids = {reading.question for reading in readings if reading.question.is_grid}
    is_open = not (roles.is_one_question or roles.weights)
    if is_sideways := is_open and any(_seems_sideways(grid, roles) for grid in grids):
        cause = "the table may have a column for each member, not a row"
    elif len(questions) > 1:
        titles = listing([shown(question.title) for question in questions])
        cause = f"any of the columns {titles} could hold the ballot"
    elif sure and is_open and _may_be_totals(sure[0].question, readings, roles):
        cause, is_sideways = "the rows may hold totals, not ballots (--weight-column)", True
    elif sure:
        return sure[0]
    elif any("numbers" in reading.needs for reading in finalists):
        cause = "the columns do not show whether the highest number is the best or the worst"
    else:
        cause = "the columns do not show what kind of decision this is (--space, --column)"
    close = [r for r in readings if r.needs and r.question in questions and r not in finalists]
    others = [reading for reading in readings if reading.needs or reading.fit > Fit.FORCED]
    likely = [*sorted(finalists, key=lambda r: (-r.fit, not r.question.is_grid)), *close] or others
    offers = _offers(likely[:30], readings, roles, is_pinned=is_sideways)
    if is_sideways or is_row_of_totals(roles.table):
        offers.insert(0, _TURNING)
    elif is_open and may_be_sideways(grids, roles):
        offers.insert(4, _TURNING)
    if is_sideways and roles.kind == "discrete" and roles.table.lines[1:]:  # a row for each ward
        wards = f"2-{len(roles.table.lines) + 1}"
        offers.append({**_TURNING, "columns": ("1",), "weight_column": wards})
    raise Doubt(cause, offers=offers)


def _finalists(readings: Readings, roles: Roles) -> list[Reading]:
    """The readings of the asked kind that no other outranks."""
    kind, questions = roles.kind, list(dict.fromkeys(reading.question for reading in readings))
    standings = dict(zip(questions, map(Standings(questions, roles).of, questions), strict=True))
    expected = roles.expected_kind

    def is_eligible(reading: Reading) -> bool:
        if kind == "discrete" and reading.kind == "ranking":  # an order has a first choice
            return reading.fit == Fit.CLEAR
        return reading.kind == kind if kind else reading.fit > Fit.FORCED

    def rank(reading: Reading) -> tuple[bool, bool, Standing, bool]:
        standing, is_answered = standings[reading.question], bool(reading.question.values)
        fits = reading.kind == (expected or reading.kind) and reading.fit > Fit.FORCED
        return standing > Standing.DOUBTFUL, fits, standing, is_answered

    eligible = list(filter(is_eligible, readings))
    best = max(map(rank, eligible), default=None)
    return [reading for reading in eligible if rank(reading) == best]


def _seems_sideways(grid: Question, roles: Roles) -> bool:
    """Whether the titles show that the rows are candidates or places, and the columns voters."""
    first = roles.table.columns[0]
    if first in grid.columns or all(map(names_a_place, grid.labels)):
        return False
    has_marks = all(content_of([word]) in MARKS or is_no_vote(word) for word in grid.words)
    lists_options = first.hint == Hint.BALLOT or OPTION_WORD.fullmatch(plain_title(first.title))
    # Over names, "Member 1" may well be a seat on a board.
    voter = r"(?i)(voter|judge|member) ?(\d+|[a-z])" if has_marks else r"(?i)(voter|judge) ?\d+"
    lists_voters = all(re.fullmatch(voter, label) for label in grid.labels)
    return (
        bool(lists_options and first.is_varied and has_marks and first.content == Content.TEXT)
        or (lists_voters and first.hint not in ABOUT_THE_VOTER)
        or all(map(names_a_place, first.cells))
    )


def may_be_sideways(grids: Collection[Question], roles: Roles) -> bool:
    """Whether one grid fills the table, but for a first column of labels and a last of totals."""
    first, *rest = roles.table.columns
    filling = [q for q in grids if len(q.columns) >= len(rest) - 1 and first not in q.columns]
    are_voters = first.content in GENERATED or first.hint in ABOUT_THE_VOTER
    are_labels = not are_voters and (first.is_varied or not first.cells[1:])
    return are_labels and any(Content.TEXT in q.contents or not first.is_id for q in filling)


def _may_be_totals(question: Question, readings: Readings, roles: Roles) -> bool:
    """Whether each option has one row, beside numbers, and nothing tells voters apart."""
    column = question.columns[0]
    if question.is_grid or column.content != Content.TEXT or not column.is_varied:
        return False
    counts = unused_counts(question, readings, roles)
    counts += [c for c in roles.answers if c.content == Content.NUMBERS and not c.is_id]
    is_anonymous = all(voter in (column, *counts) or voter.is_serial for voter in roles.voters)
    return is_anonymous and not all(names_an_age(count.title) for count in counts)


def reconsidered(
    error: InvalidInput, tried: Reading, readings: Readings, roles: Roles
) -> InvalidInput:
    """Where a cell is refused, the cell may be right and the reading wrong."""
    if isinstance(error, Doubt) or not error.field.startswith(roles.table.grid.unit):
        return error
    same = (r for r in readings if (r.question, r.kind) == (tried.question, tried.kind))
    offers = _offers([reading for reading in same if reading.needs], readings, roles)
    if error.field == roles.table.place(0) and not roles.table.columns[1:]:  # under a title
        offers.append({"header_row": roles.table.lines[0]})
    return Doubt(error.cause, error.field, [*offers, SKIPPING])


def _offers(
    likely: Readings, readings: Readings, roles: Roles, *, is_pinned: bool = False
) -> list[Flags]:
    """Each reading as it is, and then with the columns that could count its members."""
    plain, weighted = [], list[Flags]()
    for reading in likely:
        plain.append(flags := selecting(reading, roles, is_pinned=is_pinned))
        counts = unused_counts(reading.question, readings, roles)
        unused = set(counts)
        grids = {r.question: None for r in readings if unused.issuperset(r.question.columns)}
        for grid in sorted(grids, key=lambda grid: not grid.is_grid)[:2]:
            weighted.append({**flags, **weighting(grid.columns, roles)})
        if counts and not grids:  # under a title such as "Total"
            weighted.append({**flags, **weighting(counts[:1], roles)})
    return plain[:8] + weighted + plain[8:]


def selecting(reading: Reading, roles: Roles, *, is_pinned: bool = False) -> Flags:
    """The flags for a reading. They name its columns if there are others, or if pinned."""
    flags: dict[str, object] = {}
    if is_pinned or list(reading.question.columns) != roles.answers:
        flags["columns"] = roles.table.names_for(reading.question.columns)
    if reading.kind != OWN and not (roles.options.space or "").lstrip().endswith(("}", ".json")):
        flags["space"] = reading.kind
    if reading.kind == "line" and roles.options.status_quo is None:
        flags["status_quo"] = "0%" if "%" in "".join(reading.question.values) else "0"
    return {**flags, **reading.needs}


def weighting(columns: Sequence[Column], roles: Roles) -> Flags:
    """The flags that make these columns count members. Among counts, "1,200" is no fraction."""
    flags = {"weight_column": roles.table.names_for(columns)[0]}
    grouped = re.search(r"[1-9][0-9]*([.,])[0-9]{3}\b", " ".join(columns[0].sample))
    if grouped and roles.options.decimal is None and not re.search(r"\b0[.,]", grouped.string):
        flags["decimal"] = DecimalMark.POINT if grouped[1] == "," else DecimalMark.COMMA
    return flags


def unused_counts(question: Question, readings: Readings, roles: Roles) -> list[Column]:
    """Columns of numbers that may say how many members each row stands for."""
    questions = {r.question for r in readings if r.fit == Fit.CLEAR or r.question.stem}
    grids = (other for other in questions if other.is_grid)
    explained = {*question.columns, *roles.ignored, *(c for grid in grids for c in grid.columns)}

    def may_count(column: Column) -> bool:
        if (title := plain_title(column.title)) in ("number", "#"):  # of the voter, or of voters
            return not column.is_serial and column.cells[:2] != ["1", "2"]
        is_total = title in TOTALS and not question.is_grid
        return is_total or not (column.hint in ABOUT_THE_VOTER or column.is_id)

    return [
        column
        for column in (() if roles.weights else roles.table.columns)
        if column not in explained and column.title and column.content == Content.NUMBERS
        if may_count(column) and len(set(column.cells)) > 1
        if all(map(_COUNT.fullmatch, column.cells))
    ]
