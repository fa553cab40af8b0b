"""Corpus histories: which threshold governs each decision, and when it takes effect."""

from collections.abc import Iterator, Sequence
from random import Random

from ..wire import Message
from .case import AMENDMENT, LINE, Case, submit

_PLANE = {"kind": "manhattan", "dimension": 2}
_CAPPED = {"capped": {**LINE, "min": 0, "max": 30}, "floored": {**LINE, "min": 0}}


def history(
    decisions: Sequence[Message], *, sigma: str = "3/4", law_sigma: str = "1/2", **law: object
) -> Message:
    """Five members, so a quorum is 3 at 1/2 and 4 at 3/4."""
    rate = {"space": LINE, "value": 10, "sigma": law_sigma, "epsilon": 1, **law}
    return {
        "op": "amend",
        "members": ["E", "B", "D", "C", "F"],
        "sigma": sigma,
        "laws": {"rate": rate, "fee": {"space": LINE, "value": 1, "sigma": "2/3", "epsilon": 2}},
        "decisions": list(decisions),
    }


def _vote(kind: str, keen: int, wish: object, rest: object, members: int = 5) -> Message:
    subject = {} if kind in ("membership", "constitutional-sigma") else {"law": "rate"}
    return {"amend": kind, **subject, "votes": [wish] * keen + [rest] * (members - keen)}


def _changes(keen: int) -> dict[str, Message]:
    return {
        "law": _vote("law", keen, 20, 10),
        "sigma": _vote("sigma", keen, "9/10", "1/2"),
        "epsilon": _vote("epsilon", keen, "1/4", 1),
        "aggregator": _vote("aggregator", keen, "mean", None),
        "space": {**_vote("space", keen, "capped", None), "options": _CAPPED},
        "joins": {**_vote("membership", keen, "in", "out"), "person": "A", "consents": True},
        "declines": {**_vote("membership", keen, "in", "out"), "person": "A"},
        "leaves": {**_vote("membership", keen, "out", "in"), "person": "B"},
        "constitution": _vote("constitutional-sigma", keen, "1/2", "9/10"),
    }


def cases() -> Iterator[Case]:
    for name, catches, request in _histories():
        yield Case(f"amend/{name}", AMENDMENT, catches, request)
    boards = {"high": {**LINE, "min": 11}}
    for name, decision in {
        "value-outside-space": {**_vote("space", 5, "high", None), "options": boards},
        "vote-missing": _vote("law", 4, 20, 10, members=4),
        "unknown-law": {**_vote("law", 4, 20, 10), "law": "tax"},
        "sigma-of-one": _vote("sigma", 4, 1, "1/2"),
        "epsilon-of-zero": _vote("epsilon", 4, 0, 1),
    }.items():
        request = history([decision])
        yield Case(f"invalid/amend/{name}", AMENDMENT, "amendments-unchecked", request, valid=False)


def _histories() -> Iterator[tuple[str, str, Message]]:
    yield "none", "epochs-from-zero", history([])
    for keen in (2, 3, 4):
        for name, change in _changes(keen).items():
            yield f"threshold/{name}/{keen}/strict", "metadata-at-law-threshold", history([change])
            lax = history([change], sigma="1/2", law_sigma="3/4")
            yield f"threshold/{name}/{keen}/lax", "law-at-constitutional-threshold", lax
    for name, change in _changes(4).items():
        for ratified in (True, False):
            members = 5 + ratified * ((name == "joins") - (name == "leaves"))
            probes = [
                {**_vote("law", 3, 14, 5, members), "rounds": [[submit(0, "27/2")]]},
                _vote("epsilon", 3, 7, 1, members),
            ]
            request = history([{**change, "ratified": ratified}, *probes])
            catches = "amendments-take-effect-late" if ratified else "ratification-ignored"
            yield f"effect/{name}/{'ratified' if ratified else 'refused'}", catches, request
    raising = {"amend": "constitutional-sigma", "votes": ["1/2", "1/2", "9/10", "9/10", "9/10"]}
    yield "h-rule", "constitution-by-ordinary-round", history([raising], sigma="1/2")
    spread = {"amend": "epsilon", "law": "rate", "votes": [2, 3, 9, 9, 9]}
    yield "median", "metadata-by-law-aggregator", history([spread], aggregator="mean")
    keep = {"amend": "aggregator", "law": "rate", "votes": [None, "mean", None, "mean", "median"]}
    yield "keep", "null-is-an-option", history([keep], aggregator="mean")
    compromise = {
        "amend": "law",
        "law": "rate",
        "votes": [[4, 3], [-4, 3], [0, 0], [4, 3], [-4, 3]],
        "rounds": [[submit(0, [0, 1])], [submit(1, [0, "3/2"]), submit(1, [0, 2])]],
    }
    yield "compromise", "law-skips-proposals", history([compromise], space=_PLANE, value=[0, 0])


def random_history(random: Random) -> Message:
    thresholds = ("1/2", "3/5", "2/3", "3/4", "9/10")
    choices: dict[str, Sequence[object]] = {
        "law": range(0, 31, 3),
        "sigma": thresholds,
        "constitutional-sigma": thresholds,
        "epsilon": (1, 2, "1/2", 5),
        "aggregator": ("mean", "mean", "median", None),
        "space": ("capped", "capped", "floored", None),
    }
    decisions = []
    for _ in range(random.randint(1, 5)):
        kind = random.choice(list(choices))
        votes = [random.choice(choices[kind]) for _ in range(5)]
        decision = {**_vote(kind, 0, None, None), "votes": votes, "ratified": random.random() < 0.8}
        decisions.append({**decision, "options": _CAPPED} if kind == "space" else decision)
    if random.random() < 0.5:  # last, because it changes how many votes a decision needs
        referendum = _vote("membership", random.randint(0, 5), "in", "out")
        person, consents = random.choice("ABC"), random.random() < 0.7
        decisions.append({**referendum, "person": person, "consents": consents})
    return history(decisions, sigma=random.choice(thresholds), law_sigma=random.choice(thresholds))
