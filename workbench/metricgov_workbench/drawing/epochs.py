"""An epoch as a picture and as a record of who did what."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace

from metricgov import Condition, Epoch, Real, Step, Submit, Withdraw, assess
from metricgov.codec import Scenario

from . import captions
from .exhibit import Exhibit, Kind, Mark


@dataclass(frozen=True)
class Test:
    condition: Condition
    met: bool
    finding: str


def epoch_exhibit(epoch: Epoch[Hashable]) -> Exhibit:
    """The last closed round, with whatever has been refused, replaced or withdrawn."""
    standing = _standing(epoch)
    steps = [step for closed in epoch.rounds for step in closed.steps] + list(epoch.steps)
    submitted = [step.action.proposal for step in steps if isinstance(step.action, Submit)]
    waiting = [held.proposal for held in epoch.current if held.proposal not in standing]
    gone = [p for p in dict.fromkeys(submitted) if p not in standing and p not in waiting]
    return Exhibit(
        scenario=Scenario(epoch.rule, epoch.status_quo, epoch.votes, standing),
        extras=(
            *(Mark(Kind.ADMITTED, point, index) for index, point in enumerate(waiting)),
            *(Mark(Kind.OUT_OF_PLAY, point, index) for index, point in enumerate(gone)),
        ),
    )


def admissibility(epoch: Epoch[Hashable], member: int, proposal: Hashable) -> tuple[Test, ...]:
    """The engine's ruling on each condition, with the figures behind it."""
    failed = epoch.objections(member, proposal)
    found = assess(epoch.rule, epoch.status_quo, epoch.votes, proposal)
    nearest: Real = min(
        epoch.rule.space.distance(proposal, p) for p in epoch.votes + epoch.admitted
    )
    number = captions.number
    findings = {
        Condition.PROPOSER_PREFERENCE: (
            f"member {member}'s utility is {number(found.utilities[member])}; needs above 0"
        ),
        Condition.SUPPORT: f"{found.support} prefer it; needs {epoch.rounds[0].result.quorum}",
        Condition.NOVELTY: (
            f"{number(nearest)} from the nearest vote or earlier proposal; "
            f"needs {number(epoch.epsilon)}"
        ),
        Condition.IMPROVEMENT: (
            f"scores {number(found.score)}; needs above {number(epoch.score_to_beat)}"
        ),
    }
    return tuple(Test(c, c not in failed, findings[c]) for c in Condition)


def record(epoch: Epoch[Hashable]) -> Iterator[tuple[bool, str]]:
    """A sentence for each action and each closed round. The flag is set for a closed round."""
    replayed = replace(epoch, steps=(), current=(), admitted=())
    rounds = [closed.steps for closed in epoch.rounds[1:]] + [epoch.steps]
    for number, steps in enumerate(rounds, 1):
        adopted = epoch.rounds[number - 1].result.adopted
        result = "no winner" if adopted is None else f"{_shown(epoch, adopted.proposal)} wins"
        score = "" if adopted is None else f" with score {captions.number(adopted.score)}"
        yield True, f"Round {number}: {result}{score}."
        replayed = replace(replayed, rounds=epoch.rounds[:number])
        for step in steps:
            yield False, _told(replayed, step)
            replayed = replayed.act(step.action)


def ending(epoch: Epoch[Hashable]) -> str:
    last = len(epoch.rounds)
    if not epoch.quiescent:
        return f"Round {last + 1} is open."
    same = "no winner" if epoch.rounds[-1].result.adopted is None else "the same winner"
    return f"Quiescent: rounds {last - 1} and {last} had {same}."


def _told(epoch: Epoch[Hashable], step: Step[Hashable]) -> str:
    action = step.action
    if isinstance(action, Withdraw):
        held = [_shown(epoch, s.proposal) for s in epoch.current if s.member == action.member]
        did = f"withdraws {held[0]}" if held else "has nothing to withdraw"
        return f"Member {action.member} {did}."
    told = f"Member {action.member} submits {_shown(epoch, action.proposal)}"
    if not step.failed:
        return f"{told}: admitted."
    tests = admissibility(epoch, action.member, action.proposal)
    reasons = " and ".join(f"{test.condition} ({test.finding})" for test in tests if not test.met)
    return f"{told}: refused for {reasons}."


def _standing(epoch: Epoch[Hashable]) -> tuple[Hashable, ...]:
    scored = (assessment.proposal for assessment in epoch.rounds[-1].result.assessments)
    return tuple(point for point in scored if point in epoch.admitted)


def _shown(epoch: Epoch[Hashable], point: Hashable) -> str:
    return captions.shortened(captions.point(epoch.rule.space, point), 80)
