"""An electorate's quick scores are the engine's."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest
from electorates import SPACES, awkward, draw, electorate, on_engine, uniform, votes_of

from metricgov import Euclidean, InvalidInput, Line, Manhattan, Rule, decide_round, mean, utility
from metricgov_workbench.gap import Electorate


@pytest.mark.parametrize("kind", SPACES)
def test_scores_peak_and_winner_match_the_engine(kind):
    space = SPACES[kind]
    for seed in range(20):
        voters = awkward(space, seed, most=5)
        point = draw(space, Random(-seed), 2)
        ours, theirs = voters.assess(point), on_engine(voters, point)
        assert (ours.score, ours.support) == (theirs.score, theirs.support)
        assert sum(voters.weights[i] for i in voters.supporters(point)) == theirs.support
        assert voters.nearest_ballot(point) == min(space.distance(point, b) for b in voters.ballots)

        result = decide_round(voters.rule, voters.status_quo, votes_of(voters))
        best = max(result.assessments, key=lambda a: a.score)
        assert (voters.peak.proposal, voters.peak.score) == (best.proposal, best.score)
        winner = voters.winning_vote
        assert (winner.proposal if winner else voters.status_quo) == result.outcome


@pytest.mark.parametrize("far", [10**9, 10**70, 10**900])
@pytest.mark.parametrize("space", [Euclidean(2), Manhattan(2)], ids=["straight", "city-block"])
def test_points_and_status_quos_far_from_the_votes(space, far):
    voters = electorate(space, [far, 1], [[0, 0], [1, 2], [2, -1], ["1e-40", 0]])
    for point in ([far, 0], [far, 2], [-far, 1], [far - 1, 1], [1, 0], [far * far, 0]):
        ours, theirs = voters.assess(space.point(point)), on_engine(voters, point)
        assert (ours.score, ours.support) == (theirs.score, theirs.support)


@pytest.mark.parametrize("space", [Euclidean(2), Euclidean(30), Manhattan(30)], ids=str)
def test_the_margin_covers_the_rounding(space):
    voters = uniform(space, 8, 0, grain=999_983)
    chart = voters.chart
    beside = [tuple(x + Fraction(1, 10**9) for x in ballot) for ballot in voters.ballots]
    rows = chart.rows(beside)
    exact = [
        [chart.level(utility(space, voters.status_quo, ballot, point)) for ballot in voters.ballots]
        for point in beside
    ]
    assert np.abs(chart.utilities(rows) - exact).max() < chart.margin(rows)


def test_many_ballots_take_the_bulk_tally():
    voters = uniform(Line(), 160, 0, aggregator=mean)
    assert voters.peak.proposal == voters.ballots[79]


@pytest.mark.parametrize(
    ("votes", "weights"), [([], None), ([1], [0]), ([1], [1.0]), ([1], [1, 1]), ([1], [2**41])]
)
def test_bad_weights_are_refused(votes, weights):
    with pytest.raises(InvalidInput):
        Electorate.of(Rule(Line()), Fraction(0), votes, weights)


def test_an_unknown_aggregator_is_refused():
    with pytest.raises(InvalidInput, match="median and the mean"):
        Electorate.of(Rule(Line(), aggregator=lambda gains, _: min(gains)), 0, [1])
