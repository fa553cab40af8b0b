"""Exact real numbers: rationals, and sums of their square roots.

Square roots of rationals whose ratios are not rational squares are linearly independent
over the rationals. So once such roots are merged, every number has one form, equal numbers
are equal as data, and unequal numbers are told apart by narrowing integer bounds.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import isqrt
from typing import TypeAlias

from .errors import InvalidInput, shown
from .numerals import write_rational

_FIRST_BITS = 32


@dataclass(frozen=True)
class RootSum:
    """An irrational number. Make one with `sqrt`; rational results come back as `Fraction`.

    Each root is held as its signed square: 1 - 2*sqrt(3) has `rational` 1 and `roots` {-12}.

    >>> print(1 - sqrt(Fraction(1, 2)))
    1 - sqrt(1/2)
    >>> sqrt(2) + sqrt(8) - sqrt(18)
    Fraction(0, 1)
    """

    rational: Fraction
    roots: frozenset[Fraction]

    @cached_property
    def _bounds(self) -> tuple[int, int]:
        """Kept, because sorting compares one number many times."""
        return scaled_bounds(self, _FIRST_BITS)

    def __add__(self, other: Real | int) -> Real:
        if isinstance(other, RootSum):
            return _merged(self.rational + other.rational, self.roots, other.roots)
        return RootSum(self.rational + _rational(other), self.roots)

    def __radd__(self, other: Fraction | int) -> Real:
        return self + other

    def __neg__(self) -> RootSum:
        return RootSum(-self.rational, frozenset(-root for root in self.roots))

    def __sub__(self, other: Real | int) -> Real:
        if isinstance(other, RootSum):
            return _merged(self.rational - other.rational, self.roots, [-r for r in other.roots])
        return self + -other

    def __rsub__(self, other: Fraction | int) -> Real:
        return -self + other

    def __mul__(self, factor: Fraction | int) -> Real:
        factor = _rational(factor)
        if factor == 0:
            return Fraction(0)
        signed_square = factor * abs(factor)
        return RootSum(self.rational * factor, frozenset(r * signed_square for r in self.roots))

    def __rmul__(self, factor: Fraction | int) -> Real:
        return self * factor

    def __truediv__(self, divisor: Fraction | int) -> Real:
        return self * Fraction(1, divisor)

    def __abs__(self) -> RootSum:
        return -self if self < 0 else self

    def __lt__(self, other: Real | int) -> bool:
        return _less(self, as_real(other))

    def __gt__(self, other: Real | int) -> bool:
        return _less(as_real(other), self)

    def __le__(self, other: Real | int) -> bool:
        return not self > other

    def __ge__(self, other: Real | int) -> bool:
        return not self < other

    def __float__(self) -> float:
        """The nearest double, for display. Nothing in the engine decides by it."""
        bits = 64
        while True:
            low, high = scaled_bounds(self, bits)
            if low / (1 << bits) == high / (1 << bits):
                return high / (1 << bits)
            bits *= 2

    def __str__(self) -> str:
        text = write_rational(self.rational) if self.rational else ""
        for root in sorted(self.roots, reverse=True):
            signs = (" + ", " - ") if text else ("", "-")
            text += f"{signs[root < 0]}sqrt({write_rational(abs(root))})"
        return text


Real: TypeAlias = Fraction | RootSum


def as_real(value: object) -> Real:
    """Refuse anything inexact, such as a float from a user's own distance or aggregator."""
    if isinstance(value, Real):
        return value
    if isinstance(value, int):
        return Fraction(value)
    raise InvalidInput(f"{shown(value)} is not exact; use an int, a Fraction or metricgov.sqrt")


def sqrt(value: Fraction | int) -> Real:
    square = _rational(value)
    if square < 0:
        raise InvalidInput(f"{shown(value)} is negative and has no square root")
    root = _rational_root(square.numerator, square.denominator)
    return RootSum(Fraction(0), frozenset([square])) if root is None else root


def scaled_bounds(value: Real, bits: int) -> tuple[int, int]:
    """Integers with low <= value * 2**bits <= high, apart by one for each term."""
    rational, roots = (value.rational, value.roots) if isinstance(value, RootSum) else (value, ())
    top, bottom = rational.as_integer_ratio()
    low = (top << bits) // bottom
    for root in roots:
        top, bottom = root.as_integer_ratio()
        floor = isqrt((abs(top) << 2 * bits) // bottom)
        low += floor if top > 0 else -floor - 1
    return low, low + len(roots) + 1


def _rational(value: Fraction | int) -> Fraction:
    number = as_real(value)
    if isinstance(number, RootSum):
        raise InvalidInput(f"{shown(value)} is not rational")
    return number


def _less(a: Real, b: Real) -> bool:
    bits = _FIRST_BITS
    (a_low, a_high), (b_low, b_high) = _first_bounds(a), _first_bounds(b)
    while a_low <= b_high and b_low <= a_high and a != b:
        bits *= 2
        (a_low, a_high), (b_low, b_high) = scaled_bounds(a, bits), scaled_bounds(b, bits)
    return a_high < b_low


def _first_bounds(value: Real) -> tuple[int, int]:
    return value._bounds if isinstance(value, RootSum) else scaled_bounds(value, _FIRST_BITS)


def _rational_root(top: int, bottom: int) -> Fraction | None:
    """The square root of top / bottom, if that is rational."""
    root = isqrt(top * bottom)
    return Fraction(root, bottom) if root**2 == top * bottom else None


def _merged(rational: Fraction, merged: Iterable[Fraction], added: Iterable[Fraction]) -> Real:
    roots = set(merged)
    for new in added:
        for old in roots:
            top, bottom = new.numerator * old.denominator, new.denominator * old.numerator
            ratio = _rational_root(abs(top), abs(bottom))
            if ratio is not None:
                factor = 1 + ratio if (new > 0) == (old > 0) else 1 - ratio
                roots.remove(old)
                new = old * factor * abs(factor)
                break
        if new:
            roots.add(new)
    return RootSum(rational, frozenset(roots)) if roots else rational
