"""One round of the rule: "Constitutional governance rule, per round" in the paper."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import Generic, TypeAlias

from .errors import InvalidInput, each, shown, within
from .exact import Real, as_real
from .metric import P, Space, in_point_order
from .numerals import threshold

Aggregator: TypeAlias = Callable[[Sequence[Real], int], Real]
"""Turns the members' utilities, and the quorum, into a score."""

TieBreak: TypeAlias = Callable[[Sequence[P], Sequence[P]], P]
"""Picks one of the co-winners, which come in point order, and may look at the votes."""


def quorum(sigma: Fraction, members: int) -> int:
    """How many members make a supermajority.

    >>> quorum(Fraction(56, 100), 25)
    14
    """
    if members < 1:
        raise InvalidInput("there must be at least one vote", "votes")
    return ceil(within("sigma", threshold, sigma) * members)


def utility(space: Space[P], status_quo: P, ideal: P, proposal: P) -> Real:
    """How much nearer to a member's ideal the proposal is than the status quo."""
    return as_real(space.distance(ideal, status_quo)) - as_real(space.distance(ideal, proposal))


def support(utilities: Sequence[Real]) -> int:
    """How many members strictly prefer the proposal to the status quo."""
    return sum(1 for gain in utilities if gain > 0)


def median(utilities: Sequence[Real], quorum: int) -> Real:
    """The generalised median: the quorum-th largest utility."""
    return sorted(utilities, reverse=True)[quorum - 1]


def mean(utilities: Sequence[Real], quorum: int) -> Real:
    """The average utility. The quorum gates the mean but does not enter it."""
    return sum(utilities, Fraction(0)) / len(utilities)


def first_in_point_order(winners: Sequence[P], votes: Sequence[P]) -> P:
    """The default tie-break. It is anonymous, and other proposals do not affect it."""
    return winners[0]


@dataclass(frozen=True)
class Rule(Generic[P]):
    """What a constitution fixes for one kind of decision."""

    space: Space[P]
    sigma: Fraction = Fraction(1, 2)
    aggregator: Aggregator = median
    tie_break: TieBreak[P] = first_in_point_order

    def __post_init__(self) -> None:
        within("sigma", threshold, self.sigma)


@dataclass(frozen=True)
class Assessment(Generic[P]):
    """One proposal, measured against the status quo."""

    proposal: P
    utilities: tuple[Real, ...]
    support: int
    supported: bool
    score: Real


@dataclass(frozen=True)
class Round(Generic[P]):
    """`assessments` and `winners` are in point order. `adopted` is None if nothing wins."""

    quorum: int
    assessments: tuple[Assessment[P], ...]
    winners: tuple[P, ...]
    adopted: Assessment[P] | None
    outcome: P


def assess(rule: Rule[P], status_quo: P, votes: Sequence[P], proposal: P) -> Assessment[P]:
    """Score one proposal. All the points must be results of `rule.space.point`."""
    needed = quorum(rule.sigma, len(votes))
    utilities = tuple(utility(rule.space, status_quo, vote, proposal) for vote in votes)
    supporters = support(utilities)
    score = as_real(rule.aggregator(utilities, needed))
    return Assessment(proposal, utilities, supporters, supporters >= needed, score)


def co_winners(assessments: Sequence[Assessment[P]]) -> tuple[P, ...]:
    """The supported proposals whose score is positive and maximal."""
    eligible = [a for a in assessments if a.supported and a.score > 0]
    best = max((a.score for a in eligible), default=None)
    return tuple(a.proposal for a in eligible if a.score == best)


def decide_round(
    rule: Rule[P], status_quo: P, votes: Sequence[P], proposals: Sequence[P] = ()
) -> Round[P]:
    """Score every vote and proposal, then adopt the best or keep the status quo.

    >>> from metricgov import Line
    >>> print(decide_round(Rule(Line()), 20, [10, 15, 18, 22, 25]).outcome)
    18
    """
    status_quo = within("status_quo", rule.space.point, status_quo)
    votes = each(rule.space.point, votes, "votes")
    proposals = each(rule.space.point, proposals, "proposals")
    needed = quorum(rule.sigma, len(votes))

    candidates = in_point_order(rule.space, votes + proposals)
    assessments = tuple(assess(rule, status_quo, votes, proposal) for proposal in candidates)
    winners = co_winners(assessments)
    if not winners:
        return Round(needed, assessments, winners, None, status_quo)
    chosen = rule.tie_break(winners, votes)
    if chosen not in winners:
        raise InvalidInput(f"chose {shown(chosen)}, which is not a co-winner", "tie_break")
    adopted = assessments[candidates.index(chosen)]
    return Round(needed, assessments, winners, adopted, adopted.proposal)
