"""Scenarios as SVG: for files, the report, the classroom and notebooks."""

from .sheet import draw_scenario, write_plot

__all__ = ["draw_scenario", "write_plot"]
