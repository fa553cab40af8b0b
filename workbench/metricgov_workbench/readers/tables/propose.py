"""Step 2: the readings that fit each question."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, combinations

from ..election import Numbers, ReadOptions
from ..names import folded
from ..spaces import OWN
from .columns import Content
from .grids import of_grid
from .grouping import questions_of
from .places import names_a_place
from .questions import COORDINATES, Question
from .readings import Fit, Layout, Reading, Readings
from .roles import Roles
from .separators import LETTERS, USUAL
from .vocabulary import MARKERS, RANK_WORD, SEVERAL_WORD, TICKED

_MAY_BE_ORDERED = "Each list was read as equal votes. If its order counts, give --space ranking"
_ONE_OPTION = "Each cell was read as one option. "


def propose(roles: Roles) -> list[Reading]:
    kind, answers, readings = roles.kind, roles.answers, list[Reading]()
    for question in [Question(answers)] if roles.is_one_question else questions_of(roles):
        whole = list((of_grid if question.is_grid else _of_one_cell)(question, roles))
        readings += chain.from_iterable(_variants(reading, roles) for reading in whole)
        if (
            question.is_grid
            and not roles.options.transpose
            and _may_be_separate(question, whole, kind)
        ):
            for column in question.columns:
                readings += _of_one_cell(Question([column]), roles)
    return readings


def _variants(reading: Reading, roles: Roles) -> list[Reading]:
    """Names may be listed from the worst up, and what is ticked or numbered may be clauses."""
    is_listed = reading.layout == Layout.NAMES
    if is_listed and reading.kind == "ranking" and reading.question.may_rise:
        ways = () if roles.options.numbers else (Numbers.POINTS, Numbers.RANKS)
        return [replace(reading, needs={**reading.needs, "numbers": x}) for x in ways] or [reading]
    is_ticked = reading.layout == Layout.TICKS or roles.options.scale or "scale" in reading.needs
    is_usual = reading.kind == ("committee" if is_ticked else "ranking")
    if roles.kind == "bylaws" and is_usual and not is_listed and reading.question.is_grid:
        return [replace(reading, kind="bylaws", caveat="")]
    return [reading]


def _may_be_separate(question: Question, whole: Readings, kind: str | None) -> bool:
    """Whether the columns may be separate questions, side by side."""
    clear = {reading.kind for reading in whole if reading.fit == Fit.CLEAR}
    if kind == "discrete":
        return "ranking" not in clear and all(reading.kind != kind for reading in whole)
    if kind:
        return kind in ("line", "finite")
    return not (clear or question.stem or all(map(names_a_place, question.labels[1:])))


def _of_one_cell(question: Question, roles: Roles) -> Iterator[Reading]:
    column, options, caveat = question.columns[0], roles.options, ""
    fits = dict.fromkeys((*COORDINATES, OWN, "line", "committee", "bylaws"), Fit.FORCED)
    if question.separator or options.incomplete or options.names:
        fits["ranking"] = Fit.FORCED
    if column.content == Content.NUMBERS:
        fits |= {"line": Fit.CLEAR, "discrete": Fit.POSSIBLE if column.asks else Fit.FORCED}
        fits["committee"] = Fit.POSSIBLE if column.lists_numbers else Fit.FORCED
    elif question.separator:
        fits |= _fits_of_lists(question, options)
        caveat = _MAY_BE_ORDERED if fits["committee"] == Fit.CLEAR else ""
    else:
        fits["discrete"], caveat = Fit.CLEAR, _rival_of_one_option(column.title, roles)
    has_one_tick = len(TICKED & question.folded_words) < 2  # unlike the options X and Y
    if column.content == Content.TICKS and column.hint is None and has_one_tick:
        yield Reading(question, "committee", Layout.TICKS, fits.pop("committee"))
    if "discrete" in fits:
        fits["finite"] = min(fits["discrete"], Fit.POSSIBLE)
    for kind, fit in fits.items():
        yield Reading(question, kind, Layout.NAMES, fit, {}, "" if options.space else caveat)


def _rival_of_one_option(title: str, roles: Roles) -> str:
    if re.search(r"(?i)\b(rank|order)", title):
        return _ONE_OPTION + "To rank several, write them as a > b."
    if SEVERAL_WORD.search(folded(title)):
        return _ONE_OPTION + "If a ballot could have named several, give --space board"
    is_number = roles.expected_kind == "line"
    return _ONE_OPTION + "If they are amounts, leave out the units." if is_number else ""


def _fits_of_lists(question: Question, options: ReadOptions) -> dict[str, Fit]:
    lists, separator = question.lists, question.separator
    uses = Counter(name for names in lists for name in set(names))
    overlap = max(uses.values(), default=0) > 1
    if 2 * sum(">" in text for text in question.words) >= len(question.words):
        may_be_options = options.names or any(name[:1].isdigit() for name in uses)  # "Fee > 10"
        return {"ranking": Fit.CLEAR} | ({"discrete": Fit.POSSIBLE} if may_be_options else {})
    if not overlap and not MARKERS.isdisjoint(uses):  # a record, with names such as "Lee, Ann"
        return {"discrete": Fit.CLEAR}
    fits = {"discrete": Fit.POSSIBLE}
    if overlap or question.columns[0].asks or 2 * sum(len(x) > 1 for x in lists) > len(lists):
        fits |= dict.fromkeys(("ranking", "committee", "bylaws"), Fit.POSSIBLE)
    are_reordered = set(uses.values()) == {len(lists)} and len(lists) > 1 + (separator not in USUAL)
    if are_reordered and separator in (";", ",", "\n", "→", " - ", "/", "-", LETTERS):
        fits["ranking"] = Fit.CLEAR
    elif overlap and separator in (";", ",", "┋") and _are_ticked_boxes(question):
        fits["committee"] = Fit.CLEAR
    return fits


def _are_ticked_boxes(question: Question) -> bool:
    """A form lists the ticked boxes in its own order, so no pair comes both ways round."""
    pairs = {pair for names in question.lists for pair in combinations(names[:30], 2)}
    is_chained = not {a for a, _ in pairs}.isdisjoint(b for _, b in pairs)  # unlike "Lee, Ann"
    return (
        (len(set(map(len, question.lists))) > 1 or (is_chained and question.columns[0].asks))
        and not question.title.startswith("column ")  # a form has a header
        and not any((b, a) in pairs for a, b in pairs if a != b)
        and not any(map(RANK_WORD.match, folded(question.title).split()))
        and not any(mark in text for text in question.words for mark in "|>\n")
    )
