"""Time the full audit with one worker and with two, and name its slowest claims."""

import time
from itertools import pairwise

from metricgov_proofs.audit import run_audit


def main():
    marks = [("", time.perf_counter())]
    run_audit(workers=1, progress=lambda done: marks.append((done.claim.id, time.perf_counter())))
    alone = marks[-1][1] - marks[0][1]

    start = time.perf_counter()
    findings = run_audit(workers=2)
    paired = time.perf_counter() - start

    print(f"{len(findings)} claims, {sum(each.as_expected for each in findings)} as expected")
    print(f"one worker {alone:.1f} s, two workers {paired:.1f} s, ratio {alone / paired:.2f}")
    costs = [(end - begin, name) for (_, begin), (name, end) in pairwise(marks)]
    for seconds, name in sorted(costs, reverse=True)[:5]:
        print(f"{seconds:6.1f} s  {name}")


if __name__ == "__main__":
    main()
