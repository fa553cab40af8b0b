"""Step 3, first part: how likely each question is to be the vote, and not about the voter."""

from collections.abc import Sequence
from enum import IntEnum, auto

from .columns import Column, Content
from .grouping import sharing_entries
from .places import names_a_place, ordinal_in
from .questions import Question
from .roles import Roles
from .vocabulary import OPTION_WORD, Hint, is_tick, plain_title


class Standing(IntEnum):
    DOUBTFUL = auto()
    PLAIN = auto()
    TITLED = auto()  # as with "Vote"


class Standings:
    def __init__(self, questions: Sequence[Question], roles: Roles) -> None:
        self.kind = roles.expected_kind
        has_ticks = any(q.is_grid and all(map(is_tick, q.words)) for q in questions)
        self.has_totals = bool(roles.weights) and not has_ticks
        self.grids = [q for q in questions if q.is_grid and self.kind not in ("discrete", "line")]
        columns = {column for question in questions for column in question.columns}
        self.is_one_asked = any(
            c.stem or (c.asks and all(c.cells) and not c.is_varied) for c in columns
        )
        self.unasked = {c for c in columns if not (c.asks or c.is_varied or c.is_id) and c.sample}
        self.texts = [c for c in columns if c.content == Content.TEXT and not c.is_constant]

    def of(self, question: Question) -> Standing:
        column = question.columns[0]
        if question.is_grid:
            return Standing.DOUBTFUL if self._is_stray(question) else Standing.PLAIN
        if column.hint == Hint.BALLOT and question.values:
            return Standing.DOUBTFUL if self._numbers_the_ballots(column) else Standing.TITLED
        if self.has_totals and OPTION_WORD.fullmatch(plain_title(column.title)):
            return Standing.TITLED
        return Standing.PLAIN if self._may_be_the_vote(column) else Standing.DOUBTFUL

    def _is_stray(self, grid: Question) -> bool:
        """A survey tool's own numbers have no pattern, and stand beside a real question."""
        if self.kind or grid.stem or grid.contents != {Content.NUMBERS}:
            return self.kind == "line"
        if grid.is_regular or grid.is_budget or grid.shared_sum or not self.is_one_asked:
            return False
        return any(other.stem for other in self.grids) or not sharing_entries(grid.columns)

    def _numbers_the_ballots(self, column: Column) -> bool:
        if column.is_id:
            return self.kind != "line"
        has_ranks = any(all(map(names_a_place, grid.labels)) for grid in self.grids)
        is_bare = bool(self.grids) and column.content == Content.NUMBERS
        return column.is_varied and (has_ranks or is_bare)

    def _may_be_the_vote(self, column: Column) -> bool:
        is_mostly_blank = 2 * column.cells.count("") > len(column.cells)
        if is_mostly_blank or column.is_id or column.content == Content.EMPTY:
            return False
        if column.content == Content.NUMBERS:
            return self._may_be_amounts(column)
        if column.is_constant:  # a box that everybody must tick, or the same detail in every row
            is_detail = self.is_one_asked and not (column.asks or column.stem)
            return not (self.grids or is_detail or column.content == Content.TICKS)
        if column.is_varied:  # names or comments, or else the options in a table of totals
            is_late = any(c.index < column.index and not c.is_varied for c in self.texts)
            is_answer = (column.asks or is_late) and all(column.cells)
            return not self.grids and (is_answer or (self.has_totals and self.texts == [column]))
        return column.asks or not any(all(map(ordinal_in, grid.labels)) for grid in self.grids)

    def _may_be_amounts(self, column: Column) -> bool:
        """Bare numbers are counts or ages, unless they are as likely as any other column."""
        if self.kind == "line" or column.asks or column.lists_numbers:
            return True
        if self.kind == "committee":
            return self.unasked == {column} and column.index > 1
        if self.has_totals and not all(cell.endswith("%") for cell in column.sample):
            return not (self.kind or self.grids)
        return not (self.kind or self.grids) and bool(self.unasked - {column})
