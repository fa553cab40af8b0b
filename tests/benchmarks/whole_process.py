"""Time and memory of a whole process, and Markdown tables, for the benchmarks. POSIX only."""

import os
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

METRICGOV = [sys.executable, "-m", "metricgov_workbench"]
ROOT = Path(__file__).resolve().parents[2]
BALLOTS = Path(os.environ.get("METRICGOV_BALLOTS", ROOT.parent / "shared" / "ballots"))


@dataclass(frozen=True)
class Usage:
    seconds: float
    cpu_seconds: float
    megabytes: float


def compile_sources():
    """An installed package has bytecode, as NumPy does here. A checkout may have none."""
    folders = [ROOT / name for name in ("reference", "proofs", "workbench")]
    subprocess.run([sys.executable, "-m", "compileall", "-q", *folders], check=True)


def measure(command, output, limit):
    """Run with standard output sent to a file. None if it was stopped after `limit` seconds."""
    with output.open("wb") as file, output.with_suffix(".errors").open("wb") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=file, stderr=errors)
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode and seconds >= limit:
        return None
    if process.returncode:
        sys.exit(f"{command} failed: {output.with_suffix('.errors').read_text()}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Usage(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e6)


def print_table(header, rows):
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
