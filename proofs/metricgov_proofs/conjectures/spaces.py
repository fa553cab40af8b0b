"""Spaces named by a word, such as `ranking` or `euclidean:3`."""

from collections.abc import Callable, Mapping

from metricgov import (
    Bylaws,
    Committee,
    Discrete,
    Euclidean,
    Finite,
    InvalidInput,
    Line,
    Manhattan,
    Ranking,
    Simplex,
    SomeSpace,
)
from metricgov.errors import shown, within
from metricgov.numerals import integer

from ..scope import ANY_DISCRETE, ANY_METRIC, Family, describe_space
from .embeddings import LETTERS
from .own_space import OwnSpace

# The default size, and the space of a given size.
_SIZED: Mapping[str, tuple[int, Callable[[int], SomeSpace]]] = {
    "discrete": (3, lambda size: Discrete(LETTERS[:size])),
    "euclidean": (2, Euclidean),
    "manhattan": (2, Manhattan),
    "simplex": (3, lambda size: Simplex(LETTERS[:size])),
    "ranking": (3, lambda size: Ranking(LETTERS[:size])),
    "committee": (3, lambda size: Committee(LETTERS[:size])),
    "bylaws": (3, Bylaws),
}
# A counterexample names finitely many points, so "any" and "finite" are searched alike.
_WHOLE: Mapping[str, Family | SomeSpace] = {
    "any": ANY_METRIC,
    "finite": ANY_METRIC,
    "line": Line(),
    "discrete": ANY_DISCRETE,
}


def named_space(name: str) -> Family | SomeSpace:
    kind, colon, size = name.strip().lower().partition(":")
    if kind in _WHOLE and not colon:
        return _WHOLE[kind]
    if kind not in _SIZED:
        sized = ", ".join(_SIZED)
        cause = f"expected any, finite, line, or one of {sized} with an optional :SIZE"
        raise InvalidInput(f"{cause}, got {shown(name)}", "space")
    default, build = _SIZED[kind]
    count = within("space", lambda text: integer(text, least=1), size) if colon else default
    if count > len(LETTERS):
        raise InvalidInput(f"the size must be at most {len(LETTERS)}", "space")
    return build(count)


def space_text(space: Family | SomeSpace) -> str:
    """The space with its size, since a verdict covers that size alone."""
    match space:
        case OwnSpace():
            return f"only the {len(space.points)} given points of your space {space.name}"
        case Line(low, high) if (low, high) != (None, None):
            return (
                f"the line from {'-∞' if low is None else low} to {'∞' if high is None else high}"
            )
        case Discrete(options):
            return f"the discrete space of {len(options)} options and the vacancy"
        case Simplex(categories):
            return f"the simplex of {len(categories)} categories"
        case Ranking(items):
            return f"rankings of {len(items)} items"
        case Committee(candidates, size):
            fixed = "" if size is None else f" of {size}"
            return f"committees{fixed} from {len(candidates)} candidates"
        case Bylaws(length):
            return f"bylaws of at most {length} clauses"
        case Finite(points):
            return f"the given finite space of {len(points)} points"
    return describe_space(space)
