"""The rules that a statement is about: which spaces, aggregators, thresholds and tie-breaks."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from itertools import combinations, permutations
from math import ceil

from metricgov import (
    Aggregator,
    Bylaws,
    Committee,
    Discrete,
    Euclidean,
    Finite,
    InvalidInput,
    Line,
    Manhattan,
    Ranking,
    Simplex,
    SomeSpace,
    mean,
    median,
)
from metricgov.errors import within
from metricgov.numerals import threshold
from metricgov_proofs.language import Formula, Statement, always, member_count, quorum

_MOST_LISTED_ITEMS = 6


class Unsupported(Exception):
    """A back end cannot soundly handle this statement or scope."""


class Family(StrEnum):
    """Classes of spaces. Each holds every subspace of its spaces, under every point order."""

    ANY_METRIC = "any metric"
    ANY_DISTANCE = "any symmetric distance, with or without the triangle inequality"
    ANY_DISCRETE = "any discrete space"


ANY_METRIC = Family.ANY_METRIC
ANY_DISTANCE = Family.ANY_DISTANCE
ANY_DISCRETE = Family.ANY_DISCRETE


class Ties(StrEnum):
    """Three tie-breaks, then two classes of them."""

    POINT_ORDER = "point-order"
    MEMBER_ORDER = "member-order"
    MIDDLE_POINT = "middle-point"
    ANY_ON_POINTS = "any-on-points"
    ANY = "any"

    @property
    def cases(self) -> tuple["Ties", ...]:
        """Particular tie-breaks that belong to this one."""
        on_points = (Ties.POINT_ORDER, Ties.MIDDLE_POINT)
        classes = {Ties.ANY_ON_POINTS: on_points, Ties.ANY: (*on_points, Ties.MEMBER_ORDER)}
        return classes.get(self, (self,))

    def pick(self, winners: Sequence[Hashable], votes: Sequence[Hashable]) -> Hashable:
        if self is Ties.MEMBER_ORDER:
            return next((vote for vote in votes if vote in winners), winners[0])
        return winners[len(winners) // 2 if self is Ties.MIDDLE_POINT else 0]

    def describe(self) -> str:
        return {
            Ties.POINT_ORDER: "ties by point order",
            Ties.MEMBER_ORDER: "ties to the lowest-numbered member",
            Ties.MIDDLE_POINT: "ties to the middle co-winner",
            Ties.ANY_ON_POINTS: "any tie-break that looks only at the points",
            Ties.ANY: "any tie-break",
        }[self]


class Quorums(StrEnum):
    """A condition on the quorum k of the whole electorate of n."""

    ANY = "any quorum"
    EXACTLY_HALF = "2k = n"
    STRICT = "2k > n"
    SIMPLE_MAJORITY = "the least k with 2k > n"
    SUPERMAJORITY = "k above a simple majority and below n"
    UNANIMITY = "k = n"

    @property
    def condition(self) -> Formula:
        excess = 2 * quorum - member_count
        return {
            Quorums.ANY: always,
            Quorums.EXACTLY_HALF: excess == 0,
            Quorums.STRICT: excess > 0,
            Quorums.SIMPLE_MAJORITY: (excess > 0) & (excess <= 2),
            Quorums.SUPERMAJORITY: (excess > 2) & (quorum < member_count),
            Quorums.UNANIMITY: quorum == member_count,
        }[self]


@dataclass(frozen=True, kw_only=True)
class Scope:
    """None means any aggregator, or every sigma. `points` are samples of a user's own space."""

    space: Family | SomeSpace = ANY_METRIC
    aggregator: Aggregator | None = median
    sigma: Fraction | None = None
    quorums: Quorums = Quorums.ANY
    ties: Ties = Ties.POINT_ORDER
    points: tuple[Hashable, ...] = ()

    def __post_init__(self) -> None:
        for field, kind in (("ties", Ties), ("quorums", Quorums)):
            if not isinstance(getattr(self, field), kind):
                raise InvalidInput(f"expected a member of {kind.__name__}", field)
        if not isinstance(self.space, Family) and not hasattr(self.space, "distance"):
            raise InvalidInput("expected a space, such as Line(), or ANY_METRIC", "space")
        if self.aggregator is not None and not callable(self.aggregator):
            raise InvalidInput("expected a function, such as metricgov.mean", "aggregator")
        if self.sigma is not None:
            object.__setattr__(self, "sigma", within("sigma", threshold, self.sigma))

    @property
    def is_metric(self) -> bool:
        """Whether the triangle inequality is known. Nothing vouches for a user's own space."""
        known = (Line, Manhattan, Euclidean, Simplex, Discrete, Ranking, Committee, Bylaws, Finite)
        return self.space in (ANY_METRIC, ANY_DISCRETE) or type(self.space) in known

    @property
    def is_discrete(self) -> bool:
        return self.space is ANY_DISCRETE or type(self.space) is Discrete

    @property
    def is_line(self) -> bool:
        return type(self.space) is Line

    @property
    def cases(self) -> tuple["Scope", ...]:
        """Scopes inside this one that have a particular aggregator and tie-break."""
        aggregators = (median, mean) if self.aggregator is None else (self.aggregator,)
        return tuple(
            replace(self, aggregator=aggregator, ties=ties)
            for aggregator in aggregators
            for ties in self.ties.cases
        )

    def restrict(self, statement: Statement) -> Statement:
        """The statement with the condition on the quorum as a premise."""
        condition = self.quorums.condition
        if self.quorums is Quorums.ANY or condition.term in statement.premises:
            return statement
        return statement.assuming(condition)

    def includes(self, other: "Scope") -> bool:
        """Whether what holds here is sure to hold in `other`."""
        spaces = (
            self.space == other.space
            or (self.space is ANY_DISTANCE and other.is_metric)
            or (self.space is ANY_METRIC and other.is_metric)
            or (self.space is ANY_DISCRETE and other.is_discrete)
        )
        ties = self.ties in (Ties.ANY, other.ties) or other.ties in self.ties.cases
        return (
            spaces
            and ties
            and self.aggregator in (None, other.aggregator)
            and self.sigma in (None, other.sigma)
            and self.quorums in (Quorums.ANY, other.quorums)
        )

    def sigmas(self, members: int, *, subgroups: bool = False) -> tuple[Fraction, ...]:
        """The simplest sigma for each distinct quorum, of every smaller electorate too if asked."""
        if self.sigma is not None:
            return (self.sigma,)
        sizes = range(1, members + 1) if subgroups else (members,)
        found: dict[tuple[int, ...], Fraction] = {}
        # A quorum changes only at a fraction j/m, and n/(n+1) lies above the last of those.
        for denominator in range(2, members + 2):
            for numerator in range(ceil(denominator / 2), denominator):
                sigma = Fraction(numerator, denominator)
                found.setdefault(tuple(ceil(sigma * size) for size in sizes), sigma)
        return tuple(sorted(found.values()))

    def describe(self) -> str:
        name = getattr(self.aggregator, "__name__", "a custom aggregator")
        parts = [
            describe_space(self.space),
            "any aggregator" if self.aggregator is None else name,
            "every σ" if self.sigma is None else f"σ = {self.sigma}",
            *([] if self.quorums is Quorums.ANY else [self.quorums.value]),
            self.ties.describe(),
        ]
        return "; ".join(parts)


