"""Time `conform` against `serve`, and `serve` on small rounds beside a bare JSON echo.

Usage: python tests/benchmarks/bench_oracle.py
"""

import json
import resource
import subprocess
import sys
import time
from random import Random

METRICGOV = [sys.executable, "-m", "metricgov_workbench"]
ECHO = "import json, sys\nfor line in sys.stdin: print(json.dumps(json.loads(line)), flush=True)"
ROUNDS = 3000


def children_cpu():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def small_rounds(kind):
    """Five members, and every round different."""
    random = Random(0)

    def point():
        coordinates = [random.randint(0, 99) for _ in range(2)]
        return coordinates[0] if kind == "line" else coordinates

    space = {"kind": kind} if kind == "line" else {"kind": kind, "dimension": 2}
    for number in range(ROUNDS):
        votes = [point() for _ in range(5)]
        request = {"space": space, "status_quo": point(), "sigma": "1/2", "votes": votes}
        yield json.dumps({"id": number, "op": "round", **request}).encode() + b"\n"


def rates(command, lines):
    """Rounds in a second, each awaited before the next, and in a CPU-second with start-up."""
    cpu = children_cpu()
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=-1
    ) as child:

        def ask(line):
            child.stdin.write(line)
            child.stdin.flush()
            assert b'"error"' not in child.stdout.readline()

        ask(lines[0])
        began = time.perf_counter()
        for line in lines:
            ask(line)
        elapsed = time.perf_counter() - began
    return len(lines) / elapsed, len(lines) / (children_cpu() - cpu)


def main():
    for kind in ("line", "manhattan", "euclidean"):
        lines = list(small_rounds(kind))
        served, by_cpu = rates([*METRICGOV, "serve"], lines)
        echoed, _ = rates([sys.executable, "-c", ECHO], lines)
        print(
            f"serve, {kind}: {served:,.0f} rounds/s ({by_cpu:,.0f} per CPU-second), "
            f"{echoed / served:.1f} times as long as an echo; target 1,000"
        )
    cpu, began = children_cpu(), time.perf_counter()
    command = [*METRICGOV, "conform", "--json", "--", *METRICGOV, "serve"]
    report = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    print(
        f"conform against serve: {report['passed']:,} cases in {time.perf_counter() - began:.1f} s "
        f"({children_cpu() - cpu:.1f} CPU-seconds in both processes); target 20 s"
    )


if __name__ == "__main__":
    main()
