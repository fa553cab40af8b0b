"""Step 1, continued: the patterns in the answers to one question, of one column or several."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import chain
from typing import TypeVar

from metricgov import InvalidInput
from metricgov.errors import shown

from ..election import Numbers
from ..names import folded
from ..numbers import NumberStyle
from .columns import Column, Content
from .places import legend_in, ordinal_in
from .separators import separator_in, split, unnumbered
from .vocabulary import without_unit

Row = tuple[str, ...]
Amounts = list[Fraction | int]
T = TypeVar("T")

COORDINATES = ("simplex", "euclidean", "manhattan")


@dataclass(frozen=True, eq=False)
class Question:
    columns: Sequence[Column]

    @property
    def is_grid(self) -> bool:
        return len(self.columns) > 1

    @property
    def title(self) -> str:
        return self.columns[0].stem or self.columns[0].title

    @cached_property
    def stem(self) -> str:
        """The question, if every title repeats it."""
        is_shared = len({folded(column.stem) for column in self.columns}) == 1
        return self.columns[0].stem if is_shared else ""

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(c.label if self.stem else without_unit(c.title) for c in self.columns)

    @cached_property
    def rows(self) -> list[Row]:
        return list(zip(*(column.cells for column in self.columns), strict=True))

    @cached_property
    def values(self) -> set[str]:
        return set().union(*(column.cells for column in self.columns)) - {""}

    @cached_property
    def contents(self) -> set[Content]:
        return {column.content for column in self.columns} - {Content.EMPTY}

    @cached_property
    def sample(self) -> list[Row]:
        """Up to 200 rows that are not blank, the same ones in any order of the rows."""
        rows = sorted(filter(any, self.rows))
        return rows[:: len(rows) // 200 + 1]

    @cached_property
    def words(self) -> set[str]:
        return set(chain(*self.sample)) - {""}

    @cached_property
    def folded_words(self) -> set[str]:
        return set(map(folded, self.words))

    @property
    def is_binary(self) -> bool:
        return self.values <= {"0", "1"}

    def wording(self, caption: str) -> str:
        """The words that all the titles share, under those of the table's caption."""
        shared = set.intersection(
            *(set(re.split("[ _]", folded(column.title))) for column in self.columns)
        )
        caption = re.sub(r"(?i)(?<![0-9] )\b(point|star|grade|note)\b", "", caption)  # "Star Lane"
        return f"{caption} {self.stem or ' '.join(sorted(shared))}"

    def each(self, read: Callable[[str], T], row: Row) -> list[T]:
        """Read a row's cells, naming the column of one that is refused."""
        values: list[T] = []
        try:
            for cell in row:
                values.append(read(cell))
        except InvalidInput as error:
            raise InvalidInput(error.cause, f"column {shown(self.labels[len(values)])}") from None
        return values

    @cached_property
    def separator(self) -> str:
        return separator_in(self.values, self.words if self.contents == {Content.TEXT} else ())

    @cached_property
    def lists(self) -> list[list[str]]:
        """The names in each distinct cell of the sample, if there is a separator."""
        lists = []
        for text in sorted(self.words):
            with suppress(InvalidInput):
                lists.append(list(map(folded, unnumbered(split(text, self.separator)))))
        return lists

    @cached_property
    def may_rise(self) -> bool:
        """Under a title such as "from worst to best", the last of the names may be the best."""
        return legend_in(self.columns[0].title) == Numbers.POINTS and ">" not in self.separator

    @cached_property
    def amounts(self) -> list[Amounts]:
        """The numbers in each row of the sample, percent signs aside."""
        style = NumberStyle.from_cells(self.words, semicolons=False)

        @cache
        def amount(cell: str) -> Fraction | int | None:
            try:
                number = style.read(cell.rstrip("% "))
            except InvalidInput:
                return found.number if (found := ordinal_in(cell)) else None
            return number.numerator if number.denominator == 1 else number  # ints are quicker

        return [[x for x in map(amount, row) if x is not None] for row in self.sample]

    def mostly(self, holds: Callable[[Amounts], bool]) -> bool:
        return 2 * sum(map(holds, self.amounts)) >= len(self.amounts)

    def sums_near(self, total: int) -> bool:
        return self.mostly(lambda row: 19 * total <= 20 * sum(row) <= 21 * total)

    @cached_property
    def ends_in_sum(self) -> bool:
        """Whether the last column adds up the others."""
        return len(self.columns) > 2 and all(row[-1:] == [sum(row[:-1])] for row in self.amounts)

    @cached_property
    def shared_sum(self) -> Fraction | int:
        """What every row adds up to, though the rows differ; or else 0."""
        total, *others = set(map(sum, self.amounts)) or {0}
        is_doubled = self.ends_in_sum and total not in (1, 100)
        return 0 if others or is_doubled or len(set(self.sample)) == 1 else total

    @cached_property
    def total(self) -> int | None:
        """What each member divided, if not 1: a hundred per cent, or one round sum of money."""
        if self.sums_near(100):
            return 100
        return int(self.shared_sum) if self.shared_sum % 100 == 0 < self.shared_sum else None

    @cached_property
    def is_budget(self) -> bool:
        has_fractions = any(amount % 1 for row in self.amounts for amount in row)
        return bool(self.total) or (has_fractions and self.sums_near(1))

    def is_valid(self, row: Amounts) -> bool:
        """Whether a row, just as it is, ranks every item or shares out 1 or 100."""
        return sum(row) in (1, 100) or sorted(row) == list(range(1, len(self.columns) + 1))

    @cached_property
    def holds_ranks(self) -> bool:
        """Whether nearly every row holds the first few ranks, or all those from 0, once each."""
        size = len(self.columns)
        ways = [list(range(size)), *(list(range(1, n + 1)) for n in set(map(len, self.amounts)))]
        return 4 * sum(sorted(row) in ways for row in self.amounts) >= 3 * len(self.amounts)

    @property
    def is_regular(self) -> bool:
        """Whether these numbers are all of one pattern: ticks, ranks, or parts of a round total."""
        return self.is_binary or self.holds_ranks or bool(self.shared_sum and self.total)
