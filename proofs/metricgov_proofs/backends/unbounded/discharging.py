"""One obligation: a goal, the facts that its hints give, and two solvers.

z3 first picks, from many instances of the axioms, a few that contradict the negated goal. Those
few become a script, and only the two solvers' answers to that script count.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from metricgov_proofs.backends.solvers import Answer, Z3Session, out_of_time, run_cvc5, run_z3
from metricgov_proofs.backends.unbounded.ground import Fact, Ground
from metricgov_proofs.backends.unbounded.instances import Instances
from metricgov_proofs.language.terms import Op, Sort, Term, make, subterms
from metricgov_proofs.proof import Axiom
from metricgov_proofs.scope import Scope, Unsupported

# z3's older arithmetic solver is the faster one on these many small linear facts.
_SEARCH_OPTIONS = {"arith.solver": 2, "relevancy": 0}


@dataclass(frozen=True)
class Known:
    """An axiom, or a lemma already proved in the same scope, at particular values."""

    formula: Term
    reason: str
    axiom: Axiom | None = None


@dataclass(frozen=True, kw_only=True)
class Goal:
    name: str
    formula: Term
    known: tuple[Known, ...]
    suggested: tuple[Term, ...]
    without: tuple[Axiom, ...]
    scope: Scope
    limit: int


@dataclass(frozen=True)
class Discharged:
    script: str
    axioms: frozenset[Axiom]


def discharge(goal: Goal) -> Discharged:
    """Raises Unsupported unless both solvers answer unsat. A success lasts for this process."""
    try:
        hash(goal)
    except TypeError:  # A user's own space need not be hashable.
        return _discharge(goal)
    return remembered(goal)


def _discharge(goal: Goal) -> Discharged:
    # The solvers multiply reliably only in small lemmas of pure arithmetic.
    arithmetic = all(term.sort is not Sort.POINT for term in subterms(goal.formula))
    ground = Ground(line=goal.scope.is_line, multiply=arithmetic)
    instances = Instances(ground, goal.scope, goal.without)
    ground.assume(make(Op.NOT, goal.formula), "the negation of what is to be proved")
    instances.mention([goal.formula])
    instances.suggest_profiles()
    for term in goal.suggested:
        instances.suggest(term)
    for known in goal.known:
        ground.assume(known.formula, known.reason, known.axiom)
        instances.mention([known.formula])
    facts = _contradiction(goal, ground, instances)
    heading = [f"{goal.name}: unsat means that it holds for every n.", goal.scope.describe()]
    script = ground.script(facts, heading)
    for solver, run in (("z3", run_z3), ("cvc5", run_cvc5)):
        answer = run(script, limit=goal.limit)
        if answer is not Answer.UNSAT:
            raise Unsupported(f"{solver} answered {answer} to the obligation {goal.name}")
    return Discharged(script, frozenset(fact.axiom for fact in facts if fact.axiom is not None))


remembered = lru_cache(maxsize=256)(_discharge)


def _contradiction(goal: Goal, ground: Ground, instances: Instances) -> list[Fact]:
    tried = 0
    for _ in instances.stages():
        if out_of_time():
            raise Unsupported("the time ran out")
        if len(ground.facts) > tried and (core := _core(ground, ground.facts, goal.limit)):
            return _core(ground, core, goal.limit) or core
        tried = len(ground.facts)
    raise Unsupported(f"the axioms, as far as they were tried, do not settle {goal.name}")


def _core(ground: Ground, facts: Sequence[Fact], limit: int) -> list[Fact] | None:
    solver = Z3Session(limit=limit, options=_SEARCH_OPTIONS if ground.is_linear else {})
    switches = [f"f{index}" for index in range(len(facts))]
    guarded = (
        f"(declare-const {switch} Bool)(assert (=> {switch} {fact.text}))"
        for switch, fact in zip(switches, facts, strict=True)
    )
    solver.add("\n".join([*ground.sorts, *ground.declarations.values(), *guarded]))
    if solver.check(switches) is not Answer.UNSAT:
        return None
    needed = solver.core()
    return [fact for switch, fact in zip(switches, facts, strict=True) if switch in needed]
