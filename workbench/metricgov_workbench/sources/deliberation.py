"""The sources that search exhaustively: for the optimum, and for what a coalition wants."""

from collections.abc import Sequence
from fractions import Fraction

from metricgov import InvalidInput, Rule
from metricgov.metric import P

from ..gap import Electorate, find_optimum
from .admissibility import judge
from .situation import Situation, Suggestion


def optimum(situation: Situation[P]) -> Suggestion[P]:
    """The point with the highest score."""
    found = find_optimum(situation.electorate, budget=situation.budget)
    note = "" if found.complete else "It is the best found, and not proven to be the optimum."
    return Suggestion((found.point,), note)


def coalition(situation: Situation[P], *, group: Sequence[P] | None = None) -> Suggestion[P]:
    """Points that everyone in a group strictly prefers to the standing winner.

    `group` holds its members' votes; without it, any quorum will do. Their question is an
    election of its own, with the standing winner as its status quo, and its optimum is the
    point that is best for whoever gains least. The real election's optimum is offered too if
    they all prefer it. A point that may be submitted comes first.
    """
    electorate = situation.electorate
    space, standing = electorate.rule.space, situation.outcome
    if group is None and situation.winner is None and not electorate.count.by_mean:
        theirs = electorate
    elif group is None:
        rule = Rule(space, electorate.rule.sigma)
        theirs = Electorate.of(rule, standing, electorate.ballots, electorate.weights)
    elif group:
        votes = list(dict.fromkeys(group))
        theirs = Electorate.of(Rule(space, 1 - Fraction(1, 2 * len(votes))), standing, votes)
    else:
        raise InvalidInput("needs at least one member", "coalition")

    who = "a whole quorum" if group is None else "the whole group"
    rival = "the status quo" if situation.winner is None else "the standing winner"
    found = find_optimum(theirs, budget=situation.budget)
    if found.lower <= 0:
        if found.exact:
            return Suggestion((), f"There is no point that {who} prefers to {rival}.")
        return Suggestion((), f"It found no point that {who} prefers to {rival}.")
    points = [found.point]
    if not judge(situation, found.point).admissible:
        best = find_optimum(electorate, budget=situation.budget).point
        if theirs.assess(best).supported and judge(situation, best).admissible:
            points.insert(0, best)
    return Suggestion(tuple(points), f"{who.capitalize()} prefers it to {rival}.")
