"""Step 2, for a question of several columns: its readings as ticks, numbers, names or a scale."""

import re
from collections.abc import Iterator
from itertools import permutations

from metricgov.errors import shown

from ..election import Numbers, ReadOptions
from ..names import folded
from ..spaces import OWN
from .advice import Flags, as_list
from .columns import Content
from .places import (
    awards_points,
    best_first,
    direction_of,
    names_a_place,
    ordinal_in,
    tells_a_place,
)
from .questions import COORDINATES, Amounts, Question
from .readings import Fit, Layout, Reading
from .roles import Roles
from .vocabulary import (
    AGAINST_WORD,
    CHOICE_WORD,
    CLAUSE_TITLE,
    CROSSES,
    GRADE_WORD,
    MARKERS,
    OPTION_WORD,
    RANK_WORD,
    TICKED,
    UNTICKED,
    asks_for_a_vote,
    is_no_vote,
    is_tick,
)

_LONGEST_SCALE = 5
_MAY_BE_POINTS = (
    "The numbers were read as ranks, with 1 the best (--numbers ranks). If they are points, which "
    "reverses every ballot, give --numbers points"
)
_MAY_START_AT_ZERO = (
    "A 0 was read as no rank, though most ballots have one. If 0 is the best rank, give "
    "--numbers ranks-from-0"
)
_MAY_BE_NO = "A cross was read as a tick. If it means no, list the marks with --scale, tick first."
_MAY_BE_AGAINST = (
    "Each tick was read as a vote for its option, though the wording may mean against."
)
_MAY_BE_SINGLE = "No ballot has two ticks. If each is a vote for one option, give --space discrete"
_MAY_BE_EQUAL = "Each row was read as a ranking. If its names are equal votes, give --space board"
_MAY_BE_A_SCALE = (
    "The titles number no places, so {} was read as the best. If the cells are ranks in words, "
    "list those words with --scale, the best first."
)


def of_grid(question: Question, roles: Roles) -> Iterator[Reading]:
    options = roles.options
    if options.scale is not None:
        yield Reading(question, "ranking", Layout.NUMBERS, Fit.CLEAR)
        yield Reading(question, "committee", Layout.TICKS, Fit.POSSIBLE)
    elif _holds_items_like_marks(question, roles):
        yield from _of_names(question, options)
    elif _holds_ticks(question):
        yield from _of_ticks(question, roles.table.caption, options)
    elif _holds_numbers(question):
        yield from _of_numbers(question, roles.table.caption, options)
    else:
        yield from _of_names(question, options)
    is_asked = Content.NUMBERS in question.contents and (options.space or options.rescale)
    for kind in (*COORDINATES, OWN):
        yield Reading(question, kind, Layout.NUMBERS, Fit.POSSIBLE if is_asked else Fit.FORCED)


def _holds_items_like_marks(question: Question, roles: Roles) -> bool:
    """Under numbered places, the items may be called X, Y and Z, or 1, 2 and 3."""
    labels, words, options = question.labels, question.words, roles.options
    may_be_places = options.space == "ranking" or all(map(ordinal_in, labels))
    if not (all(map(names_a_place, labels)) or (may_be_places and not all(map(is_tick, words)))):
        return False
    are_declared = any(map(roles.declared.knows, words)) and not options.numbers
    return are_declared or len(question.folded_words & TICKED) > 1


def _holds_ticks(question: Question) -> bool:
    """A stray word among them is then refused."""
    has_ticks = Content.TICKS in question.contents or all(map(is_tick, question.words))
    return has_ticks and question.contents <= {Content.TICKS, Content.NUMBERS}


def _holds_numbers(question: Question) -> bool:
    """Bare, or each with the same word, as in "2. valinta" or "3 points"."""
    words = [word for word in question.words if not is_no_vote(word)]
    if all(map(names_a_place, question.labels)):
        return False
    if Content.TEXT not in question.contents or (words and all(map(awards_points, words))):
        return True
    found = list(filter(None, map(ordinal_in, words)))
    is_rank = (x.is_marked or (question.stem and not OPTION_WORD.fullmatch(x.rest)) for x in found)
    is_alike = len(found) == len(words) and len({x.rest for x in found}) == 1
    return is_alike and all(is_rank) and not all(map(ordinal_in, question.labels))


