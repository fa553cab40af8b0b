"""The catalogue: every claim of the audit, roughly in the paper's order."""

from ..claim import Claim
from . import (
    appendix_examples,
    budget_example,
    bylaws,
    gap_asides,
    line_asides,
    mean_asides,
    protocol,
    settings,
    strategy,
    sweep,
    thresholds,
    worked_examples,
)

__all__ = ["CATALOGUE"]

CATALOGUE: tuple[Claim, ...] = (
    *protocol.CLAIMS,
    *line_asides.CLAIMS,
    *strategy.CLAIMS,
    *gap_asides.CLAIMS,
    *mean_asides.CLAIMS,
    *settings.CLAIMS,
    *bylaws.CLAIMS,
    *thresholds.CLAIMS,
    *worked_examples.CLAIMS,
    *budget_example.CLAIMS,
    *appendix_examples.CLAIMS,
    *sweep.CLAIMS,
)
