"""The compromise gap, with a certified optimum. Start at `optimum.py`."""

from .budget import DEFAULT_BUDGET
from .compromise import Gap, compromise_gap, write_gap
from .electorate import Electorate
from .enclosure import Optimum
from .optimum import DEFAULT_TOLERANCE, find_optimum

__all__ = [
    "DEFAULT_BUDGET",
    "DEFAULT_TOLERANCE",
    "Electorate",
    "Gap",
    "Optimum",
    "compromise_gap",
    "find_optimum",
    "write_gap",
]
