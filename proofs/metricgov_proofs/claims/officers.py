"""Electing officers: the rule in a discrete space."""

from dataclasses import replace

from metricgov import mean
from metricgov_proofs.claim import Claim, Verdict
from metricgov_proofs.claims.framework import ANY_RULE, MEDIAN_RULE
from metricgov_proofs.claims.majority import quorum_votes_for
from metricgov_proofs.hypotheses import with_hypotheses
from metricgov_proofs.language import (
    Formula,
    Group,
    Implication,
    Number,
    Point,
    Profile,
    co_winner,
    distance,
    given,
    iff,
    is_quorum,
    size,
    some_proposal,
    status_quo,
    supported,
    voters_where,
)
from metricgov_proofs.methods import Theorem, Theorems
from metricgov_proofs.proof import lemma
from metricgov_proofs.scope import ANY_DISCRETE, Scope

_OFFICERS = replace(MEDIAN_RULE, space=ANY_DISCRETE)


@lemma()
def quorum_elects(votes: Profile, p: Point, public: Profile, holders: Group) -> Formula:
    """The co-winners are the points, other than the status quo, that a quorum votes for."""
    wins = co_winner(votes, p, proposals=public.among(holders))
    return iff(wins, (p != status_quo) & quorum_votes_for(votes, p))


@lemma()
def quorum_is_a_plurality(votes: Profile, p: Point, q: Point) -> Implication:
    """No point has more votes than one that a quorum votes for."""
    backing_p = voters_where(votes, lambda vote: vote == p)
    backing_q = voters_where(votes, lambda vote: vote == q)
    return given(is_quorum(backing_p)).then(size(backing_q) <= size(backing_p))


@lemma()
def supported_point_is_a_vote(votes: Profile, c: Point, epsilon: Number) -> Implication:
    """A supported point is some member's vote, so it is not novel."""
    return given(supported(votes, c), epsilon > 0).then(
        some_proposal(votes, lambda vote: distance(vote, c) < epsilon)
    )


CLAIMS = (
    *with_hypotheses(
        Claim(
            id="plurality",
            source="Proposition: plurality elections",
            statement="In a discrete space the rule elects a candidate with the most votes if a "
            "quorum votes for them, and otherwise keeps the status quo, vacant or not.",
            expected=Verdict.PROVED,
            method=Theorems(
                (Theorem.of(quorum_elects, _OFFICERS), Theorem.of(quorum_is_a_plurality, _OFFICERS))
            ),
        ),
        scopes={"discrete space": Scope(), "median": Scope(space=ANY_DISCRETE, aggregator=mean)},
    ),
    *with_hypotheses(
        Claim(
            id="plurality-no-compromise",
            source="Plurality Elections, closing remark (repaired)",
            statement="In a discrete space no public proposal is ever admissible: a supported one "
            "is already a vote.",
            expected=Verdict.PROVED,
            method=Theorem.of(supported_point_is_a_vote, replace(ANY_RULE, space=ANY_DISCRETE)),
        ),
        scopes={"discrete space": Scope()},
    ),
)
