"""Epochs in which proposals are really admitted, replaced, withdrawn and rejected.

Random proposals are almost never admissible. So each script is played on stages built for it.
On a stage, members 0 and 1 gain from `low`, `high`, `twin` and `top`, and member 2 from none.
The scores of those proposals are: best vote < low < high = twin < top.
"""

from collections.abc import Iterator
from fractions import Fraction

from metricgov import Real, codec
from metricgov.exact import scaled_bounds

from ..wire import Message
from .case import (
    ADMISSIBILITY,
    AGGREGATORS,
    GAPS,
    TERMINATION,
    UTILITY,
    Case,
    as_json,
    epoch_request,
    near_misses,
    submit,
    withdraw,
)
from .embeddings import embed, figure, moved

ROLES = ("low", "high", "top", "far", "twin")

_CITY_BLOCK = (
    figure(
        "manhattan", (0, 0), [(3, 3), (-4, 3), (0, 0)], [(0, 1), (0, 2), (0, 3), (0, -1), (1, 3)]
    ),
    figure(
        "manhattan", (0, 0), [(3, 4), (-5, 4), (0, 0)], [(0, 2), (0, 3), (0, 4), (0, -1), (1, 4)]
    ),
)
_STRAIGHT = (
    figure(
        "euclidean",
        (0, 0, 0),
        [(4, 6, 0), (-4, 6, 0), (0, 0, 0)],
        [(0, 1, 0), (0, 2, 1), (0, 3, 0), (0, -1, 0), (0, 2, -1)],
    ),
    figure(
        "euclidean",
        (0, 0, 0),
        [(2, 6, 0), (-5, 6, 0), (0, 0, 0)],
        [(0, 2, 0), (0, 3, 1), (0, 3, 0), (0, -1, 0), (0, 3, -1)],
    ),
)
# On a line only the mean, with a gate that bars the best vote, leaves room for a proposal.
_LINE = (figure("manhattan", 0, [5, 20, 0, 20, 20], [6, 8, 9, -1], sigma="3/4"),)

STAGES = {
    **dict.fromkeys(("manhattan", "finite", "committee", "ranking", "bylaws"), _CITY_BLOCK),
    **dict.fromkeys(("euclidean", "simplex"), _STRAIGHT),
    "line": _LINE,
}
"""For each space: a stage on which no vote wins, and one on which a vote does."""

