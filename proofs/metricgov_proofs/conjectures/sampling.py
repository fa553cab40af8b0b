"""Hypothesis, for where the solver cannot go. It can refute, and nothing more."""

from collections.abc import Callable
from contextlib import suppress
from random import Random
from typing import TypeVar

from hypothesis import HealthCheck, Phase, Verbosity, find, settings
from hypothesis.errors import NoSuchExample
from hypothesis.strategies import SearchStrategy

from ..backends.concrete import leaving_no_files

T = TypeVar("T")


class _TimeIsUp(BaseException):
    """Not an Exception, so that Hypothesis stops rather than shrinks it."""


def smallest_example(
    strategy: SearchStrategy[T],
    wanted: Callable[[T], bool],
    *,
    examples: int,
    seed: int,
    time_is_up: Callable[[], bool],
) -> tuple[T | None, int]:
    """A wanted example, shrunk for as long as time allows, and how many were tried."""
    best: T | None = None
    tried = 0

    def condition(example: T) -> bool:
        nonlocal best, tried
        if time_is_up():
            raise _TimeIsUp
        tried += 1
        if is_wanted := wanted(example):
            best = example
        return is_wanted

    options = settings(
        max_examples=examples,
        phases=(Phase.generate, Phase.shrink),
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
        derandomize=False,
        database=None,
        deadline=None,
    )
    with leaving_no_files(), suppress(NoSuchExample, _TimeIsUp):
        best = find(strategy, condition, settings=options, random=Random(seed))
    return best, tried
