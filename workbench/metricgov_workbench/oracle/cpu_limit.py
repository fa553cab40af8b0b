"""Stop costly requests that no count foretells, such as a mean of many square roots."""

import signal
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

# Python discards an exception raised in a finaliser or a collector callback, so the timer repeats.
_REPEAT_SECONDS = 0.05


class Overdue(BaseException):
    """Not an Exception, so that no handler inside the work takes it for bad input."""


def within_cpu_limit(seconds: float, work: Callable[[], T]) -> T:
    """The result of `work`, or Overdue. 0 sets no limit; any other needs the main thread."""
    if not seconds or not hasattr(signal, "setitimer"):
        return work()
    working = True

    def give_up(*_: object) -> None:
        if working:
            raise Overdue

    earlier = signal.signal(signal.SIGVTALRM, give_up)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds, _REPEAT_SECONDS)
        return work()
    finally:
        working = False  # before any call, since a late tick would cut the clean-up short
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, earlier)
