"""From a row's profiles to its percentages, their intervals, and the comparison with the paper."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import fsum, sqrt
from statistics import NormalDist, fmean

from .design import TARGET, Configuration, Part
from .measure import Measurement

Z = NormalDist().inv_cdf(0.975)
PAPERS_FEWEST_PROFILES = 200
PRINTED_ROUNDING = 0.05
PRINTED_COLUMNS = ("positive_gap", "gap_closing", "hit_rate", "combined")


@dataclass(frozen=True)
class Estimate:
    """A percentage with its 95% interval."""

    value: float
    low: float
    high: float

    def excludes(self, printed: str, widening: float = 1) -> bool:
        centre, radius = (self.low + self.high) / 2, (self.high - self.low) / 2
        return abs(float(printed) - centre) > radius * widening + PRINTED_ROUNDING


@dataclass(frozen=True)
class Figure:
    """`differs`: the printed figure lies outside our interval.

    `differs_clearly`: it still does once the paper's own sampling error is allowed for.
    """

    estimate: Estimate | None
    printed: str | None = None
    differs: bool = False
    differs_clearly: bool = False


@dataclass(frozen=True)
class Summary:
    """Of the profiles `drawn`, those with a `positive` optimum, and of those, `with_gap`."""

    configuration: Configuration
    drawn: int
    positive: int
    with_gap: int
    undecided: int
    wide: int
    figures: Mapping[str, Figure]
    mean_rounds: float | None

    @property
    def target_reached(self) -> bool | None:
        """Whether quorum search closes 95% of the gap on average; None if no profile has one."""
        estimate = self.figures["quorum_search"].estimate
        return None if estimate is None else estimate.value >= TARGET


def estimate(shares: Sequence[float]) -> Estimate | None:
    """The mean of values in [0, 1], with Agresti and Coull's interval carried over from 0 and 1.

    About two extra observations at each end keep it from collapsing when all values agree.
    """
    if not shares:
        return None
    extra, count = Z**2 / 2, len(shares) + Z**2
    centre = (fsum(shares) + extra) / count
    variance = (fsum(share**2 for share in shares) + extra) / count - centre**2
    radius, value = Z * sqrt(variance / count), fmean(shares)
    low, high = max(0, min(value, centre - radius)), min(1, max(value, centre + radius))
    return Estimate(100 * value, 100.0 * low, 100.0 * high)


def summarise(configuration: Configuration, measurements: Sequence[Measurement]) -> Summary:
    positive = [m for m in measurements if m.positive]
    with_gap = [m for m in positive if m.gap]
    samples: dict[str, Sequence[float]] = {
        "positive_gap": [bool(m.gap) for m in positive],
        "gap_closing": [m.heuristic_share for m in with_gap if m.hit],
        "hit_rate": [m.hit for m in positive],
        "combined": [m.heuristic_share for m in positive],  # the product of the two above
        "combined_corrected": [m.heuristic_share for m in with_gap],
        "quorum_search": [m.search_share for m in with_gap],
    }
    epochs = with_gap if configuration.part is Part.EPOCH else []
    if configuration.part is Part.EPOCH:
        samples["iterated"] = [m.iterated_share for m in epochs]
    compared = configuration.part in (Part.PAPER, Part.MIDPOINTS)
    widening = sqrt(1 + len(measurements) / PAPERS_FEWEST_PROFILES)

    def figure(column: str) -> Figure:
        ours = estimate(samples[column])
        if not compared or column not in PRINTED_COLUMNS:
            return Figure(ours)
        printed = getattr(configuration.shape, column)
        if ours is None:
            return Figure(None, printed)
        return Figure(ours, printed, ours.excludes(printed), ours.excludes(printed, widening))

    return Summary(
        configuration,
        drawn=len(measurements),
        positive=len(positive),
        with_gap=len(with_gap),
        undecided=sum(m.positive is None or (m.positive and m.gap is None) for m in measurements),
        wide=sum(m.wide for m in measurements),
        figures={column: figure(column) for column in samples},
        mean_rounds=fmean(m.rounds for m in epochs) if epochs else None,
    )
