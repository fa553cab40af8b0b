import json
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metricgov import InvalidInput, Submit, codec, mean
from metricgov_workbench.readers import ReadOptions, election_from_bytes, parse_json

RATE = {"space": {"kind": "line"}, "status_quo": 20, "sigma": "1/2", "votes": [10, 18, 10]}
BUDGET = {"space": {"kind": "simplex", "categories": list("abc")}, "status_quo": [1, 0, 0]}
RANKING = {"space": {"kind": "ranking", "items": list("abc")}, "status_quo": list("abc")}


def read(changes, **options):
    data = json.dumps(RATE | changes).encode()
    return election_from_bytes("vote.json", data, ReadOptions(**options))


def test_identical_votes_become_weights_and_keep_their_order():
    election = read({"votes": [10, "18", 10.0, "1000%"], "members": ["A", "B", "C", "D"]})
    assert (election.ballots, election.weights) == ((10, 18), (3, 1))
    assert election.votes() == (10, 18, 10, 10)
    assert (election.member("b"), election.member("3")) == (1, 3)


def test_flags_override_the_file():
    election = read(
        {"proposals": [1]}, sigma="60%", aggregator="Mean", status_quo="5", proposals=("2",)
    )
    assert (election.rule.sigma, election.rule.aggregator) == (F(3, 5), mean)
    assert (election.status_quo, election.proposals, election.defaults) == (5, (1, 2), ())


def test_letter_case_and_spaces_are_mended_aloud():
    space = {"Kind": " Discrete", "options": ["Ann", "Bo"]}
    election = read({"space": space, "status_quo": None, "votes": ["ann ", "Ann"]})
    assert (election.ballots, election.weights) == (("Ann",), (2,))
    assert election.notes == ("Read 'ann ' as 'Ann'.",)


def test_actions_may_name_their_member():
    rounds = [[{"member": "c", "submit": 12}]]
    election = read({"members": ["A", "B", "C"], "epsilon": 1, "rounds": rounds})
    assert election.rounds == ((Submit(2, 12),),)


def test_free_text_and_saved_requests_are_accepted():
    extra = {"title": "T", "description": "", "$schema": "s", "version": 1, "id": 1, "op": "round"}
    assert read(extra).title == "T"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"agregator": "mean"}, "unknown field 'agregator'; did you mean 'aggregator'"),
        ({"threshold": 0.6}, "did you mean 'sigma'"),
        ({"Sigma": 0.6}, "sigma: is given twice"),
        ({"space": {"kind": "line", "maximum": 5}}, "space: unknown field 'maximum'.*'max'"),
        ({"space": {"kind": "line", "size": 5}}, "space: unknown field 'size'"),
        ({"space": {"kind": ["line"]}}, r"space\.kind: expected a string"),
        ({"epsilon": 1, "rounds": [[{"member": 0, "sumbit": 1}]]}, r"rounds\[0\]\[0\].*'submit'"),
        ({"epsilon": 1, "rounds": [[{"member": 3, "submit": 1}]]}, "no member 3"),
        ({"rounds": []}, "epsilon: is missing"),
        ({"epsilon": 1, "proposals": [1]}, "proposals: an epoch"),
        ({"version": 2, "novelty": 1}, "version: is 2"),
        ({"votes": []}, "votes: there must be at least one vote"),
        ({"votes": [1, True]}, r"votes\[1\]: expected a number"),
        ({"sigma": 1}, "sigma: must be at least 1/2 and below 1"),
        ({"members": ["A"]}, "members: has 1 names for 3 votes"),
        (RANKING | {"votes": [list("abc"), list("aab")]}, r"votes\[1\]: 'a' appears twice"),
        (BUDGET | {"votes": [[0.33] * 3]}, r"votes\[0\]: the shares sum to 0.99.*--rescale"),
        (BUDGET | {"votes": [[1, 0, 0], [True, 0, 0]]}, r"votes\[1\]\[0\]: expected a number"),
        (BUDGET | {"votes": [[1, [], 0]]}, r"votes\[0\]\[1\]: expected a number"),
    ],
)
def test_errors_name_the_file_the_field_and_the_cause(changes, message):
    with pytest.raises(InvalidInput, match=rf"^vote\.json: .*{message}"):
        read(changes)


def test_a_flag_with_no_use_is_refused():
    with pytest.raises(InvalidInput, match="--column: does not apply"):
        read({}, columns=("a",))
    with pytest.raises(InvalidInput, match="--space: the scenario's space is line"):
        read({}, space="ranking")


NUMBER = st.fractions(-9, 9, max_denominator=6).map(str) | st.integers(-3, 3)
SUBSET = st.lists(st.sampled_from("abc"), unique=True)
PARTS = st.lists(st.integers(0, 4), min_size=3, max_size=3).filter(any)
SPACES = [
    ({"kind": "line"}, NUMBER),
    ({"kind": "manhattan", "dimension": 2}, st.lists(NUMBER, min_size=2, max_size=2)),
    ({"kind": "discrete", "options": list("abc")}, st.sampled_from([None, *"abc"])),
    (BUDGET["space"], PARTS.map(lambda parts: [f"{part}/{sum(parts)}" for part in parts])),
    (RANKING["space"], st.permutations("abc")),
    ({"kind": "committee", "candidates": list("abc")}, SUBSET),
    ({"kind": "bylaws", "max_length": 3}, st.lists(st.sampled_from(["a", "A", " a"]), max_size=3)),
]


@pytest.mark.parametrize(("space", "points"), SPACES)
@given(data=st.data())
def test_the_reader_agrees_with_the_engines_codec(space, points, data):
    status_quo, proposal, *votes = data.draw(st.lists(points, min_size=3, max_size=8))
    changes = {"space": space, "status_quo": status_quo, "votes": votes, "proposals": [proposal]}
    expected = codec.read_scenario(parse_json(json.dumps(RATE | changes)))
    assert read(changes).scenario() == expected
