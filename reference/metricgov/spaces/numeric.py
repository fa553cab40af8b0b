"""Spaces of numbers: rates, coordinates and budgets."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import add
from typing import TypeAlias

from ..errors import InvalidInput, distinct_names, each, shown
from ..exact import Real, sqrt
from ..numerals import rational

Vector: TypeAlias = tuple[Fraction, ...]


@dataclass(frozen=True)
class Line:
    """Rates: the rationals, or an interval of them, at distance |a - b|."""

    minimum: Fraction | None = None
    maximum: Fraction | None = None

    def __post_init__(self) -> None:
        if self.minimum is not None and self.maximum is not None and self.minimum > self.maximum:
            raise InvalidInput(f"min {shown(self.minimum)} is above max {shown(self.maximum)}")

    def point(self, value: object) -> Fraction:
        number = rational(value)
        if self.minimum is not None and number < self.minimum:
            raise InvalidInput(f"{shown(number)} is below the minimum {shown(self.minimum)}")
        if self.maximum is not None and number > self.maximum:
            raise InvalidInput(f"{shown(number)} is above the maximum {shown(self.maximum)}")
        return number

    def distance(self, a: Fraction, b: Fraction) -> Fraction:
        return abs(a - b)

    def order_key(self, point: Fraction) -> Vector:
        return (point,)


@dataclass(frozen=True)
class _Coordinates:
    dimension: int

    def __post_init__(self) -> None:
        if self.dimension < 1:
            raise InvalidInput("must be at least 1", "dimension")

    def point(self, value: object) -> Vector:
        return _vector(value, self.dimension)

    def order_key(self, point: Vector) -> Vector:
        return point


class Euclidean(_Coordinates):
    """Coordinates at straight-line distance."""

    def distance(self, a: Vector, b: Vector) -> Real:
        return _straight_line(a, b)


class Manhattan(_Coordinates):
    """Coordinates at city-block distance."""

    def distance(self, a: Vector, b: Vector) -> Fraction:
        return _power_sum(a, b, 1)


@dataclass(frozen=True)
class Simplex:
    """Budgets: a share for each category, summing to exactly 1, at straight-line distance."""

    categories: tuple[str, ...]

    def __post_init__(self) -> None:
        if not distinct_names(self.categories, "categories"):
            raise InvalidInput("must not be empty", "categories")

    def point(self, value: object) -> Vector:
        shares = _vector(value, len(self.categories))
        if min(shares) < 0:
            raise InvalidInput(f"the share {shown(min(shares))} is negative")
        if sum(shares) != 1:
            raise InvalidInput(f"the shares sum to {shown(sum(shares))}, not 1")
        return shares

    def distance(self, a: Vector, b: Vector) -> Real:
        return _straight_line(a, b)

    def order_key(self, point: Vector) -> Vector:
        return point


def _vector(value: object, length: int) -> Vector:
    numbers = each(rational, value)
    if len(numbers) != length:
        raise InvalidInput(f"expected {shown(length)} numbers, got {len(numbers)}")
    return numbers


def _straight_line(a: Vector, b: Vector) -> Real:
    return sqrt(_power_sum(a, b, 2))


def _power_sum(a: Vector, b: Vector, power: int) -> Fraction:
    """The sum of |x - y| ** power. Terms over one denominator are added as integers, for speed."""
    tops: defaultdict[int, int] = defaultdict(int)
    for x, y in zip(a, b, strict=True):
        (p, q), (r, s) = rational(x).as_integer_ratio(), rational(y).as_integer_ratio()
        tops[q * s] += abs(p * s - r * q) ** power
    return reduce(add, [Fraction(top, bottom**power) for bottom, top in tops.items()])
