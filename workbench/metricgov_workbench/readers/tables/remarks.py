"""What was read as the ballot, and warnings about whatever may have been meant otherwise."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from metricgov import InvalidInput
from metricgov.errors import shown

from ..ballots import remarked
from ..election import Election
from ..names import folded, listing
from .advice import Doubt, Flags, as_typed
from .cells import Cells
from .choice import may_be_sideways, selecting, unused_counts, weighting
from .columns import MARKS, Column, Content
from .questions import Question
from .readings import Fit, Layout, Reading, Readings
from .roles import Roles, ignoring, selecting_rows
from .vocabulary import NO_CANDIDATE, SORTING_TITLE, TICKED, VOID_WORD, names_an_age, plain_title

_COUNT = re.compile(
    r"^[0-9]+( ?[x×*:] ?| )| ?[×*^] ?[0-9]+$|(?<![0-9]): ?[0-9]+$| x ?[0-9]+$| \([0-9]+\)$"
)
_MOST_TRIED = 5  # each try reads a whole question
_MAY_BE_AN_ITEM = re.compile(r"time|date|e ?mail|notes?|comments?|feedback")


def explained(election: Election, cells: Cells, readings: Readings) -> Election:
    """Each column is the ballot, the voter, the weight, or listed as unused."""
    table, voters, labels = cells.roles.table, cells.voters, map(shown, cells.question.labels)
    notes = [*table.notes, f"The ballot is under {listing(list(labels), most=8)}."]
    used = {*cells.question.columns, voters.names, *voters.weights}
    if unused := [shown(column.title) for column in table.columns if column not in used]:
        notes.append(f"Not part of the ballot (--column): {listing(unused, most=20)}.")
    doubts = [*_about_rivals(cells, readings), *_about_columns(cells), *_about_rows(cells)]
    if voters.weights and not (cells.options.weight_column or cells.options.columns):
        doubts += _about_weights(cells)
    if cells.layout == Layout.NAMES and cells.kind in ("discrete", "committee", "ranking"):
        doubts += () if cells.declared else _about_names(cells)
    uses_titles = any(not re.fullmatch(r"[0-9-]+", name) for name in cells.options.columns)
    header = () if uses_titles or cells.options.scale else table.header_doubts
    warnings = [*header, *table.warnings, *doubts, *voters.warnings]
    return remarked(election, notes=[*notes, *voters.notes], warnings=warnings)


def _about_rivals(cells: Cells, readings: Readings) -> Iterator[str]:
    """Unused columns that could be the weight, or the ballot."""
    roles, question = cells.roles, cells.question
    counts = unused_counts(question, readings, roles)
    for column in counts[:3]:
        yield (
            f"{shown(column.title)} holds numbers that were not used, so each row is one member. "
            f"If they count members, give {as_typed(weighting([column], roles))}"
        )
    known, tried = {*question.columns, *counts, *cells.voters.columns}, count()
    for rival in readings:
        other = rival.question
        is_alike = rival.kind == cells.kind or other.stem
        is_likely = rival.fit >= (Fit.POSSIBLE if is_alike else Fit.CLEAR)
        if is_likely and known.isdisjoint(other.columns) and _may_matter(other, question):
            known.update(other.columns)
            flags = selecting(rival, roles, is_pinned=True)
            is_tried = next(tried) < _MOST_TRIED and _runs(rival, flags, roles)
            advice = f" To decide it, give {as_typed(flags)}" if is_tried else ""
            yield f"{shown(other.title)} was not used, but could be a ballot too.{advice}"


def _runs(reading: Reading, flags: Flags, roles: Roles) -> bool:
    options = replace(roles.options, **flags)  # type: ignore[arg-type]
    try:
        Cells(reading, replace(roles, options=options)).election()
    except InvalidInput:
        return False
    return True


def _may_matter(rival: Question, chosen: Question) -> bool:
    """Not if it holds ids, one number throughout, names before the ballot, or a few comments."""
    column, is_answered = rival.columns[0], all(rival.columns[0].cells)
    if rival.is_grid or (column.asks and is_answered) or rival.values & chosen.values:
        return bool(rival.values)
    if column.content == Content.TEXT:
        is_name = column.is_varied and column.index < chosen.columns[0].index
        return is_answered and not (is_name and len(chosen.values) > 1)
    may_be_an_option = column.content == Content.TICKS or (chosen.is_grid and not chosen.stem)
    return not column.is_id and (may_be_an_option or len(set(column.cells)) > 1)


def _about_weights(cells: Cells) -> Iterator[str]:
    """A title such as "Votes" may be on the ballots themselves, or count the ticks of each."""
    roles, question, column = cells.roles, cells.question, cells.roles.weights[0]
    if cells.kind == "committee" and column.cells == cells.sizes() and not column.is_constant:
        offers = [ignoring(cells.options, column), weighting([column], roles)]
        raise Doubt(f"{shown(column.title)} may count members, or each ballot's names", "", offers)
    if cells.kind == "line":
        flags = as_typed({"columns": roles.table.names_for([column])})
        yield f"{shown(column.title)} counts members. If it holds their votes, give {flags}"
    elif (name := cells.voters.names) and not (question.columns[0].asks or question.is_grid):
        flags = as_typed({"columns": roles.table.names_for([name])})
        yield f"If each row is the total of one {shown(name.title)}, give {flags}"


def _about_columns(cells: Cells) -> Iterator[str]:
    roles, table, question = cells.roles, cells.roles.table, cells.question
    is_guess = question.is_grid and not (cells.options.columns or roles.ignored)
    for column, oddity in () if question.stem or roles.is_one_question else _oddities(cells):
        flags = as_typed(ignoring(cells.options, column))
        yield f"{shown(column.title)} {oddity}. If it is no option, give {flags}"
    used = {*question.columns, *roles.weights}
    for column in table.columns:
        title, words = shown(column.title), plain_title(column.title)
        if column in used and column.index in table.grid.hidden_columns:
            flags = as_typed(ignoring(cells.options, column))
            yield f"{title} is a hidden column. To leave it out, give {flags}"
        elif column in used or column in roles.ignored:
            continue
        elif is_guess and column.content in MARKS and _MAY_BE_AN_ITEM.fullmatch(words):
            yield f"{title} was not read. If it is on the ballot, use --column."
        elif _sorts_rows(column) and len(sorts := set(column.cells)) > 1:
            found = f"Every row counts, whatever {title} says: {listing(sorted(map(shown, sorts)))}"
            flags = as_typed(selecting_rows(table, column, cells.options)[0])
            yield f"{found}. To count just one kind, such as the commonest, give {flags}"


def _about_rows(cells: Cells) -> Iterator[str]:
    roles, table, question = cells.roles, cells.roles.table, cells.question
    is_guess = not (question.stem or roles.is_one_question or cells.layout == Layout.NAMES)
    if is_guess and len(question.columns) > len(table.lines) and may_be_sideways([question], roles):
        yield "Each row was read as a member. A table with a column for each needs --transpose."
    # With no other column, a blank ballot and a blank row look the same.
    lines, is_whole = table.lines, len(table.columns) == len(question.columns)
    if is_whole and lines[-1] - lines[0] >= len(lines) and not cells.options.ignored_rows:
        advice = " To vote for the empty board, write 0 or none." * (cells.kind == "committee")
        yield f"Blank rows were not counted as ballots.{advice}"


def _sorts_rows(column: Column) -> bool:
    is_titled_so = SORTING_TITLE.fullmatch(plain_title(column.title))
    return bool(is_titled_so or VOID_WORD.search(" ".join(set(column.sample))))


def _oddities(cells: Cells) -> Iterator[tuple[Column, str]]:
    """Columns among ticks or points that may be about the voter: a fee paid, an age, a total."""
    question, is_free = cells.question, cells.roles.allows_any_numbers
    ages = [c for c in question.columns if is_free and names_an_age(c.title)]
    yield from ((column, "may hold ages") for column in ages)
    for end in (0, -1) if question.columns[2:] and not ages else ():
        column = question.columns[end]
        if cells.layout == Layout.TICKS and set(map(folded, set(column.cells))) <= TICKED:
            yield column, "is ticked in every row"
        elif is_free and all(row and 2 * row[end] >= sum(row) for row in question.amounts):
            yield column, "outweighs the other columns in every row"


def _about_names(cells: Cells) -> Iterator[str]:
    """Signs that the cells were split into names in the wrong places."""
    names, is_list = cells.lists.found, not (cells.question.is_grid or cells.kind == "discrete")
    bare = Counter(_COUNT.sub("", name) for name in names if is_list)
    for name in [x for x in names if _COUNT.search(x) and bare[_COUNT.sub("", x)] > 1][:1]:
        cause = (
            f"{shown(name)} would be one name, number and all. Put counts of ballots in a column "
            "titled Count, and ranks or points in a column for each item, or else give --names"
        )
        is_partial = any(len(cells.lists.listed(row)) < len(names) for row in cells.question.sample)
        if cells.kind == "ranking" and is_partial:
            raise InvalidInput(cause)
        yield f"{cause}."
    known = set(map(folded, names))
    for name in [x for x in names if _holds_another(folded(x), known)][:1]:
        yield f"{shown(name)} holds another option's name, but counts as an option of its own."
    words = Counter(word for name in names for word in set(re.findall(r"\w+", name)))
    if is_list and set(names) >= cells.question.values and max(words.values(), default=0) > 1:
        yield "Each cell was read as one name. If a cell lists several, put commas between them."
    for first, second in cells.lists.inseparable[:3] if is_list else ():
        yield (
            f"{shown(first)} and {shown(second)} only occur together, and may be one name or "
            "two. If the first ballot is read wrongly, list the names with --names."
        )
    if blanks := sorted(map(shown, cells.lists.blanks - {"-"})):
        yield f"Read as a blank: {listing(blanks)}. If it is an option, list all with --names."
    if others := [shown(name) for name in names if NO_CANDIDATE.fullmatch(name)]:
        yield (
            f"Counted as a vote for an option of that name: {listing(others)}. The rule has no "
            "abstention: to back no change, a member votes for the status quo."
        )


def _holds_another(name: str, known: set[str]) -> bool:
    """Such as "Ash / Elm", "Ash Elm" or "Ash (12)" beside Ash."""
    parts = [*name.split(), *re.split(r"[/&+(]| and ", name)]
    return any(part.strip() in known for part in parts if part != name)
