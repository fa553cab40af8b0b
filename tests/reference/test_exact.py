"""Exact arithmetic, against SymPy."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from metricgov import InvalidInput, RootSum, sqrt
from metricgov.codec import read_real, write_real
from metricgov.exact import scaled_bounds

coefficients = st.fractions(-3, 3, max_denominator=3)
# Few square-free parts, so that terms often merge and cancel.
radicands = st.sampled_from([0, 1, 2, 3, 4, 6, 8, 12, 18, Fraction(1, 2), Fraction(4, 3)])
sums = st.lists(st.tuples(coefficients, radicands), max_size=5)


def ours(terms):
    return sum((coefficient * sqrt(radicand) for coefficient, radicand in terms), Fraction(0))


def theirs(terms):
    return sympy.Add(*(sympy.Rational(c) * sympy.sqrt(sympy.Rational(r)) for c, r in terms))


def parsed(number):
    return sympy.sympify(write_real(number)["exact"])


@given(sums, sums)
def test_comparisons_agree_with_sympy(left, right):
    a, b = ours(left), ours(right)
    sign = int(sympy.sign(theirs(left) - theirs(right)))
    assert (a < b, a <= b, a == b) == (sign < 0, sign <= 0, sign == 0)
    assert (a > b, a >= b) == (sign > 0, sign >= 0)


@given(sums, sums, coefficients.filter(bool))
def test_arithmetic_agrees_with_sympy(left, right, factor):
    a, b, x, y = ours(left), ours(right), theirs(left), theirs(right)
    assert parsed(a + b) == x + y
    assert parsed(a - b) == x - y
    assert parsed(factor - a) == sympy.Rational(factor) - x
    assert parsed(a / factor) == x / sympy.Rational(factor)
    assert parsed(abs(a)) == sympy.sign(x) * x
    assert isinstance(a, Fraction) == x.is_Rational


@given(sums)
def test_a_number_has_one_form(terms):
    forwards, backwards = ours(terms), ours(reversed(terms))
    assert (forwards, hash(forwards), str(forwards)) == (backwards, hash(backwards), str(backwards))
    assert forwards <= backwards
    assert not forwards < backwards
    assert read_real(write_real(forwards)["exact"]) == forwards


@given(sums, st.integers(0, 80))
def test_scaled_bounds_enclose_the_number(terms, bits):
    low, high = scaled_bounds(ours(terms), bits)
    assert low <= theirs(terms) * 2**bits <= high
    assert high - low <= len(terms) + 1


@given(sums)
def test_the_approximation_is_the_nearest_double(terms):
    assert float(ours(terms)) == float(Fraction(str(theirs(terms).evalf(60))))


@pytest.mark.parametrize("power", [3, 20, 60, 200])
def test_a_difference_far_below_double_precision_keeps_its_sign(power):
    n = 10**power + 1
    concavity = 2 * sqrt(n) - sqrt(n - 1) - sqrt(n + 1)
    assert -concavity < 0 < concavity
    assert sqrt(n - 1) + sqrt(n + 1) < 2 * sqrt(n)
    assert float(concavity) == pytest.approx(float(n) ** -1.5 / 4, rel=1e-3, abs=0)


def test_roots_merge_without_factoring():
    semiprime = (2**127 - 1) * (2**89 - 1)
    assert sqrt(2 * semiprime**2) - semiprime * sqrt(2) == 0
    assert isinstance(sqrt(semiprime), RootSum)
    assert sqrt(2) * 0 == 0


def test_written_form():
    assert str(1 - sqrt(Fraction(1, 2))) == "1 - sqrt(1/2)"
    assert str(-sqrt(2)) == "-sqrt(2)"
    assert str(sqrt(3) - 2 * sqrt(2) + sqrt(5)) == "sqrt(5) + sqrt(3) - sqrt(8)"


@pytest.mark.parametrize(
    "operation",
    [
        lambda: sqrt(2) + 0.5,
        lambda: sqrt(2) * 0.0,
        lambda: sqrt(2) < 1.5,
        lambda: sqrt(2) * sqrt(3),
        lambda: sqrt(0.25),
        lambda: sqrt(Fraction(-1, 2)),
        lambda: sqrt(sqrt(2)),
    ],
)
def test_what_cannot_be_exact_is_refused(operation):
    with pytest.raises(InvalidInput):
        operation()


@pytest.mark.parametrize("radicand", [2, 3, Fraction(1, 2), Fraction(1, 3), Fraction(4, 5)])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_bounds_of_a_single_root_are_tight(radicand, sign):
    floor = sympy.floor(theirs([(sign, radicand)]) * 16)
    assert scaled_bounds(sign * sqrt(radicand), 4) == (floor, floor + 2)
    assert scaled_bounds(Fraction(sign, 3), 4) == (16 * sign // 3, 16 * sign // 3 + 1)
    assert abs(sign * sqrt(radicand)) == sqrt(radicand)
