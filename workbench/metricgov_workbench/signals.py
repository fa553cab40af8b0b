"""Leaving in good order when the process is told to stop."""

import signal
import sys


def unwind_on_signals() -> None:
    """Leave by an exception, so that a child in a process group of its own is ended on the way."""
    for name in ("SIGTERM", "SIGHUP", "SIGQUIT"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
