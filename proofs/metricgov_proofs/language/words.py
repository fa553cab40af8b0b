"""The vocabulary of statements: logic, counting, and the paper's definitions."""

from collections.abc import Callable, Sequence
from typing import TypeVar, overload

from metricgov_proofs.language.terms import (
    EVERYONE,
    FALSE,
    NOBODY,
    STATUS_QUO,
    TRUE,
    LanguageError,
    Op,
    Sort,
    Term,
    bind,
    make,
)
from metricgov_proofs.language.values import (
    Amount,
    Formula,
    Group,
    Member,
    Number,
    Point,
    Profile,
    Symbolic,
    as_profile,
    every_member,
    members_where,
    profile_of,
)

Proposals = Sequence[Point] | Profile
"""Public proposals: a list of points, or a profile whose electorate holds one each."""

_Value = TypeVar("_Value", Point, Member, Formula)
_Bound = TypeVar("_Bound", bound=Symbolic)

always = Formula(TRUE)
never = Formula(FALSE)
everyone = Group(EVERYONE)
nobody = Group(NOBODY)
status_quo = Point(STATUS_QUO)


def all_of(*formulas: Formula) -> Formula:
    return Formula(make(Op.AND, *map(Formula.term_of, formulas)))


def any_of(*formulas: Formula) -> Formula:
    return ~all_of(*(~all_of(each) for each in formulas))


class Conditional(Formula):
    """An implication that remembers its parts, in case it is a whole statement."""

    premise: Formula
    conclusion: Formula


def implies(premise: Formula, conclusion: Formula) -> Formula:
    result = Conditional((~all_of(premise) | conclusion).term)
    result.premise, result.conclusion = premise, conclusion
    return result


def iff(first: Formula, second: Formula) -> Formula:
    return all_of(first) == second


@overload
def choose(condition: Formula, then: _Value, otherwise: _Value) -> _Value: ...
@overload
def choose(condition: Formula, then: Amount, otherwise: Amount) -> Number: ...
def choose(condition: Formula, then: object, otherwise: object) -> Symbolic:
    """`then` where the condition holds, else `otherwise`."""
    kind = next((each for each in (Point, Member, Formula) if isinstance(then, each)), Number)
    branches = kind.term_of(then), kind.term_of(otherwise)
    return kind(make(Op.IF, Formula.term_of(condition), *branches))


def _every(kind: type[_Bound], body: Callable[[_Bound], Formula]) -> Formula:
    return Formula(bind(Op.EVERY, kind.sort, lambda each: Formula.term_of(body(kind(each)))))


def _some(kind: type[_Bound], body: Callable[[_Bound], Formula]) -> Formula:
    return ~_every(kind, lambda each: ~all_of(body(each)))


def some_member(body: Callable[[Member], Formula]) -> Formula:
    return _some(Member, body)


def every_point(body: Callable[[Point], Formula]) -> Formula:
    """Over the whole space, not only the points that the statement names."""
    return _every(Point, body)


def some_point(body: Callable[[Point], Formula]) -> Formula:
    return _some(Point, body)


def every_group(body: Callable[[Group], Formula]) -> Formula:
    return _every(Group, body)


def some_group(body: Callable[[Group], Formula]) -> Formula:
    return _some(Group, body)


def every_profile(body: Callable[[Profile], Formula]) -> Formula:
    return _every(Profile, body)


def some_profile(body: Callable[[Profile], Formula]) -> Formula:
    return _some(Profile, body)


def size(group: Group) -> Number:
    return Number(make(Op.SIZE, Group.term_of(group)))


def quorum_of(electorate: Group) -> Number:
    """⌈σm⌉ for an electorate of m members, and 0 for none."""
    return Number(make(Op.QUORUM, Group.term_of(electorate)))


member_count = size(everyone)
quorum = quorum_of(everyone)
strict_quorum = 2 * quorum > member_count


def is_quorum(group: Group) -> Formula:
    return size(group) >= quorum


def total(amount: Callable[[Member], Amount], *, among: Group = everyone) -> Number:
    """The sum of `amount` over a group."""

    def share(member: Term) -> Term:
        counted = Group(Group.term_of(among)).has(Member(member))
        return choose(counted, Number(Number.term_of(amount(Member(member)))), 0).term

    return Number(bind(Op.TOTAL, Sort.MEMBER, share))


def distance(first: Point, second: Point) -> Number:
    return Number(make(Op.DISTANCE, Point.term_of(first), Point.term_of(second)))


def utility(ideal: Point, proposal: Point) -> Number:
    """How much nearer to `ideal` the proposal is than the status quo."""
    return distance(ideal, status_quo) - distance(ideal, proposal)


def prefers(ideal: Point, better: Point, worse: Point) -> Formula:
    """Strictly."""
    return distance(ideal, better) < distance(ideal, worse)


def voters_where(votes: Profile, body: Callable[[Point], Formula]) -> Group:
    """Those of the electorate whose vote satisfies `body`."""
    return as_profile(votes).electorate & members_where(lambda each: body(votes[each]))