def describe_space(space: Family | SomeSpace) -> str:
    match space:
        case Family():
            return space.value
        case Line(None, None):
            return "the line"
        case Line():
            return "an interval of the line"
        case Manhattan(dimension) | Euclidean(dimension):
            return f"{type(space).__name__} space of dimension {dimension}"
    points = all_points(space)
    return f"{type(space).__name__} space" + (f" of {len(points)} points" if points else "")


def all_points(space: object) -> tuple[Hashable, ...] | None:
    """Every point, in point order, if the space is known to be finite and is small."""
    points: list[Hashable]
    match space:
        case Discrete(options):
            points = [None, *options]
        case Finite(names):
            points = list(names)
        case Ranking(items) if len(items) <= _MOST_LISTED_ITEMS:
            points = list(permutations(items))
        case Committee(names, size) if len(names) <= _MOST_LISTED_ITEMS:
            sizes = range(len(names) + 1) if size is None else {0, size}
            points = [frozenset(board) for m in sizes for board in combinations(names, m)]
        case _:
            return None
    listed: SomeSpace = space
    return tuple(sorted(points, key=listed.order_key))


class Semimetric(Finite):
    """Named points at symmetric positive distances that may break the triangle inequality."""

    def __post_init__(self) -> None:
        indices = range(len(self.points))
        if [len(row) for row in self.distances] != [len(indices)] * len(indices):
            Finite(self.points, self.distances)  # raises the engine's own message
        for pair in [*combinations(indices, 2), *((index,) for index in indices)]:
            rows = tuple(tuple(self.distances[a][b] for b in pair) for a in pair)
            Finite(tuple(self.points[index] for index in pair), rows)
