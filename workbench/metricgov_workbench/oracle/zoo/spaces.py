"""Faults of distances, of point order and of telling points apart."""

import json
import re
import unicodedata
from collections.abc import Callable
from fractions import Fraction
from typing import Any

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
    Real,
    Simplex,
    codec,
    rational,
)

from ..requests import collect, kind_of, map_points
from ..wire import Message
from .fault import Fault
from .model import Model

Kinds = type | tuple[type, ...]


def _measuring(kinds: Kinds, wrong: Callable[[Any, Any, Any], Any]) -> Model:
    def distance(space: Any, a: Any, b: Any) -> Real:
        value = wrong(space, a, b) if isinstance(space, kinds) else space.distance(a, b)
        return Fraction(value) if isinstance(value, int) else value

    return Model(distance=distance)


def _gaps(a: Any, b: Any) -> list[Fraction]:
    return [abs(x - y) for x, y in zip(a, b, strict=True)]


def _signed(space: Any, a: Any, b: Any) -> Any:
    (x, *others), (y, *_) = space.order_key(a), space.order_key(b)
    return space.distance(a, b) if others else x - y


def _table(space: Bylaws, a: Any, b: Any) -> Fraction:
    """The textbook table for edits with transpositions, which moves no clause twice."""
    cost = {(i, j): Fraction(i + j) for i in range(len(a) + 1) for j in range(len(b) + 1)}
    for i, j in list(cost):
        if i and j:
            options = [cost[i - 1, j] + 1, cost[i, j - 1] + 1]
            if a[i - 1] == b[j - 1]:
                options.append(cost[i - 1, j - 1])
            if i > 1 and j > 1 and a[i - 2 : i] == b[j - 2 : j][::-1]:
                options.append(cost[i - 2, j - 2] + Fraction(1, space.max_length**2))
            cost[i, j] = min(options)
    return cost[len(a), len(b)]


def _substituting(space: Bylaws, a: Any, b: Any) -> Fraction:
    return space.distance(a, b) - min(len({*a} - {*b}), len({*b} - {*a}))


def _numbered(text: Any) -> tuple[str, ...]:
    return tuple(f"{text[:place].count(clause)} {clause}" for place, clause in enumerate(text))


def _by_name(space: Finite, a: str, b: str) -> Fraction:
    names = sorted(space.points)
    return space.distances[names.index(a)][names.index(b)]


def _low_bits(space: Committee, board: Any) -> set[int]:
    return {space.candidates.index(name) % 32 for name in board}


def _folded(point: Any) -> Any:
    if isinstance(point, str):
        return unicodedata.normalize("NFC", point).strip().casefold()
    return type(point)(map(_folded, point)) if isinstance(point, tuple | frozenset) else point


def _as_value(point: Any) -> Any:
    if isinstance(point, str) and re.fullmatch(r"\d+(\.\d+)?", point):
        return float(point)
    if isinstance(point, tuple | frozenset):
        return type(point)(map(_as_value, point))
    return None if point in ("null", "None", "undefined") else point


def _joined(point: Any) -> Any:
    parts = sorted(point) if isinstance(point, frozenset) else point
    return re.sub(r"\W", "", "".join(map(str, parts))) if isinstance(parts, tuple | list) else point


def _is_unusual(_: Message, point: Any) -> bool:
    return re.search(r"__proto__|constructor|\\", json.dumps(point, default=str)) is not None


def _refusing(is_refused: Callable[[Message, Any], bool]) -> Model:
    def read(request: Message, _: Message) -> Message:
        if any(is_refused(request["space"], point) for point in collect(map_points, request)):
            raise InvalidInput("not a point of the space")
        return request

    return Model(read=read)


def _on_a_limit(space: Message, point: Any) -> bool:
    return any(rational(space[end]) == rational(point) for end in ("min", "max") if end in space)


def _longest_text(request: Message, _: Message) -> Message:
    if kind_of(request) != "bylaws":
        return request
    space = codec.read_space(request["space"])
    longest = max(1, *(len(space.order_key(space.point(p))) for p in collect(map_points, request)))
    return {**request, "space": {**request["space"], "max_length": longest}}


