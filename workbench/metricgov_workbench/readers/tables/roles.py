"""Step 1, continued: the columns that are about the voter, and those that may hold the ballot."""

from collections import Counter
from dataclasses import dataclass
from itertools import dropwhile

from metricgov import InvalidInput
from metricgov.errors import shown

from ..election import Numbers, ReadOptions
from ..names import Names
from ..numbers import looks_like_number
from ..points import declared_names, split_list
from ..spaces import asked_space
from ..text import located
from .advice import Doubt, Flags
from .columns import GENERATED, Column, Content
from .table import Table
from .vocabulary import (
    ABOUT_THE_VOTER,
    CONTEST_TITLE,
    Hint,
    counts_members,
    names_an_age,
    plain_title,
)


@dataclass(frozen=True)
class Roles:
    """A table, with the kind of vote and the names that the flags give, and its columns' parts.

    `voters` are the columns that may tell voters apart, the most reliable first. A row stands for
    as many members as its `weights` add up to.
    """

    table: Table
    options: ReadOptions
    kind: str | None
    declared: Names
    answers: list[Column]
    voters: list[Column]
    weights: list[Column]
    ignored: list[Column]
    is_one_question: bool

    @property
    def expected_kind(self) -> str | None:
        """The kind that was asked for, or else a line if the status quo is a number."""
        return _expected_kind(self.kind, self.options)

    @property
    def allows_any_numbers(self) -> bool:
        """Whether a flag says that the numbers need not be ranks, or shares of one total."""
        return self.options.rescale or self.options.numbers == Numbers.POINTS


def assign_roles(table: Table, options: ReadOptions) -> Roles:
    def asked(flag: str, *titles: str | None) -> list[Column]:
        with located(flag):
            return list(dict.fromkeys(c for title in titles if title for c in table.find(title)))

    kind, space = asked_space(options)
    kind = kind or ("ranking" if options.numbers else "simplex" if options.rescale else None)
    items = Names(declared_names(space)[1] if space else split_list(options.names or ""), "names")
    ignored = asked("--ignore-column", *options.ignored_columns)
    ignored += asked("--where", *(condition.partition("=")[0] for condition in options.where))
    chosen = asked("--column", *options.columns)
    voters = asked("--voter-column", options.voter_column)
    weights = asked("--weight-column", options.weight_column)
    taken = {*ignored, *chosen, *voters, *weights}
    others = [column for column in table.columns if column not in taken]
    _refuse_untitled(table, others, options)

    details = [c for c in others if _is_about_the_voter(c) and not items.knows(c.title)]
    answers = [column for column in others if column not in details]
    if not weights and len(table.columns) > 1:
        expected = _expected_kind(kind, options)
        titled = _titled_weights(answers, chosen, expected, has_details=bool(details))
        weights = [column for column in titled if not items.knows(column.title)][:1]
    answers = chosen or [column for column in answers if column not in weights]
    if not answers:  # a table of totals names the options where others name the voters
        answers = [c for c in details if len(others) == 1 or (weights and c.hint == Hint.NAME)]
    if not answers:
        raise InvalidInput("no column looks like a ballot; name one with --column")
    _refuse_faults(table, answers)
    if not chosen:
        _refuse_several_contests(table, answers, options)
    voters = voters or _voters(others, details)
    is_one_question = bool(chosen) or options.transpose
    return Roles(table, options, kind, items, answers, voters, weights, ignored, is_one_question)


def _expected_kind(kind: str | None, options: ReadOptions) -> str | None:
    return kind or ("line" if looks_like_number(options.status_quo or "") else None)


def ignoring(options: ReadOptions, *columns: Column) -> Flags:
    return {"ignored_columns": (*options.ignored_columns, *(str(c.index + 1) for c in columns))}


def selecting_rows(table: Table, column: Column, options: ReadOptions) -> list[Flags]:
    """The flags that keep the rows with one value in this column, for the commonest values."""
    name = column.index + 1 if "=" in column.title else table.name_for(column)
    values = [value for value, _ in Counter(column.cells).most_common(6)]
    return [{"where": (*options.where, f"{name}={value}")} for value in values]


def _is_about_the_voter(column: Column) -> bool:
    if column.hint in ABOUT_THE_VOTER or not column.title:
        return True
    if column.content not in GENERATED or column.hint == Hint.BALLOT:
        return False
    return not column.asks or column.is_varied  # a vote may be on a date


def _titled_weights(
    answers: list[Column], chosen: list[Column], kind: str | None, *, has_details: bool
) -> list[Column]:
    numbers = [column for column in answers + chosen if column.content == Content.NUMBERS]
    titled = [c for c in numbers if counts_members(c.title) and c in answers]
    if kind != "line":
        return titled
    # In a vote on a number, "Votes" may be the votes themselves.
    amounts = [c for c in numbers if not names_an_age(c.title)]
    return [c for c in titled if not c.asks or (amounts[1:] and not has_details)]


def _voters(others: list[Column], details: list[Column]) -> list[Column]:
    codes = [c for c in details if c.content == Content.CODES and (c.hint or not c.is_constant)]
    ids = [c for c in details if c.hint == Hint.VOTER_ID]
    names = [c for c in details if c.hint == Hint.NAME]
    labels = [c for c in others[:1] if (c.index, c.content) == (0, Content.TEXT)]
    unknown = [c for c in others if c.is_numbering or (c in labels and not c.is_constant)]
    addresses = [column for column in codes if "@" in column.sample[0]]
    found = dict.fromkeys([*addresses, *ids, *names, *codes, *unknown])
    return [c for c in found if c.content != Content.STAMPS and c.hint != Hint.DETAIL]


def _refuse_untitled(table: Table, others: list[Column], options: ReadOptions) -> None:
    """Cells under no title have slipped, or else go on with the question on their left."""
    after_a_title = dropwhile(lambda column: not column.title, table.columns)
    if not (untitled := [c for c in after_a_title if not c.title and c in others]):
        return
    first, left = untitled[0], table.columns[table.columns.index(untitled[0]) - 1]
    aside = [c for c in table.columns if c.index > left.index + 1 and left.index + 1 < first.index]
    offers = [ignoring(options, *(aside or untitled))]
    if first.content == Content.TEXT and not (options.columns or aside):
        offers.insert(0, {"columns": table.names_for([left, *untitled])})
    cause = f"{shown(first.sample[0])} is in column {first.index + 1}, which has no title"
    place = table.place(first.cells.index(first.sample[0]))
    raise Doubt(f"{cause} (a cell that holds the delimiter needs quotes)", place, offers)


def _refuse_faults(table: Table, answers: list[Column]) -> None:
    titles, lines = {column.index: column.title for column in answers}, set(table.lines)
    for (line, index), cause in table.grid.faults.items():
        if index in titles and line in lines:
            raise InvalidInput(cause, f"{table.grid.unit} {line}, column {shown(titles[index])}")


def _refuse_several_contests(table: Table, answers: list[Column], options: ReadOptions) -> None:
    for column in answers if answers[1:] else ():
        is_mixed = column.content != Content.TICKS and 1 < len(set(column.cells)) < len(table.lines)
        if is_mixed and CONTEST_TITLE.fullmatch(plain_title(column.title)):
            offers = [*selecting_rows(table, column, options), ignoring(options, column)]
            cause = f"the rows differ in {shown(column.title)}, so they may belong to several votes"
            raise Doubt(cause, offers=offers)
