from decimal import Decimal
from fractions import Fraction

import pytest

from metricgov import InvalidInput, rational
from metricgov.errors import shown
from metricgov.numerals import integer, positive, threshold, write_rational


@pytest.mark.parametrize(
    "value", ["3/5", "0.6", ".6", "60%", " 60 % ", "6 / 10", "6e-1", "+0.60", Decimal("0.6")]
)
def test_spellings_of_three_fifths(value):
    assert rational(value) == Fraction(3, 5)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (0.5, "float 0.5 is not exact"),
        (True, "expected a number"),
        (None, "expected a number"),
        ([1], "expected a number"),
        ("", "expected a number"),
        ("1 1/2", "expected a number"),
        ("1_000", "expected a number"),
        ("0,5", "expected a number"),
        ("٣", "expected a number"),
        (Decimal("NaN"), "expected a number"),
        ("Infinity", "expected a number"),
        ("1/0", "divides by zero"),
        ("1e999999999", "exponent"),
        ("1e-1001", "exponent"),
        (Decimal("1e1001"), "exponent"),
        ("9" * 1001, "digits"),
    ],
)
def test_refusals_name_the_cause(value, cause):
    with pytest.raises(InvalidInput, match=cause):
        rational(value)


def test_the_limits_themselves_are_allowed():
    assert rational("1e1000") == rational("9" * 1000) + 1 == 1 / rational("1e-1000")


def test_long_numbers_can_be_written():
    assert write_rational(Fraction(-1, 10**5000)) == "-1/1" + "0" * 5000


def test_ranges_include_their_closed_ends():
    assert (threshold("50%"), positive("1e-9"), integer("0")) == (0.5, Fraction(1, 10**9), 0)


@pytest.mark.parametrize(
    ("read", "value"),
    [(threshold, 1), (threshold, "0.499"), (positive, 0), (integer, "1/2"), (integer, -1)],
)
def test_values_outside_a_range_are_refused(read, value):
    with pytest.raises(InvalidInput):
        read(value)


def test_a_quoted_value_is_short_and_on_one_line():
    assert shown("a\nb") == r"'a\nb'"
    assert shown("x" * 58) == repr("x" * 58)
    assert shown("x" * 59) == "'" + "x" * 56 + "..."
    assert shown(10**5000) == "the value"


def test_a_denominator_is_written_unless_it_is_one():
    assert [write_rational(Fraction(n, 2)) for n in (-1, 0, 6)] == ["-1/2", "0", "3"]
