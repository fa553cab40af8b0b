"""Put one case to the implementation and mark the answer."""

from dataclasses import dataclass

from .handshake import Handshake, repeats_clauses
from .judge import Difference, difference
from .subject import Breakdown, Subject
from .suite.case import Case
from .wire import Message


@dataclass(frozen=True)
class Attempt:
    """`got` is None after a breakdown. With neither `skipped` nor `wrong`, the case passed."""

    case: Case
    got: Message | None = None
    wrong: Difference | None = None
    skipped: str | None = None
    stderr: str = ""

    @property
    def symptom(self) -> tuple[str, ...]:
        """What failures with one cause are likely to share."""
        if self.wrong is None:
            return ()
        if self.got is None or not self.case.valid:
            return (self.wrong.aspect,)
        return self.case.request["op"], self.wrong.aspect


@dataclass(frozen=True)
class Examiner:
    subject: Subject
    handshake: Handshake
    tolerance: float

    def attempt(self, case: Case) -> Attempt:
        if reason := self.handshake.bars(case):
            return Attempt(case, skipped=reason)
        try:
            got = self.subject.ask(case.request, lambda: case.expected)
        except Breakdown as breakdown:
            wrong = Difference(breakdown.kind, breakdown.detail)
            return Attempt(case, wrong=wrong, stderr=breakdown.stderr)
        if got.get("unsupported") is not None:
            return Attempt(case, got, skipped="it answered `unsupported`")
        if got.get("error") is not None and case.valid and repeats_clauses(case.request):
            return Attempt(case, got, skipped="it has its own limit on repeated clauses")
        return Attempt(case, got, self.compare(case.request, case.expected, got))

    def compare(self, request: Message, expected: Message, got: Message) -> Difference | None:
        point_order = self.handshake.point_order
        return difference(request, expected, got, point_order=point_order, tolerance=self.tolerance)
