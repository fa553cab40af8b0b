"""From a statement and its hints to obligations: lemmas first, and induction where asked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from inspect import signature

from metricgov_proofs import axioms
from metricgov_proofs.backends.solvers import (
    time_limit,
)
from metricgov_proofs.backends.unbounded.discharging import Goal, Known, discharge
from metricgov_proofs.claim import Obligation, Result, Verdict
from metricgov_proofs.language import Formula, Group, Member, Statement, implies
from metricgov_proofs.language.statements import symbolic
from metricgov_proofs.language.terms import (
    NOBODY,
    LanguageError,
    Sort,
    Term,
    substitute,
    variable,
)
from metricgov_proofs.language.values import Symbolic
from metricgov_proofs.proof import Axiom, Hint, Lemma, Proof, Use, applied
from metricgov_proofs.scope import Scope, Unsupported

DEFAULT_LIMIT = 20_000_000
"""The resource limit of each solver on each query."""

_INDUCTION = "induction over the finite set of members (the solvers check its base and its step)"
_NEWCOMER = variable("#newcomer", Sort.MEMBER)
_NO_HINTS = Proof()


@dataclass(frozen=True)
class _Step:
    obligation: Obligation
    axioms: frozenset[Axiom]
    by_induction: bool = False


class _Prover:
    """Proves statements in one scope. A lemma is available only once it is proved here."""

    def __init__(self, scope: Scope, limit: int) -> None:
        self._scope, self._limit = scope, limit
        self._proved: set[Lemma] = set()
        self.steps: list[_Step] = []

    def prove(self, statement: Statement, proof: Proof) -> None:
        goal = self._scope.restrict(statement).formula
        named = {str(parameter.label): parameter for parameter in statement.parameters}

        def hints(values: dict[str, Term]) -> Sequence[Hint]:
            wanted = signature(proof.hints).parameters
            if unknown := sorted(set(wanted) - set(values)):
                raise LanguageError(f"{statement.name} has no parameter '{unknown[0]}' for a hint")
            return proof.hints(**{name: symbolic(values[name]) for name in wanted})

        if proof.induction is None:
            self._discharge(statement.name, goal, hints(named), proof)
            return
        group = named.get(proof.induction)
        if group is None or group.sort is not Sort.GROUP:
            raise LanguageError(f"{statement.name} has no Group parameter '{proof.induction}'")
        named["newcomer"] = _NEWCOMER
        base = Formula(substitute(goal.term, {group: NOBODY}))
        base_hints = hints({**named, proof.induction: NOBODY})
        self._discharge(f"{statement.name}_base", base, base_hints, proof)
        larger = Formula(substitute(goal.term, {group: Group(group).plus(Member(_NEWCOMER)).term}))
        step = implies(goal & ~Group(group).has(Member(_NEWCOMER)), larger)
        self._discharge(f"{statement.name}_step", step, hints(named), proof)
        self.steps[-1] = replace(self.steps[-1], by_induction=True)

    def _known(self, use: Use, proof: Proof) -> Known:
        source = use.source
        if isinstance(source, Lemma):
            if source not in self._proved:
                self.prove(source.statement, source.proof)
                self._proved.add(source)
            formula = applied(self._scope.restrict(source.statement), use.arguments)
            return Known(formula, f"lemma {source.statement.name}")
        if not any(source is known for known in vars(axioms).values()):
            raise Unsupported(f"'{source.name}' is not one of the axioms")
        if not source.applies(self._scope) or source in proof.without:
            raise Unsupported(f"the axiom '{source.name}' is not available in this scope")
        return Known(source.at(*use.arguments), f"axiom: {source.name}", source)

    def _discharge(self, name: str, claim: Formula, hints: Sequence[Hint], proof: Proof) -> None:
        if not all(isinstance(hint, Use | Symbolic) for hint in hints):
            raise LanguageError(f"{name}: a hint is a value, or a lemma applied to values")
        goal = Goal(
            name=name,
            formula=claim.term,
            known=tuple(self._known(hint, proof) for hint in hints if isinstance(hint, Use)),
            suggested=tuple(hint.term for hint in hints if isinstance(hint, Symbolic)),
            without=proof.without,
            scope=self._scope,
            limit=self._limit,
        )
        done = discharge(goal)
        obligation = Obligation(f"{len(self.steps) + 1:02}-{name.replace('_', '-')}", done.script)
        self.steps.append(_Step(obligation, done.axioms))


def prove(
    statement: Statement,
    scope: Scope,
    proof: Proof = _NO_HINTS,
    *,
    limit: int = DEFAULT_LIMIT,
    seconds: float | None = None,
) -> Result:
    """`proved` for every number of members, or `unknown`, which says nothing either way."""
    prover = _Prover(scope, limit)
    try:
        with time_limit(seconds):
            prover.prove(statement, proof)
    except Unsupported as reason:
        return Result(Verdict.UNKNOWN, scope.describe(), (f"No proof for every n: {reason}.",))
    obligations = tuple(step.obligation for step in prover.steps)
    used = {axiom for step in prover.steps for axiom in step.axioms}
    unchecked = sorted({axiom.rests_on for axiom in used if axiom.rests_on})
    unchecked += [_INDUCTION] * any(step.by_induction for step in prover.steps)
    evidence = [
        f"z3 and cvc5 both answer unsat to: {', '.join(each.name for each in obligations)}.",
        f"Axioms used: {', '.join(sorted({axiom.name for axiom in used})) or 'none'}.",
        *([f"Not checked by a solver for every n: {'; '.join(unchecked)}."] if unchecked else []),
    ]
    return Result(
        Verdict.PROVED, f"every n; {scope.describe()}", tuple(evidence), None, obligations
    )
