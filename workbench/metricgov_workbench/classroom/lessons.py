"""The eight lessons. They set each scene and offer the choices; none states its answer."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from fractions import Fraction

from metricgov import Action, Condition, InvalidInput, Submit, Withdraw

from ..drawing.captions import number
from ..drawing.epochs import ending, epoch_exhibit, record
from ..drawing.exhibit import Exhibit, Kind, Mark
from ..drawing.gaps import gap_caption, with_optimum
from . import presets
from .questions import (
    Lesson,
    Question,
    ask,
    does_it_pay,
    moved,
    new_threshold,
    who_wins,
    with_proposal,
    with_sigma,
)
from .scene import Scene, play
from .tools import gap


def _rate() -> tuple[Question, ...]:
    return (
        who_wins(
            Exhibit(scenario=presets.RATE),
            "A cooperative takes a 20% commission. Each of five members votes for a rate, and "
            "prefers to 20% whatever lies inside their bar. A winner needs three of them. Among "
            "such votes, the one whose third-happiest member gains most is adopted.",
            *(15, 18, 22),
        ),
        does_it_pay(
            presets.RATE, 1, 5, "Member 1 wants 15%, and tries to pull the rate down by voting 5%."
        ),
        who_wins(
            Exhibit(scenario=with_sigma(presets.RATE, "2/3")),
            "Everyone is sincere again, but σ is now 2/3: a winner needs four of the five.",
            *(18, 22),
        ),
    )


def _budget() -> tuple[Question, ...]:
    votes = Exhibit(scenario=presets.BUDGET)
    first = who_wins(
        votes,
        "Five members split a budget three ways. Today each part gets a third. The paper says "
        "that the best of the five votes scores about 0.140.",
        *presets.BUDGET.votes[2:4],
    )
    best = f"The best vote scores {number(votes.count.leader.score)}."
    try:
        printed = with_proposal(votes, ["0.34", "0.40", "0.27"])
        fate = "wins" if printed.wins(printed.scenario.proposals[0]) else "loses"
        found = printed.headline()
    except InvalidInput as error:
        printed, fate, found = votes, "invalid", f"The engine refuses it: {error}."
    as_printed = ask(
        printed,
        "In the paper, a member now proposes (0.34, 0.40, 0.27) as a compromise.",
        "What becomes of it?",
        {"It wins": "wins", "It is scored and loses": "loses", "It is not a budget": "invalid"},
        fate,
        found,
    )
    mended = with_proposal(votes, ["34/101", "40/101", "27/101"])
    score, top = mended.count.scored(mended.scenario.proposals[0]).score, gap(votes.scenario)
    corrected = ask(
        with_optimum(mended, top),
        "Divide the three shares by their sum. The paper gives its compromise a score of 0.171.",
        "What does the corrected proposal score?",
        {"Above 0.1, as printed": 2, "Above 0, but at most 0.1": 1, "0 or less": 0},
        (score > 0) + (score > Fraction(1, 10)),
        f"It scores {number(score)}. {mended.headline()}.",
        gap_caption(top),
    )
    return (
        replace(first, findings=(*first.findings, best)),
        replace(as_printed, charted=False),
        replace(corrected, before=replace(mended, answered=False)),
    )


def _star() -> tuple[Question, ...]:
    leaves = Exhibit(scenario=presets.STAR)
    second = who_wins(with_proposal(leaves, "hub"), "Now somebody proposes the hub.", "ℓ2", "hub")
    return (
        who_wins(
            leaves,
            "Three members vote for the three leaves of a star, and ℓ1 is the status quo. "
            "Only the votes stand as proposals. A winner needs two members.",
            *("ℓ2", "ℓ3", "hub"),
        ),
        replace(second, findings=(*second.findings, gap_caption(gap(presets.STAR)))),
    )


def _plane() -> tuple[Question, ...]:
    scenario = presets.THREE_IN_THE_PLANE
    return (
        who_wins(
            Exhibit(scenario=scenario),
            "Three members vote sincerely in the plane. Each prefers to the status quo whatever "
            "lies inside their circle. A winner needs two of them.",
            *scenario.votes[:2],
        ),
        does_it_pay(
            scenario, 0, ["1/2", "1/2"], "Member 0 still wants (1, 0), but reports (0.5, 0.5)."
        ),
    )


def _even() -> tuple[Question, ...]:
    scenario = presets.TWO_ON_A_LINE
    return (
        who_wins(
            moved(scenario, 1, 3)[0],
            "Two members pull opposite ways from 0. At σ = 1/2, one of two is a quorum.",
            *scenario.votes,
        ),
        does_it_pay(
            scenario,
            1,
            3,
            "The paper says that on a line no misreport ever pays. Member 1 wants 1 and reports 3.",
        ),
        does_it_pay(
            with_sigma(scenario, "51/100"),
            1,
            3,
            "The same misreport, but σ is now 51/100: a winner needs both members.",
        ),
    )


def _monotonicity() -> tuple[Question, ...]:
    before, after = moved(presets.SEVEN_MEMBERS, 3, "w")
    changes = (
        f"The score of {name} goes from {number(before.count.scored(name).score)} "
        f"to {number(after.count.scored(name).score)}."
        for name in "wp"
    )
    second = who_wins(after, "Member 3 is won over, and changes their vote from v3 to w.", "w", "p")
    return (
        who_wins(
            before,
            "Seven members vote, and every vote is 10 from the status quo s. So a member prefers "
            "a point to s if it is under 10 away. A winner needs four.",
            *("w", "p"),
        ),
        replace(second, findings=tuple(changes)),
    )


def _burning() -> tuple[Question, ...]:
    def submission(setting: str, member: int, *rounds: tuple[Action[Hashable], ...]) -> Question:
        scenario = replace(presets.STAR, epsilon=Fraction(1), rounds=rounds)
        pending = (Submit[Hashable](member, "hub"),)
        before, after = play(scenario), play(scenario, pending)
        assert before is not None and after is not None
        draft = (Mark(Kind.DRAFT, "hub"),)
        return Question(
            setting=setting,
            prompt=f"Member {member} submits the hub. What happens?",
            choices={
                "It is admitted": (),
                "It is refused: too few support it": (Condition.SUPPORT,),
                "It is refused: it is not new": (Condition.NOVELTY,),
            },
            answer=after.steps[-1].failed,
            findings=(list(record(after))[-1][1],),
            before=replace(epoch_exhibit(before), answered=False, extras=draft),
            after=epoch_exhibit(after),
            address=Scene(scenario=scenario, pending=pending, drafts=("hub",)).address,
            epoch=after,
        )

    burnt: tuple[tuple[Action[Hashable], ...], ...] = ((Submit(1, "hub"),), (Withdraw(1),))
    whole = replace(presets.STAR, epsilon=Fraction(1), rounds=(*burnt, (Submit(2, "hub"),), ()))
    epoch = play(whole)
    assert epoch is not None
    last = who_wins(
        epoch_exhibit(epoch), "Nobody acts again, and the epoch runs to its end.", "hub"
    )
    return (
        submission("The star again, as an epoch with ε = 1. The votes have been revealed.", 1),
        submission(
            "That round closes, and the hub is scored. In the next round member 1 withdraws it, "
            "and that round closes too.",
            2,
            *burnt,
        ),
        replace(
            last,
            findings=(ending(epoch),),
            epoch=epoch,
            address=Scene(scenario=whole).address,
        ),
    )


def _h_rule() -> tuple[Question, ...]:
    half, most = Fraction(1, 2), Fraction(9, 10)
    return (
        new_threshold(
            half,
            presets.THRESHOLD_VOTES,
            "The constitutional threshold is 1/2, and each member votes for a new one. Raising it "
            "to t takes a share t of the members voting t or more.",
            *("1/2", "2/3", "3/4"),
        ),
        new_threshold(
            half,
            [half, half, most, most, most],
            "Two members want to stay at 1/2, and three want 9/10.",
            *("1/2", "3/5", "9/10"),
        ),
        new_threshold(
            Fraction(4, 5),
            [half, half, half, Fraction(2, 3), most],
            "Now the threshold is 4/5. Lowering it to t takes today's quorum voting t or less.",
            *("1/2", "2/3", "4/5"),
        ),
    )


LESSONS: Mapping[str, Lesson] = {
    "rate": Lesson(
        "Setting a rate",
        "Utility, support and the k-th largest, on a line.",
        _rate,
        "A higher threshold gives the status quo more protection.",
    ),
    "budget": Lesson(
        "The budget example",
        "The paper's running example, as printed and corrected.",
        _budget,
        "The printed figures are wrong, but the moral holds: only a compromise can win here.",
    ),
    "star": Lesson(
        "The star",
        "Can the best outcome be one that nobody voted for?",
        _star,
        "The best point's lead in score over the best vote is the compromise gap.",
    ),
    "plane": Lesson(
        "Manipulation in the plane",
        "Does it ever pay to misreport?",
        _plane,
        "A vote is also a proposal, so a misreport can put a compromise on the table.",
    ),
    "even": Lesson(
        "An even electorate",
        "Is honesty always safe on a line?",
        _even,
        "On a line, honesty is dominant when the quorum is more than half of the members.",
    ),
    "monotonicity": Lesson(
        "Non-monotonicity",
        "What can one more vote do to a winner?",
        _monotonicity,
        "A change of vote can lift a rival's k-th largest utility more than the winner's.",
    ),
    "burning": Lesson(
        "A burned proposal",
        "Submit, withdraw, submit again.",
        _burning,
        "Novelty makes epochs end, but it lets one member burn a proposal for everyone.",
    ),
    "h-rule": Lesson(
        "The h-rule",
        "How a threshold amends itself.",
        _h_rule,
        "A rise needs the new threshold's backing. A fall needs the old one's.",
    ),
}
