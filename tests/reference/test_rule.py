from dataclasses import dataclass
from fractions import Fraction

import pytest
from engine_strategies import SPACES, thresholds
from hypothesis import given
from hypothesis import strategies as st

from metricgov import (
    Discrete,
    InvalidInput,
    Line,
    Rule,
    Simplex,
    assess,
    decide_round,
    mean,
    median,
    quorum,
)

LINE = Rule(Line())


@pytest.mark.parametrize(
    ("sigma", "members", "expected"),
    [
        ("0.56", 25, 14),
        ("2/3", 9, 6),
        ("2/3", 50, 34),
        ("1/2", 4, 2),
        ("0.51", 4, 3),
        ("1/2", 1, 1),
    ],
)
def test_the_quorum_is_exact(sigma, members, expected):
    assert quorum(Fraction(sigma), members) == expected


def test_float_noise_makes_no_support():
    tenths = [(1, 8, 1), (0, 7, 3), (2, 5, 3), (6, 3, 1), (0, 5, 5), (0, 6, 4)]
    *votes, status_quo = [tuple(Fraction(share, 10) for share in row) for row in tenths]
    rule = Rule(Simplex(("a", "b", "c")))
    assert assess(rule, status_quo, votes, votes[2]).score == 0
    assert decide_round(rule, status_quo, votes).winners == ()


def test_float_noise_hides_no_tie():
    result = decide_round(LINE, "0.2", ["0.3", "0.1"])
    assert result.winners == (Fraction(1, 10), Fraction(3, 10))
    assert result.outcome == result.adopted.proposal == Fraction(1, 10)


@pytest.mark.parametrize(("sigma", "outcome"), [("1/2", 1), ("0.51", 0)])
def test_an_even_split(sigma, outcome):
    assert decide_round(Rule(Line(), Fraction(sigma)), 0, [1, 1, 0, 0]).outcome == outcome


def test_no_votes_is_an_error_and_one_at_the_status_quo_is_no_winner():
    with pytest.raises(InvalidInput, match="votes: there must be at least one"):
        decide_round(LINE, 0, [])
    result = decide_round(LINE, 7, [7])
    assert (result.winners, result.adopted, result.outcome) == ((), None, 7)


def test_a_status_quo_that_nobody_chose():
    assert decide_round(Rule(Discrete(tuple("ABC"))), "C", list("ABA")).outcome == "A"


def test_vacancy_can_win():
    result = decide_round(Rule(Discrete(("A",))), "A", [None, None, "A"])
    assert (result.winners, result.adopted.score, result.outcome) == ((None,), 1, None)


def test_the_mean_needs_both_support_and_a_positive_score():
    rule = Rule(Line(), Fraction(3, 4), mean)
    unsupported = assess(rule, 0, [5, 5, -1], 5)
    assert (unsupported.score, unsupported.supported) == (Fraction(5, 3), False)
    assert decide_round(rule, 0, [5, 5, -1]).winners == ()
    balanced = decide_round(Rule(Line(), aggregator=mean), 0, [-1, 1])
    assert [(a.supported, a.score) for a in balanced.assessments] == [(True, 0)] * 2
    assert balanced.winners == ()


def test_an_unsupported_proposal_does_not_block_a_lower_supported_one():
    result = decide_round(Rule(Line(), Fraction(3, 4), mean), 0, [1, 9, 9])
    assert [(a.score, a.supported) for a in result.assessments] == [
        (1, True),
        (11 / Fraction(3), False),
    ]
    assert result.outcome == 1


@pytest.mark.parametrize("kind", SPACES)
@given(data=st.data(), sigma=thresholds, aggregator=st.sampled_from([median, mean]))
def test_a_round_follows_the_definition_in_any_ballot_order(kind, data, sigma, aggregator):
    space, points = SPACES[kind]
    status_quo, proposal = data.draw(points), data.draw(points)
    votes = data.draw(st.lists(points, min_size=1, max_size=5))
    needed = next(k for k in range(1, 6) if k >= sigma * len(votes))
    scores = {}
    for p in [*votes, proposal]:
        gains = [space.distance(v, status_quo) - space.distance(v, p) for v in votes]
        reached = max(g for g in gains if sum(other >= g for other in gains) >= needed)
        score = reached if aggregator is median else sum(gains) / len(votes)
        if reached > 0 and score > 0:
            scores[p] = score
    best = sorted((p for p in scores if scores[p] == max(scores.values())), key=space.order_key)

    for ballots in (votes, data.draw(st.permutations(votes))):
        result = decide_round(Rule(space, sigma, aggregator), status_quo, ballots, [proposal])
        assert (result.quorum, list(result.winners)) == (needed, best)
        assert result.outcome == [*best, status_quo][0]


@dataclass(frozen=True)
class WordsChanged:
    def point(self, value):
        return frozenset(value.split()) if isinstance(value, str) else value

    def distance(self, a, b):
        return len(a ^ b)

    def order_key(self, point):
        return tuple(sorted(point))


def test_a_users_own_space():
    votes = ["pay dues yearly", "pay dues monthly", "pay dues yearly"]
    result = decide_round(Rule(WordsChanged(), aggregator=mean), "pay nothing", votes)
    assert result.outcome == {"pay", "dues", "yearly"}
    assert result.adopted.score == Fraction(7, 3)


def test_a_users_own_aggregator_and_tie_break():
    optimist = Rule(Line(), aggregator=lambda utilities, quorum: max(utilities))
    assert decide_round(optimist, 0, [2, 3, 5]).outcome == 5
    first_voter = Rule(Line(), tie_break=lambda winners, votes: votes[0])
    assert decide_round(first_voter, 0, [1, -1]).outcome == 1


class Inexact(Line):
    def distance(self, a, b):
        return float(abs(a - b))


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Rule(Line(), Fraction(1)), "sigma: must be at least 1/2 and below 1"),
        (lambda: Rule(Line(), 0.56), "sigma: the float"),
        (lambda: quorum(Fraction(1, 3), 3), "sigma: must be"),
        (lambda: decide_round(LINE, 0, [1, 0.1]), r"votes\[1\]: the float"),
        (lambda: decide_round(LINE, None, [1]), "status_quo: expected a number"),
        (lambda: decide_round(LINE, 0, [1], ["x"]), r"proposals\[0\]: expected a number"),
        (lambda: decide_round(Rule(Inexact()), 0, [1]), "not exact"),
        (lambda: decide_round(Rule(Line(), aggregator=lambda u, k: 0.5), 0, [1]), "not exact"),
        (lambda: decide_round(Rule(Line(), tie_break=lambda w, v: 9), 0, [1]), "not a co-winner"),
    ],
)
def test_refusals_name_the_field(attempt, message):
    with pytest.raises(InvalidInput, match=message):
        attempt()
