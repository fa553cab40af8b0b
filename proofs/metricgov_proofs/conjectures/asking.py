"""`check`: from a name, a statement or a file, and a scope as people write it, to a report."""

import re
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from difflib import get_close_matches
from fractions import Fraction
from math import isfinite
from os import PathLike
from pathlib import Path

from metricgov import Aggregator, Finite, InvalidInput, SomeSpace, mean, median
from metricgov.codec import read_aggregator
from metricgov.errors import shown, within
from metricgov.numerals import integer, threshold

from ..claim import Verdict
from ..language import Formula, Implication, LanguageError, Statement, statement
from ..language.terms import subterms
from ..scope import ANY_METRIC, Family, Quorums, Scope, Ties
from .built_in import AXIOMS
from .checking import Check
from .conjecture import Conjecture
from .files import UserFile, run_file
from .misreports import ENGINE_SPACES
from .own_space import OwnSpace, as_table, check_metric_axioms, own_aggregator
from .report import Report
from .search import Effort, Search
from .spaces import named_space, space_text

MOST_MEMBERS = 30
_MOST_TABULATED = 32

REGIMES = {
    "half": Quorums.EXACTLY_HALF,
    "majority": Quorums.SIMPLE_MAJORITY,
    "supermajority": Quorums.SUPERMAJORITY,
    "unanimity": Quorums.UNANIMITY,
}
_QUORUMS = {"any": Quorums.ANY, "strict": Quorums.STRICT, **REGIMES}
_TIES = (Ties.POINT_ORDER, Ties.MEMBER_ORDER, Ties.MIDDLE_POINT)
_SHORT_NAMES = {"pareto": "pareto-efficiency", "condorcet": "condorcet-consistency"}

Subject = str | PathLike[str] | Statement | Callable[..., Formula | Implication]


