"""Step 1, continued: a table in another shape as a plain one, with a bare mark in each cell."""

import re
from dataclasses import replace

from metricgov.errors import shown

from ..names import folded
from .answer_rows import item_columns, merged
from .columns import Column, Content
from .roles import Roles

_WITH_UNIT = re.compile(r"([^\W\d]{0,3}) ?([-+]?\d[\d.,' ]*?) ?([^\W\d]\D{0,20})?")
_PAIR = re.compile(r"(.*[^\W\d].*?) ?(?:=|: |(?<!\d):) ?(-?\d[\d.,]* ?%?)")


def reshaped(roles: Roles) -> Roles:
    if roles.expected_kind == "line":
        return _without_units(roles)
    return _spread(roles) or merged(roles) or roles


def _without_units(roles: Roles) -> Roles:
    """A unit that every cell of a column has, as in "60 minutes", is left off."""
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
        pairs = {cell: _pairs(cell) for cell in set(column.cells)} if is_list else {}
        if is_list and all(found for cell, found in pairs.items() if cell):
            grid = item_columns([pairs[cell] for cell in column.cells], column.title, roles.table)
            note = f"Each cell under {shown(column.title)} gives its names a number each."
            return _replaced(roles, column, grid, note)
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
    voters = [column for column in roles.voters if column is not old]
    return replace(roles, table=table, answers=swapped(roles.answers), voters=voters)
