"""Slips that would get a verdict on another conjecture than the one that was meant."""

import pytest

from metricgov import InvalidInput
from metricgov_proofs.conjectures import check

HEAD = "from fractions import Fraction\nfrom metricgov_proofs.language import *\n"
CLAIM = "@statement\ndef claim(x: Number):\n    return quorum <= member_count\n"


def checked(tmp_path, source):
    path = tmp_path / "claim.py"
    path.write_text(HEAD + source)
    return check(path)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (CLAIM + "    - 1\n", "line 6: this line follows `return`"),
        (CLAIM + "ties = 'member-order'\n", "pass --ties"),
        (CLAIM + "import metricgov\nspace = metricgov.Line()\npoints = [0]\n", "searched whole"),
        (CLAIM + "members = 10\n", "pass --members"),
        (CLAIM + "quorum = 'strict'\n", "pass --quorum"),
        (CLAIM + "sigma = Fraction(0.8)\n", "a float's rounding"),
        (CLAIM.replace("x: Number", "sigma: Number"), "not the rule's σ"),
    ],
)
def test_a_slip_gets_no_verdict(tmp_path, source, message):
    with pytest.raises(InvalidInput, match=message):
        checked(tmp_path, source)


def test_bounded_vacuity_points_to_other_sizes(tmp_path):
    source = CLAIM.replace("quorum <= member_count", "implies(member_count > 12, quorum > 6)")
    report = checked(tmp_path, source)
    assert report.vacuous
    assert report.evidence[-1] == "Another n may meet them: try --members."


NESTED = """
@statement
def claim(p: Point):
    centre = p

    @statement
    def is_centre(p: Point):
        return p == centre

    return every_point(is_centre)
"""
LEAKED = """
kept = []

def first(p: Point):
    kept.append(p)
    return always

statement(first)

@statement
def claim(p: Point):
    return p == kept[0]
"""


@pytest.mark.parametrize("source", [NESTED, LEAKED])
def test_another_statements_parameter_is_not_taken_for_its_namesake(tmp_path, source):
    with pytest.raises(InvalidInput, match="not one of its parameters"):
        checked(tmp_path, source)


def test_a_nested_statement_may_reuse_a_name(tmp_path):
    source = NESTED.replace("is_centre(p: Point)", "same(p: Point, centre: Point)").replace(
        "every_point(is_centre)", "every_point(lambda q: same(q, p))"
    )
    assert checked(tmp_path, source).verdict == "refuted"
