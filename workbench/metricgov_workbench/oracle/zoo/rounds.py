"""Faults of the rule for one round."""

from fractions import Fraction
from math import floor

from metricgov import Real

from ..requests import without
from .fault import Fault
from .model import Model


def _textbook_median(values: list[Real], _: int) -> Real:
    ordered = sorted(values)
    return (ordered[len(values) // 2] + ordered[(len(values) - 1) // 2]) / 2


def _mean_of_gains(values: list[Real]) -> Real:
    return sum((value for value in values if value > 0), Fraction(0)) / len(values)


FAULTS = (
    Fault(
        "strict-majority",
        "a quorum is more than sigma * n, where reading 1 takes at least that many",
        Model(quorum=lambda sigma, members: floor(sigma * members) + 1),
        reading=True,
    ),
    Fault(
        "quorum-floored",
        "it rounds the quorum down",
        Model(quorum=lambda sigma, members: floor(sigma * members)),
    ),
    Fault(
        "quorum-rounded",
        "it rounds the quorum to the nearest whole number",
        Model(quorum=lambda sigma, members: floor(sigma * members + Fraction(1, 2))),
    ),
    Fault(
        "weak-preference",
        "it counts indifferent members as supporters",
        Model(prefers=lambda utility: utility >= 0),
    ),
    Fault(
        "no-status-quo",
        "its utility is minus the distance, without the distance to the status quo",
        Model(utility=lambda before, after: -after),
    ),
    Fault(
        "duplicate-votes-merged",
        "it counts equal votes as one member",
        Model(electorate=lambda votes, _: list(dict.fromkeys(votes))),
    ),
    Fault(
        "content-members-abstain",
        "it leaves out members who vote for the status quo",
        Model(electorate=lambda votes, quo: [vote for vote in votes if vote != quo] or votes),
    ),
    Fault(
        "kth-smallest",
        "it takes the k-th smallest utility, not the k-th largest",
        Model(median=lambda values, k: sorted(values)[k - 1]),
    ),
    Fault(
        "median-off-by-one",
        "it takes the utility after the k-th largest",
        Model(median=lambda values, k: sorted(values)[max(0, len(values) - k - 1)]),
    ),
    Fault(
        "textbook-median",
        "it takes the middle utility whatever the threshold",
        Model(median=_textbook_median),
    ),
    Fault(
        "utilities-sorted-as-text",
        "it sorts utilities as text",
        Model(median=lambda values, k: sorted(values, key=lambda u: f"{float(u):g}")[-k]),
    ),
    Fault(
        "sum-for-mean",
        "it adds the utilities and does not divide",
        Model(mean=lambda values: sum(values, Fraction(0))),
    ),
    Fault("losses-ignored", "its mean counts losses as 0", Model(mean=_mean_of_gains)),
    Fault(
        "aggregator-ignored",
        "it always takes the median",
        Model(read=lambda request, _: without(request, "aggregator")),
    ),
    Fault(
        "proposals-ignored",
        "it scores only the votes",
        Model(read=lambda request, _: without(request, "proposals")),
    ),
    Fault(
        "mean-without-gate",
        "a proposal with a positive mean can win without a quorum",
        Model(eligible=lambda row: row.score > 0),
    ),
    Fault(
        "gate-after-choice",
        "it picks the best score first, and gives up if that proposal lacks a quorum",
        Model(
            eligible=lambda row: row.score > 0,
            declare=lambda winners: [row for row in winners if row.supported],
        ),
    ),
    Fault(
        "zero-score-wins",
        "a supported proposal wins with a score of 0",
        Model(eligible=lambda row: row.supported and row.score >= 0),
    ),
    Fault(
        "negative-score-wins",
        "a supported proposal wins whatever the sign of its score",
        Model(eligible=lambda row: row.supported),
    ),
    Fault(
        "status-quo-wins",
        "a vote for the status quo can be a winner",
        Model(eligible=lambda r: (r.supported and r.score > 0) or not any(r.utilities)),
    ),
    Fault(
        "spare-supporter-needed",
        "a proposal needs a second supporter even when the quorum is 1",
        Model(eligible=lambda row: row.supported and row.score > 0 and row.support > 1),
    ),
    Fault(
        "most-support-wins",
        "the proposal with the most supporters wins, not the best score",
        Model(merit=lambda row: (row.support, row.score)),
    ),
    Fault(
        "tie-by-support",
        "it drops co-winners that have fewer supporters",
        Model(merit=lambda row: (row.score, row.support)),
    ),
    Fault(
        "one-winner-only",
        "it reports only the first of several co-winners",
        Model(declare=lambda winners: winners[:1]),
    ),
    Fault(
        "last-co-winner",
        "it orders co-winners backwards and adopts the last",
        Model(declare=lambda winners: winners[::-1]),
    ),
    Fault(
        "tie-keeps-status-quo",
        "a tie has no winner, where reading 2 adopts the first co-winner",
        Model(declare=lambda winners: winners if len(winners) == 1 else []),
        reading=True,
    ),
)