# "1:high" submits, "1:-" withdraws and "|" closes the round.
SCRIPTS = (
    ("empty-round-ends", TERMINATION, "plays-after-quiescence", " | 0:low"),
    ("ends-before-listed", TERMINATION, "plays-after-quiescence", "0:low | | 1:high"),
    ("rejection-ends", TERMINATION, "activity-prolongs", "0:low | 2:high | 1:high"),
    ("admission-ends", TERMINATION, "activity-prolongs", "0:low 0:- | 1:high"),
    ("loser-leaves", TERMINATION, "activity-prolongs", "0:low | 1:high | 0:- | 1:top"),
    ("winner-returns", TERMINATION, "any-repeat-ends", "0:low | 1:high | 1:- | 1:top | 1:-"),
    ("tie-loses-one", TERMINATION, "same-score-ends", "0:high 1:twin | 0:- | 0:top"),
    ("tie-loses-other", TERMINATION, "same-co-winners-end", "0:twin 1:high | 0:- | 0:top"),
    ("withdrawn", UTILITY, "withdrawal-ignored", "0:low | 0:-"),
    ("outlasts", UTILITY, "proposals-expire", "0:low | 1:high | 1:top | 1:-"),
    ("nothing-withdrawn", UTILITY, "withdrawal-clears-all", "1:- 0:low | 0:high 1:- 2:-"),
    ("nothing-forgotten", UTILITY, "novelty-current-only", "0:low | 0:high 1:- 2:- 1:low 1:high"),
    ("withdraws-own", UTILITY, "withdrawal-takes-latest", "0:high 1:low | 0:- | 0:top | 0:- 0:-"),
    ("replaced-is-gone", UTILITY, "withdrawal-restores", "0:low | 0:high | 0:-"),
    ("replaced-by-worse", ADMISSIBILITY, "proposals-accumulate", "0:top 0:low"),
    ("withdraw-then-submit", ADMISSIBILITY, "withdrawals-last", "0:low | 0:- 0:high"),
    ("in-listed-order", ADMISSIBILITY, "actions-by-member", "1:low 0:low | 1:-"),
    ("rejection-keeps", ADMISSIBILITY, "rejection-withdraws", "0:low 0:far | 1:high 1:low"),
    ("rejected-is-free", ADMISSIBILITY, "novelty-counts-rejected", "2:low 0:low 2:high | 1:high"),
    ("free-again", ADMISSIBILITY, "novelty-counts-rejected", "0:top | 1:low 0:- | 1:low"),
    ("burnt", ADMISSIBILITY, "novelty-forgets-withdrawn", "0:low | 0:- | 1:low 0:low"),
    ("burnt-at-once", ADMISSIBILITY, "novelty-lags-a-round", "0:low 0:low 0:- 1:low 0:low"),
    (
        "burnt-by-replacing",
        ADMISSIBILITY,
        "novelty-forgets-replaced",
        "0:low | 0:high | 0:top | 0:- | 1:low 1:high 0:low 0:top",
    ),
    ("equal-score", ADMISSIBILITY, "weak-improvement", "0:high | 1:twin 0:twin 1:low 0:low"),
    ("worse-in-one-round", ADMISSIBILITY, "improvement-within-round", "0:top 1:low | 0:-"),
    ("bar-drops", ADMISSIBILITY, "improvement-over-record", "0:low 1:top | 1:- | 1:high"),
    ("bar-resets", ADMISSIBILITY, "improvement-over-last-winner", "0:top | 0:- | 1:low"),
    ("bar-holds", ADMISSIBILITY, "improvement-after-withdrawal", "0:top | 0:- 1:high 0:low"),
    (
        "action-indices",
        ADMISSIBILITY,
        "index-skips-withdrawals",
        "1:- 2:low 0:low 0:- 1:far 1:high | 2:- 2:top 0:top 1:far",
    ),
)


def cases() -> Iterator[Case]:
    for place, (target, stages) in enumerate(STAGES.items()):
        settings = [embed(stage, target) for stage in stages]
        for aggregator in ("mean",) if target == "line" else AGGREGATORS:
            ruled = [{**setting, "aggregator": aggregator} for setting in settings]
            for number, setting in enumerate(ruled):
                where = f"{target}/{aggregator}/stage-{number}"
                # Manhattan plays every script on both stages. Elsewhere the stages take turns.
                turn = place + number + AGGREGATORS.index(aggregator)
                for index, (name, clause, catches, script) in enumerate(SCRIPTS):
                    if target == "line" and "twin" in script:
                        continue
                    if target in ("manhattan", "line") or (index + turn) % 2:
                        yield Case(f"epoch/{name}/{where}", clause, catches, play(setting, script))
                yield from _novelty(setting, where, deep=aggregator == "median" or target == "line")
    yield from _improvement()
    yield from _lengths()


def play(setting: Message, script: str, epsilon: object = "1/1000") -> Message:
    points = dict(zip(ROLES, setting["proposals"], strict=False))

    def action(word: str) -> Message:
        member, role = word.split(":")
        return withdraw(int(member)) if role == "-" else submit(int(member), points[role])

    rounds = [[action(word) for word in part.split()] for part in script.split("|")]
    return epoch_request(setting, rounds, epsilon)


def _novelty(setting: Message, where: str, *, deep: bool) -> Iterator[Case]:
    """Epsilon at, and on both sides of, the distance to a vote or to an earlier proposal."""
    scenario = codec.read_scenario(as_json(setting))
    distance = scenario.rule.space.distance
    _, high, top, *_ = scenario.proposals
    situations = (
        ("vote", min(distance(top, vote) for vote in scenario.votes), "0:top 1:top"),
        ("proposal", distance(high, top), "0:high | 1:top"),
        ("own-proposal", distance(high, top), "0:high 0:top"),
        ("withdrawn", distance(high, top), "0:high | 0:- | 1:top"),
    )
    for name, reach, script in situations:
        gaps = GAPS if deep and name in ("vote", "proposal") else GAPS[-1:]
        for side, epsilon in _around(reach, gaps):
            catches = "strict-novelty" if side == "at" else "novelty-tolerance"
            request = play(setting, script, epsilon)
            yield Case(f"novelty/{name}/{side}/{where}", ADMISSIBILITY, catches, request)


