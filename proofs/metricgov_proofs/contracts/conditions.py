"""What the engine's functions must satisfy. CrossHair runs each on symbolic arguments.

The first line of a docstring is the contract's scope. Integers with no stated range are unbounded.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from metricgov import (
    Assessment,
    ClosedRound,
    Condition,
    Epoch,
    Round,
    Rule,
    h_rule,
    median,
    quorum,
    rule,
    support,
)

T = TypeVar("T")

THRESHOLDS = tuple(map(Fraction, ("1/2", "3/5", "2/3", "9/10")))


def quorum_is_the_least_supermajority(choice: int, members: int) -> bool:
    """The quorum is the least k with k ≥ σn, for 1 to 50 members and five thresholds.

    pre: 0 <= choice <= 4 and 1 <= members <= 50
    post: _
    """
    sigma = _pick((*THRESHOLDS, Fraction(14, 25)), choice)
    needed, (top, bottom) = quorum(sigma, _pick(range(51), members)), sigma.as_integer_ratio()
    return (needed - 1) * bottom < top * members <= needed * bottom


def median_is_the_order_statistic(utilities: list[int], needed: int) -> bool:
    """The median is the k-th largest entry, for every k and 1 to 4 integer utilities.

    pre: 1 <= needed <= len(utilities) <= 4
    post: _
    """
    score = median([Fraction(gain) for gain in utilities], needed)
    above = sum(score < gain for gain in utilities)
    return above < needed <= sum(score <= gain for gain in utilities)


def support_is_a_positive_median(utilities: list[int], needed: int) -> bool:
    """Support reaches k just when the median is positive, for 1 to 3 integer utilities.

    pre: 1 <= needed <= len(utilities) <= 3
    post: _
    """
    gains = [Fraction(gain) for gain in utilities]
    return (support(gains) >= needed) == (median(gains, needed) > 0)


def winners_are_the_best_supported(proposals: list[tuple[bool, int]]) -> bool:
    """The winners are the supported proposals of positive maximal score, among up to 3.

    pre: len(proposals) <= 3
    post: _
    """
    assessments = [
        Assessment(index, (), 0, supported, Fraction(score))
        for index, (supported, score) in enumerate(proposals)
    ]
    return rule.co_winners(assessments) == tuple(
        index
        for index, (supported, score) in enumerate(proposals)
        if supported and score > 0 and not any(rival and high > score for rival, high in proposals)
    )


@dataclass(frozen=True)
class _Distances:
    """Only the distances that admissibility reads, each free: a superset of all metrics."""

    table: dict[str, int]

    def point(self, value: object) -> str:
        return str(value)

    def distance(self, a: str, b: str) -> Fraction:
        return Fraction(self.table["".join(sorted(a + b))])

    def order_key(self, point: str) -> tuple[str, ...]:
        return (point,)


def objections_are_the_failed_conditions(
    to_status_quo: tuple[int, int], to_proposal: tuple[int, int, int], epsilon: int, best: int
) -> bool:
    """Every failed condition is named, for 2 members, σ = 1/2 and any integer distances.

    pre: epsilon > 0 and best >= 0
    post: _
    """
    names = ("as", "bs", "ap", "bp", "cp")  # votes a and b, an earlier c, the proposal p
    space = _Distances(dict(zip(names, (*to_status_quo, *to_proposal), strict=True)))
    adopted = Assessment("c", (), 1, True, Fraction(best)) if best else None
    last = ClosedRound((), Round(1, (), (), adopted, "c"))
    epoch = Epoch(Rule(space), Fraction(epsilon), "s", ("a", "b"), (last,), admitted=("c",))
    first, second = (to_status_quo[i] - to_proposal[i] for i in (0, 1))
    fails = (
        first <= 0,
        first <= 0 and second <= 0,
        any(distance < epsilon for distance in to_proposal),
        first <= best and second <= best,
    )
    expected = tuple(name for name, failed in zip(Condition, fails, strict=True) if failed)
    return epoch.objections(0, "p") == expected


def h_rule_meets_its_definition(current: int, choices: list[int]) -> bool:
    """The h-rule gives the extreme qualifying threshold, for 1 to 3 members and four thresholds.

    pre: 0 <= current <= 3 and 1 <= len(choices) <= 3
    pre: all(0 <= a <= b <= 3 for a, b in zip(choices, [*choices[1:], 3]))
    post: _
    """
    sigma, votes = _pick(THRESHOLDS, current), [_pick(THRESHOLDS, choice) for choice in choices]
    members = len(votes)
    # With so few members, every share of them that is a threshold is among the four.
    raised = [t for t in THRESHOLDS if t > sigma and sum(v >= t for v in votes) >= t * members]
    lowered = [t for t in THRESHOLDS if t < sigma and sum(v <= t for v in votes) >= sigma * members]
    return h_rule(sigma, votes[::-1]) == max(raised, default=min(lowered, default=sigma))


def _pick(options: Sequence[T], choice: int) -> T:
    """Branch on a symbolic index. Fraction reduces by a gcd, which is nonlinear in symbols."""
    return next(option for index, option in enumerate(options) if index == choice)


CONTRACTS: dict[str, Callable[..., bool]] = {
    "quorum": quorum_is_the_least_supermajority,
    "order-statistic": median_is_the_order_statistic,
    "support": support_is_a_positive_median,
    "winner": winners_are_the_best_supported,
    "admissibility": objections_are_the_failed_conditions,
    "h-rule": h_rule_meets_its_definition,
}
