"""Seeded electorates, and the engine's own answers about them."""

from fractions import Fraction
from itertools import chain, combinations, permutations, product
from random import Random

from metricgov import (
    Bylaws,
    Committee,
    Discrete,
    Euclidean,
    Finite,
    Line,
    Manhattan,
    Ranking,
    Rule,
    Simplex,
    assess,
    mean,
    median,
)
from metricgov_workbench.gap import Electorate

HALF = Fraction(1, 2)
SIGMAS = (HALF, HALF, Fraction(51, 100), Fraction(2, 3), Fraction(4, 5), Fraction(99, 100))


def names(count):
    return tuple(f"c{i}" for i in range(count))


TREE = Finite.from_graph(
    names(7), [(f"c{i}", f"c{(i - 1) // 2}", Fraction(i + 1, 3)) for i in range(1, 7)]
)
SPACES = {
    "discrete": Discrete(names(3)),
    "line": Line(),
    "plane": Euclidean(2),
    "manhattan": Manhattan(3),
    "simplex": Simplex(names(3)),
    "ranking": Ranking(names(4)),
    "board": Committee(names(6)),
    "fixed-board": Committee(names(6), 3),
    "bylaws": Bylaws(3),
    "finite": TREE,
}


def draw(space, random, grain=6):
    """A coarse grain makes ties, duplicates and collinear votes common."""

    def number():
        return Fraction(random.randint(-grain, grain), grain)

    match space:
        case Line():
            return number()
        case Euclidean() | Manhattan():
            return tuple(number() for _ in range(space.dimension))
        case Simplex(categories):
            cuts = sorted(random.randint(0, grain) for _ in categories[1:])
            ends = zip([0, *cuts], [*cuts, grain], strict=True)
            return tuple(Fraction(b - a, grain) for a, b in ends)
        case Ranking(items):
            return tuple(random.sample(items, len(items)))
        case Committee(candidates, None):
            return frozenset(c for c in candidates if random.random() < 0.5)
        case Committee(candidates, size):
            return frozenset(random.sample(candidates, size if random.random() < 0.9 else 0))
        case Bylaws(length):
            choose = random.choices if random.random() < 0.2 else random.sample
            return tuple(choose("abcd", k=random.randint(0, min(length, 4))))
        case Discrete(options):
            return random.choice([None, *options])
    return random.choice(space.points)


def uniform(space, members, seed, *, sigma=HALF, aggregator=median, grain=10**6):
    random = Random(seed)
    status_quo, *votes = (draw(space, random, grain) for _ in range(members + 1))
    return Electorate.of(Rule(space, sigma, aggregator), status_quo, votes)


def awkward(space, seed, *, aggregator=None, most=7):
    """Any threshold, either aggregator, a coarse grain and, half of the time, weights."""
    random = Random(seed)
    grain, members = random.choice([1, 2, 3, 6, 1000]), random.randint(1, most)
    status_quo, *votes = (draw(space, random, grain) for _ in range(members + 1))
    weights = [random.choice([1, 1, 2, 7]) for _ in votes] if seed % 2 else None
    aggregator = aggregator or random.choice([median, median, mean])
    return Electorate.of(Rule(space, random.choice(SIGMAS), aggregator), status_quo, votes, weights)


def electorate(space, status_quo, votes, *, sigma=HALF, aggregator=median, weights=None):
    rule = Rule(space, Fraction(sigma), aggregator)
    return Electorate.of(rule, space.point(status_quo), [space.point(v) for v in votes], weights)


def votes_of(voters):
    return [
        b for b, weight in zip(voters.ballots, voters.weights, strict=True) for _ in range(weight)
    ]


def on_engine(voters, point):
    return assess(voters.rule, voters.status_quo, votes_of(voters), voters.rule.space.point(point))


def every_point(space):
    match space:
        case Ranking(items):
            return list(permutations(items))
        case Committee(candidates, size):
            sizes = range(len(candidates) + 1) if size is None else {0, size}
            return [frozenset(board) for k in sizes for board in combinations(candidates, k)]
        case Bylaws(length):  # no vote has the clause z
            return list(chain(*(product("abcdz", repeat=k) for k in range(length + 1))))
        case Discrete(options):
            return [None, *options]
    return list(space.points)
