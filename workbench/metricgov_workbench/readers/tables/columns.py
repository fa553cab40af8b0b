"""Step 1, for columns: what each one holds."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache, cached_property
from itertools import islice, pairwise, zip_longest

from ..names import folded
from ..numbers import looks_like_number
from .places import names_a_place
from .vocabulary import (
    NUMBERING_TITLE,
    Hint,
    asks_for_a_vote,
    is_no_vote,
    is_tick,
    plain_title,
    without_unit,
)

Rows = Sequence[Sequence[str]]

_SAMPLE = 1000
_STAMP = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1(\d{4}|\d\d?)([ T,].*)?|(\d+/\d+ )?\d\d?:\d\d.*|https?://.*"
    r"|.*\b20\d\d\b.*\d:\d\d.*|anonym(ous)?|\d+(\.\d+){2}\.\d\d?"
)
_CODE = re.compile(r"[^@ ]+@[^@ ]+|(?=.*[a-df])(?=.*\d)(0x)?[0-9a-f-]{10,}|\+\d[\d -]{9,}")
_ANNOTATED_RANK = re.compile(r"\d\d? ?(\(|=|- )\D+")
_BRACKETED = re.compile(r"(.*?) ?\[(.+)\]|(.+) \(choice=(.+)\)|(.+)!!(.+)")


class Content(Enum):
    EMPTY = auto()
    NUMBERS = auto()  # 0 and 1 too
    TICKS = auto()
    ORDINALS = auto()
    STAMPS = auto()  # dates, times and whatever else a form adds to each row
    CODES = auto()  # e-mail addresses and generated identifiers
    TEXT = auto()


MARKS = (Content.NUMBERS, Content.TICKS, Content.ORDINALS)
BARE_MARKS = (Content.NUMBERS, Content.TICKS)
GENERATED = (Content.STAMPS, Content.CODES)


def content_of(cells: Iterable[str]) -> Content:
    """What most of the first cells are. The minority is then refused row by row."""
    kinds: Counter[Content] = Counter()
    for cell, count in Counter(islice(filter(None, cells), _SAMPLE)).items():
        kinds[_kind_of(cell)] += 0 if is_no_vote(cell) else count
    return max(Content, key=lambda kind: kinds.get(kind, -1))


def contents_of(rows: Rows) -> list[Content]:
    return [content_of(cells) for cells in zip_longest(*rows[:200], fillvalue="")]


def _kind_of(cell: str) -> Content:
    if _STAMP.fullmatch(cell[:100]):
        return Content.STAMPS
    if _CODE.fullmatch(cell[:100]):
        return Content.CODES
    if looks_like_number(cell):
        return Content.NUMBERS
    if is_tick(cell):
        return Content.TICKS
    is_ordinal = names_a_place(cell) or _ANNOTATED_RANK.fullmatch(cell)
    return Content.ORDINALS if is_ordinal else Content.TEXT


def is_mark(cell: str) -> bool:
    """A number or a tick, which is seldom a title."""
    return content_of([cell]) in BARE_MARKS


def entries_of(cells: Iterable[str]) -> set[str]:
    """Every name that these cells hold, alone or in a list, in its folded form."""
    parts = (part for cell in set(cells) for part in re.split(r"[;>=|,\n┋]", cell))
    return {folded(part).strip('[]"') for part in parts} - {""}


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    title: str
    cells: Sequence[str]
    hint: Hint | None = None

    @cached_property
    def _parts(self) -> tuple[str, str]:
        title = without_unit(self.title)
        if found := _BRACKETED.fullmatch(title[:1000]) or re.fullmatch(r"(.+) [-–] (.+)", title):
            return next(filter(None, found.groups()[::2]), ""), found[found.lastindex or 0]
        # A name may hold a slash or a colon too, so these must follow a sentence.
        for stem, _, label in (title.partition("/"), title.partition(": ")):
            if label and (stem.count(" ") > 1 or stem.endswith(("?", ":"))):
                return stem, label
        return "", title

    @property
    def stem(self) -> str:
        """The question in a title such as "Rank these [Parks]" or "Rank these - Parks"."""
        return self._parts[0]

    @property
    def label(self) -> str:
        return without_unit(self._parts[1].strip())

    @cached_property
    def sample(self) -> list[str]:
        return list(islice(filter(None, self.cells), _SAMPLE))

    @cached_property
    def asks(self) -> bool:
        return asks_for_a_vote(self.title)

    @property
    def is_echoed(self) -> bool:
        """Some forms tick a column by repeating its title."""
        return set(map(folded, set(self.sample))) <= {folded(self.label), folded(self.title)}

    @cached_property
    def content(self) -> Content:
        return Content.TICKS if self.sample and self.is_echoed else content_of(self.sample)

    @property
    def is_constant(self) -> bool:
        return len(set(self.sample)) == 1

    @cached_property
    def is_varied(self) -> bool:
        """Whether hardly any row repeats another's entry, as with names and comments."""
        seen: set[str] = set()
        repeats, split = 0, cache(lambda cell: entries_of([cell]))
        for cell in self.sample:
            entries = split(cell)
            repeats += not seen.isdisjoint(entries)
            seen |= entries
        return len(self.cells) > 1 and 4 * repeats < len(self.sample)

    @cached_property
    def lists_numbers(self) -> bool:
        """As in "3, 7", where the options are known by their numbers."""
        return any(re.fullmatch(r"\d+((, |; ?|\|)\d+)+;?", cell) for cell in set(self.sample))

    @cached_property
    def is_serial(self) -> bool:
        if len(self.sample) < 3 or not all(c.isdecimal() and len(c) < 20 for c in self.sample):
            return False
        return {b - a for a, b in pairwise(map(int, self.sample))} in ({1}, {-1})

    @cached_property
    def is_numbering(self) -> bool:
        """Whether it seems to number the voters, in whatever language."""
        is_titled_so = NUMBERING_TITLE.fullmatch(plain_title(self.title)) is not None
        is_varied = 2 * len(set(self.sample)) > len(self.sample) and self.content != Content.TICKS
        is_long = self.index == 0 and len(self.cells) > 5
        return (is_titled_so and is_varied) or (is_long and self.is_serial)

    @property
    def is_id(self) -> bool:
        """Whether it numbers something: the rows, the voters, a ward, a poll or an option."""
        is_titled_so = plain_title(self.title).endswith((" id", " uuid"))
        return is_titled_so or self.is_numbering or (self.index == 0 and self.is_serial)
