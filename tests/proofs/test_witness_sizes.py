"""The bounded search calls a witness the smallest only in the sense that it has searched."""

from fractions import Fraction

from metricgov import Line, Manhattan
from metricgov_proofs.backends import bounded
from metricgov_proofs.language import Point, distance, some_point, statement, status_quo
from metricgov_proofs.scope import Scope

AT_MOST_TWO = "Its coordinates are whole numbers of size at most 2"


@statement
def no_two_steps(a: Point, b: Point):
    return ~((distance(status_quo, a) == 1) & (distance(a, b) == 1) & (b != status_quo))


def size_note(claim, space):
    return bounded.search(claim, Scope(space=space), members=[1]).evidence[-1]


def test_a_least_bound_says_that_the_status_quo_was_pinned():
    # The status quo -1 with a = 0 and b = 1 is smaller.
    pinned = (
        f"{AT_MOST_TWO}; z3 shows that no smaller bound will do with the status quo at the origin."
    )
    assert size_note(no_two_steps, Line()) == pinned
    assert size_note(no_two_steps, Manhattan(1)) == pinned


def test_an_interval_pins_nothing():
    note = size_note(no_two_steps, Line(Fraction(0), Fraction(9)))
    assert note == f"{AT_MOST_TWO}; z3 shows that no smaller bound will do."


def test_no_bound_is_least_where_a_quantifier_added_a_point():
    @statement
    def nothing_between(a: Point):
        return ~some_point(lambda p: (status_quo < p) & (p < a))

    # a = 1 is a violation too, through p = 1/2.
    assert size_note(nothing_between, Line()) == f"{AT_MOST_TWO}."
