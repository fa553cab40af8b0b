"""Random profiles. Each has a seed of its own, so it is the same wherever it is drawn.

Only `Random.random` is used, because Python keeps no other method's stream stable.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import pairwise
from random import Random
from string import ascii_lowercase
from typing import Any

from metricgov import Committee, Euclidean, Ranking, Rule, Simplex, SomeSpace
from metricgov.codec import AGGREGATORS, Scenario

from .design import CLUSTERS, GRID, Configuration, Part


@dataclass(frozen=True)
class _Prior:
    space: SomeSpace
    uniform: Callable[[Random], Hashable]
    near: Callable[[Any, Random], Hashable]


def draw_profile(configuration: Configuration, seed: int, index: int) -> Scenario[Hashable]:
    """The parts that keep the uniform prior share their profiles, so they compare in pairs."""
    prior = _prior(configuration.shape.setting, configuration.shape.size)
    random = Random(f"{seed} {configuration.name} {index}")
    status_quo = prior.uniform(random)
    members = range(configuration.shape.members)
    if configuration.part is Part.CLUSTERED:
        centres = [prior.uniform(random) for _ in range(CLUSTERS)]
        votes = tuple(prior.near(centres[_below(CLUSTERS, random)], random) for _ in members)
    else:
        votes = tuple(prior.uniform(random) for _ in members)
    aggregator = AGGREGATORS[configuration.aggregator]
    return Scenario(Rule(prior.space, configuration.sigma, aggregator), status_quo, votes)


def _below(count: int, random: Random) -> int:
    return int(random.random() * count)


@cache
def _prior(setting: str, size: int) -> _Prior:
    names = tuple(ascii_lowercase[:size])

    def square(random: Random) -> tuple[Fraction, ...]:
        return tuple(Fraction(_below(GRID + 1, random), GRID) for _ in names)

    def budget(random: Random) -> tuple[Fraction, ...]:
        cuts = sorted(_below(GRID + 1, random) for _ in names[1:])
        return tuple(Fraction(b - a, GRID) for a, b in pairwise([0, *cuts, GRID]))

    def blended(centre: Sequence[Fraction], other: Sequence[Fraction]) -> tuple[Fraction, ...]:
        return tuple((3 * a + b) / 4 for a, b in zip(centre, other, strict=True))

    def board(random: Random, odds: int = 2) -> frozenset[str]:
        return frozenset(name for name in names if _below(odds, random) == 0)

    def ranking(random: Random) -> tuple[str, ...]:
        return tuple(sorted(names, key=lambda _: random.random()))

    def jostled(centre: Sequence[str], random: Random) -> tuple[str, ...]:
        order = list(centre)
        for _ in names:
            if _below(4, random) == 0:
                place = _below(size - 1, random)
                order[place], order[place + 1] = order[place + 1], order[place]
        return tuple(order)

    return {
        "plane": _Prior(Euclidean(size), square, lambda c, random: blended(c, square(random))),
        "simplex": _Prior(Simplex(names), budget, lambda c, random: blended(c, budget(random))),
        "hypercube": _Prior(Committee(names), board, lambda c, random: c ^ board(random, 8)),
        "permutations": _Prior(Ranking(names), ranking, jostled),
    }[setting]
