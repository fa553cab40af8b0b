"""The engine's admissibility test, for weighted ballots and for all the members at once."""

from dataclasses import dataclass
from typing import Generic

from metricgov import Condition, Real
from metricgov.exact import as_real
from metricgov.metric import P

from ..tally import Score
from .situation import Situation


@dataclass(frozen=True)
class Ruling(Generic[P]):
    """`failed` holds the conditions that fail whoever submits.

    `supporters` are places in the electorate's `ballots`. Any other member would fail
    proposer-preference. `nearest` is the distance to the nearest vote or earlier proposal.
    """

    assessment: Score[P]
    failed: tuple[Condition, ...]
    supporters: tuple[int, ...]
    nearest: Real

    @property
    def admissible(self) -> bool:
        return not self.failed

    @property
    def proposers(self) -> tuple[int, ...]:
        """The ballots whose members may submit it."""
        return self.supporters if self.admissible else ()

    def objections(self, ballot: int) -> tuple[Condition, ...]:
        """What `Epoch.objections` answers for a member who cast this ballot."""
        if ballot in self.supporters or not self.supporters:
            return self.failed
        return (Condition.PROPOSER_PREFERENCE, *self.failed)


def judge(situation: Situation[P], point: P) -> Ruling[P]:
    electorate = situation.electorate
    space = electorate.rule.space
    point = space.point(point)
    assessment, supporters = electorate.assess(point), electorate.supporters(point)
    earlier = (as_real(space.distance(point, p)) for p in situation.proposals + situation.admitted)
    nearest = min([electorate.nearest_ballot(point), *earlier])
    holds = {
        Condition.PROPOSER_PREFERENCE: bool(supporters),
        Condition.SUPPORT: assessment.supported,
        Condition.NOVELTY: nearest >= situation.novelty,
        Condition.IMPROVEMENT: assessment.score > situation.score_to_beat,
    }
    return Ruling(assessment, tuple(c for c in Condition if not holds[c]), supporters, nearest)
