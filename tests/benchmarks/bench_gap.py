"""CPU time of the certified optimum, and what the sources close of the gap.

Usage: python tests/benchmarks/bench_gap.py [--profiles N] [--parts optimum,solver,sources]
The optimum is timed beside a 40-a-side grid in doubles, which proves nothing.
"""

import argparse
import os
import sys
from itertools import product
from pathlib import Path
from statistics import fmean
from time import process_time

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "workbench" / "gap"))

import numpy as np
from electorates import names, uniform

from metricgov import Committee, Euclidean, Ranking, Simplex
from metricgov_workbench.gap import find_optimum
from metricgov_workbench.sources import Situation, heuristic_p, quorum_search

SPACES = {
    "plane": lambda size: Euclidean(size),
    "simplex": lambda size: Simplex(names(size)),
    "board": lambda size: Committee(names(size)),
    "ranking": lambda size: Ranking(names(size)),
}


def timed(function, *arguments):
    start = process_time()
    return function(*arguments), process_time() - start


def grid_score(voters):
    votes, status_quo = np.array(voters.ballots, float), np.array(voters.status_quo, float)
    if isinstance(voters.rule.space, Simplex):
        free = np.array(list(product(range(41), repeat=len(status_quo) - 1)))
        grid = np.column_stack([free, 40 - free.sum(axis=1)])[free.sum(axis=1) <= 40] / 40
    else:
        grid = np.array(list(product(np.linspace(-1, 1, 40), repeat=2)))
    reach = np.linalg.norm(votes - status_quo, axis=1)
    return voters.count.medians(reach - np.linalg.norm(grid[:, None] - votes, axis=2)).max()


def optimum(profiles):
    print("51 members   mean ms  worst ms  times a grid  widest   grid's worst miss")
    for kind, size in (("plane", 2), ("simplex", 3), ("simplex", 4)):
        cases = [uniform(SPACES[kind](size), 51, seed) for seed in range(profiles)]
        optima, times = zip(*(timed(find_optimum, voters) for voters in cases), strict=True)
        scores, grid_times = zip(*(timed(grid_score, voters) for voters in cases), strict=True)
        widest = max(float(found.upper - found.lower) for found in optima)
        miss = max(float(found.lower) - s for found, s in zip(optima, scores, strict=True))
        print(
            f"{kind:8}{size:2} {1000 * fmean(times):9.1f} {1000 * max(times):9.1f}"
            f" {sum(times) / sum(grid_times):13.1f}  {widest:.1e}  {miss:.1e}"
        )


def solver(_):
    print("space      members  seconds  million steps  enclosure")
    for (kind, size), members in product((("ranking", 10), ("board", 30)), (5, 21, 51, 101)):
        found, seconds = timed(find_optimum, uniform(SPACES[kind](size), members, 0))
        print(
            f"{kind:8}{size:2} {members:7} {seconds:8.2f} {found.steps / 1e6:14.1f}"
            f"  [{found.lower}, {found.upper}]",
            flush=True,
        )


def sources(profiles):
    print("space      members  gaps  Heuristic P: closed, ms  quorum search: closed, ms")
    rows = [("plane", 2, 51), ("simplex", 4, 21), ("board", 10, 21), ("ranking", 6, 21)]
    rows += [("simplex", 6, 15), ("board", 20, 21), ("ranking", 8, 21)]  # beyond the paper's
    for kind, size, members in rows:
        cases = [uniform(SPACES[kind](size), members, seed) for seed in range(profiles)]
        cases = [e for e in cases if find_optimum(e).lower > max(e.peak.score, 0)]
        line = f"{kind:8}{size:2} {members:7} {len(cases):5}"
        for source in (heuristic_p, quorum_search) if cases else ():
            closed, times = [], []
            for voters in cases:
                suggestion, seconds = timed(source, Situation(voters))
                peak = voters.peak.score
                best = max([peak, *(voters.assess(point).score for point in suggestion.points)])
                closed.append(float(best - peak) / float(find_optimum(voters).upper - peak))
                times.append(seconds)
            line += f" {fmean(closed):18.1%} {1000 * fmean(times):6.1f}"
        print(line, flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--profiles", type=int, default=100)
    parser.add_argument("--parts", default="optimum,solver,sources")
    options = parser.parse_args()
    for part in options.parts.split(","):
        {"optimum": optimum, "solver": solver, "sources": sources}[part](options.profiles)
        print()
