"""Rows that hold names: several in one cell, or one in each column."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import chain, pairwise, takewhile

from metricgov import InvalidInput

from ..election import Numbers
from ..names import folded, tidy, usual_spellings
from ..points import VACANT, split_list
from .places import best_first
from .questions import Question, Row
from .roles import Roles
from .separators import split, unnumbered
from .vocabulary import MARKERS, NO_ANSWER, OVERVOTES

_MOST_COMMAS = 8  # in one name


class NameLists:
    def __init__(self, question: Question, kind: str, roles: Roles) -> None:
        self.question, self.kind, self.known = question, kind, roles.declared
        self.is_rising = roles.options.numbers == Numbers.POINTS and question.may_rise
        self.places = best_first(question.labels, is_rising=self.is_rising)
        self.separator = question.separator if question.separator not in ("", "\n") else ","
        self.lines = {line for text in question.values if "\n" in text for line in text.split("\n")}

    @cached_property
    def blanks(self) -> set[str]:
        """What fills an unused place, such as "NA". What every row names is an item."""
        rows, values = self.question.rows, self.question.values if len(self.places) > 1 else ()
        words = (x for x in values if NO_ANSWER.fullmatch(x) and not self.known.knows(x))
        return {"-"}.union(x for x in words if any(row.count(x) != 1 for row in rows)) & set(values)

    def listed(self, row: Row) -> list[str]:
        if len(row) > 1:
            return [tidy(row[i]) for i in self.places if row[i] and row[i] not in self.blanks]
        if self.kind == "discrete":
            return [] if folded(row[0]) in VACANT else [tidy(row[0])]
        if self.kind == "bylaws":
            return split(row[0], "|" if "|" in row[0] else ";")
        if self.known.knows(row[0]) or row[0] in self.lines:
            return [row[0]]
        parts = split(row[0], self.separator)
        return list(self._rejoined(parts)) if self.separator == "," else parts

    def groups(self, row: Row) -> list[list[str]]:
        """The places of a ranking, where "Oak = Elm" is a tie."""
        if "{" in row[0][1:] or "}," in row[0]:  # so is "{Oak, Elm}" among others
            row = (re.sub(r"\{([^{}]*)\}", lambda tie: tie[1].replace(",", "="), row[0]), *row[1:])
        entries = self.listed(row)
        entries = entries if any(map(self.known.knows, entries)) else unnumbered(entries)
        return [
            [entry]
            if "=" not in entry or self.known.knows(entry)
            else split_list(entry, separators="=")
            for entry in (entries[::-1] if self.is_rising and len(row) == 1 else entries)
        ]

    @cached_property
    def found(self) -> tuple[str, ...]:
        uses: Counter[str] = Counter()
        for row, count in Counter(self.question.rows).items():
            with suppress(InvalidInput):  # reported with its line when the row is read
                for name in (
                    chain(*self.groups(row)) if self.kind == "ranking" else self.listed(row)
                ):
                    uses[name] += count
        return tuple(name for name in usual_spellings(uses) if name and folded(name) not in MARKERS)

    @cached_property
    def inseparable(self) -> list[tuple[str, str]]:
        """Neighbours that never occur apart, and so may be one name with a comma in it."""
        if self.separator != "," or len(self.places) > 1:
            return []
        lists = []
        for text in self.question.values:
            with suppress(InvalidInput):
                lists.append([] if "\n" in text or text in self.lines else split(text, ","))
        uses, pairs = Counter(chain(*lists)), Counter(chain(*map(pairwise, lists)))
        return sorted((a, b) for (a, b), count in pairs.items() if uses[a] == count == uses[b])

    def _rejoined(self, parts: list[str]) -> Iterator[str]:
        """Forms put commas between the options, even if an option has commas of its own."""
        start = 0
        while start < len(parts):
            ends = range(min(len(parts), start + _MOST_COMMAS), start + 1, -1)
            end = next((end for end in ends if self._is_one(parts[start:end])), start + 1)
            yield ", ".join(parts[start:end])
            start = end

    def _is_one(self, parts: list[str]) -> bool:
        if self.known.declared:
            return self.known.knows(", ".join(parts))
        continues = parts[0][:1].isupper() and all(part[:1].islower() for part in parts[1:])
        return continues and all(pair in self.inseparable for pair in pairwise(parts))


def by_rank(ranks: Iterable[tuple[str, Fraction | int | None]]) -> list[list[str]]:
    groups = defaultdict(list)
    for item, rank in ranks:
        if rank is not None:
            groups[rank].append(item)
    return [groups[rank] for rank in sorted(groups)]


def without_markers(groups: Sequence[Sequence[str]]) -> list[list[str]]:
    seen, kept = set(MARKERS), []
    for group in takewhile(lambda group: OVERVOTES.isdisjoint(map(folded, group)), groups):
        kept.append([name for name in group if folded(name) not in seen])
        seen.update(map(folded, group))
    return kept
