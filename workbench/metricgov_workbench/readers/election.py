"""What every reader returns, and the options that steer it."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction

from metricgov import Action, InvalidInput, Rule, SomeSpace
from metricgov.codec import Scenario
from metricgov.numerals import integer

from ..runtime.limits import MAX_LISTED_MEMBERS, at_most
from .names import Names


class Incomplete(StrEnum):
    """What to do with partial or tied rankings, in place of reading them as orders with ties."""

    FIRST_CHOICES = "first-choices"
    COMPLETE_ONLY = "complete-only"


class Numbers(StrEnum):
    """Whether the best item of a ranking has the lowest number or the highest."""

    RANKS = "ranks"
    RANKS_FROM_ZERO = "ranks-from-0"
    POINTS = "points"


class RepeatedVoters(StrEnum):
    """Which of one voter's rows count. With MERGE, each row is one answer of a single ballot."""

    ALL = "all"
    FIRST = "first"
    LAST = "last"
    MERGE = "merge"


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The flags of `decide`, as typed. Each one overrides what the file says.

    `space` never names code to run. A caller with a space of its own passes it as `own_space`.
    """

    space: str | None = None
    sigma: str | None = None
    aggregator: str | None = None
    status_quo: str | None = None
    proposals: tuple[str, ...] = ()
    names: str | None = None
    size: int | None = None
    rescale: bool = False
    incomplete: Incomplete | None = None
    skip_invalid: bool = False
    columns: tuple[str, ...] = ()
    ignored_columns: tuple[str, ...] = ()
    header_row: int | None = None
    sheet: str | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    weight_column: str | None = None
    voter_column: str | None = None
    repeated_voters: RepeatedVoters | None = None
    numbers: Numbers | None = None
    transpose: bool = False
    scale: str | None = None
    category: str | None = None
    own_space: SomeSpace | None = None
    ignored_rows: tuple[int, ...] = ()
    where: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Election:
    """A file's ballots with the rule to apply. Identical ballots are held once, with a weight.

    `order` gives each member's index into `ballots`, where the file lists members one by one.
    `labels` describes names that are only ids. `defaults`, `notes` and `warnings` are sentences.
    `first_place` says where the file has `ballots[0]`, the first ballot that counts.
    """

    rule: Rule[Hashable]
    status_quo: Hashable
    ballots: tuple[Hashable, ...]
    weights: tuple[int, ...]
    order: tuple[int, ...] | None = None
    names: tuple[str, ...] = ()
    proposals: tuple[Hashable, ...] = ()
    epsilon: Fraction | None = None
    rounds: tuple[tuple[Action[Hashable], ...], ...] = ()
    title: str = ""
    labels: Mapping[str, str] = field(default_factory=dict)
    left_out: int = 0
    defaults: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    first_place: str = field(default="", compare=False)

    @property
    def members(self) -> int:
        return sum(self.weights)

    def votes(self) -> tuple[Hashable, ...]:
        """One vote for each member, in the file's order."""
        if self.order is not None:
            return tuple(self.ballots[index] for index in self.order)
        at_most(self.members, MAX_LISTED_MEMBERS, "members taken one by one", "votes")
        weighted = zip(self.ballots, self.weights, strict=True)
        return tuple(ballot for ballot, weight in weighted for _ in range(weight))

    def scenario(self) -> Scenario[Hashable]:
        votes = self.votes()
        return Scenario(
            self.rule, self.status_quo, votes, self.proposals, self.epsilon, self.rounds
        )

    def member(self, text: str) -> int:
        """The member with this number, counted from 0, or with this name."""
        if text.strip().isdecimal() or not self.names:
            number = integer(text)
            if number >= self.members:
                raise InvalidInput(f"no member {number}; they count from 0 to {self.members - 1}")
            return number
        name = Names(self.names, "members").find(text)
        if self.names.count(name) > 1:
            raise InvalidInput(f"several members are named {name!r}; give a number")
        return self.names.index(name)


class AmbiguousTable(InvalidInput):
    """No single reading fits. `readings` has the election that each line of flags selects."""

    def __init__(self, doubt: str, readings: Mapping[str, Election], field: str = "") -> None:
        super().__init__(f"{doubt}; give {' or '.join(readings)}", field)
        self.doubt, self.readings = doubt, readings
