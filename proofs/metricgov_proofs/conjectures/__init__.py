"""Checking conjectures: state one in the claim language, get a proof or a smallest counterexample.

Names load on first use, so that the search for misreports never imports a solver.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .asking import check, check_space
    from .manipulation import Misreport, MisreportSearch, find_misreport
    from .mapping import Cell, atlas
    from .report import Interrupted, Report

__all__ = [
    "Cell",
    "Interrupted",
    "Misreport",
    "MisreportSearch",
    "Report",
    "atlas",
    "check",
    "check_space",
    "find_misreport",
]

_HOMES = {
    "asking": ("check", "check_space"),
    "manipulation": ("Misreport", "MisreportSearch", "find_misreport"),
    "mapping": ("Cell", "atlas"),
    "report": ("Interrupted", "Report"),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
