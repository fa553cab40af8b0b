"""What `check` returns."""

from dataclasses import dataclass

from ..claim import Result, Verdict, Witness


@dataclass(frozen=True, kw_only=True, repr=False)
class Report:
    """A verdict with its scope. It is true, as for `assert`, only if proved or checked."""

    name: str
    statement: str
    verdict: Verdict
    scope: str
    evidence: tuple[str, ...]
    searched: tuple[int, ...] = ()
    """The numbers of members that were searched completely and have no counterexample."""
    vacuous: bool = False
    """Nothing in `scope` meets the premises. The verdict is then `unknown`."""
    witness: Witness | None = None
    story: tuple[str, ...] = ()
    """The counterexample in lines of text: its setting, what went wrong, then tables."""
    distances: str = ""
    every_tie_break: bool | None = None
    """Whether the counterexample holds however ties are broken, where that is known."""

    def __bool__(self) -> bool:
        return self.verdict in (Verdict.PROVED, Verdict.CHECKED)

    def lines(self) -> tuple[str, ...]:
        return (
            f"{self.name}: {'vacuous' if self.vacuous else self.verdict}",
            *([self.statement] if self.statement else []),
            f"Scope: {self.scope}",
            *(("", *self.story) if self.story else ()),
            "",
            *self.evidence,
        )

    def __repr__(self) -> str:
        return "\n".join(self.lines())

    def to_json(self) -> dict[str, object]:
        return {
            "name": self.name,
            "statement": self.statement,
            "verdict": self.verdict.value,
            "vacuous": self.vacuous,
            "scope": self.scope,
            "searched": list(self.searched),
            "evidence": list(self.evidence),
            "story": list(self.story),
            "every_tie_break": self.every_tie_break,
            "witness": self.witness,
        }

    def to_result(self) -> Result:
        told = (*self.story[:2], *self.evidence)
        return Result(self.verdict, self.scope, told, self.witness)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a check. `report` holds what had been established."""

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.report = report
