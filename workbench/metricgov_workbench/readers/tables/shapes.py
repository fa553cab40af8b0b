"""Tables with a row for each answer, or with words round their numbers, as plain ones."""

import re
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
from .roles import Roles, expects_a_number, ignoring, selecting_rows
from .vocabulary import ABOUT_THE_VOTER, MARKERS, Hint, plain_title

Answers = Sequence[Sequence[tuple[str, str]]]
"""For each voter, the items that it names, each with its mark."""

_WITH_UNIT = re.compile(r"([^\W\d]{0,3}) ?([-+]?\d[\d.,' ]*?) ?([^\W\d]\D{0,20})?")
_PAIR = re.compile(r"(.*[^\W\d].*?) ?(?:=|: |(?<!\d):) ?(-?\d[\d.,]* ?%?)")


def reshaped(roles: Roles) -> Roles:
    if expects_a_number(roles.options):
        return _without_units(roles)
    return _spread(roles) or _merged(roles) or roles


def _without_units(roles: Roles) -> Roles:
    """ "60 minutes" is 60, if every cell of its column has that unit."""
    has_numbers = any(c.content == Content.NUMBERS and not c.is_id for c in roles.answers)
    for column in roles.answers:
        if column.content != Content.TEXT or (has_numbers and not column.asks):
            continue
        parts = {cell: _WITH_UNIT.fullmatch(cell[:60]) for cell in set(column.cells)}
        units = {folded(f"{x[1]} {x[3] or ''}") if x else None for c, x in parts.items() if c}
        if len(units) == 1 and all(units):
            cells = [found[2] if (found := parts[cell]) else "" for cell in column.cells]
            note = f"The amounts are in {shown(max(map(str, units)))}, so the flags must be too."
            roles = _replaced(roles, column, [replace(column, cells=cells)], note)
    return roles


def _spread(roles: Roles) -> Roles | None:
    """A column for each item, if the cells give each item a number: "Roof: 30; Paint: 70"."""
    may_be_numbers = roles.kind in (None, "ranking", "simplex") and not roles.declared.declared
    for column in roles.answers if may_be_numbers else ():
        is_list = 2 * sum(len(_pairs(x)) > 1 for x in column.sample[:20]) > len(column.sample[:20])
        if is_list and all(map(_pairs, filter(None, column.cells))):
            grid = _columns(list(map(_pairs, column.cells)), column.title, roles)
            note = f"Each cell under {shown(column.title)} gives its names a number each."
            roles = _replaced(roles, column, grid, note)
            return replace(roles, answers=grid, is_one_question=True)
    return None


def _pairs(cell: str) -> list[tuple[str, str]]:
    parts = filter(None, map(str.strip, re.split(r"[;|\n]|,(?!\d)", re.sub(r'[][{}"]', "", cell))))
    found = [_PAIR.fullmatch(part) if len(part) < 300 else None for part in parts]
    return [(pair[1], pair[2]) for pair in found if pair] if all(found) else []


def _replaced(roles: Roles, old: Column, new: list[Column], note: str) -> Roles:
    def swapped(columns: list[Column]) -> list[Column]:
        return [x for column in columns for x in (new if column is old else [column])]

    table = replace(roles.table, columns=swapped(roles.table.columns))
    table = replace(table, notes=[*table.notes, note])
    return replace(roles, table=table, answers=swapped(roles.answers))


def _columns(answers: Answers, title: str, roles: Roles) -> list[Column]:
    names = usual_spellings(Counter(name for pairs in answers for name, _ in pairs))
    at_most(len(names), MAX_DIMENSION, "items")
    at_most(len(names) * len(answers), MAX_CELLS, "cells")
    cells = {folded(name): [""] * len(answers) for name in names}
    for row, pairs in enumerate(answers):
        for name, mark in pairs:
            marks = cells[folded(name)]
            if marks[row] and mark != "x" and folded(name) not in MARKERS:
                raise InvalidInput(f"this voter gives {shown(name)} twice", roles.table.place(row))
            marks[row] = marks[row] or mark
    stem, start = title.replace("[", "("), roles.table.columns[-1].index + 1
    return [Column(i, f"{stem} [{x}]", cells[folded(x)]) for i, x in enumerate(names, start=start)]


