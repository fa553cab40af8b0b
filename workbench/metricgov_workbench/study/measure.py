"""One profile: its best peak, its optimum, and how much of the gap each source closes."""

from collections.abc import Hashable
from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from metricgov import Real

from ..gap import Electorate, find_optimum
from ..gap.reals import difference
from ..sources import Situation, Source, heuristic_p, quorum_search, simulate_epoch
from .design import CONTINUOUS_EPSILON, TOLERANCE, Configuration, Part
from .profiles import draw_profile


@dataclass(frozen=True)
class Measurement:
    """`positive` and `gap` say whether the optimum exceeds 0, and the best peak.

    Both are decided exactly, and are None where the enclosure straddles the answer. The shares
    are of the gap, and 0 without one. `iterated` and `rounds` come from a whole epoch.
    """

    positive: bool | None
    gap: bool | None
    wide: bool
    hit: bool
    heuristic_share: float
    search_share: float
    iterated_share: float = 0.0
    rounds: int = 0


@dataclass(frozen=True)
class Batch:
    """Profiles that are measured, and saved, together."""

    configuration: Configuration
    seed: int
    indices: range

    @property
    def key(self) -> str:
        return f"{self.configuration.part} {self.configuration.name} {self.indices.start}"

    @property
    def size(self) -> int:
        return len(self.indices)

    def run(self) -> list[dict[str, Any]]:
        return [asdict(measure(self.configuration, self.seed, index)) for index in self.indices]


def measure(configuration: Configuration, seed: int, index: int) -> Measurement:
    profile = draw_profile(configuration, seed, index)
    electorate = Electorate.of(profile.rule, profile.status_quo, profile.votes)
    peak = electorate.peak.score
    optimum = find_optimum(electorate, tolerance=TOLERANCE)
    wide = not optimum.complete
    if optimum.upper <= max(peak, Fraction(0)):  # then no source can change what is counted
        return Measurement(optimum.lower > 0, False, wide, False, 0.0, 0.0)

    every_midpoint = configuration.part is Part.MIDPOINTS
    pairwise: Source[Hashable] = partial(heuristic_p, paths=None) if every_midpoint else heuristic_p
    heuristic = score_with(pairwise, Situation(electorate))
    search = score_with(quorum_search, Situation(electorate))
    iterated, rounds = peak, 0
    if configuration.part is Part.EPOCH:
        epsilon = CONTINUOUS_EPSILON if configuration.continuous else Fraction(1)
        epoch = simulate_epoch(electorate, [pairwise], epsilon=epsilon)
        rounds = len(epoch.rounds)
        if epoch.outcome != profile.status_quo:
            iterated = epoch.score

    lower = max(optimum.lower, heuristic, search, iterated)
    if lower > optimum.upper:
        raise AssertionError(f"a point beats the optimum of {configuration.name}, profile {index}")
    share = partial(closed_share, peak=peak, optimum=optimum.upper)
    return Measurement(
        exceeds(lower, optimum.upper, Fraction(0)),
        exceeds(lower, optimum.upper, peak),
        wide,
        heuristic > peak,
        share(heuristic),
        share(search),
        share(iterated),
        rounds,
    )


def score_with(source: Source[Hashable], situation: Situation[Hashable]) -> Real:
    """The best score on the table once the source has spoken, assessed here and not by it."""
    electorate = situation.electorate
    offered = source(situation).points[:1]
    return max([electorate.peak.score, *(electorate.assess(point).score for point in offered)])


def exceeds(lower: Real, upper: Real, level: Real) -> bool | None:
    """Whether an enclosed number is above the level, or None if the enclosure cannot tell."""
    return True if lower > level else None if upper > level else False


def closed_share(score: Real, *, peak: Real, optimum: Real) -> float:
    if score <= peak:
        return 0.0
    return float(difference(score, peak)) / float(difference(optimum, peak))
