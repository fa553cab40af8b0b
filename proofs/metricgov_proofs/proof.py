"""Hints for an unbounded proof. A wrong hint can lose a proof but cannot make one.

A hint never supplies a formula. It names an axiom or a lemma and the values to use it at, and the
back end builds the formula itself, after proving the lemma in the scope at hand.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum

from metricgov_proofs.language import Formula, Implication, Statement, statement
from metricgov_proofs.language.statements import symbolic
from metricgov_proofs.language.terms import LanguageError, Op, Term, bind
from metricgov_proofs.language.values import Symbolic
from metricgov_proofs.scope import Scope


class Wildcard(Enum):
    EACH = "each"


EACH = Wildcard.EACH
"""In place of an argument: use the lemma at each value of that sort that the proof mentions."""


@dataclass(frozen=True, eq=False)
class Use:
    source: "Axiom | Lemma"
    arguments: tuple[object, ...]


Hint = Use | Symbolic
"""A use of an axiom or lemma, or a value worth trying in quantifiers."""


@dataclass(frozen=True, kw_only=True)
class Proof:
    """`hints` takes any of the statement's parameters, by name.

    `induction` names a Group parameter. The statement is proved for nobody, and then for the group
    plus a member, whom `hints` may take as `newcomer`. `without` withholds axioms.
    """

    hints: Callable[..., Sequence[Hint]] = lambda: ()
    induction: str | None = None
    without: tuple["Axiom", ...] = ()


@dataclass(frozen=True, eq=False)
class Lemma:
    """A statement with its proof. It has no scope: it is proved afresh wherever it is used."""

    statement: Statement
    proof: Proof = field(default_factory=Proof)

    def __call__(self, *arguments: Symbolic | int | Wildcard) -> Use:
        return Use(self, arguments)


@dataclass(frozen=True, eq=False)
class Axiom:
    """`statement` is None for a schema. `rests_on` names the fact that no solver checks."""

    function: Callable[..., Formula | Implication]
    statement: Statement | None
    applies: Callable[[Scope], bool]
    rests_on: str | None

    @property
    def name(self) -> str:
        return self.function.__name__.replace("_", " ")

    def __call__(self, *arguments: object) -> Use:
        return Use(self, arguments)

    def at(self, *arguments: object) -> Term:
        if self.statement is None:
            return Formula.term_of(self.function(*arguments))
        return applied(self.statement, arguments)


def axiom(
    *,
    applies: Callable[[Scope], bool] = lambda _: True,
    rests_on: str | None = None,
    schema: bool = False,
) -> Callable[[Callable[..., Formula | Implication]], Axiom]:
    return lambda body: Axiom(body, None if schema else statement(body), applies, rests_on)


def lemma(
    hints: Callable[..., Sequence[Hint]] = lambda: (),
    *,
    induction: str | None = None,
    without: tuple[Axiom, ...] = (),
) -> Callable[[Callable[..., Formula | Implication]], Lemma]:
    """Like `statement`, with a proof attached."""
    proof = Proof(hints=hints, induction=induction, without=without)
    return lambda function: Lemma(statement(function), proof)


def applied(claim: Statement, arguments: Sequence[object]) -> Term:
    """The statement at these values, quantified over each wildcard."""
    if len(arguments) != len(claim.parameters):
        raise LanguageError(f"{claim.name} takes {len(claim.parameters)} arguments")
    index = next((index for index, each in enumerate(arguments) if each is EACH), None)
    if index is None:
        return claim(*arguments).term

    def body(value: Term) -> Term:
        return applied(claim, [*arguments[:index], symbolic(value), *arguments[index + 1 :]])

    return bind(Op.EVERY, claim.parameters[index].sort, body)
