"""Outside mediators: functions, and real subprocesses that behave and misbehave."""

import fcntl
import shlex
import subprocess
import sys
import time
from fractions import Fraction

import numpy as np
import pytest
from electorates import electorate

from metricgov import Discrete, Euclidean, InvalidInput, Simplex
from metricgov_workbench.sources import Mediator, Situation, judge, simulate_epoch

VOTERS = electorate(Euclidean(2), [0, 0], [[4, 0], [0, 4], [-3, -3]])
SITUATION = Situation(VOTERS)

# The lock is held for as long as the mediator or its child lives.
LINGERING = """
import fcntl, os, sys, time
held = open(sys.argv[1], "w")
fcntl.flock(held, fcntl.LOCK_EX)
held.write("started"); held.flush()
if os.fork() == 0 or sys.argv[2] == "hang":
    time.sleep(120)
print("[2, 2]")
"""


def python(code, *arguments, seconds=60):
    command = [sys.executable, "-S", "-c", code, *map(str, arguments)]
    return Mediator.of_command(command, seconds=seconds)


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def is_free(lock):
    with lock.open("a") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
    return True


@pytest.mark.parametrize(
    "answer",
    [[0.1, 2], np.array([0.1, 2]), {"point": ["1/10", "2"]}, {"points": [["10%", 2], [0.1, 2]]}],
)
def test_an_answer_becomes_an_exact_point(answer):
    assert Mediator(lambda _: answer)(SITUATION).points == ((Fraction(1, 10), 2),)


@pytest.mark.parametrize("answer", [[1], "a compromise", [float("nan"), 0], None, [True, 1]])
def test_what_is_not_a_point_is_reported(answer):
    suggestion = Mediator(lambda _: answer)(SITUATION)
    assert not suggestion.points
    assert "not a point of the space" in suggestion.note


def test_null_is_the_vacant_office():
    situation = Situation(electorate(Discrete(("a",)), "a", [None]))
    assert Mediator(lambda _: None)(situation).points == (None,)


def test_the_papers_rounded_median_is_rescaled_and_admissible():
    tenths = [(5, 3, 2), (5, 2, 3), (3, 5, 2), (2, 4, 4), (2, 6, 2)]
    votes = [[Fraction(x, 10) for x in vote] for vote in tenths]
    situation = Situation(electorate(Simplex(tuple("MIB")), ["1/3"] * 3, votes))
    suggestion = Mediator(lambda _: [0.34, 0.40, 0.27])(situation)
    assert suggestion.points == (tuple(Fraction(x, 101) for x in (34, 40, 27)),)
    assert "101/100" in suggestion.note
    ruling = judge(situation, suggestion.points[0])
    assert ruling.admissible
    assert float(ruling.assessment.score) == pytest.approx(0.0149, abs=5e-5)


def test_a_command_reads_each_round_of_an_epoch():
    code = (
        "import json, sys; asked = json.load(sys.stdin); print('thinking', file=sys.stderr)\n"
        "print([min(len(asked['admitted']) + 1, 2)] * asked['space']['dimension'])"
    )
    simulation = simulate_epoch(VOTERS, [python(code)])
    winners = [played.winner and played.winner.proposal for played in simulation.rounds]
    assert winners == [None, (1, 1), (2, 2), (2, 2)]


def test_a_fenced_answer_is_read():
    assert python("print('```json\\n[1, 1]\\n```')")(SITUATION).points == ((1, 1),)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import sys; sys.exit('no idea')", "exited with status 1: no idea"),
        ("pass", "printed nothing"),
        ("print('Sure!')", "its answer"),
        ("print('{}')", '"point" or "points"'),
        ("while True: print('x' * 9999)", "printed more than"),
    ],
)
def test_a_failing_command(code, cause):
    with pytest.raises(InvalidInput, match=cause):
        python(code)(SITUATION)


def test_a_missing_command_and_bad_limits():
    with pytest.raises(InvalidInput, match="cannot be run"):
        Mediator.of_command(["./no-such-mediator"])(SITUATION)
    for command, seconds in ([], 1), ("cat", 1), (["cat"], 0), (["cat"], float("nan")):
        with pytest.raises(InvalidInput):
            Mediator.of_command(command, seconds=seconds)


def test_no_shell_reads_the_arguments():
    code = "import sys; print([len(sys.argv[1]), 0])"
    assert python(code, "$HOME; *")(SITUATION).points == ((8, 0),)


def test_nothing_outlives_an_answer_or_the_time_limit(tmp_path):
    lock = tmp_path / "lock"
    assert python(LINGERING, lock, "answer")(SITUATION).points == ((2, 2),)
    assert eventually(lambda: is_free(lock))
    with pytest.raises(InvalidInput, match="did not finish within 1 s"):
        python(LINGERING, lock, "hang", seconds=1)(SITUATION)
    assert eventually(lambda: is_free(lock))


def test_nothing_outlives_a_terminated_propose(tmp_path, root):
    lock = tmp_path / "lock"
    mediator = shlex.join([sys.executable, "-S", "-c", LINGERING, str(lock), "hang"])
    arguments = ["propose", root / "examples" / "plane.json", "--mediator", mediator]
    with subprocess.Popen([sys.executable, "-m", "metricgov_workbench", *arguments]) as process:
        started = eventually(lambda: lock.exists() and lock.read_text() == "started")
        process.terminate()
    assert started
    assert eventually(lambda: is_free(lock))
