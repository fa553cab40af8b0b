"""The optimum and the compromise gap, in words and on a picture."""

from collections.abc import Hashable
from dataclasses import replace

from ..gap import Gap
from . import captions
from .exhibit import Exhibit, Kind, Mark


def gap_caption(gap: Gap[Hashable]) -> str:
    """It calls a point the optimum only if the search has closed in on it."""
    optimum, number = gap.optimum, captions.number
    point = captions.shortened(captions.point(gap.electorate.rule.space, optimum.point), 60)
    if not optimum.complete:
        return (
            f"Best point found: {point}, score {number(optimum.lower)}. "
            f"No point scores above {number(optimum.upper)}."
        )
    if optimum.lower == 0:
        return f"Optimum: no point scores above {number(optimum.upper)}."
    peak = f"The best vote scores {number(gap.peak.score)}."
    return f"Optimum: {point} scores {number(optimum.lower)}. {peak}"


def with_optimum(exhibit: Exhibit, gap: Gap[Hashable]) -> Exhibit:
    if gap.optimum.lower <= 0:
        return exhibit
    return replace(exhibit, extras=(*exhibit.extras, Mark(Kind.OPTIMUM, gap.optimum.point)))
