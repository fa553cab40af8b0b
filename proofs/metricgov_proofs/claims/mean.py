"""The mean follows a strict majority, by induction over the members."""

from dataclasses import replace

from metricgov_proofs import axioms
from metricgov_proofs.claim import Claim, Verdict
from metricgov_proofs.claims.framework import MEAN_RULE, status_quo_scores_zero
from metricgov_proofs.claims.gap import product_by_counting, totals_subtract
from metricgov_proofs.claims.majority import quorum_votes_for
from metricgov_proofs.hypotheses import with_hypotheses
from metricgov_proofs.language import (
    Formula,
    Group,
    Implication,
    Member,
    Number,
    Point,
    Profile,
    distance,
    everyone,
    given,
    outcome,
    score,
    size,
    strict_quorum,
    total,
    utility,
    voters_where,
)
from metricgov_proofs.methods import Theorem, Theorems
from metricgov_proofs.proof import EACH, Hint, lemma
from metricgov_proofs.scope import ANY_DISTANCE, ANY_METRIC, Scope

_RULE = replace(MEAN_RULE, space=ANY_METRIC)


def margin(votes: Profile, w: Point, group: Group) -> Number:
    """How many more of the group vote for w than do not."""
    return 2 * size(voters_where(votes.among(group), lambda vote: vote == w)) - size(group)


def _step_hints(votes: Profile, w: Point, p: Point, group: Group, newcomer: Member) -> list[Hint]:
    before, after = margin(votes, w, group), margin(votes, w, group.plus(newcomer))
    return [
        product_by_counting(before, after, distance(w, p)),
        product_by_counting(after, before, distance(w, p)),
    ]


@lemma()
def product_is_positive(count: Number, amount: Number) -> Implication:
    """The product of two positive numbers is positive."""
    return given(count > 0, amount > 0).then(count * amount > 0)


@lemma(_step_hints, induction="group")
def each_voter_outweighs_another(votes: Profile, w: Point, p: Point, group: Group) -> Formula:
    """Each vote for w puts it d(w, p) ahead of p, and any other vote sets it back no further."""
    lead = total(lambda i: utility(votes[i], w) - utility(votes[i], p), among=group)
    return lead >= margin(votes, w, group) * distance(w, p)


@lemma(
    lambda votes, w, p: [
        each_voter_outweighs_another(votes, w, p, everyone),
        totals_subtract(votes, w, p, everyone),
        axioms.means_compare_as_totals(everyone, votes, p, votes, w),
        axioms.distances_separate(w, p),
        product_is_positive(margin(votes, w, everyone), distance(w, p)),
    ]
)
def majority_has_best_mean(votes: Profile, w: Point, p: Point) -> Implication:
    """When 2k > n, a point that a quorum votes for has the highest mean of all, gate or not."""
    return given(strict_quorum, quorum_votes_for(votes, w), p != w).then(
        score(votes, w) > score(votes, p)
    )


@lemma(lambda votes, w: [majority_has_best_mean(votes, w, EACH), status_quo_scores_zero(votes)])
def majority_wins_under_mean(
    votes: Profile, w: Point, public: Profile, holders: Group
) -> Implication:
    """When 2k > n, a point that a quorum votes for is the outcome, whatever else is proposed."""
    return given(strict_quorum, quorum_votes_for(votes, w)).then(
        outcome(votes, proposals=public.among(holders)) == w
    )


CLAIMS = with_hypotheses(
    Claim(
        id="mean-majoritarity-strict-quorum",
        source="Mean Aggregation: Majoritarity (repaired)",
        statement="Under the mean with 2k > n, a point that a quorum votes for is the outcome. It "
        "outscores every other point, so it would win without the gate too.",
        expected=Verdict.PROVED,
        method=Theorems(
            (Theorem.of(majority_wins_under_mean, _RULE), Theorem.of(majority_has_best_mean, _RULE))
        ),
    ),
    scopes={"triangle inequality": Scope(space=ANY_DISTANCE, aggregator=_RULE.aggregator)},
)