def check(
    conjecture: Subject,
    *,
    space: object = None,
    points: object = None,
    aggregator: str | Aggregator | None = None,
    sigma: Fraction | str | None = None,
    quorum: str = "any",
    ties: str = "point-order",
    members: int | str | Iterable[int] | None = None,
    seconds: float | None = 60,
    seed: int = 0,
    prove: bool = True,
    executor: Executor | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> Report:
    """Prove or refute a built-in axiom, a statement, or the conjecture in a file, which is run.

    The scope defaults to any metric, the median and every σ, or to the file's own `space`,
    `aggregator` and `sigma`. A space of your own needs `points` to try. Ctrl-C raises
    `Interrupted`, which carries what had been established.

    >>> print(check("strategy-proofness", space="line", members=2).verdict)
    refuted
    """
    if seconds is not None and not (isfinite(seconds) and seconds > 0):
        raise InvalidInput("must be a number above 0", "seconds")
    counts = None if members is None else within("members", _read_members, members)
    base = Scope(quorums=_read_quorums(quorum), ties=_read_ties(ties))
    subject, file = _read_subject(conjecture)
    if file is not None:
        _refuse_unread_settings(file)
    if sigma is None and file is not None and "sigma" in file.names:
        base = replace(
            base, sigma=within(f"{file.filename}: sigma", threshold, file.names["sigma"])
        )
    elif sigma not in (None, "any"):
        base = replace(base, sigma=within("sigma", threshold, sigma))
    if base.sigma is not None:
        _refuse_rounded(base.sigma, "sigma")
    chosen = _read_space(space, points, file, seed)
    scope = replace(base, space=chosen, aggregator=_read_aggregator(aggregator, file))
    if subject is None:
        if not isinstance(chosen, OwnSpace):
            cause = "has nothing to check: define a function under @statement, or a `space`"
            raise InvalidInput(f"{cause} of your own with `points`", str(conjecture))
        return check_metric_axioms(chosen, seconds=seconds)
    _refuse_false_constants(subject.statement)
    space_name = None
    if isinstance(chosen, OwnSpace):
        scope, space_name = _in_own_space(scope, chosen, seconds), space_text(chosen)
    # Nothing vouches for a user's code on the inputs that it was not run on.
    prove = prove and not isinstance(scope.space, OwnSpace) and scope.aggregator in (median, mean)
    search = Search(Effort(seconds=seconds, seed=seed), executor)
    return Check(subject, scope, search, counts, prove, progress, space_name).run()


def _in_own_space(scope: Scope, space: OwnSpace, seconds: float | None) -> Scope:
    """A short list of points becomes a table, which z3 can search. Anything else is sampled."""
    metric = check_metric_axioms(space, seconds=seconds and seconds / 4)
    if metric.verdict is Verdict.REFUTED:
        raise InvalidInput(metric.story[0], "space")
    small = not space.drawn and len(space.points) <= _MOST_TABULATED
    table = as_table(space, space.points) if small else None
    return replace(scope, space=table) if table else replace(scope, points=space.points)


def check_space(
    space: object, points: object, *, seconds: float | None = 60, seed: int = 0
) -> Report:
    """Test the metric axioms on a list or Hypothesis strategy of points of your own space."""
    return check_metric_axioms(OwnSpace(space, points, seed=seed), seconds=seconds)


def axiom_named(name: str) -> Conjecture:
    key = re.sub(r"[\s_]+", "-", name.strip().lower())
    key = _SHORT_NAMES.get(key, key)
    if key not in AXIOMS:
        near = get_close_matches(key, AXIOMS, 1)
        hint = f"did you mean {near[0]}?" if near else f"they are {', '.join(AXIOMS)}"
        raise InvalidInput(f"{shown(name)} is not a built-in axiom; {hint}")
    return AXIOMS[key]


def _read_subject(subject: Subject) -> tuple[Conjecture | None, UserFile | None]:
    file, found = None, None
    if isinstance(subject, Statement):
        found = subject
    elif isinstance(subject, str | PathLike):
        text = str(Path(subject))
        if isinstance(subject, str) and (
            subject in AXIOMS or not (re.search(r"[./\\]", subject) or Path(text).is_file())
        ):
            return axiom_named(subject), None
        named = re.fullmatch(r"(.+\.py):(\w+)", text)
        file = run_file(Path(named[1] if named else text))
        found = file.statement(named[2] if named else None)
    elif callable(subject):
        found = statement(subject)
    else:
        raise InvalidInput(f"expected a name, a file or a statement, got {shown(subject)}")
    if found is None:
        return None, file
    same = (axiom for axiom in AXIOMS.values() if _meaning(axiom.statement) == _meaning(found))
    return next(same, Conjecture(name=found.name, statement=found, text=found.text)), file


def _meaning(claim: Statement) -> tuple[object, ...]:
    return claim.name, claim.parameters, claim.premises, claim.conclusion


def _refuse_unread_settings(file: UserFile) -> None:
    """A verdict must never seem to cover a scope that the file asked for and did not get."""
    for name in ("ties", "members", "quorum"):
        if isinstance(file.names.get(name), str | int | range | list | tuple):
            cause = f"a file cannot set `{name}`: remove or rename it, and pass --{name}"
            raise InvalidInput(cause, file.filename)


def _refuse_false_constants(claim: Statement) -> None:
    if any(parameter.label == "sigma" for parameter in claim.parameters):
        raise LanguageError(
            f"{claim.name}: a parameter 'sigma' is any number, not the rule's σ: "
            "speak of `quorum`, or pass --sigma"
        )
    for term in subterms(claim.formula.term):
        if isinstance(term.label, Fraction):
            _refuse_rounded(term.label, claim.name)


def _refuse_rounded(number: Fraction, where: str) -> None:
    if number.denominator.bit_count() == 1 and number.denominator > 2**40 < abs(number.numerator):
        raise LanguageError(
            f"{where}: {number} is a float's rounding: "
            "write Fraction(1, 3) or Fraction('0.1'), never Fraction(1 / 3) or Fraction(0.1)"
        )


def _read_members(value: object) -> Sequence[int]:
    def count(number: object) -> int:
        if (read := integer(number, least=1)) > MOST_MEMBERS:
            raise InvalidInput(f"must be at most {MOST_MEMBERS}")
        return read

    if isinstance(value, str) and ".." in value:
        low, _, high = value.partition("..")
        counts = list(range(count(low), count(high) + 1))
    elif isinstance(value, Iterable) and not isinstance(value, str):
        counts = sorted(set(map(count, value)))
    else:
        counts = [count(value)]
    if not counts:
        raise InvalidInput(f"{shown(value)} is empty; write N or A..B with A at most B")
    return counts


def _read_quorums(name: str) -> Quorums:
    if name not in _QUORUMS:
        raise InvalidInput(f"expected one of {', '.join(_QUORUMS)}, got {shown(name)}", "quorum")
    return _QUORUMS[name]


def _read_ties(name: str) -> Ties:
    if name not in _TIES:
        raise InvalidInput(f"expected one of {', '.join(_TIES)}, got {shown(name)}", "ties")
    return Ties(name)


def _file_named(value: object) -> UserFile | None:
    is_file = isinstance(value, PathLike) or (isinstance(value, str) and value.endswith(".py"))
    return run_file(Path(str(value))) if is_file else None


def _read_space(
    space: object, points: object, file: UserFile | None, seed: int
) -> Family | SomeSpace:
    if (named := _file_named(space)) is not None:
        file, space = named, named.required("space", "space = YourSpace()")
    elif space is None and file is not None:
        space = file.names.get("space")
    else:
        file = None
    if space is None:
        return ANY_METRIC
    if isinstance(space, Family | OwnSpace):
        return space
    if isinstance(space, str):
        return named_space(space)
    if isinstance(space, Finite) and not space.points:
        raise InvalidInput("has no points", "space")
    if isinstance(space, ENGINE_SPACES) and type(space) in ENGINE_SPACES:
        if points is not None or (file is not None and "points" in file.names):
            cause = "a built-in space is searched whole: remove `points`, or use a Finite space"
            raise InvalidInput(cause, "points")
        return space
    if file is None:
        return OwnSpace(space, points, seed=seed)
    points = file.required("points", "a list of the points to try")
    return OwnSpace(space, points, seed=seed, blamed=file.blamed)


def _read_aggregator(aggregator: object, file: UserFile | None) -> Aggregator:
    if (named := _file_named(aggregator)) is not None:
        file, aggregator = named, named.required("aggregator", "def aggregator(utilities, quorum)")
    elif aggregator is None and file is not None:
        aggregator = file.names.get("aggregator")
    if aggregator is None or aggregator is median:
        return median
    if aggregator is mean:
        return mean
    if isinstance(aggregator, str):
        return within("aggregator", read_aggregator, aggregator.strip().lower())
    return own_aggregator(aggregator, blamed=file.blamed) if file else own_aggregator(aggregator)
