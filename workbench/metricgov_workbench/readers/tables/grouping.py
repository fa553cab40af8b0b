"""Step 1, continued: the columns that belong together as one question."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from ..names import folded
from ..numbers import looks_like_number
from .columns import Column, Content, entries_of
from .places import awards_points, names_a_place, ordinal_in
from .questions import COORDINATES, Question
from .roles import Roles
from .vocabulary import MARKERS, SENTENCE, TICKED, Hint, asks_for_a_vote

Group = list[Column]


def questions_of(roles: Roles) -> list[Question]:
    """Group the columns by their titles, and those that are left by their contents."""
    columns = roles.answers
    groups = [group for group in _grouped(columns, _stem) if len(group) > 1]
    groups += _places(_without(columns, groups))
    groups += _marks(_without(columns, groups), roles)
    are_clauses = roles.kind == "bylaws" and not any(groups)
    groups.append(_names(_without(columns, groups), are_clauses=are_clauses))
    groups += [[column] for column in _without(columns, groups)]
    ordered = [sorted(group, key=lambda column: column.index) for group in groups if group]
    return [Question(group) for group in sorted(ordered, key=lambda group: group[0].index)]


def _without(columns: Group, groups: Sequence[Group]) -> Group:
    taken = {column for group in groups for column in group}
    return [column for column in columns if column not in taken]


def _grouped(columns: Group, key: Callable[[Column], str | None]) -> list[Group]:
    """Where several titles come again, they begin another question."""
    groups, uses = defaultdict(list), Counter[str]()
    titles = Counter((key(column), column.title) for column in columns)
    repeats = Counter(name for (name, _), count in titles.items() if count > 1)
    for column in columns:
        uses[column.title] += repeats[name := key(column)] > 1
        groups[name, uses[column.title]].append(column)
    return [group for (name, _), group in groups.items() if name is not None]


def _stem(column: Column) -> str | None:
    """Not "Park" in "Park - north", which may be one project beside "Library"."""
    is_question = " " in column.stem or asks_for_a_vote(column.stem)
    if column.stem and (is_question or re.search(r"\[|!!", column.title)):
        return folded(column.stem)
    code = re.fullmatch(r"(Q\d+)_\d+", column.title)
    return code[1] if code else None


def _places(columns: Group) -> list[Group]:
    """Columns whose titles differ only in a number, and which hold a name for each place."""

    def unnumbered(column: Column) -> str | None:
        found, title = ordinal_in(column.title), column.title
        return found and ("" if names_a_place(title) or awards_points(title) else found.rest)

    groups = [places for x in _grouped(columns, unnumbered) if len(places := _holding_names(x)) > 1]
    for group in groups:  # "Top choice" goes with "2nd choice", if it holds the same names
        if (found := ordinal_in(group[0].title)) and found.number == 2:
            before = [c for c in _without(columns, groups) if c.index == group[0].index - 1]
            group += [column for column in sharing_entries(before + group) if column in before]
    return groups


def _holding_names(columns: Group) -> Group:
    if all(names_a_place(column.title, within=True) for column in columns):
        return columns
    columns = [column for column in columns if column.content != Content.NUMBERS]
    sharing = sharing_entries(columns)
    if sharing and columns[0] not in sharing and columns[0].is_varied:
        columns = columns[1:]  # the voters, in a table with no header
    return columns if any(column.content == Content.TEXT for column in columns) else []


def sharing_entries(columns: Sequence[Column]) -> Group:
    holders = defaultdict(list)
    for column in columns:
        for name in entries_of(column.sample) - MARKERS:
            holders[name].append(column)
    sharing = {column.index for group in holders.values() if len(group) > 1 for column in group}
    # Everybody may put the same item in a middle place.
    span = range(min(sharing), max(sharing)) if sharing else ()
    sharing |= {
        c.index for c in columns if c.index in span and len(set(c.cells)) == 1 and not c.asks
    }
    return [column for column in columns if column.index in sharing]


def _names(columns: Group, *, are_clauses: bool) -> Group:
    """Columns of names belong together if they share some. Clauses need not."""
    texts = [c for c in columns if c.content == Content.TEXT and not c.is_numbering]
    has_whole_texts = any(c.asks or re.search(r"[|\n]", "".join(c.sample)) for c in texts)
    texts = [column for column in texts if column.hint != Hint.BALLOT]
    if has_whole_texts or not are_clauses:
        return sharing_entries(texts)
    has_voters = texts[1:] and texts[0].is_varied and len(texts[0].cells) > 2
    return texts[1:] if has_voters else texts


def _marks(columns: Group, roles: Roles) -> list[Group]:
    """The grid of numbers and the grid of ticks."""

    def holding(*contents: Content) -> Group:
        return [column for column in columns if column.content in contents]

    numbers = holding(Content.NUMBERS, Content.ORDINALS)
    if roles.kind in COORDINATES and numbers:  # a stray word must be refused, not passed over
        words = [c for c in holding(Content.TEXT, Content.TICKS) if c.hint != Hint.BALLOT]
        numbers += [c for c in words if _has_amounts(c, is_first=c.index < numbers[0].index)]
    ticks = _without(holding(Content.TICKS), [numbers])
    plain = [column for column in numbers if not column.is_id]
    if ticks and plain and Question(plain).is_binary:
        numbers, ticks = [], plain + ticks
    ticks = [column for column in ticks if not SENTENCE.fullmatch(column.title)] or ticks
    count = len(plain) if numbers else 0
    if ticks or count > 1 or not holding(Content.TEXT):
        unchosen = [column for column in holding(Content.EMPTY) if not column.asks]
        (numbers if count > len(ticks) else ticks).extend(unchosen)
    numbers, ticks = (sorted(group, key=lambda column: column.index) for group in (numbers, ticks))
    return [_regular_part(numbers, roles), _alike_part(ticks)]


def _has_amounts(column: Column, *, is_first: bool) -> bool:
    """Before the amounts, "1A" is more likely a flat than a slip of the pen."""
    return any(looks_like_number(x) if is_first else x[0].isdigit() for x in column.sample)


def _alike_part(ticks: Group) -> Group:
    """Without a first or last column, such as one of fees paid, that has two marks of its own."""
    marks = [set() if c.is_echoed else set(map(folded, set(c.sample))) for c in ticks]
    for end, rest in ((0, slice(1, None)), (-1, slice(-1))) if ticks[2:] else ():
        used = list(filter(None, marks[rest]))
        has_own = len(marks[end]) == 2 and all(map(marks[end].isdisjoint, used))
        if has_own and used[1:] and TICKED.intersection(*used):
            return ticks[rest]
    return ticks


def _regular_part(numbers: Group, roles: Roles) -> Group:
    """The most columns that make ticks, ranks or a budget, without ids, ages, shares or totals."""
    plain = [column for column in numbers if not column.is_id]
    if len(numbers) < 2 or roles.kind in COORDINATES[1:]:
        return plain
    step = len(numbers[0].cells) // 1000 + 1
    thinned = {column: replace(column, cells=column.cells[::step]) for column in numbers}
    is_free = roles.allows_any_numbers

    def asked(columns: Group) -> Question:
        return Question([thinned[column] for column in columns])

    def is_regular(part: Group) -> bool:
        if dropped := _without(plain, [part]):
            return _stands_alone(asked(part), asked(dropped), roles)
        whole = asked(part)
        return whole.is_regular or whole.mostly(whole.is_valid)

    if regular := next(filter(is_regular, _parts(numbers, plain)), None):
        return regular
    sharing = sharing_entries(plain)
    if sharing[2:] and not is_free:
        near = range(sharing[0].index - 1, sharing[-1].index + 2)
        plain = [column for column in plain if column.index in near]
    has_total = not is_free and len(numbers[0].cells) > 2 and asked(plain).ends_in_sum
    return plain[:-1] if has_total else plain


def _stands_alone(part: Question, dropped: Question, roles: Roles) -> bool:
    """The more columns are left out, the more cells must bear the pattern out."""
    if len(part.columns) * len(part.sample) < 6 * len(dropped.columns):
        return False
    if roles.allows_any_numbers:  # so only those above what each member shares out must go
        others = set(chain(*dropped.amounts))
        return roles.options.rescale and len(others) > 1 and 0 < part.shared_sum < min(others)
    if part.shared_sum and not (part.holds_ranks or part.is_binary):
        return part.is_budget or len(part.sample) > 4
    return part.is_regular and roles.kind != "simplex"


def _parts(numbers: Group, plain: Group) -> Iterator[Group]:
    parts = [numbers] if numbers[0] in plain and len(numbers) == len(plain) + 1 else []
    parts += [plain, [column for column in plain if column.sample]]
    for dropped in range(1, min(5, len(plain))):
        parts += [plain[left : len(plain) - dropped + left] for left in range(dropped + 1)]
    return (part for part in parts if len(part) > 1)
