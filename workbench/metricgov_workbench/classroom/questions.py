"""The parts of a lesson. A question's right answer is whatever the engine computes."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from metricgov import Epoch, h_rule
from metricgov.codec import Scenario

from ..drawing import captions
from ..drawing.comparison import compare
from ..drawing.exhibit import Exhibit
from ..drawing.markup import Element
from ..drawing.staircase import h_rule_story, staircase
from .pages.threshold import threshold_address
from .scene import Scene


@dataclass(frozen=True, kw_only=True)
class Question:
    """`choices` maps each label to what it predicts, and `answer` is what was computed."""

    setting: str
    prompt: str
    choices: Mapping[str, object]
    answer: object
    findings: Sequence[str]
    before: Exhibit | Element
    after: Exhibit | Element
    address: str
    epoch: Epoch[Hashable] | None = None
    charted: bool = True


@dataclass(frozen=True)
class Lesson:
    title: str
    blurb: str
    questions: Callable[[], tuple[Question, ...]]
    moral: str


def ask(
    exhibit: Exhibit,
    setting: str,
    prompt: str,
    choices: Mapping[str, object],
    answer: object,
    *findings: str,
) -> Question:
    return Question(
        setting=setting,
        prompt=prompt,
        choices=choices,
        answer=answer,
        findings=findings,
        before=replace(exhibit, answered=False),
        after=exhibit,
        address=Scene(scenario=exhibit.scenario, window=exhibit.window).address,
    )


def who_wins(exhibit: Exhibit, setting: str, *candidates: object) -> Question:
    def label(point: Hashable) -> str:
        votes = exhibit.scenario.votes
        if isinstance(point, tuple) and point in votes:  # coordinates are hard to find by eye
            return f"Member {votes.index(point)}'s vote, {exhibit.caption(point)}, wins"
        return f"{exhibit.caption(point)} wins"

    choices: dict[str, object] = {label(p): p for p in map(exhibit.space.point, candidates)}
    choices["No winner: the status quo stays"] = exhibit.scenario.status_quo
    prompt = "What does the rule decide?"
    return ask(exhibit, setting, prompt, choices, exhibit.count.outcome, exhibit.reason())


def moved(scenario: Scenario[Hashable], member: int, vote: object) -> tuple[Exhibit, Exhibit]:
    """The round before and after one member changes their vote."""
    votes = list(scenario.votes)
    votes[member] = scenario.rule.space.point(vote)
    before, after = compare([("", scenario), ("", replace(scenario, votes=tuple(votes)))])
    return before.exhibit, after.exhibit


def does_it_pay(
    scenario: Scenario[Hashable], member: int, report: object, setting: str
) -> Question:
    sincere, lying = moved(scenario, member, report)
    ideal, distance = scenario.votes[member], scenario.rule.space.distance
    before, after = distance(ideal, sincere.count.outcome), distance(ideal, lying.count.outcome)
    return ask(
        lying,
        setting,
        f"Judged by their true ideal, how does member {member} fare?",
        {"Better than by voting sincerely": 1, "Exactly the same": 0, "Worse": -1},
        (after < before) - (after > before),
        f"The outcome is {lying.caption(lying.count.outcome)}, at distance "
        f"{captions.number(after)} from their ideal.",
        f"Voting sincerely gives {lying.caption(sincere.count.outcome)}, at distance "
        f"{captions.number(before)}.",
    )


def with_sigma(scenario: Scenario[Hashable], sigma: str) -> Scenario[Hashable]:
    return replace(scenario, rule=replace(scenario.rule, sigma=Fraction(sigma)))


def with_proposal(exhibit: Exhibit, proposal: object) -> Exhibit:
    scenario = replace(exhibit.scenario, proposals=(exhibit.space.point(proposal),))
    return replace(exhibit, scenario=scenario)


def new_threshold(
    sigma: Fraction, votes: Sequence[Fraction], setting: str, *choices: str
) -> Question:
    headline, *reasons = h_rule_story(sigma, votes)
    return Question(
        setting=setting,
        prompt="What is the threshold afterwards?",
        choices={choice: Fraction(choice) for choice in choices},
        answer=h_rule(sigma, votes),
        findings=(f"{headline}.", *reasons),
        before=staircase(sigma, votes, answered=False),
        after=staircase(sigma, votes),
        address=threshold_address(sigma, tuple(votes)),
    )