def _of_scale(question: Question, fit: Fit) -> Iterator[Reading]:
    """A few words in a grid may be grades, whose order we cannot know, or one may be a tick."""
    words = sorted(question.folded_words)
    if len(words) > max(len(question.columns), _LONGEST_SCALE):
        return
    for tick in [word for word in words if word in TICKED - CROSSES] or words[:3]:
        needs = {"scale": as_list(sorted(words, key=tick.__ne__))}
        yield Reading(question, "committee", Layout.TICKS, fit, needs)
    if Content.TEXT in question.contents and len(words) > 2:
        for scale in permutations(words) if len(words) == 3 else [words]:
            yield Reading(question, "ranking", Layout.NUMBERS, fit, {"scale": as_list(scale)})


def _of_ticks(question: Question, caption: str, options: ReadOptions) -> Iterator[Reading]:
    if ranked_ticks(question):
        yield Reading(question, "ranking", Layout.TICKS, Fit.CLEAR)
        return
    marks = question.folded_words
    has_two_ticks = marks & CROSSES and (marks - CROSSES) & TICKED
    if has_two_ticks and marks <= TICKED and all(map(all, question.sample)):
        yield from _of_scale(question, Fit.POSSIBLE)  # or else everybody approves of everything
        return
    is_single = all(sum(folded(c) not in UNTICKED for c in row) <= 1 for row in question.sample)
    has_one_seat = re.search(r"(?i)vote for[ =](1|one)\b", question.stem) is not None
    may_be_budgets = (
        is_single and marks == {"0", "1"} and all("1" in row for row in question.sample)
    )
    openings = {label.split()[0] for label in question.labels if re.search(r" .*\?$", label)}
    fit = Fit.POSSIBLE if may_be_budgets or has_one_seat or len(openings) > 1 else Fit.CLEAR
    caveat = _MAY_BE_SINGLE if is_single and not options.space else ""
    if has_two_ticks or AGAINST_WORD.search(folded(question.wording(caption)[:2000])):
        caveat = _MAY_BE_NO if has_two_ticks else _MAY_BE_AGAINST
    if is_single and question.mostly(any) and marks == {"0.0", "1.0"}:
        yield Reading(question, "simplex", Layout.NUMBERS, Fit.CLEAR)
    if is_single or has_one_seat:
        yield Reading(
            question, "discrete", Layout.TICKS, Fit.CLEAR if has_one_seat else Fit.POSSIBLE
        )
    yield Reading(question, "committee", Layout.TICKS, fit, {}, caveat)
    if not all(map(is_tick, question.words)):
        yield from _of_scale(question, Fit.FORCED)


def ranked_ticks(question: Question) -> list[tuple[str, int]]:
    """A cast vote record may have a column for each candidate and rank, titled as in "Ash(2)"."""
    parts = [label.removesuffix(")").rpartition("(") for label in question.labels]
    if not all(name and rank.isdecimal() and len(rank) < 5 for name, _, rank in parts):
        return []
    pairs = [(name.strip(), int(rank)) for name, _, rank in parts]
    return pairs if len(dict(pairs)) * len({rank for _, rank in pairs}) == len(pairs) else []


def _of_numbers(question: Question, caption: str, options: ReadOptions) -> Iterator[Reading]:
    def reading(kind: str, fit: Fit, caveat: str = "", /, **needs: object) -> Reading:
        return Reading(question, kind, Layout.NUMBERS, fit, needs, caveat)

    amounts = {amount for row in question.amounts for amount in row}
    are_small = amounts <= set(range(len(question.columns) + 1))
    is_strict = are_small and question.mostly(lambda row: len(set(row)) == len(row))
    from_zero = are_small and question.mostly(lambda row: _are_ranks([x + 1 for x in row]))
    said = direction_of(question.wording(caption), question.words)
    may_be_points = said == Numbers.POINTS or 0 in amounts
    look_like_ranks = question.mostly(_are_ranks) or (said == Numbers.RANKS and is_strict)
    # Under "Mayor choice 2", or a bare 2, a number may stand for a candidate.
    are_places = all(names_a_place(label, within=True) for label in question.labels)
    if not options.numbers and (are_places or all(map(str.isdecimal, question.labels))):
        yield Reading(question, "ranking", Layout.NAMES, Fit.POSSIBLE, _naming(question))
    if options.numbers:
        is_doubtful = from_zero and options.numbers == Numbers.RANKS
        yield reading("ranking", Fit.CLEAR, _MAY_START_AT_ZERO if is_doubtful else "")
    elif question.is_budget:
        yield reading("simplex", Fit.CLEAR)
        yield reading("ranking", Fit.POSSIBLE, numbers=Numbers.POINTS)
    elif look_like_ranks and not (may_be_points or are_places):
        fit = Fit.CLEAR if is_strict or said else Fit.POSSIBLE
        yield reading("ranking", fit, "" if said else _MAY_BE_POINTS)
        yield reading("ranking", Fit.FORCED, numbers=Numbers.POINTS)
    else:
        fit = Fit.POSSIBLE if are_small or may_be_points else Fit.FORCED
        if fit == Fit.FORCED:  # so that the number which is no rank is named
            yield reading("ranking", fit, _MAY_BE_POINTS)
        ways = (way for way in Numbers if from_zero or way != Numbers.RANKS_FROM_ZERO)
        yield from (reading("ranking", fit, numbers=way) for way in ways)
        yield reading("simplex", Fit.POSSIBLE, rescale=True)
    if len(amounts) <= 3 and (-1 in amounts or options.space in ("board", "committee")):
        yield from _of_scale(question, Fit.FORCED)


