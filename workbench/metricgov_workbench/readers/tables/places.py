"""What titles and cells say about order: which place is meant, and which end is the best."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..election import Numbers
from ..names import folded
from .vocabulary import PLACE_WORD, RANK_WORD

_ORDINAL_WORDS = (
    r"first|erste[rs]?|erst(?=wahl|wunsch)|premi[eè]re?|prim(er[oa]?|eir[oa]|[oa])|eerste|första|pierwsz.",
    r"second[eoa]?|zweite[rs]?|zweit(?=wahl|wunsch)|deuxième|segund[oa]|tweede|andra|drug[ia]e?",
    r"third|dritte[rs]?|dritt(?=wahl|wunsch)|troisième|terce(r[oa]?|ir[oa])|terz[oa]|derde|tredje|trzeci.?",
    r"fourth|vierte[rs]?|viert(?=wahl|wunsch)|quatrième|[cq]uart[oa]|vierde|fjärde|czwart.",
    r"fifth|fünfte[rs]?|cinquième|quint[oa]|vijfde|femte|piąt.",
    *("sixth", "seventh", "eighth", "ninth", "tenth"),
)
_MARKED_ORDINAL = re.compile(
    r"\b([0-9]{1,4})(?:st|nd|rd|th|e|er|[èe]?re|[èe]me|s?te|de|\.?[ºª°]|[-:]\w{1,2}|\.(?![0-9]))(?!\w)"
    r"|第([0-9]{1,4}|[一二三四五六七八九十])"
    + "".join(
        rf"|\b(?P<n{n}>{word})(\b|(?=wahl|wunsch))" for n, word in enumerate(_ORDINAL_WORDS, 1)
    )
)
_POINTS = re.compile(
    r"\b(points?|pts|scor(e|es|ing)|stars?|rat(e|ing|ings)|grades?|borda|punkt\w*|punt\w+|pont\w+"
    r"|poäng|poeng|piste\w+|bewert\w+|sterne?|étoiles?|estrellas?|not(ez|e|a)|балл\w*|agree"
    r"|how (important|much|well|strongly|satisfied|likely)"
    r"|(оцен|ocen|betyg|arvio|waardeer|cijfer|valut|valor|calific|avali|puan)\w*)\b|[点分評评★]|점수"
)
_ASKS_FOR_ORDER = re.compile(r"\b((rank|order) (the\w*|your|each|all|how|by)|please rank)\b")
_MORE_IS_BETTER = re.compile(r"\b(high|larg|bigg)(er|est)( number)? (is|=|means|for)")
_WORST_FIRST = re.compile(
    r"\b(least|worst|lowest)( \w+){0,2} (to (the |your )?(most|best|high)|first)"
    r"|\b(peor|pior|pire|peggiore|slechtste?|schlechtest\w*) (a|al|ao|au|para|naar|zu[mr]?) "
)
_LEGEND = re.compile(r"\b([0-9]+) ?(?:[=(]|- |is |being |for |to |means |für |pour )([^,;.)0-9]+)")
_BEST = re.compile(r"best|most|first|top|high|favo|prefer|meilleur|mejor|miglior|höchst|liebst")
_WORST = re.compile(r"least|worst|last|low|bottom|bronze|\bnot ")


class Ordinal(NamedTuple):
    """A text with a number in it. `is_marked` tells "2nd" and "2." from a bare 2."""

    number: int
    rest: str
    is_marked: bool


@lru_cache(maxsize=1 << 14)
def ordinal_in(text: str) -> Ordinal | None:
    """The first ordinal of a text, or else the number in "choice 2 of 5", or else its last."""
    words = folded(text[:300]).replace("_", " ")
    marked = _MARKED_ORDINAL.search(words)
    found = marked or re.search(r"([0-9]{1,9})(?: of [0-9].*|(?=[^0-9]*$))", words)
    if found is None:
        return None
    digits = next((key[1:] for key, word in found.groupdict().items() if word), None)
    digits = digits or found[1] or found[2]
    number = int(digits) if digits.isascii() else "一二三四五六七八九十".index(digits) + 1
    rest = f"{words[: found.start()]} {words[found.end() :]}".strip(" #.")
    return Ordinal(number, " ".join(rest.split()), marked is not None)


def names_a_place(text: str, *, within: bool = False) -> bool:
    """Such as "Rank 2" or "3. Wahl", which no item is called; or, `within`, "Mayor choice 2"."""
    if (found := ordinal_in(text)) is None or not found.rest:
        return found is not None and found.is_marked
    if within and re.search(rf"({RANK_WORD.pattern})[ #_]*[0-9]", folded(text[:300])):
        return True
    words = found.rest.split() if within and found.is_marked else [found.rest]
    return found.rest in ("seat", "pick") or any(map(RANK_WORD.fullmatch, words))


def legend_in(text: str) -> Numbers | None:
    """What a legend such as "1 = best" says the numbers are. Unknown words may mean points."""
    words = folded(text[:2000])
    legend = {int(number[:9]): meaning for number, meaning in _LEGEND.findall(words)}
    worst = [n for n, meaning in legend.items() if _WORST.search(meaning)]
    best = [n for n, meaning in legend.items() if _BEST.search(meaning) and n not in worst]
    if best or worst:
        return Numbers.RANKS if (min(best) <= 1 if best else min(worst) > 1) else Numbers.POINTS
    is_rising = _MORE_IS_BETTER.search(words) or _WORST_FIRST.search(words)
    return Numbers.POINTS if is_rising or (legend and "=" in words) else None


def direction_of(wording: str, cells: Collection[str]) -> Numbers | None:
    """Whether a question's wording, or its cells, call its numbers ranks or points."""
    wording, answers = (
        folded(wording[:2000].replace("_", " ")),
        folded(", ".join(sorted(cells))[:2000]),
    )
    if legend := legend_in(wording) or legend_in(re.sub(r"(?<=[0-9])( - | ?\()", " = ", answers)):
        return legend
    if all(map(names_a_place, cells)):
        return Numbers.RANKS
    if _POINTS.search(f"{wording} {answers}"):  # "Rank the action points" may be either
        return None if _ASKS_FOR_ORDER.search(wording) else Numbers.POINTS
    # A preference or a priority may be a strength, where more is better.
    is_ranked = any(RANK_WORD.match(x) and not x.startswith("pr") for x in wording.split())
    return Numbers.RANKS if is_ranked or any(map(names_a_place, cells)) else None


def awards_points(title: str) -> bool:
    """Such as "3 points", over the item that gets them."""
    words = folded(title[:300])
    is_short = words[:1].isdigit() and _POINTS.search(words) and len(words.split()) < 3
    return bool(is_short or re.fullmatch(r"(\D* )?[0-9]+ (point|vote)s?\b\D*", words))


def tells_a_place(title: str) -> bool:
    words = folded(title)
    return bool(PLACE_WORD.search(words)) or any(map(RANK_WORD.fullmatch, words.split()))


def best_first(titles: Sequence[str], *, is_rising: bool = False) -> list[int]:
    """The indices of columns that hold one place each, in the order of the places."""
    indices = list(range(len(titles)))
    numbers = [found.number for found in map(ordinal_in, titles) if found]
    if len(set(numbers)) == len(titles):
        is_rising = is_rising or all(map(awards_points, titles))
        return sorted(indices, key=numbers.__getitem__, reverse=is_rising)
    ends = [PLACE_WORD.search(folded(title)) for title in (titles[0], titles[-1])]
    starts_low, ends_low = (bool(end and _WORST.match(end[0])) for end in ends)
    return indices[::-1] if is_rising or (starts_low and ends[1] and not ends_low) else indices
