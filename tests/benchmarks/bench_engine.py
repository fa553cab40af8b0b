"""How the engine's time for one round grows, beside the paper's complexity table.

    python tests/benchmarks/bench_engine.py

An exponent is the least-squares slope of log CPU time against log size, over three doublings.
All votes differ, so there are as many proposals as members.
"""

import random
import time
from fractions import Fraction
from math import log
from statistics import linear_regression

from whole_process import print_table

from metricgov import Bylaws, Committee, Discrete, Line, Ranking, Rule, Simplex, decide_round, mean

MEMBERS = (20, 40, 80, 160)
SIZES = (64, 128, 256, 512)
FIXED_SIZE, FIXED_MEMBERS = 12, 8


def names(count):
    return tuple(map(str, range(count)))


def officers(size, rng):
    options = names(4 * MEMBERS[-1])
    return Discrete(options), lambda: rng.choice(options)


def rates(size, rng):
    return Line(), lambda: Fraction(rng.randrange(10**6), 10**4)


def budgets(size, rng):
    def draw():
        cuts = sorted(rng.randint(0, 10**6) for _ in range(size - 1))
        return [Fraction(b - a, 10**6) for a, b in zip([0, *cuts], [*cuts, 10**6], strict=True)]

    return Simplex(names(size)), draw


def rankings(size, rng):
    return Ranking(names(size)), lambda: rng.sample(names(size), size)


def boards(size, rng):
    return Committee(names(size)), lambda: rng.sample(names(size), size // 2)


def bylaws(size, rng):
    return Bylaws(size), lambda: rng.sample(names(2 * size), size)


def seconds(setting, members, size, **options):
    space, draw = setting(size, random.Random(1))
    points = {}
    while len(points) <= members:
        points[space.point(draw())] = None
    status_quo, *votes = points
    times = []
    while len(times) < 5 and sum(times) < 0.5:
        start = time.process_time()
        decide_round(Rule(space, **options), status_quo, votes)
        times.append(time.process_time() - start)
    return min(times)


def growth(sizes, times):
    slope = linear_regression(list(map(log, sizes)), list(map(log, times))).slope
    return [f"{slope:.2f}", f"{times[-1]:.3f} s at {sizes[-1]}"]


def main():
    rows = []
    for title, bound, setting, sized in [
        ("Officers", "O(n²)", officers, False),
        ("Rates", "O(n²)", rates, False),
        ("Budgets", "O(n² m)", budgets, True),
        ("Rankings", "O(n² m log m)", rankings, True),
        ("Boards", "O(n² m)", boards, True),
        ("Bylaws of distinct clauses", "O(n² m²)", bylaws, True),
    ]:
        by_members = growth(MEMBERS, [seconds(setting, n, FIXED_SIZE) for n in MEMBERS])
        by_size = ["", ""]
        if sized:
            by_size = growth(SIZES, [seconds(setting, FIXED_MEMBERS, m) for m in SIZES])
        rows.append([title, bound, *by_members, *by_size])
    few = (8, 16, 32, 64)
    times = [seconds(budgets, n, FIXED_SIZE, aggregator=mean) for n in few]
    rows.append(["Budgets under the mean", "O(n² m)", *growth(few, times), "", ""])
    print_table(["Setting", "Paper", "Exponent in n", "Time", "Exponent in m", "Time"], rows)
    print(
        f"\nn members and m categories, items, candidates or clauses. n varies at m = {FIXED_SIZE},"
    )
    print(
        f"and m at n = {FIXED_MEMBERS}. The engine sorts for the median, which adds a factor log n."
    )
    print("An exact mean of roots merges them pairwise, which adds a factor n.")


if __name__ == "__main__":
    main()
