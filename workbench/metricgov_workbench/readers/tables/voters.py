"""Who cast each row of a table, and for how many members it counts."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from functools import cache
from math import lcm
from typing import TypeVar

from metricgov import InvalidInput
from metricgov.errors import shown

from ...runtime.limits import MAX_MEMBERS, at_most
from ..ballots import Ballots, gather
from ..election import RepeatedVoters
from ..names import counted, folded, listing
from ..numbers import NumberStyle
from ..text import located
from .advice import as_typed
from .columns import Column, Content
from .questions import Question, Row
from .roles import Roles
from .vocabulary import Hint

Ballot = TypeVar("Ballot", bound=Hashable)


def filled(cell: str) -> str:
    if not cell:
        raise InvalidInput("is blank; fill it in, or leave the ballot out with --skip-invalid")
    return cell


def _holds_names(column: Column) -> bool:
    return column.hint == Hint.NAME or (not column.hint and column.content == Content.TEXT)


class Voters:
    def __init__(self, roles: Roles, question: Question) -> None:
        self.table, self.weights = roles.table, roles.weights
        self.question, self.options = question, roles.options
        self.columns = [column for column in roles.voters if column not in question.columns]
        self.names = next(filter(_holds_names, self.columns), None)
        self.notes: list[str] = []
        self.warnings: list[str] = []

    def place(self, row: int) -> str:
        name = self.names.cells[row][:40] if self.names else ""
        return self.table.place(row) + (f" ({name})" if name else "")

    def gather(self, read: Callable[[Row], Ballot]) -> Ballots[Ballot]:
        kept, counts = self._kept_rows(), self._counts() if self.weights else None
        return gather(
            [self.question.rows[row] for row in kept],
            read,
            place=lambda index: self.place(kept[index]),
            counts=counts and [counts[row] for row in kept],
            names=[self.names.cells[row] for row in kept] if self.names else (),
            skip_invalid=self.options.skip_invalid,
        )

    def _kept_rows(self) -> Sequence[int]:
        rows, way = range(len(self.table.lines)), self.options.repeated_voters
        if way is None and not (self.weights and self.names and not self.names.hint):
            self.warnings += list(filter(None, map(self._repeats, self.columns)))[:1]
        if way not in (RepeatedVoters.FIRST, RepeatedVoters.LAST):
            return rows
        if not self.columns:
            raise InvalidInput("needs --voter-column, to tell voters apart", "--repeated-voters")
        voters = list(map(folded, self._identities(self.columns[0])))
        ordered = rows if way == RepeatedVoters.LAST else reversed(rows)
        kept = sorted({voters[row] or row: row for row in ordered}.values())
        title, others = shown(self.columns[0].title), counted(len(rows) - len(kept), "row")
        self.notes.append(
            f"Only the {way} row in the file counts for each {title}, which sets aside {others}."
        )
        return kept

    def _identities(self, column: Column) -> list[str]:
        """Those who share a first name may differ in their last."""
        parts = [c for c in self.columns if c is column or c.hint == column.hint == Hint.NAME]
        return [" ".join(cells).strip() for cells in zip(*(c.cells for c in parts), strict=True)]

    def _repeats(self, column: Column) -> str:
        voters = self._identities(column)
        uses = Counter(map(str.casefold, voters))
        twice = sorted({shown(voter) for voter in voters if voter and uses[voter.casefold()] > 1})
        if not twice:
            return ""
        noun = "addresses" if "@" in twice[0] else "names" if _holds_names(column) else "ids"
        flags = {} if column is self.columns[0] else {"voter_column": self.table.name_for(column)}
        advice = as_typed({**flags, "repeated_voters": RepeatedVoters.LAST})
        found = f"Every row counts, though {noun} repeat: {listing(twice)}."
        return f"{found} To keep only each voter's last row, give {advice}"

    def _counts(self) -> list[int]:
        """Weights in the same proportions give the same decision, so fractions are scaled up."""
        mark, question = self.options.decimal, Question(self.weights)
        evident = NumberStyle.from_cells(question.values, semicolons=True)
        style = NumberStyle.with_mark(mark) if mark else evident

        @cache
        def weight(cell: str) -> Fraction:
            number = style.read(cell or "0" if question.is_grid else filled(cell))
            if number < 0:
                raise InvalidInput(f"{shown(cell)} is negative")
            return number

        weights, scale = [], 1
        for row, cells in enumerate(question.rows):
            with located(self.place(row)):
                weights.append(sum(question.each(weight, cells), Fraction()))
                scale = lcm(scale, weights[-1].denominator)
                at_most(scale, MAX_MEMBERS, "members")
        titles = " + ".join(shown(column.title) for column in self.weights)
        self.notes.append(f"{titles} says how many members cast each ballot.")
        if scale > 1:
            self.notes.append(f"To make the weights whole, a weight of 1 is {scale:,} members.")
        return [int(weight * scale) for weight in weights]
