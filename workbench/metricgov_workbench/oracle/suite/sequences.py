"""Neighbouring requests that differ in one field, to expose caches and leftover state."""

from collections.abc import Iterator

from ..requests import NAME_FIELDS, without
from ..wire import Message
from .case import LINE, RULE, Case, distance_request, h_rule_request, round_request
from .embeddings import embed, figure, targets
from .epochs import STAGES, play


def cases() -> Iterator[Case]:
    for name, catches, requests in _sequences():
        for step, request in enumerate(requests):
            yield Case(f"sequence/{name}/{step}", RULE, catches, request)


def _sequences() -> Iterator[tuple[str, str, list[Message]]]:
    for target, stages in STAGES.items():
        base = {**embed(stages[-1], target), "aggregator": "mean"}
        epoch = play(base, "0:low | 1:high")
        yield f"twice/{target}", "history-leaks", [epoch, epoch, play(base, ""), base]
        for op, request in (("round", base), ("epoch", epoch)):
            changes = [
                without(request, "aggregator"),
                {**request, "sigma": "9/10"},
                {**request, "status_quo": base["proposals"][0]},
                {**request, "votes": request["votes"][::-1]},
                {**request, "votes": [*request["votes"], request["votes"][2]]},
                without(request, "proposals") if op == "round" else {**request, "epsilon": 50},
            ]
            # Each differs from the first request, and the optional fields follow one that had them.
            sequence = [request, *changes]
            yield f"one-field/{target}/{op}", "aggregator-sticks", sequence
    opposed = figure("manhattan", 0, [-1, 1])  # under the median both win; under the mean, none
    for target in targets(opposed):
        epoch = play({**embed(opposed, target), "aggregator": "mean"}, "")
        yield f"default/{target}", "aggregator-sticks", [epoch, without(epoch, "aggregator")]
    for name, spaces, points in _look_alikes():
        a, b, status_quo = points
        requests = [distance_request(space, a, b) for space in spaces]
        rounds = [round_request(space, status_quo, [a, b]) for space in spaces]
        epochs = [play(request, "") for request in rounds]
        yield f"same-points/{name}", "space-cached", [*requests, *rounds, *epochs]
    limited = round_request({**LINE, "min": 0, "max": 1}, 0, [1])
    yield "limits", "space-cached", [limited, round_request(LINE, 0, [5, -4])]
    boards = {"kind": "committee", "candidates": ["a", "b"]}
    sized = round_request({**boards, "size": 1}, [], [["a"]])
    yield "size", "space-cached", [sized, round_request(boards, [], [["a", "b"]])]
    votes = ["1/2", "3/5", "3/5", "9/10"]
    thresholds = [h_rule_request(sigma, votes) for sigma in ("1/2", "1/2", "9/10", "3/4")]
    yield "h-rule", "h-rule-never-lowers", thresholds


def _look_alikes() -> Iterator[tuple[str, list[Message], list[object]]]:
    """Different spaces with the same points."""
    budget = {"kind": "simplex", "categories": ["a", "b", "c"]}
    vectors: list[Message] = [{"kind": kind, "dimension": 3} for kind in ("manhattan", "euclidean")]
    yield "vectors", [*vectors, budget], [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    lists: list[Message] = [
        *({"kind": "bylaws", "max_length": length} for length in (3, 5)),
        *_reordered({"kind": "ranking", "items": list("abc")}),
        {"kind": "committee", "candidates": list("abc")},
    ]
    yield "lists", lists, [list("bac"), list("acb"), list("abc")]
    boards = _reordered({"kind": "committee", "candidates": list("abc")})
    yield "boards", boards, [["a"], ["b"], ["c"]]
    finite = {"kind": "finite", "points": list("abc")}
    names = [
        *_reordered({"kind": "discrete", "options": list("abc")}),
        {**finite, "distances": [[0, 2, 2], [2, 0, 2], [2, 2, 0]]},
        *_reordered({**finite, "distances": [[0, 3, 4], [3, 0, 5], [4, 5, 0]]}),
    ]
    yield "names", names, ["a", "b", "c"]


def _reordered(space: Message) -> list[Message]:
    field = NAME_FIELDS[space["kind"]]
    return [space, {**space, field: space[field][::-1]}]