def _are_ranks(row: Amounts) -> bool:
    """After a tie, people go on either as in 1, 1, 2 or as in 1, 1, 3."""
    ranks = sorted(row)
    return all(
        rank in (place + 1, *(ranks[place - 1] + step for step in (0, 1) if place))
        for place, rank in enumerate(ranks)
    )


def _naming(question: Question) -> Flags:
    names = {folded(cell): cell for cell in sorted(question.values) if not is_no_vote(cell)}
    return {"names": as_list(names.values())}


def _of_names(question: Question, options: ReadOptions) -> Iterator[Reading]:
    """The titles are places and the cells items, or else the titles items and the cells a scale."""
    labels, words = question.labels, question.folded_words
    rows = [[folded(cell) for cell in row if cell] for row in question.sample]
    are_places = all(map(ordinal_in, labels)) or any(map(tells_a_place, labels))
    may_be_scale = not are_places and len(words) <= max(len(labels), _LONGEST_SCALE)
    repeats = sum(len(set(row)) < len(row) for row in rows) if all(labels) else 0
    has_repeats = 2 * repeats >= len(rows) if options.skip_invalid else repeats > 0
    is_scale = may_be_scale and (has_repeats or any(map(GRADE_WORD.fullmatch, words)))
    are_clauses = all(CLAUSE_TITLE.fullmatch(folded(label)) for label in labels)
    says_ranks = _numbers_ranks(labels, is_ranked=bool(options.incomplete or MARKERS & words))
    is_complete = 2 * sum(words <= set(row) for row in rows) >= len(rows)
    are_offices = not are_places and any(map(asks_for_a_vote, labels))
    are_unordered = is_scale or are_clauses or are_offices or "seat" in folded(labels[0])
    is_ranking = (says_ranks or is_complete) and not are_unordered
    is_guess = is_scale or (question.stem and not (are_places or is_ranking))
    needs = _naming(question) if is_guess and not options.names else {}
    caveat = "" if says_ranks or options.space else _MAY_BE_EQUAL
    if not any(map(ordinal_in, labels)):
        caveat = _MAY_BE_A_SCALE.format(shown(labels[best_first(labels)[0]]))

    if is_scale:
        yield from _of_scale(question, Fit.POSSIBLE)
    fit = Fit.CLEAR if is_ranking else Fit.POSSIBLE
    yield Reading(question, "ranking", Layout.NAMES, fit, needs, caveat)
    yield Reading(question, "committee", Layout.NAMES, Fit.POSSIBLE, needs)
    fit = Fit.CLEAR if are_clauses and all(" " in word for word in words) else Fit.POSSIBLE
    is_sure = options.columns or options.transpose or 2 * repeats < len(rows) or are_places
    needs = {} if is_sure else {"columns": tuple(str(c.index + 1) for c in question.columns)}
    yield Reading(question, "bylaws", Layout.NAMES, fit, needs)
    if may_be_scale and not is_scale:
        yield from _of_scale(question, Fit.FORCED)


def _numbers_ranks(labels: tuple[str, ...], *, is_ranked: bool) -> bool:
    """As "2nd choice" and "Rank 2" do. "Choice 2" may be the second of two equal votes."""
    return all(
        x
        and (x.is_marked or RANK_WORD.search(x.rest if is_ranked else CHOICE_WORD.sub("", x.rest)))
        for x in map(ordinal_in, labels)
    )
