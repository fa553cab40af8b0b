"""The audit as one self-contained HTML file."""

from .document import render_report

__all__ = ["render_report"]
