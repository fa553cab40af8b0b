"""Step 1, continued: a table with a row for each answer, as one with a row for each voter."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from metricgov import InvalidInput
from metricgov.errors import shown

from ...runtime.limits import MAX_CELLS, MAX_DIMENSION, at_most
from ..election import RepeatedVoters
from ..names import folded, usual_spellings
from .advice import Doubt
from .columns import MARKS, Column, Content
from .places import names_a_place
from .questions import Question
from .roles import Roles, ignoring, selecting_rows
from .table import Table
from .vocabulary import ABOUT_THE_VOTER, MARKERS, Hint, plain_title

Answers = Sequence[Sequence[tuple[str, str]]]
"""For each voter, the items that it names, each with its mark."""


def merged(roles: Roles) -> Roles | None:
    """The shape is plain if most voters have several rows, each with another item and a number."""
    way, answers = roles.options.repeated_voters, roles.answers
    is_asked = way == RepeatedVoters.MERGE
    if not is_asked and (way or sum(names_a_place(column.label) for column in answers) > 1):
        return None
    unknown = [c for c in answers if (c.is_id or c is answers[0]) and not c.stem]
    for voter in dict.fromkeys([*roles.voters, *unknown]):
        ballots = _rows_by(voter, answers, is_asked=is_asked)
        if ballots and (found := _merged_by(voter, ballots, roles, is_asked=is_asked)):
            return found
    if is_asked:
        raise InvalidInput("found no column of voters beside one of items", "--repeated-voters")
    last = answers[-1]
    if len(answers) == 2 and _holds_ranks(last) and not (last.is_varied or roles.is_one_question):
        cause = f"{shown(last.title)} suggests a row for each answer, but not whose each is"
        raise Doubt(f"{cause}; name the voter in every row", "", [ignoring(roles.options, last)])
    return None


def _holds_ranks(column: Column) -> bool:
    return plain_title(column.title) == "rank" and column.content in MARKS


def _rows_by(voter: Column, answers: list[Column], *, is_asked: bool) -> list[list[int]]:
    """The rows of each voter, if enough voters have several."""
    rows_of, name = defaultdict(list), ""
    for row, cell in enumerate(voter.cells):
        name = cell.casefold() or name  # it may stand only in its voter's first row
        rows_of[name].append(row)
    several = sum(len(rows) > 1 for rows in rows_of.values())
    is_likely = 3 * several > len(rows_of) > 1 or (several and any(map(_holds_ranks, answers)))
    return list(rows_of.values()) if (is_asked or is_likely) and "" not in rows_of else []


def _merged_by(
    voter: Column, ballots: list[list[int]], roles: Roles, *, is_asked: bool
) -> Roles | None:
    several = [rows for rows in ballots if len(rows) > 1]
    is_known = is_asked or (voter.hint in ABOUT_THE_VOTER and all(voter.cells))
    answers = [column for column in roles.answers if column is not voter]
    others = answers + roles.weights if is_known else answers
    variety = {c: sum(len({c.cells[row] for row in rows}) for rows in several) for c in others}

    # The item differs in nearly all of a voter's rows, and its value in at least some.
    items = [c for c in answers if c.content == Content.TEXT or c.hint == Hint.BALLOT or c.is_id]
    items = [c for c in items if c.sample and 4 * variety[c] >= 3 * sum(map(len, several))]
    if not items:
        return None
    item = max(items, key=lambda c: (c.content == Content.TEXT, variety[c], c.hint == Hint.BALLOT))
    others = [column for column in others if column is not item and not column.is_id]
    varying = [column for column in others if variety[column] > len(several)]
    values = [c for c in (others if roles.kind == "simplex" else varying) if c.content in MARKS]
    if values[1:] and is_known:
        offers = [ignoring(roles.options, column) for column in values]
        raise Doubt("a row for each answer needs just one number", offers=offers)

    if len(values) == 1:
        has_firsts = all(any(values[0].cells[row] == "1" for row in rows) for rows in ballots)
        fits = is_known or (has_firsts and len(others) <= 2 and not item.is_varied)
    else:
        fits = is_asked or (is_known and len(several) > 1 and not Question([item]).separator)
    if not fits:
        return None
    if other := next((column for column in varying if column.content == Content.TEXT), None):
        offers = [
            *selecting_rows(roles.table, other, roles.options),
            ignoring(roles.options, other),
        ]
        cause = f"{shown(other.title)} differs among one voter's rows, as with several questions"
        raise Doubt(cause, offers=offers)
    if values or is_asked or roles.kind == "committee":
        return _pivoted(roles, voter, item, values[0] if values else None, ballots)
    if roles.kind is None:
        offers = [{"repeated_voters": RepeatedVoters(way)} for way in ("merge", "last", "all")]
        raise Doubt("a voter's further rows could be approvals or changed votes", offers=offers)
    return None


def _pivoted(
    roles: Roles, voter: Column, item: Column, value: Column | None, ballots: list[list[int]]
) -> Roles:
    note = f"Each row is one answer, and the rows of one {shown(voter.title)} are one ballot."
    table = roles.table.only([rows[0] for rows in ballots], note)
    kept = dict(zip(roles.table.columns, table.columns, strict=True))
    pairs = list(zip(item.cells, value.cells if value else "x" * len(item.cells), strict=True))
    answers = [[pairs[row] for row in rows if pairs[row][0]] for rows in ballots]
    grid = item_columns(answers, (value or item).title, table)
    others = [new for old, new in kept.items() if old not in (item, value)]
    return replace(
        roles,
        table=replace(table, columns=[*others, *grid]),
        answers=grid,
        voters=[kept[voter]],
        weights=[kept[column] for column in roles.weights if column is not value],
        ignored=[kept[column] for column in roles.ignored],
        is_one_question=True,
    )


def item_columns(answers: Answers, title: str, table: Table) -> list[Column]:
    names = usual_spellings(Counter(name for pairs in answers for name, _ in pairs))
    at_most(len(names), MAX_DIMENSION, "items")
    at_most(len(names) * len(answers), MAX_CELLS, "cells")
    cells = {folded(name): [""] * len(answers) for name in names}
    for row, pairs in enumerate(answers):
        for name, mark in pairs:
            marks = cells[folded(name)]
            if marks[row] and mark != "x" and folded(name) not in MARKERS:
                raise InvalidInput(f"this voter gives {shown(name)} twice", table.place(row))
            marks[row] = marks[row] or mark
    stem, start = title.replace("[", "("), table.columns[-1].index + 1
    return [Column(i, f"{stem} [{x}]", cells[folded(x)]) for i, x in enumerate(names, start=start)]
