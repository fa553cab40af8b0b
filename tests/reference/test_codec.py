import json
import re
import sys
from decimal import Decimal
from fractions import Fraction

import pytest
from engine_strategies import SPACES, STAR, thresholds
from hypothesis import given
from hypothesis import strategies as st

from metricgov import Committee, InvalidInput, Line, Rule, Submit, Withdraw, codec, mean, sqrt

ROUND = {"space": {"kind": "line"}, "status_quo": 0, "sigma": "1/2", "votes": [1, -1]}
EPOCH = {**ROUND, "epsilon": 1}
GRAPH = {"kind": "finite", "points": STAR.points, "edges": [["hub", x, 1] for x in "xyz"]}


def through_json(data):
    return json.loads(json.dumps(data), parse_float=Decimal)


def test_the_answer_to_a_round():
    data = through_json({**ROUND, "status_quo": 0.2, "votes": [0.3, "10%"], "proposals": ["1/5"]})
    tenth = {"exact": "1/10", "approx": 0.1}
    assert codec.answer(codec.read_scenario(data)) == {
        "quorum": 1,
        "winners": ["1/10", "3/10"],
        "outcome": "1/10",
        "scores": [
            {"proposal": "1/10", "support": 1, "score": tenth},
            {"proposal": "1/5", "support": 0, "score": {"exact": "0", "approx": 0.0}},
            {"proposal": "3/10", "support": 1, "score": tenth},
        ],
    }


def test_the_answer_to_an_epoch():
    actions = [{"member": 1, "submit": "hub"}, {"member": 0, "submit": "hub"}]
    data = {**EPOCH, "space": GRAPH, "status_quo": "x", "votes": list("xyz"), "rounds": [actions]}
    rejection = {"action": 1, "reasons": ["proposer-preference", "novelty"]}
    assert codec.answer(codec.read_scenario(data)) == {
        "outcome": "hub",
        "rounds": [
            {"winners": [], "rejected": []},
            {"winners": ["hub"], "rejected": [rejection]},
            {"winners": ["hub"], "rejected": []},
        ],
    }


@pytest.mark.parametrize("kind", codec.SPACE_KINDS)
@given(data=st.data(), sigma=thresholds)
def test_scenarios_survive_a_round_trip(kind, data, sigma):
    space, points = SPACES[kind]
    a, b, c = (data.draw(points) for _ in range(3))
    actions = ((Submit(1, c), Withdraw(0)), ())
    for scenario in (
        codec.Scenario(Rule(space, sigma), a, (b, c), (a,)),
        codec.Scenario(Rule(space, sigma, mean), a, (b, c), (), Fraction(1, 3), actions),
    ):
        assert codec.read_scenario(through_json(codec.write_scenario(scenario))) == scenario


@pytest.mark.parametrize("space", [Line(0, None), Line(None, 0), Committee(("a", "b"), 0)])
def test_optional_fields_of_a_space_survive(space):
    assert codec.read_space(codec.write_space(space)) == space


def test_a_board_is_written_in_declared_order():
    assert codec.write_point(Committee(tuple("cab")), frozenset("abc")) == list("cab")


def test_an_approximation_too_large_for_a_double_is_the_largest_one():
    assert codec.write_real(Fraction(10**400))["approx"] == sys.float_info.max
    assert codec.write_real(-sqrt(10**801))["approx"] == -sys.float_info.max


def test_exact_text_is_read_back():
    assert codec.read_real("-1/2 + sqrt(8) - sqrt(1/2)") == sqrt(Fraction(9, 2)) - Fraction(1, 2)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([], "expected an object"),
        ({}, "space: is missing"),
        ({**ROUND, "space": {"kind": "circle"}}, "space.kind: expected one of discrete, line"),
        ({**ROUND, "space": {"kind": "line", "min": "x"}}, "space.min: expected a number"),
        ({**ROUND, "space": {**GRAPH, "distances": []}}, "space: give `distances` or `edges`"),
        ({**ROUND, "space": {**GRAPH, "edges": ["xy1"]}}, "space.edges[0]: expected [point,"),
        ({**ROUND, "aggregator": "mode"}, "aggregator: expected median or mean"),
        ({**ROUND, "votes": []}, "votes: there must be at least one"),
        ({**ROUND, "votes": [1, [2]]}, "votes[1]: expected a number"),
        ({**ROUND, "rounds": []}, "epsilon: is missing"),
        ({**EPOCH, "proposals": [1]}, "proposals: an epoch takes"),
        ({**EPOCH, "rounds": [[], [{"member": 2}]]}, "rounds[1][0].member: no member 2"),
        ({**EPOCH, "rounds": [[{"member": 0}]]}, "rounds[0][0]: expected either"),
        ({**EPOCH, "rounds": [[{"member": 0, "submit": 1, "withdraw": True}]]}, "expected either"),
        ({**EPOCH, "rounds": [[{"member": 0, "submit": "x"}]]}, "rounds[0][0].submit: expected"),
    ],
)
def test_an_error_gives_the_path_of_the_field(data, message):
    with pytest.raises(InvalidInput, match=re.escape(message)):
        codec.read_scenario(data)


@pytest.mark.parametrize(
    "scenario",
    [
        codec.Scenario(Rule(object()), 0, (0,)),
        codec.Scenario(Rule(Line()), 0.5, (0,)),
        codec.Scenario(Rule(Line(), aggregator=max), 0, (0,)),
        codec.Scenario(Rule(Line(), tie_break=max), 0, (0,)),
    ],
)
def test_what_json_cannot_hold_is_refused_and_not_dropped(scenario):
    with pytest.raises(InvalidInput, match="JSON form"):
        codec.write_scenario(scenario)


def test_a_plain_number_is_a_real_and_a_users_own_set_has_no_json_form():
    assert codec.read_real(3) == codec.read_real("6/2") == 3
    with pytest.raises(InvalidInput, match="JSON form"):
        codec.write_point(Line(), frozenset("a"))