FAULTS = (
    Fault(
        "signed-difference",
        "it leaves out the absolute value in one dimension",
        _measuring((Line, Euclidean, Manhattan), _signed),
    ),
    Fault(
        "squared-euclidean",
        "it leaves out the square root",
        _measuring((Euclidean, Simplex), lambda _, a, b: sum(gap**2 for gap in _gaps(a, b))),
    ),
    Fault(
        "chebyshev",
        "it takes the largest difference of coordinates, not their sum",
        _measuring(Manhattan, lambda _, a, b: max(_gaps(a, b))),
    ),
    Fault(
        "two-axes-only",
        "it measures only the first two coordinates",
        _measuring((Euclidean, Manhattan), lambda space, a, b: space.distance(a[:2], b[:2])),
    ),
    Fault(
        "simplex-manhattan",
        "it measures budgets by city blocks, not in a straight line",
        _measuring(Simplex, lambda _, a, b: sum(_gaps(a, b))),
    ),
    Fault(
        "vacancy-is-free",
        "it puts the vacancy at distance 0 from every option",
        _measuring(Discrete, lambda _, a, b: int(a != b and None not in (a, b))),
    ),
    Fault(
        "footrule",
        "it adds up how far the items of a ranking move, instead of counting swaps",
        _measuring(Ranking, lambda _, a, b: sum(abs(i - b.index(x)) for i, x in enumerate(a))),
    ),
    Fault(
        "one-sided-difference",
        "it counts only those who leave a board",
        _measuring(Committee, lambda _, a, b: len(a - b)),
    ),
    Fault(
        "fixed-board-halved",
        "it counts a replacement on a board of fixed size as 1, not 2",
        _measuring(Committee, lambda s, a, b: Fraction(len(a ^ b), 2 if s.size else 1)),
    ),
    Fault(
        "board-in-32-bits",
        "it keeps a board in a 32-bit mask",
        _measuring(Committee, lambda s, a, b: len(_low_bits(s, a) ^ _low_bits(s, b))),
    ),
    Fault(
        "matrix-by-name",
        "it indexes the matrix by sorted names, not declared order",
        _measuring(Finite, _by_name),
    ),
    Fault(
        "substitution",
        "it replaces a clause for 1, where a deletion and an insertion cost 2",
        _measuring(Bylaws, _substituting),
    ),
    Fault(
        "damerau-table",
        "it uses a Damerau-Levenshtein table, which cannot swap a clause twice",
        _measuring(Bylaws, _table),
    ),
    Fault(
        "first-copies-kept",
        "it keeps the first copies of a repeated clause, not the cheapest ones",
        _measuring(Bylaws, lambda space, a, b: space.distance(_numbered(a), _numbered(b))),
    ),
    Fault(
        "longest-text-scale",
        "a swap costs 1/l^2 with l the longest text, where reading 6 takes max_length",
        Model(read=_longest_text),
        reading=True,
    ),
    Fault(
        "no-empty-board",
        "a space of fixed size has no empty board, which reading 7 admits",
        _refusing(lambda space, point: "size" in space and point == []),
        reading=True,
    ),
    Fault("limits-exclusive", "it refuses min and max themselves", _refusing(_on_a_limit)),
    Fault(
        "joined-keys",
        "it tells points apart by joining their parts, so different points merge",
        Model(identity=_joined),
    ),
    Fault(
        "names-normalised",
        "it merges names that differ in case, spacing or Unicode form",
        Model(identity=_folded),
    ),
    Fault(
        "names-read-as-values",
        "it takes names such as null and 1.0 for values",
        Model(identity=_as_value),
    ),
    Fault(
        "plain-names-only",
        "it fails on names that need escapes or that its language reserves",
        _refusing(_is_unusual),
    ),
    Fault(
        "points-kept-as-text",
        "it treats two spellings of one point as different proposals",
        Model(merges_spellings=False),
    ),
)
