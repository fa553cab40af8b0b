"""Claims that a theorem's hypotheses are needed: drop one, and let z3 find a violation."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from metricgov_proofs.claim import Claim, Verdict
from metricgov_proofs.language import Formula, Statement
from metricgov_proofs.methods import Example, Theorem, Theorems
from metricgov_proofs.scope import Scope, Ties


def with_hypotheses(
    claim: Claim,
    *,
    premises: Sequence[str | None] | None = None,
    scopes: Mapping[str, Scope] | None = None,
    part: int = 0,
) -> tuple[Claim, ...]:
    """The claim, then one for each hypothesis, with the id `CLAIM-needs-HYPOTHESIS`.

    `premises` names each premise in order, with None for one that only defines the property.
    `scopes` gives, for each hypothesis in the theorem's scope, a scope that lacks it.
    """
    method = claim.method.parts[part] if isinstance(claim.method, Theorems) else claim.method
    if not isinstance(method, Theorem):
        raise TypeError(f"{claim.id} is not a theorem")
    statement = method.statement
    weakened: dict[str, tuple[Statement, Scope]] = {}
    if premises is not None:
        for name, premise in zip(premises, statement.premises, strict=True):
            if name is not None:
                weakened[name] = statement.dropping(Formula(premise)), _particular(method.scope)
    weakened |= {name: (statement, scope) for name, scope in (scopes or {}).items()}
    return claim, *(
        Claim(
            id=f"{claim.id}-needs-{name.replace(' ', '-')}",
            source=claim.source,
            statement=f"{claim.id} fails without the hypothesis '{name}'.",
            expected=Verdict.CONFIRMED,
            method=Example(replace(weaker, text=f"{weaker.text} (Without: {name}.)"), scope),
        )
        for name, (weaker, scope) in weakened.items()
    )


def _particular(scope: Scope) -> Scope:
    """A witness is more telling in a true metric, under the default aggregator and tie-break."""
    space = scope.space if scope.is_metric else Scope().space
    return replace(scope.cases[0], space=space, ties=Ties.POINT_ORDER)
