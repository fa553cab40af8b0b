"""The ballots of a table, once its reading is decided."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import chain, compress, filterfalse

from metricgov import InvalidInput, SomeSpace
from metricgov.errors import distinct_names, shown

from ...runtime.limits import MAX_DIMENSION
from ...tally.weak_orders import Order
from ..ballots import make_election, remarked
from ..election import Election, Numbers
from ..names import Names, counted, folded, lookalikes, tidy
from ..numbers import NumberStyle, looks_like_number
from ..points import NOBODY, VACANT, PointReader, declared_names, split_list
from ..rankings import ranked_election, weak_order
from ..spaces import OWN, asked_space, space_from_json
from ..text import located
from .grids import ranked_ticks
from .lists import NameLists, by_rank, without_markers
from .places import ordinal_in
from .questions import Row
from .readings import Layout, Reading
from .roles import Roles
from .vocabulary import MARKERS, TICKED, UNTICKED, is_no_vote
from .voters import Voters, filled

_NAMES_FIELD = {
    "discrete": "options",
    "simplex": "categories",
    "ranking": "items",
    "committee": "candidates",
}


class Cells:
    """Reads one question of a table, and collects what must be said about the reading."""

    def __init__(self, reading: Reading, roles: Roles) -> None:
        self.question, self.kind, self.layout = reading.question, reading.kind, reading.layout
        self.roles, self.options, self.declared = roles, roles.options, roles.declared.declared
        self.voters = Voters(roles, self.question)
        self.lists, options = NameLists(self.question, self.kind, roles), roles.options
        self.style = NumberStyle.with_mark(options.decimal)
        if options.decimal is None:
            semicolons = roles.table.grid.semicolons
            self.style = NumberStyle.from_cells(self.question.values, semicolons=semicolons)
        self.scale = Names(split_list(options.scale or ""), "words of --scale")
        self.titles = self.question.labels
        if self.kind == "ranking" and self.layout == Layout.TICKS:
            self.titles = tuple(dict(ranked_ticks(self.question)))
        self.has_markers = any(x.lower() in MARKERS for x in (*self.question.values, *self.titles))
        self.defaults: list[str] = []
        self.notes: list[str] = []
        self.warnings = [reading.caveat] if reading.caveat else []

    def election(self) -> Election:
        asked, space = asked_space(options := self.options)
        space = space or self._space()
        if not asked:
            self.defaults.insert(0, f"The space is {self.kind}, judging by the columns (--space).")
        aliases = self._aliases()
        make_reader = partial(PointReader, space, rescale=options.rescale, aliases=aliases)
        reader = make_reader(style=self.style)
        if self.kind == "ranking":
            orders = self.voters.gather(self._order_reader(reader.names))
            items = declared_names(space)[1]
            election = ranked_election(items, orders, options, kind=asked, aliases=aliases)
        else:
            ballots = self.voters.gather(self._row_reader(reader))
            if self.kind == "line":
                self._refuse_mixed_percent()
            style = NumberStyle.with_mark(options.decimal)  # flags do not follow the file's style
            election = make_election(make_reader(style=style), ballots, options)
        empty, noun = (frozenset[str](), "board") if self.kind == "committee" else ((), "text")
        if empty in election.ballots:
            count = election.weights[election.ballots.index(empty)]
            self.notes.append(f"The empty {noun} has {counted(count, 'vote')}.")
        notes = [*self.notes, *reader.names.notes()]
        return remarked(election, defaults=self.defaults, notes=notes, warnings=self.warnings)

    def sizes(self) -> list[str]:
        """How many names each row of a board holds."""
        if self.layout == Layout.TICKS:
            return [str(sum(folded(x) not in UNTICKED for x in row)) for row in self.question.rows]
        return [str(len(self.lists.listed(row))) for row in self.question.rows]

    def _aliases(self) -> dict[str, str]:
        """Clauses match in any letter case, and a flag may call an option by its whole title."""
        is_titled = self.layout != Layout.NAMES
        if self.kind == "bylaws":
            return {text: text for text in (self.titles if is_titled else self.lists.found)}
        if not is_titled or self.declared or self.titles != self.question.labels:
            return {}
        return {
            column.title: x for column, x in zip(self.question.columns, self.titles, strict=True)
        }

    def _space(self) -> SomeSpace:
        kind, rows, data = self.kind, self.question.rows, dict[str, object](kind=self.kind)
        if kind == "finite":
            raise InvalidInput("a finite space needs its distances; give it as JSON", "--space")
        if kind in _NAMES_FIELD:
            data[_NAMES_FIELD[kind]] = list(self.declared or self._names())
        elif self.declared:
            raise InvalidInput(f"does not apply to the {kind} space", "--names")
        if kind == "committee":
            data["size"] = self.options.size
        elif kind in ("euclidean", "manhattan"):
            lengths = Counter(len(r if r[1:] else split_list(r[0], separators=";,")) for r in rows)
            data["dimension"] = max(sorted(lengths), key=lengths.__getitem__)
        elif kind == "bylaws":
            typed = [self.options.status_quo or "", *self.options.proposals]
            is_listed = self.layout == Layout.NAMES
            texts = list(map(self.lists.listed, set(rows))) if is_listed else [list(self.titles)]
            texts += [split_list(text, separators="|;>,") for text in typed]
            data["max_length"] = longest = min(max(1, *map(len, texts)), MAX_DIMENSION)
            self.defaults.append(f"max_length is {longest}, that of the longest text (--space).")
        return space_from_json(data)

    def _names(self) -> tuple[str, ...]:
        if self.layout != Layout.NAMES:
            titles = distinct_names(self.titles, "the header")
            self.warnings += lookalikes(titles)
            return tuple(title for title in titles if folded(title) not in MARKERS)
        if self.kind == "simplex":
            raise InvalidInput("budgets need a column for each category, or --names for one cell")
        known = Names(self.lists.found, "names")
        for name in known.declared:  # beside Ann and Bo, "Ann, Bo" has the wrong separator
            parts = re.split(r"[,;>|]", name.strip("{}"))
            if len(parts) > 1 and all(map(known.knows, parts)):
                rows = (folded(" ".join(row)) for row in self.question.rows)
                index = next((i for i, row in enumerate(rows) if folded(name) in row), 0)
                cause = "looks like several names where one is expected; if it is one, give --names"
                raise InvalidInput(f"{shown(name)} {cause}", self.voters.place(index))
        # A status quo or a proposal may name somebody for whom nobody voted.
        typed = [text for text in (self.options.status_quo, *self.options.proposals) if text]
        if self.kind != "discrete":
            boards = [x for x in typed if self.kind == "committee" and folded(x) not in NOBODY]
            typed = [name for text in boards if not known.knows(text) for name in split_list(text)]
        fresh = {
            folded(x): tidy(x) for x in typed if not known.knows(x) and folded(x) not in VACANT
        }
        self.notes += [f"No ballot names {shown(name)}." for name in fresh.values()]
        names = tuple(sorted((*known.declared, *fresh.values()), key=folded))
        self.warnings += lookalikes(names)
        role = _NAMES_FIELD[self.kind]
        self.defaults.append(f"The {role} are those named, in alphabetical order (--names).")
        return names

    def _declared_titles(self, names: Names) -> list[str]:
        with located("the header"):
            found = [x if folded(x) in MARKERS else names.find(x) for x in self.titles]
            return list(distinct_names(found))

    def _row_reader(self, reader: PointReader) -> Callable[[Row], Hashable]:
        kind, titles = self.kind, self.titles
        if kind == "bylaws" and self.layout == Layout.NAMES:
            return lambda row: reader.key(self.lists.listed(row))
        if kind == "bylaws" and self.layout == Layout.TICKS:
            ticks = self._tick_reader()
            return lambda row: reader.key(list(compress(titles, ticks(row))))
        if kind == "bylaws":
            places = partial(self.question.each, self._rank)
            return lambda row: reader.key([*chain(*by_rank(zip(titles, places(row), strict=True)))])
        if kind in ("committee", "discrete"):
            return self._choice_reader(reader)
        if self.layout == Layout.NAMES:
            return lambda row: reader.key(reader.shaped(tidy(filled(row[0]))))
        if kind == OWN:
            return lambda row: reader.key([tidy(cell) for cell in row if cell])
        if kind == "simplex":
            return self._budget_reader(reader)
        return lambda row: reader.key(self.question.each(lambda x: reader.number(filled(x)), row))

    def _budget_reader(self, plain: PointReader) -> Callable[[Row], Hashable]:
        """A percent sign may be written, or only meant."""
        question, titles = self.question, self._declared_titles(plain.names)
        if missing := [category for category in plain.names.declared if category not in titles]:
            raise InvalidInput(f"no column is titled {shown(missing[0])}", "the header")
        places = list(map(titles.index, plain.names.declared))
        has_signs, rescale = any("%" in cell for cell in question.values), self.options.rescale
        has_bare = any("%" not in cell for cell in question.values - {"0"})
        total = question.total if has_bare and question.total else 1
        reader = PointReader(plain.space, style=self.style, rescale=rescale, budget_total=total)

        def budget(row: Row) -> Hashable:
            texts = ["0" if row[place] in ("", "-") else row[place] for place in places]
            if has_signs and total == 100:
                texts = [text.rstrip("% ") or text for text in texts]
            try:
                key = reader.key(texts)
            except InvalidInput:
                question.each(lambda cell: reader.number(cell or "0"), row)  # names a faulty column
                raise
            bare = [x for x in texts if "%" not in x and reader.number(x) >= 1] if has_signs else []
            if bare and "%" in "".join(texts):
                raise InvalidInput(f"mixes percentages with the points {shown(bare[0])}")
            return key

        if not all(map(all, question.rows)):
            self.notes.append("A blank share counts as 0.")
        if total > 1 and not rescale:
            meaning = "percentages" if total == 100 else "parts of that"
            self.notes.append(f"The shares sum to {total:,}, so they are {meaning}.")
        return budget

    def _refuse_mixed_percent(self) -> None:
        """Beside "18%", which is 0.18, a bare 20 could mean 20 or 0.2."""
        flags = [("--proposal", text) for text in self.options.proposals]
        flags.append(("--status-quo", self.options.status_quo or "0"))
        if not any("%" in text for text in (*self.question.values, *(text for _, text in flags))):
            return
        cells = [(self.voters.place(i), row[0]) for i, row in enumerate(self.question.rows)]
        for where, text in cells + flags:
            try:
                is_bare = "%" not in text and abs(self.style.read(text)) > 1
            except InvalidInput:
                continue  # refused, or left out, where it is read
            if is_bare:
                cause = "has no percent sign, though other values have one (18% is 0.18)"
                raise InvalidInput(f"{shown(text)} {cause}; write them all alike", where)

    def _choice_reader(self, reader: PointReader) -> Callable[[Row], Hashable]:
        """A marker names nobody. Its member counts, and supports no change."""
        named = self.lists.listed
        if self.layout == Layout.TICKS:
            titles, ticks = self._declared_titles(reader.names), self._tick_reader()
            named = lambda row: list(compress(titles, ticks(row)))  # noqa: E731

        def is_marker(name: str) -> bool:
            return self.has_markers and folded(name) in MARKERS and not reader.names.knows(name)

        def board(row: Row) -> Hashable:
            names = filterfalse(is_marker, named(row)) if self.has_markers else named(row)
            is_spelt = self.layout == Layout.TICKS
            return reader.key(list(names if is_spelt else map(reader.names.find, names)))

        def option(row: Row) -> Hashable:
            names = named(row) if self.layout == Layout.TICKS else [tidy(filled(row[0]))]
            if len(names) > 1:
                raise InvalidInput(f"expected one tick, got {len(names)}")
            if names and not is_marker(names[0]):
                return reader.key(reader.shaped(names[0]))
            with located("--status-quo"):
                return self.options.status_quo and reader.typed(self.options.status_quo)

        if self.has_markers:
            self.notes.append("An undervote or overvote is no candidate, but its member counts.")
        return board if self.kind == "committee" else option

    def _tick_reader(self) -> Callable[[Row], list[bool]]:
        echoes = {folded(text) for c in self.question.columns for text in (c.title, c.label)}

        @cache
        def is_ticked(cell: str) -> bool:
            word = folded(cell)
            if cell and self.scale.declared:
                return self.scale.find(cell) == next(iter(self.scale.declared))
            if word not in TICKED and word not in UNTICKED and word not in echoes:
                raise InvalidInput(f"expected a tick (x, yes, 1) or a blank, got {shown(cell)}")
            return word not in UNTICKED

        return partial(self.question.each, is_ticked)

    def _order_reader(self, names: Names) -> Callable[[Row], Order]:
        groups: Callable[[Row], Sequence[Sequence[str]]] = self.lists.groups
        if self.layout == Layout.NUMBERS:
            items, rank = self._declared_titles(names), cache(self._rank)
            groups = lambda row: by_rank(zip(items, self.question.each(rank, row), strict=True))  # noqa: E731
        elif self.layout == Layout.TICKS:
            pairs, ticks = ranked_ticks(self.question), self._tick_reader()
            groups = lambda row: by_rank(compress(pairs, ticks(row)))  # noqa: E731
        is_record = self.has_markers or self.layout == Layout.TICKS
        if is_record:
            self.notes.append(
                "As in a cast vote record, a skipped rank is passed over, a word for an overvote "
                "ends the ballot, and a candidate who is ranked twice keeps the better rank."
            )

        def order(row: Row) -> Order:
            places = without_markers(groups(row)) if is_record else groups(row)
            if self.layout != Layout.NUMBERS:  # whose titles were looked up once
                places = [list(map(names.find, group)) for group in places]
            return weak_order(places)

        return order

    def _rank(self, cell: str) -> Fraction | int | None:
        """Lower is better. None is unranked."""
        if self.scale.declared and cell:
            return list(self.scale.declared).index(self.scale.find(cell))
        if not cell or is_no_vote(cell):
            return None
        found = None if looks_like_number(cell) else ordinal_in(cell)
        number = found.number if found else self.style.read(cell)
        if (way := self.options.numbers) == Numbers.POINTS:
            return -number
        if way is None and (number % 1 or not 0 <= number <= len(self.titles)):
            raise InvalidInput(f"expected a rank from 1 to {len(self.titles)}, got {shown(cell)}")
        return number if number > (-1 if way == Numbers.RANKS_FROM_ZERO else 0) else None
