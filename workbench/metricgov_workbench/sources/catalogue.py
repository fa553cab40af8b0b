"""The built-in sources by name."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Protocol

from metricgov import Committee, Ranking
from metricgov.metric import P

from ..gap.coordinates import Numeric
from .aggregation import centroid, geometric_median, kemeny, majority_board
from .deliberation import coalition, optimum
from .pairwise import heuristic_p
from .quorums import quorum_search
from .situation import Situation, Suggestion


class AnySource(Protocol):
    """A source that is not tied to one type of point."""

    def __call__(self, situation: Situation[P], /) -> Suggestion[P]: ...


SOURCES: Mapping[str, AnySource] = MappingProxyType(
    {
        "heuristic-p": heuristic_p,
        "quorum-search": quorum_search,
        "geometric-median": geometric_median,
        "centroid": centroid,
        "kemeny": kemeny,
        "majority-board": majority_board,
        "optimum": optimum,
        "coalition": coalition,
    }
)


def sources_for(space: object) -> tuple[str, ...]:
    """The names of the sources that suit a built-in space."""
    aggregations = ["geometric-median"]
    if isinstance(space, Numeric):
        aggregations.append("centroid")
    elif isinstance(space, Ranking):
        aggregations = ["kemeny"]
    elif isinstance(space, Committee):
        aggregations = ["majority-board"]
    return ("heuristic-p", "quorum-search", *aggregations, "optimum", "coalition")
