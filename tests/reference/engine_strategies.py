"""Small spaces with their points, coarse enough that ties and exact zeros are common."""

from fractions import Fraction

from hypothesis import strategies as st

from metricgov import (
    Bylaws,
    Committee,
    Discrete,
    Euclidean,
    Finite,
    Line,
    Manhattan,
    Ranking,
    Simplex,
)

NAMES = ("c", "a", "d", "b")  # not alphabetical, to tell declared order apart
STAR = Finite.from_graph(("x", "y", "z", "hub"), [("hub", leaf, 1) for leaf in "xyz"])

halves = st.integers(-6, 6).map(lambda n: Fraction(n, 2))
pairs = st.tuples(halves, halves)
budgets = (
    st.tuples(*[st.integers(0, 4)] * 3)
    .filter(any)
    .map(lambda points: tuple(Fraction(p, sum(points)) for p in points))
)

SPACES = {
    "discrete": (Discrete(NAMES), st.sampled_from([None, *NAMES])),
    "line": (Line(), halves),
    "euclidean": (Euclidean(2), pairs),
    "manhattan": (Manhattan(2), pairs),
    "simplex": (Simplex(NAMES[:3]), budgets),
    "ranking": (Ranking(NAMES), st.permutations(NAMES).map(tuple)),
    "committee": (Committee(NAMES), st.frozensets(st.sampled_from(NAMES))),
    "bylaws": (Bylaws(4), st.lists(st.sampled_from("abc"), max_size=4).map(tuple)),
    "finite": (STAR, st.sampled_from(STAR.points)),
}

thresholds = st.sampled_from([Fraction(n, 60) for n in (30, 31, 36, 40, 45, 54)])
