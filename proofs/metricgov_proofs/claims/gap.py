"""The Lipschitz bound on the compromise gap."""

from collections.abc import Sequence
from dataclasses import replace

from metricgov import Line, Real, median
from metricgov_proofs import axioms
from metricgov_proofs.claim import Claim, Verdict
from metricgov_proofs.claims.framework import ANY_RULE, MEAN_RULE, MEDIAN_RULE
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
    implies,
    member_count,
    score,
    size,
    statement,
    total,
    utility,
)
from metricgov_proofs.methods import Theorem, Theorems
from metricgov_proofs.proof import Proof, lemma
from metricgov_proofs.scope import ANY_DISTANCE, ANY_METRIC, Scope


@lemma()
def utility_is_lipschitz(ideal: Point, x: Point, p: Point) -> Formula:
    """A member's utilities for two points differ by at most the distance between them."""
    return abs(utility(ideal, x) - utility(ideal, p)) <= distance(x, p)


@statement
def lipschitz_bound(votes: Profile, x: Point, i: Member) -> Formula:
    """A point outscores a vote by at most the distance between them."""
    return score(votes, x) - score(votes, votes[i]) <= distance(x, votes[i])


@lemma()
def product_by_counting(count: Number, more: Number, amount: Number) -> Implication:
    """Multiplication, as repeated addition."""
    return given().then(
        implies(count == 0, count * amount == 0),
        implies(more == count + 1, more * amount == count * amount + amount),
    )


@lemma()
def positive_factor_cancels(count: Number, a: Number, b: Number, c: Number) -> Implication:
    """An inequality may be divided by a positive number."""
    return given(count > 0, count * a - count * b <= count * c).then(a - b <= c)


@lemma(
    lambda x, p, group, newcomer: [
        product_by_counting(size(group), size(group.plus(newcomer)), distance(x, p))
    ],
    induction="group",
)
def total_is_lipschitz(votes: Profile, x: Point, p: Point, group: Group) -> Formula:
    """A group's total utilities for two points differ by at most its size times their distance."""
    lead = total(lambda i: utility(votes[i], x) - utility(votes[i], p), among=group)
    return lead <= size(group) * distance(x, p)


@lemma(induction="group")
def totals_subtract(votes: Profile, x: Point, p: Point, group: Group) -> Formula:
    """The difference of a group's total utilities is the total of the differences."""
    lead = total(lambda i: utility(votes[i], x) - utility(votes[i], p), among=group)
    return lead == axioms.gain(votes.among(group), x) - axioms.gain(votes.among(group), p)


_FOR_THE_MEAN = Proof(
    hints=lambda votes, x, i: [
        total_is_lipschitz(votes, x, votes[i], everyone),
        totals_subtract(votes, x, votes[i], everyone),
        axioms.mean_is_average(everyone, votes, x),
        axioms.mean_is_average(everyone, votes, votes[i]),
        positive_factor_cancels(
            member_count, score(votes, x), score(votes, votes[i]), distance(x, votes[i])
        ),
    ]
)


def twice_the_median(utilities: Sequence[Real], quorum: int) -> Real:
    return 2 * median(utilities, quorum)


CLAIMS = with_hypotheses(
    Claim(
        id="lipschitz-bound",
        source="Proposition: Lipschitz bound",
        statement="Under the median, the mean or any other 1-Lipschitz aggregator, the compromise "
        "gap is at most the distance from an optimum to the nearest vote.",
        expected=Verdict.PROVED,
        method=Theorems(
            (
                Theorem(lipschitz_bound, replace(MEDIAN_RULE, space=ANY_METRIC)),
                Theorem(lipschitz_bound, replace(MEAN_RULE, space=ANY_METRIC), _FOR_THE_MEAN),
                Theorem.of(utility_is_lipschitz, replace(ANY_RULE, space=ANY_METRIC)),
            ),
            unchecked="for another aggregator, the bound is part 3 and the meaning of 1-Lipschitz",
        ),
    ),
    scopes={
        "triangle inequality": Scope(space=ANY_DISTANCE),
        "lipschitz aggregator": Scope(space=Line(), aggregator=twice_the_median),
    },
)