def _merged(roles: Roles) -> Roles | None:
    """A column for each item, if the table has a row for each answer.

    That is plain if most voters have several rows, each with another item and a number.
    """
    way = roles.options.repeated_voters
    is_asked = way == RepeatedVoters.MERGE
    if not is_asked and (way or sum(names_a_place(c.label) for c in roles.answers) > 1):
        return None
    unknown = [c for c in roles.answers if (c.is_id or c is roles.answers[0]) and not c.stem]
    for voter in dict.fromkeys([*roles.voters, *unknown]):
        if found := _merged_by(voter, roles, is_asked=is_asked):
            return found
    if is_asked:
        raise InvalidInput("found no column of voters beside one of items", "--repeated-voters")
    last = roles.answers[-1]
    if (
        len(roles.answers) == 2
        and _holds_ranks(last)
        and not (last.is_varied or roles.is_one_question)
    ):
        cause = f"{shown(last.title)} suggests a row for each answer, but not whose each is"
        raise Doubt(f"{cause}; name the voter in every row", "", [ignoring(roles.options, last)])
    return None


def _holds_ranks(column: Column) -> bool:
    return plain_title(column.title) == "rank" and column.content in MARKS


def _merged_by(voter: Column, roles: Roles, *, is_asked: bool) -> Roles | None:
    rows_of, name = defaultdict(list), ""
    for row, cell in enumerate(voter.cells):
        name = cell.casefold() or name  # it may stand only in its voter's first row
        rows_of[name].append(row)
    ballots = list(rows_of.values())
    several = [rows for rows in ballots if len(rows) > 1]
    is_common = 3 * len(several) > len(ballots) > 1
    if "" in rows_of or not (
        is_asked or is_common or (several and any(map(_holds_ranks, roles.answers)))
    ):
        return None

    is_known = is_asked or voter.hint in ABOUT_THE_VOTER
    answers = [column for column in roles.answers if column is not voter]
    others = answers + roles.weights if is_known else answers
    variety = {c: sum(len({c.cells[row] for row in rows}) for rows in several) for c in others}
    items = [
        column
        for column in answers
        if column.content == Content.TEXT or column.hint == Hint.BALLOT or column.is_id
        if column.sample and 4 * variety[column] >= 3 * sum(map(len, several))
    ]
    if not items:
        return None
    item = max(items, key=lambda c: (c.content == Content.TEXT, variety[c], c.hint == Hint.BALLOT))
    others = [column for column in others if column is not item and not column.is_id]
    varying = [column for column in others if variety[column] > len(several)]
    values = [c for c in (others if roles.kind == "simplex" else varying) if c.content in MARKS]
    if values[1:] and is_known and all(voter.cells):
        offers = [ignoring(roles.options, column) for column in values]
        raise Doubt("a row for each answer needs just one number", offers=offers)

    is_named = all(voter.cells)
    if len(values) == 1:
        has_firsts = all(any(values[0].cells[row] == "1" for row in rows) for rows in ballots)
        fits = (is_known and is_named) or (has_firsts and len(others) <= 2 and not item.is_varied)
    else:
        is_plain = is_known and is_named and len(several) > 1
        fits = is_asked or (is_plain and not Question([item]).separator)
    if fits and (other := next((c for c in varying if c.content == Content.TEXT), None)):
        cause = f"{shown(other.title)} differs among one voter's rows, as with several questions"
        raise Doubt(
            cause,
            "",
            [*selecting_rows(roles.table, other, roles.options), ignoring(roles.options, other)],
        )
    if fits and (values or is_asked or roles.kind == "committee"):
        return _pivoted(roles, voter, item, values[0] if values else None, ballots)
    if fits and roles.kind is None:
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
    grid = _columns(answers, (value or item).title, replace(roles, table=table))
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
