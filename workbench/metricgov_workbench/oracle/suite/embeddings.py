"""Carry one figure into every space, so that a boundary built once is tested everywhere.

A figure is a request in Manhattan or Euclidean coordinates. An embedding multiplies all of its
distances by one constant, which keeps every preference, tie and zero.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from ..requests import collect, map_coordinates, map_points
from ..wire import Message
from .case import round_request

Vector: TypeAlias = tuple[Fraction, ...]
Image: TypeAlias = tuple[Message, Callable[[Vector], Any]]

LATTICE = ("committee", "fixed-board", "ranking", "bylaws", "reordered-bylaws")
"""These need whole Manhattan coordinates."""
CITY_BLOCK = ("manhattan", "finite")
STRAIGHT = ("euclidean", "slanted-euclidean", "simplex", "slanted-simplex")
"""The slanted ones multiply by an irrational number."""


def figure(
    kind: str,
    status_quo: Any,
    votes: Sequence[Any],
    proposals: Sequence[Any] = (),
    *,
    sigma: object = "1/2",
) -> Message:
    """A round whose points are tuples, or bare numbers in one dimension."""
    request = round_request({"kind": kind}, status_quo, votes, proposals, sigma=sigma)
    return map_points(
        request, lambda point: tuple(map(Fraction, point if isinstance(point, tuple) else [point]))
    )


def targets(source: Message, *, lattice: bool = True) -> tuple[str, ...]:
    """The embeddings that keep this figure's shape."""
    city_block = (*CITY_BLOCK, *LATTICE) if lattice else CITY_BLOCK
    if len(source["status_quo"]) == 1:
        return ("line", *city_block, "slanted-euclidean", "slanted-simplex")
    return city_block if source["space"]["kind"] == "manhattan" else STRAIGHT


def moved(source: Message, scale: Fraction, shift: Fraction) -> Message:
    return map_coordinates(source, lambda x: x * scale + shift)


def embed(source: Message, target: str) -> Message:
    points = list(dict.fromkeys(map(tuple, collect(map_points, source))))
    space, image = _EMBEDDINGS[target](points)
    return {**map_points(source, lambda point: image(tuple(point))), "space": space}


def _coordinates(kind: str) -> Callable[[list[Vector]], Image]:
    return lambda points: ({"kind": kind, "dimension": len(points[0])}, list)


def _mirrored(point: Vector) -> list[Fraction]:
    return [signed for x in point for signed in (x, -x)]


def _slanted_euclidean(points: list[Vector]) -> Image:
    return {"kind": "euclidean", "dimension": 2 * len(points[0])}, _mirrored


def _budget(points: list[Vector], spread: Callable[[Vector], list[Fraction]]) -> Image:
    """`spread` gives numbers that sum to 0. They are shrunk and added to equal shares."""
    count = len(spread(points[0]))
    reach = count * max(abs(x) for point in points for x in spread(point))
    shrink = 10 ** len(str(int(reach)))
    space = {"kind": "simplex", "categories": [f"c{count - i}" for i in range(count)]}
    return space, lambda point: [Fraction(1, count) + x / shrink for x in spread(point)]


def _simplex(points: list[Vector]) -> Image:
    def spread(point: Vector) -> list[Fraction]:
        x, y, z = (*point, Fraction(0), Fraction(0))[:3]
        return [x + y + z, x - y - z, -x + y - z, -x - y + z]

    return _budget(points, spread)


def _slanted_simplex(points: list[Vector]) -> Image:
    return _budget(points, lambda point: [*_mirrored(point), Fraction(0)])


def _finite(points: list[Vector]) -> Image:
    if len(points) == 1:
        points = [*points, tuple(x + 1 for x in points[0])]
    # Declared order differs from the order of appearance and from that of the names.
    names = {point: f"p{place}" for place, point in enumerate(points)}
    declared = [*points[1::2], *points[::2]][::-1]
    rows = [
        [sum(abs(x - y) for x, y in zip(a, b, strict=True)) for b in declared] for a in declared
    ]
    space = {"kind": "finite", "points": [names[point] for point in declared], "distances": rows}
    return space, names.__getitem__


def _steps(points: list[Vector]) -> list[tuple[str, int, int]]:
    """A name for each unit step on each axis, with that axis and where the step starts."""
    ranges = [(int(min(values)), int(max(values))) for values in zip(*points, strict=True)]
    return [
        (f"{'zyxw'[axis]}{start - low}", axis, start)
        for axis, (low, high) in enumerate(ranges)
        for start in range(low, max(high, low + 2))
    ]


def _taken(points: list[Vector]) -> tuple[list[str], Callable[[Vector], list[str]]]:
    steps = _steps(points)
    names = [name for name, _, _ in steps]
    return names, lambda point: [name for name, axis, start in steps if point[axis] > start]


def _committee(points: list[Vector]) -> Image:
    names, taken = _taken(points)
    return {"kind": "committee", "candidates": names}, taken


def _fixed_board(points: list[Vector]) -> Image:
    names, taken = _taken(points)
    candidates = [*names, *map(str.upper, names)]
    space = {"kind": "committee", "candidates": candidates, "size": len(names)}

    def board(point: Vector) -> list[str]:
        chosen = taken(point)
        return [name if name in chosen else name.upper() for name in names]

    return space, board


def _bylaws(points: list[Vector]) -> Image:
    names, taken = _taken(points)
    return {"kind": "bylaws", "max_length": len(names)}, taken


def _ranking(points: list[Vector]) -> Image:
    steps = _steps(points)

    def ranking(point: Vector) -> list[str]:
        """One marker for each axis moves down through that axis's steps."""
        places = {name: (axis, 2 * start + 1) for name, axis, start in steps}
        places |= {"ZYXW"[axis]: (axis, int(2 * x)) for axis, x in enumerate(point)}
        return sorted(places, key=places.__getitem__)

    return {"kind": "ranking", "items": ranking(points[0])[::-1]}, ranking


def _reordered_bylaws(points: list[Vector]) -> Image:
    space, ranking = _ranking(points)
    return {"kind": "bylaws", "max_length": len(space["items"]) + 1}, ranking


_EMBEDDINGS: dict[str, Callable[[list[Vector]], Image]] = {
    "line": lambda _: ({"kind": "line"}, lambda point: point[0]),
    "manhattan": _coordinates("manhattan"),
    "euclidean": _coordinates("euclidean"),
    "slanted-euclidean": _slanted_euclidean,
    "simplex": _simplex,
    "slanted-simplex": _slanted_simplex,
    "finite": _finite,
    "committee": _committee,
    "fixed-board": _fixed_board,
    "ranking": _ranking,
    "bylaws": _bylaws,
    "reordered-bylaws": _reordered_bylaws,
}