def _around(distance: Real, gaps: tuple[int, ...]) -> Iterator[tuple[str, Fraction]]:
    if isinstance(distance, Fraction):
        yield "at", distance
    for gap in gaps:
        low, high = scaled_bounds(distance * 10**gap, 0)
        yield f"+1e-{gap}", Fraction(high, 10**gap)
        if not isinstance(distance, Fraction):  # otherwise "at" is the harder case on this side
            yield f"-1e-{gap}", Fraction(low, 10**gap)


def _improvement() -> Iterator[Case]:
    """`twin` moved a little towards `top` or away from it, against `high`."""
    scripts = {"round": "", "epoch": "0:high | 1:twin"}
    for target in ("manhattan", "finite", "slanted-euclidean", "slanted-simplex"):
        stage = (_STRAIGHT if target.startswith("slanted") else _CITY_BLOCK)[1]
        low, high, top, far, twin = stage["proposals"]
        sources = {"tenths": moved(stage, Fraction(1, 10), Fraction(3, 10))}
        for name, gap in near_misses():
            nudged = tuple(x + gap * (goal - x) for x, goal in zip(twin, top, strict=True))
            sources[name] = {**stage, "proposals": [low, high, top, far, nudged]}
        for name, source in sources.items():
            for aggregator in AGGREGATORS:
                setting = {**embed(source, target), "aggregator": aggregator}
                for op, script in scripts.items():
                    pair = {**setting, "proposals": setting["proposals"][1::3]}
                    yield Case(
                        f"near-tie/{name}/{target}/{aggregator}/{op}",
                        ADMISSIBILITY,
                        {"+": "improvement-tolerance", "-": "tie-tolerance"}.get(
                            name[0], "floating-point"
                        ),
                        play(setting, script) if script else pair,
                    )


def _lengths() -> Iterator[Case]:
    for target, steps in (("manhattan", 130), ("euclidean", 34), ("line", 22)):
        if target == "line":
            ladder = [5 + Fraction(step, 8) for step in range(1, steps + 1)]
            source = {**_LINE[0], "aggregator": "mean", "proposals": [(x,) for x in ladder]}
        else:
            rungs = [(0, Fraction(step, 50)) for step in range(1, steps + 1)]
            source = figure(target, (0, 0), [(4, 3), (-4, 3), (0, 0)], rungs)
        setting = embed(source, target)
        points = setting["proposals"]
        climb = [submit(step % 2, point) for step, point in enumerate(points)]
        again = [[withdraw(0), withdraw(1)], [submit(1, points[0])]]
        request = epoch_request(setting, [*([action] for action in climb), *again])
        yield Case(f"length/many-rounds/{target}", TERMINATION, "round-limit", request)
        request = epoch_request(setting, [[*climb[:22], *climb[:12]], *again])
        yield Case(f"length/many-actions/{target}", ADMISSIBILITY, "one-action-each", request)
    crowd = [(4, 3), (-4, 3)] * 5 + [(0, 0), (-4, 3), (4, 3)]
    setting = embed(figure("manhattan", (0, 0), crowd, sigma="3/4"), "manhattan")
    rounds = [
        [submit(10, [0, 1]), submit(2, [0, 1]), submit(11, [0, 1])],
        [submit(12, [0, 2]), withdraw(1)],
        [withdraw(12), withdraw(0), withdraw(9)],
    ]
    request = epoch_request(setting, rounds)
    yield Case("length/many-members/manhattan", UTILITY, "twins-share-a-proposal", request)
    # Everyone holds a proposal at once, and each withdrawal uncovers the next best.
    holders = [member for member, vote in enumerate(crowd) if vote != (0, 0)]
    offers = [submit(member, [0, Fraction(member + 1, 5)]) for member in holders]
    uncovering = [[withdraw(member)] for member in holders[::-1]]
    for name, actions in (("ascending", offers), ("descending", offers[::-1])):
        request = epoch_request(setting, [actions, *uncovering])
        yield Case(f"length/many-proposals/{name}", UTILITY, "proposals-expire", request)
