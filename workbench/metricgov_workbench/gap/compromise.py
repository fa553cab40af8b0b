"""The compromise gap: how far the best vote falls short of the best point."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Generic

from metricgov import Real
from metricgov.codec import Json, write_point, write_real
from metricgov.metric import P

from ..tally import Score
from .budget import DEFAULT_BUDGET
from .electorate import Electorate
from .enclosure import Optimum
from .optimum import DEFAULT_TOLERANCE, find_optimum
from .reals import difference


@dataclass(frozen=True)
class Gap(Generic[P]):
    """The gap lies between `lower` and `upper`, and is at most `lipschitz_bound`."""

    electorate: Electorate[P]
    peak: Score[P]
    optimum: Optimum[P]

    @cached_property
    def lower(self) -> Real:
        return difference(self.optimum.lower, self.peak.score)

    @cached_property
    def upper(self) -> Real:
        return difference(self.optimum.upper, self.peak.score)

    @cached_property
    def nearest_vote(self) -> Real:
        """The distance from the optimum's point to the nearest vote."""
        return self.electorate.nearest_ballot(self.optimum.point)

    @cached_property
    def lipschitz_bound(self) -> Real:
        """The paper's bound, plus the enclosure's width.

        The paper measures from a true optimum. Our point may score less than one by the
        width, and may lie far from all of them, so the distance alone would be no bound.
        """
        return difference(self.optimum.upper, self.optimum.lower) + self.nearest_vote


def compromise_gap(
    electorate: Electorate[P],
    *,
    budget: int = DEFAULT_BUDGET,
    tolerance: Fraction = DEFAULT_TOLERANCE,
) -> Gap[P]:
    optimum = find_optimum(electorate, budget=budget, tolerance=tolerance)
    return Gap(electorate, electorate.peak, optimum)


def write_gap(gap: Gap[P]) -> dict[str, Json]:
    electorate, optimum = gap.electorate, gap.optimum
    space, scored = electorate.rule.space, electorate.assess(optimum.point)
    return {
        "members": electorate.count.members,
        "quorum": electorate.count.quorum,
        "peak": write_real(gap.peak.score),
        "peak_point": write_point(space, gap.peak.proposal),
        "peak_support": gap.peak.support,
        "optimum": {
            "lower": write_real(optimum.lower),
            "upper": write_real(optimum.upper),
            "point": write_point(space, optimum.point),
            "support": scored.support,
            "supported": scored.supported,
            "exact": optimum.exact,
            "complete": optimum.complete,
            "method": optimum.method,
            "steps": optimum.steps,
        },
        "gap": {"lower": write_real(gap.lower), "upper": write_real(gap.upper)},
        "lipschitz_bound": write_real(gap.lipschitz_bound),
    }
