"""The paper's full sweep as a whole process, against its target of five minutes on two cores.

python tests/benchmarks/bench_study.py [--profiles N] [--workers N]
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from whole_process import METRICGOV, measure, print_table

TARGET_SECONDS, TARGET_PROFILES, TARGET_WORKERS = 300, 500, 2


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--profiles", type=int, default=TARGET_PROFILES, help="for each row")
    parser.add_argument("--workers", type=int, default=TARGET_WORKERS)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "output.json")
        flags = ["--profiles", options.profiles, "--workers", options.workers, "--output", folder]
        usage = measure([*METRICGOV, "study", "--json", *flags], output, 6 * TARGET_SECONDS)
        if usage is None:
            sys.exit(f"The sweep was stopped after {6 * TARGET_SECONDS} s.")
        rows = json.loads(output.read_text())["rows"]
    verdict = "met" if usage.seconds <= TARGET_SECONDS else "MISSED"
    if (options.profiles, options.workers) != (TARGET_PROFILES, TARGET_WORKERS):
        verdict = "set for other settings"
    print_table(
        ["Sweep", "Workers", "Seconds (CPU)", "MB, largest process", "Target"],
        [
            [
                f"{len(rows)} rows of {options.profiles} profiles",
                options.workers,
                f"{usage.seconds:.0f} ({usage.cpu_seconds:.0f})",
                f"{usage.megabytes:.0f}",
                f"{TARGET_SECONDS} s: {verdict}",
            ]
        ],
    )


if __name__ == "__main__":
    main()
