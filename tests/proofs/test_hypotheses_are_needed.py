"""No theorem of the audit has a premise that it could do without."""

import pytest

from metricgov_proofs.backends import bounded
from metricgov_proofs.claims import CATALOGUE
from metricgov_proofs.claims.framework import symmetry_gives_anonymity
from metricgov_proofs.language import Formula
from metricgov_proofs.methods import Theorem

# The solver knows only symmetric aggregators; anonymity-needs-symmetric-aggregator shows this one.
SYMMETRY = symmetry_gives_anonymity.statement.premises[1]

PREMISES = [
    pytest.param(part, premise, id=f"{claim.id}-{part.statement.name}-{number}")
    for claim in CATALOGUE
    for part in getattr(claim.method, "parts", [claim.method])
    if isinstance(part, Theorem)
    for number, premise in enumerate(part.statement.premises)
    if premise is not SYMMETRY
]


@pytest.mark.slow
@pytest.mark.parametrize(("theorem", "premise"), PREMISES)
def test_the_theorem_fails_without_the_premise(theorem, premise):
    weaker = theorem.statement.dropping(Formula(premise))
    assert bounded.search(weaker, theorem.scope, shrink=False).witness is not None
