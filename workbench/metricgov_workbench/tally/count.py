"""One round of the rule on weighted ballots, by the cheapest route that is exact."""

from collections.abc import Sequence, Sized
from typing import Literal

from metricgov import InvalidInput, Rule, first_in_point_order, mean, median, quorum
from metricgov.errors import shown
from metricgov.metric import P

from .plain import expanded, plain_scores
from .result import Score, Tally

LISTED_IN_FULL = 100
PLAIN_WORK = 6_000  # coordinates that the plain route compares while NumPy would be loading


def tally_round(
    rule: Rule[P],
    status_quo: P,
    ballots: Sequence[P],
    *,
    weights: Sequence[int] | None = None,
    proposals: Sequence[P] = (),
    all_scores: bool = False,
    route: Literal["cheapest", "plain", "fast"] = "cheapest",
) -> Tally[P]:
    """What `decide_round` decides when each ballot is cast as many times as its weight.

    All the points must be results of `rule.space.point`. Past 100 distinct proposals only
    the winners and the best are listed, unless `all_scores` is set. `route` never changes
    the result; a rule that has no fast route takes the plain one.
    """
    weights = _checked(weights, len(ballots))
    members = sum(weights)
    needed = quorum(rule.sigma, members)
    points, totals = _merged(ballots, weights, proposals)
    listed = all_scores or len(points) <= LISTED_IN_FULL

    scores: list[Score[P]] | None = None
    if rule.aggregator is not median and rule.aggregator is not mean:
        scores = plain_scores(rule, status_quo, ballots, weights, points)  # order may matter
    if scores is None:
        scores = plain_scores(rule, status_quo, points[: len(totals)], totals, points)

    eligible = _best([s for s in scores if s.supported and s.score > 0])
    if not listed:
        scores = list({s.proposal: s for s in eligible + _best(scores)}.values())
    scores.sort(key=lambda s: rule.space.order_key(s.proposal))
    winners = tuple(sorted((s.proposal for s in eligible), key=rule.space.order_key))
    outcome = _break_tie(rule, winners, ballots, weights) if winners else status_quo
    return Tally(needed, members, len(points), winners, outcome, tuple(scores))


def _checked(weights: Sequence[int] | None, ballots: int) -> Sequence[int]:
    if weights is None:
        return [1] * ballots
    if len(weights) != ballots:
        raise InvalidInput(f"expected {ballots}, one a ballot, got {len(weights)}", "weights")
    for index, weight in enumerate(weights):
        if type(weight) is not int or weight < 1:
            cause = f"expected an int of at least 1, got {shown(weight)}"
            raise InvalidInput(cause, f"weights[{index}]")
    return weights


def _merged(
    ballots: Sequence[P], weights: Sequence[int], proposals: Sequence[P]
) -> tuple[list[P], list[int]]:
    """The distinct points, ballots first, and the total weight of each distinct ballot."""
    places: dict[P, int] = {}
    totals = [0] * len(ballots)
    for ballot, weight in zip(ballots, weights, strict=True):
        totals[places.setdefault(ballot, len(places))] += weight
    del totals[len(places) :]
    for proposal in proposals:
        places.setdefault(proposal, len(places))
    return list(places), totals


def _size(point: object) -> int:
    return len(point) + 1 if isinstance(point, Sized) and not isinstance(point, str) else 1


def _best(scores: Sequence[Score[P]]) -> list[Score[P]]:
    top = max((s.score for s in scores), default=None)
    return [s for s in scores if s.score == top]


def _break_tie(
    rule: Rule[P], winners: tuple[P, ...], ballots: Sequence[P], weights: Sequence[int]
) -> P:
    if rule.tie_break is first_in_point_order:
        return winners[0]
    chosen = rule.tie_break(winners, expanded(ballots, weights))
    if chosen not in winners:
        raise InvalidInput(f"chose {shown(chosen)}, which is not a co-winner", "tie_break")
    return chosen
