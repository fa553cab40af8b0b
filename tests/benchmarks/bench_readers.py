"""Reading ballots exactly, against parsing the same file with the standard library alone.

python tests/benchmarks/bench_readers.py [ROWS]
"""

import csv
import io
import json
import random
import sys
import time

from metricgov_workbench.readers import ReadOptions, election_from_bytes


def budget(chance):
    cuts = [0, *sorted(chance.randrange(10**6) for _ in range(3)), 10**6]
    return [(cuts[index + 1] - cuts[index]) / 10**6 for index in range(4)]


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows([[f"item {index}" for index in range(len(rows[0]))], *rows])
    return text.getvalue()


def cases(count):
    chance = random.Random(0)
    budgets = [budget(chance) for _ in range(count)]
    space = {"kind": "simplex", "categories": list("abcd")}
    scenario = {"space": space, "status_quo": [0.25] * 4, "votes": budgets}
    yield "budgets.json", "simplex", json.dumps(scenario)
    yield "budgets.csv", "simplex", as_csv(budgets)
    yield "rankings.csv", "ranking", as_csv([chance.sample(range(1, 11), 10) for _ in budgets])
    yield "boards.csv", "committee", as_csv([chance.choices((0, 1), k=30) for _ in budgets])


def in_doubles(name, text):
    if name.endswith(".json"):
        return json.loads(text)
    return [list(map(float, row)) for row in list(csv.reader(io.StringIO(text)))[1:]]


def processor_seconds(function, *arguments):
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


def main():
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 40_000
    print(f"{count:,} ballots; processor seconds\n{'':14}  exact  doubles  ratio")
    for name, space, text in cases(count):
        options = ReadOptions(space=space)
        exact = processor_seconds(election_from_bytes, name, text.encode(), options)
        doubles = processor_seconds(in_doubles, name, text)
        print(f"{name:14} {exact:6.2f} {doubles:8.2f} {exact / doubles:6.1f}")


if __name__ == "__main__":
    main()
