"""Sources of public proposals. A source only suggests; `judge` says who may submit."""

from .admissibility import Ruling, judge
from .aggregation import centroid, geometric_median, kemeny, majority_board
from .catalogue import SOURCES, sources_for
from .deliberation import coalition, optimum
from .mediator import Mediator
from .pairwise import heuristic_p
from .quorums import quorum_search
from .simulation import Simulation, simulate_epoch
from .situation import Situation, Source, Suggestion

__all__ = [
    "SOURCES",
    "Mediator",
    "Ruling",
    "Simulation",
    "Situation",
    "Source",
    "Suggestion",
    "centroid",
    "coalition",
    "geometric_median",
    "heuristic_p",
    "judge",
    "kemeny",
    "majority_board",
    "optimum",
    "quorum_search",
    "simulate_epoch",
    "sources_for",
]
