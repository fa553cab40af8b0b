"""A statement together with what helps to prove it or to tell its counterexamples."""

from dataclasses import dataclass

from ..language import Statement
from ..proof import Proof
from ..scope import Scope
from .telling import Moral


@dataclass(frozen=True)
class KnownProof:
    """Hints worth trying inside `scope`. The solvers run afresh in the scope that is asked."""

    scope: Scope
    proof: Proof


@dataclass(frozen=True, kw_only=True)
class Conjecture:
    name: str
    statement: Statement
    text: str
    ties: str = ""
    """What the definition does about ties."""
    moral: Moral | None = None
    proofs: tuple[KnownProof, ...] = ()
