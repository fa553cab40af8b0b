"""`metricgov decide` beside a SciPy baseline in doubles, as whole processes in one run.

python tests/benchmarks/bench_tally.py [--ten-times] [--repeats N] [--ballots FOLDER]
"""

import argparse
import json
import math
import random
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from operator import attrgetter
from pathlib import Path

from whole_process import BALLOTS, METRICGOV, compile_sources, measure, print_table

BASELINE = [sys.executable, Path(__file__).with_name("baseline_tally.py")]
CITY = "Poland_Czestochowa_2020.pb"
TOTAL_SECONDS = 350


def distinct_rows(count, draw):
    rng, rows = random.Random(1), {}
    while len(rows) < count:
        rows[",".join(map(str, draw(rng)))] = None
    width = next(iter(rows)).count(",") + 1
    return "\n".join([",".join(f"Option {j}" for j in range(width)), *rows]) + "\n"


def shares(rng, categories, units):
    cuts = sorted(rng.randint(0, units) for _ in range(categories - 1))
    return [(b - a) / units for a, b in zip([0, *cuts], [*cuts, units], strict=True)]


def budgets(count, folder):
    return distinct_rows(count, lambda rng: shares(rng, 4, 10_000))


def rankings(count, folder):
    return distinct_rows(count, lambda rng: rng.sample(range(1, 11), 10))


def boards(count, folder):
    return distinct_rows(count, lambda rng: rng.choices((0, 1), k=30))


def pabulib(count, folder):
    """The real file; for a larger count, each of its ballots again under new voter ids."""
    head, tail = (folder / CITY).read_text(encoding="utf-8").split("\nVOTES\n")
    header, *rows = tail.splitlines()
    copies = [f"{'9' * 6}{copy}{row}" for copy in range(1, count // len(rows)) for row in rows]
    head = head.replace(f"num_votes;{len(rows)}", f"num_votes;{count}")
    return "\n".join([head, "VOTES", header, *rows, *copies]) + "\n"


def scenario(count, folder):
    rng = random.Random(1)
    space = {"kind": "simplex", "categories": ["a", "b", "c"]}
    votes = [shares(rng, 3, 100) for _ in range(count)]
    return json.dumps({"space": space, "status_quo": [0.6, 0.2, 0.2], "sigma": 0.5, "votes": votes})


@dataclass(frozen=True)
class Case:
    title: str
    count: int
    write: Callable
    suffix: str
    space: str | None
    target: str
    most_ratio: float = math.inf
    most_seconds: float = math.inf
    most_megabytes: float = math.inf


CASES = [
    Case(
        *("{:,} distinct four-category budgets", 40_000, budgets, ".csv", "simplex"),
        *("≤ 1/3, under 500 MB", 1 / 3),
        most_megabytes=500,
    ),
    Case("Częstochowa 2020, {:,} voters", 16_978, pabulib, ".pb", None, "≤ 1.5", 1.5),
    Case("{:,} random rankings of 10", 10_000, rankings, ".csv", "ranking", "≤ 1", 1),
    Case("{:,} random boards from 30", 10_000, boards, ".csv", "committee", "≤ 1", 1),
    Case("a scenario of {} members", 5, scenario, ".json", None, "under 0.3 s", most_seconds=0.3),
]


def write_input(case, count, path, folder):
    path.write_text(case.write(count, folder), encoding="utf-8")


def fastest(command, output, repeats, deadline):
    runs = []
    while len(runs) < repeats and time.monotonic() < deadline:
        draft = output.with_suffix(".draft")
        if (usage := measure(command, draft, deadline - time.monotonic())) is None:
            break
        draft.replace(output)
        runs.append(usage)
    return min(runs, key=attrgetter("seconds"), default=None)


def cells(usage):
    if usage is None:
        return ["out of time", ""]
    return [f"{usage.seconds:.2f} ({usage.cpu_seconds:.2f})", f"{usage.megabytes:.0f}"]


def check_agreement(path):
    scores = json.loads(path.with_suffix(".ours").read_text(encoding="utf-8"))["scores"]
    ours = max(entry["score"]["approx"] for entry in scores)
    theirs = float(path.with_suffix(".theirs").read_text())
    if not math.isclose(ours, theirs, abs_tol=1e-9):
        sys.exit(f"{path.name}: our best score is {ours}, the baseline's {theirs}")


def run(case, path, options, deadline):
    """The cells after the title, and whether both programs finished."""
    command = [*METRICGOV, "decide", path, "--json", *(["--space", case.space] * bool(case.space))]
    repeats = options.repeats or (1 if options.ten_times else 3)
    ours = fastest(command, path.with_suffix(".ours"), repeats, deadline)
    if options.ten_times and case.suffix == ".csv":
        return [*cells(ours), "not run", "", ""], False
    baseline = [*BASELINE, case.write.__name__, path]
    theirs = fastest(baseline, path.with_suffix(".theirs"), repeats, deadline)
    if ours is None or theirs is None:
        return [*cells(ours), *cells(theirs), ""], False
    ratio = ours.seconds / theirs.seconds
    row = [
        *cells(ours),
        *cells(theirs),
        f"{ratio:.2f} ({ours.cpu_seconds / theirs.cpu_seconds:.2f})",
    ]
    met = (
        ratio <= case.most_ratio
        and ours.seconds < case.most_seconds
        and ours.megabytes < case.most_megabytes
    )
    return row if options.ten_times else [
        *row,
        f"{case.target}: {'met' if met else 'MISSED'}",
    ], True


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ten-times", action="store_true", help="ten times as many ballots")
    parser.add_argument("--repeats", type=int, help="report the fastest of so many runs")
    parser.add_argument("--ballots", type=Path, default=BALLOTS, help=f"the folder with {CITY}")
    options = parser.parse_args()
    compile_sources()
    deadline = time.monotonic() + TOTAL_SECONDS
    header = ["Input", "Seconds (CPU)", "MB", "Baseline seconds (CPU)", "MB", "Ratio (CPU)"]
    header += [] if options.ten_times else ["Target"]
    rows, compared = [], []
    with tempfile.TemporaryDirectory() as folder:
        for case in CASES:
            count = case.count * (10 if options.ten_times else 1)
            row = ["ballot file not found"]
            if case.write is not pabulib or (options.ballots / CITY).exists():
                path = Path(folder, case.write.__name__ + case.suffix)
                # A child's peak memory starts at its parent's, so this process must stay small.
                with ProcessPoolExecutor(1) as pool:
                    pool.submit(write_input, case, count, path, options.ballots).result()
                row, finished = run(case, path, options, deadline)
                compared += [path] * finished
            rows.append([case.title.format(count), *row, *[""] * len(header)][: len(header)])
        for path in compared:
            check_agreement(path)
    print_table(header, rows)
    print("\nWherever both ran, their best scores agree to 1e-9.")
    if options.ten_times:
        print("The baseline was not run where ten times the ballots is a hundred times its work.")
        print("Częstochowa's ballots are each cast ten times, so it has no new distinct ones.")


if __name__ == "__main__":
    main()
