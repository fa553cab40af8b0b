"""A study's plots, as SVG text that is the same on every run."""

import io
from collections.abc import Sequence
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .design import TARGET, Part
from .run import Study
from .summary import PRINTED_COLUMNS, Summary
from .tables import HEADINGS, TITLES

BLUE, ORANGE, GREEN = "#0072b2", "#d55e00", "#009e73"
SOURCES = (
    ("combined_corrected", "Heuristic P, once", BLUE, "o"),
    ("iterated", "Heuristic P, whole epoch", ORANGE, "s"),
    ("quorum_search", "Quorum search", GREEN, "D"),
)


def draw_plots(study: Study) -> dict[str, str]:
    """Each plot's text by its file name."""
    plots = {}
    with rc_context({"svg.hashsalt": "metricgov", "svg.fonttype": "none", "font.size": 9}):
        for part in Part:
            if rows := [row for row in study.rows if row.configuration.part is part]:
                plots[f"{part}-closure.svg"] = _svg(closure_plot(rows))
                if rows[0].figures["combined"].printed:
                    plots[f"{part}-comparison.svg"] = _svg(comparison_plot(rows))
    return plots


def comparison_plot(rows: Sequence[Summary]) -> Figure:
    figure, panels = _panels(rows, len(PRINTED_COLUMNS), 10)
    for axes, column in zip(panels, PRINTED_COLUMNS, strict=True):
        _intervals(axes, rows, column, label="Ours, with its 95% interval", color=BLUE, marker="o")
        printed = [float(row.figures[column].printed or "nan") for row in rows]
        axes.plot(printed, range(len(rows)), "x", color=ORANGE, label="As printed", zorder=3)
        axes.set_xlabel(f"{HEADINGS[column]} (%)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def closure_plot(rows: Sequence[Summary]) -> Figure:
    figure, (axes,) = _panels(rows, 1, 7.5)
    for column, label, colour, marker in SOURCES:
        if column in rows[0].figures:
            _intervals(axes, rows, column, label=label, color=colour, marker=marker)
    axes.axvline(TARGET, color="grey", linestyle="--", linewidth=1, label=f"{TARGET}%")
    axes.set_xlabel("Mean share of the gap closed, over profiles that have one (%)")
    figure.legend(loc="outside lower center", ncols=4)
    return figure


def _panels(rows: Sequence[Summary], count: int, width: float) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(width, 1.6 + 0.22 * len(rows)), layout="constrained")
    figure.suptitle(TITLES[rows[0].configuration.part])
    panels = list(figure.subplots(1, count, sharey=True, squeeze=False)[0])
    for axes in panels:
        axes.set_xlim(-3, 103)
        axes.grid(color="#e6e6e6")
    panels[0].set_yticks(range(len(rows)), [row.configuration.name for row in rows])
    panels[0].set_ylim(len(rows) - 0.5, -0.5)
    return figure, panels


def _intervals(axes: Axes, rows: Sequence[Summary], column: str, **style: Any) -> None:
    known = {place: e for place, row in enumerate(rows) if (e := row.figures[column].estimate)}
    values = [e.value for e in known.values()]
    errors = [[e.value - e.low for e in known.values()], [e.high - e.value for e in known.values()]]
    axes.errorbar(values, list(known), xerr=errors, linestyle="none", markersize=3.5, **style)


def _svg(figure: Figure) -> str:
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()