def supporters(votes: Profile, proposal: Point) -> Group:
    return voters_where(votes, lambda vote: utility(vote, proposal) > 0)


def _voters(votes: Profile) -> tuple[Term, Term]:
    return as_profile(votes).electorate.term, votes.term


def supported(votes: Profile, proposal: Point) -> Formula:
    """A quorum prefers it to the status quo. An empty electorate supports nothing."""
    return Formula(make(Op.SUPPORTED, *_voters(votes), Point.term_of(proposal)))


def score(votes: Profile, proposal: Point) -> Number:
    """The aggregate of the utilities, and 0 for an empty electorate."""
    return Number(make(Op.SCORE, *_voters(votes), Point.term_of(proposal)))


def eligible(votes: Profile, proposal: Point) -> Formula:
    """Supported, with a positive score."""
    return supported(votes, proposal) & (score(votes, proposal) > 0)


def whole(votes: Profile) -> Term:
    """The term of a profile in which everyone takes part."""
    if as_profile(votes).electorate.term is not EVERYONE:
        raise LanguageError("this needs a profile of all members: drop .among() and .without()")
    return votes.term


def low_vote(votes: Profile) -> Point:
    """The quorum-th vote from the start of the point order: v(k)."""
    return Point(make(Op.LOW_VOTE, whole(votes)))


def high_vote(votes: Profile) -> Point:
    """The quorum-th vote from the end of the point order: v(n-k+1)."""
    return Point(make(Op.HIGH_VOTE, whole(votes)))


_NO_PROPOSALS = profile_of(lambda _: status_quo).among(nobody)


def _split(proposals: Proposals) -> tuple[Profile, tuple[Point, ...]]:
    if isinstance(proposals, Profile):
        return proposals, ()
    if not isinstance(proposals, list | tuple):
        raise LanguageError("proposals must be a list of points, as in proposals=[p], or a profile")
    return _NO_PROPOSALS, tuple(proposals)


def _election(votes: Profile, proposals: Proposals) -> Term:
    held, listed = _split(proposals)
    return make(Op.ELECTION, *_voters(votes), *_voters(held), *map(Point.term_of, listed))


def election_parts(election: Term) -> tuple[Profile, Proposals]:
    """The votes and the public proposals that an election term was built from."""
    electorate, votes, holders, held, *listed = election.arguments
    if holders is not NOBODY and listed:
        raise LanguageError("an election takes a list of proposals or a profile of them, not both")
    proposals = tuple(map(Point, listed)) if holders is NOBODY else Profile(held, Group(holders))
    return Profile(votes, Group(electorate)), proposals


def co_winner(votes: Profile, point: Point, *, proposals: Proposals = ()) -> Formula:
    """A vote or proposal that is eligible, with no eligible one scoring higher."""
    return Formula(make(Op.CO_WINNER, _election(votes, proposals), Point.term_of(point)))


def outcome(votes: Profile, *, proposals: Proposals = ()) -> Point:
    """The co-winner that the scope's tie-break picks, or the status quo if there is none."""
    return Point(make(Op.OUTCOME, _election(votes, proposals)))


def has_winner(votes: Profile, *, proposals: Proposals = ()) -> Formula:
    return co_winner(votes, outcome(votes, proposals=proposals), proposals=proposals)


def possible_outcome(votes: Profile, point: Point, *, proposals: Proposals = ()) -> Formula:
    """The outcome under some tie-break."""
    chosen = outcome(votes, proposals=proposals)
    return co_winner(votes, point, proposals=proposals) | (chosen == point)


def every_proposal(
    votes: Profile, body: Callable[[Point], Formula], *, proposals: Proposals = ()
) -> Formula:
    """Over the votes and the public proposals."""

    def each_of(profile: Profile) -> Formula:
        if as_profile(profile).electorate.term is NOBODY:
            return always
        return every_member(lambda each: implies(profile.electorate.has(each), body(profile[each])))

    held, listed = _split(proposals)
    return all_of(each_of(votes), each_of(held), *map(body, listed))


def some_proposal(
    votes: Profile, body: Callable[[Point], Formula], *, proposals: Proposals = ()
) -> Formula:
    return ~every_proposal(votes, lambda each: ~all_of(body(each)), proposals=proposals)


def proposed(votes: Profile, point: Point, *, proposals: Proposals = ()) -> Formula:
    return some_proposal(votes, lambda each: each == point, proposals=proposals)


def every_outcome(
    votes: Profile, body: Callable[[Point], Formula], *, proposals: Proposals = ()
) -> Formula:
    """Over the outcomes under every tie-break."""
    return body(outcome(votes, proposals=proposals)) & every_proposal(
        votes,
        lambda each: implies(co_winner(votes, each, proposals=proposals), body(each)),
        proposals=proposals,
    )


def some_outcome(
    votes: Profile, body: Callable[[Point], Formula], *, proposals: Proposals = ()
) -> Formula:
    return ~every_outcome(votes, lambda each: ~all_of(body(each)), proposals=proposals)
