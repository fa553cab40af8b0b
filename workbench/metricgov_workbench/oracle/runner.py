"""A conformance run: greet the implementation, put every case to it, and explain the failures."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from math import isfinite

from metricgov import InvalidInput
from metricgov.errors import shown

from .diagnosis import Group, diagnose
from .examiner import Attempt, Examiner
from .handshake import HELLO, read_handshake
from .process import Process
from .report import Failure, Report, rerun_command
from .requests import without
from .subject import Breakdown, Function, Subject
from .suite import GENERATED_CASES, all_cases
from .suite.case import Case
from .values import DEFAULT_TOLERANCE
from .wire import Implementation, Message, decode, encode

DEFAULT_TIMEOUT = 10.0
BREAKDOWN_ALLOWANCE = 12
"""An op is given up after so many breakdowns. A hang counts as four."""

_LONGEST_RERUN = 10  # requests; a longer history is reproduced by repeating the whole run

Progress = Callable[[str], None]
Rerun = Callable[[list[Message] | None], str]


def conform(
    implementation: Implementation,
    *,
    seed: int = 0,
    generated: int = GENERATED_CASES,
    tolerance: float = DEFAULT_TOLERANCE,
    requests: Sequence[Mapping[str, object] | str] = (),
) -> Report:
    """Test a function from a request to its answer. With `requests`, send only those."""

    def rerun(failing: list[Message] | None) -> str:
        if failing is None:
            return f"conform(implementation, seed={seed}, generated={generated})"
        texts = [encode(request, escaped=True) for request in failing]
        return f"conform(implementation, requests={texts!r})"

    cases = _given(requests) or all_cases(seed, generated)
    return _run(Function(implementation), cases, seed, tolerance, rerun, lambda _: None)


def conform_command(
    command: Sequence[str],
    *,
    seed: int = 0,
    generated: int = GENERATED_CASES,
    tolerance: float = DEFAULT_TOLERANCE,
    requests: Sequence[Mapping[str, object] | str] = (),
    timeout: float = DEFAULT_TIMEOUT,
    progress: Progress = lambda _: None,
) -> Report:
    """Test a program that speaks the protocol. `timeout` is the wait for each answer."""
    if isinstance(command, str) or not command:
        raise InvalidInput('expected a list of words, such as ["node", "adapter.js"]', "command")
    if not (isfinite(timeout) and timeout > 0):
        raise InvalidInput(f"must be above 0, got {timeout}", "timeout")
    options = [] if tolerance == DEFAULT_TOLERANCE else ["--tolerance", str(tolerance)]
    options += [] if timeout == DEFAULT_TIMEOUT else ["--timeout", str(timeout)]

    def rerun(failing: list[Message] | None) -> str:
        whole = ["--seed", str(seed), "--generated", str(generated)] if failing is None else []
        return rerun_command(options + whole, failing or [], list(map(str, command)))

    cases = _given(requests) or all_cases(seed, generated)
    with closing(Process(command, timeout)) as process:
        return _run(process, cases, seed, tolerance, rerun, progress)


def assert_conforms(
    implementation: Implementation | Sequence[str],
    *,
    seed: int = 0,
    generated: int = GENERATED_CASES,
    tolerance: float = DEFAULT_TOLERANCE,
) -> Report:
    """For a test: fail, with the report as the message, unless the function or command conforms."""
    __tracebackhide__ = True
    if callable(implementation):
        report = conform(implementation, seed=seed, generated=generated, tolerance=tolerance)
    else:
        report = conform_command(
            implementation, seed=seed, generated=generated, tolerance=tolerance
        )
    if not report.ok:
        raise AssertionError(report.to_text())
    return report


def _given(requests: Sequence[Mapping[str, object] | str]) -> list[Case]:
    cases = []
    for number, given in enumerate(requests, 1):
        try:
            request = without(decode(given if isinstance(given, str) else encode(given)), "id")
        except ValueError as error:
            raise InvalidInput(f"is not a JSON object: {error}", f"request {number}") from None
        if request.get("op") not in ("distance", "round", "epoch", "h_rule", "amend"):
            raise InvalidInput(
                f"cannot test the op {shown(request.get('op'))}", f"request {number}"
            )
        valid = "error" not in Case("", "", "", request).expected
        cases.append(Case(f"request/{number}", "the given request", "", request, valid))
    return cases


def _run(
    subject: Subject,
    cases: Iterable[Case],
    seed: int,
    tolerance: float,
    rerun: Rerun,
    progress: Progress,
) -> Report:
    if not 0 <= tolerance < 1:
        raise InvalidInput(f"must be at least 0 and below 1, got {tolerance}", "tolerance")
    greeting = None
    try:
        greeting = subject.ask(HELLO)
        handshake = read_handshake(greeting)
    except (Breakdown, InvalidInput) as error:
        if greeting is None and isinstance(error, InvalidInput):  # the command cannot be run
            raise
        failure = Failure(
            case="hello",
            request={"id": 1, **HELLO},
            expected={"id": 1, "protocol": HELLO["protocol"]},
            got=greeting and {"id": 1, **greeting},
            diagnosis=f"The handshake failed: {error}.",
            stderr=error.stderr if isinstance(error, Breakdown) else "",
            reproduce=rerun(None),
        )
        families = {"hello": (0, 1, 0)}
        return Report(
            name="", seed=seed, tolerance=tolerance, failures=(failure,), families=families
        )

    examiner = Examiner(subject, handshake, tolerance)
    attempts = _attempt_all(examiner, cases, progress)
    groups = diagnose(examiner, attempts, progress)
    tally = Counter((_family(a.case), bool(a.wrong), bool(a.skipped)) for a in attempts)
    return Report(
        name=handshake.name,
        seed=seed,
        tolerance=tolerance,
        failures=tuple(_failure(group, rerun) for group in groups),
        families={
            name: (tally[name, False, False], tally[name, True, False], tally[name, False, True])
            for name, _, _ in tally
        },
        skips=dict(Counter(a.skipped for a in attempts if a.skipped).most_common()),
    )


def _family(case: Case) -> str:
    return case.id.partition("/")[0]


def _attempt_all(examiner: Examiner, cases: Iterable[Case], progress: Progress) -> list[Attempt]:
    attempts: list[Attempt] = []
    breakdowns: Counter[str] = Counter()
    for case in cases:
        if not attempts or _family(attempts[-1].case) != _family(case):
            progress(f"testing {_family(case)}")
        what = case.request["op"] if case.valid else "invalid"
        if breakdowns[what] >= BREAKDOWN_ALLOWANCE:
            reason = examiner.handshake.bars(case) or f"it kept breaking down on {what} requests"
            attempts.append(Attempt(case, skipped=reason))
            continue
        attempts.append(attempt := examiner.attempt(case))
        if attempt.wrong and attempt.got is None:
            breakdowns[what] += 4 if attempt.wrong.aspect == "hang" else 1
    return attempts


def _failure(group: Group, rerun: Rerun) -> Failure:
    attempt, history = group.smallest.attempt, group.smallest.history
    requests = [case.request for case in (*(history or ()), attempt.case)]
    short = history is not None and len(requests) <= _LONGEST_RERUN
    return Failure(
        case=attempt.case.id,
        request={"id": 1, **attempt.case.request},
        expected={"id": 1, **attempt.case.expected},
        got=None if attempt.got is None else {"id": 1, **attempt.got},
        diagnosis=group.diagnosis,
        fault=group.fault.name if group.fault else None,
        count=group.count,
        history=tuple(requests[:-1]) if short else (),
        stderr=attempt.stderr,
        reproduce=rerun(requests if short else None),
    )
