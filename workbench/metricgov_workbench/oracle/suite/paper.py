"""The paper's worked examples, and the elections inside every recorded counterexample."""

from collections.abc import Iterator

from metricgov import codec
from metricgov_proofs.counterexamples import recorded

from ..wire import encode
from .case import LINE, Case, epoch_request, h_rule_request, round_request, submit, withdraw

_MOST_PROPOSALS = 100  # an implementation may shorten `scores` beyond this


def examples() -> Iterator[Case]:
    rate = round_request(LINE, 20, [10, 15, 18, 22, 25])
    yield Case("paper/rate", "Example: Setting a commission rate", "no-status-quo", rate)

    budget = {"kind": "simplex", "categories": ["marketing", "infrastructure", "benefits"]}
    tenths = [[f"0.{digit}" for digit in vote] for vote in ("532", "523", "352", "244", "262")]
    running = round_request(budget, ["1/3"] * 3, tenths)
    clause = "Example: A Freelancer Cooperative"
    yield Case("paper/budget/round", clause, "simplex-manhattan", running)
    # The paper's compromise sums to 1.01, so it is rescaled.
    compromise = epoch_request(running, [[submit(2, ["34/101", "40/101", "27/101"])]])
    yield Case("paper/budget/epoch", clause, "simplex-manhattan", compromise)

    rows = [[0, 1, 1, 1], [1, 0, 2, 2], [1, 2, 0, 2], [1, 2, 2, 0]]
    star = {"kind": "finite", "points": ["h", "l1", "l2", "l3"], "distances": rows}
    leaves = round_request(star, "l1", ["l1", "l2", "l3"], ["h"])
    clause = "Example: Star graph"
    yield Case("paper/star/round", clause, "proposals-ignored", leaves)
    burnt = epoch_request(leaves, [[submit(1, "h")], [withdraw(1)], [submit(2, "h")]], "1/2")
    yield Case("paper/star/burnt", clause, "novelty-forgets-withdrawn", burnt)

    plane = {"kind": "euclidean", "dimension": 2}
    clause = "Proposition: Multidimensional non-SP"
    for name, first in (("sincere", [1, 0]), ("misreport", ["1/2", "1/2"])):
        request = round_request(plane, [0, 0], [first, [0, 1], [-1, -1]])
        yield Case(f"paper/plane/{name}", clause, "squared-euclidean", request)

    officers = {"kind": "discrete", "options": ["Alice", "Bob", "Carol"]}
    for name, fifth in (("vacant", "Alice"), ("elected", "Bob")):
        request = round_request(officers, None, ["Bob", "Bob", "Alice", "Carol", fifth])
        yield Case(f"paper/chair/{name}", "Plurality Elections", "vacancy-is-free", request)
    priorities = {"kind": "ranking", "items": list("gwq")}
    request = round_request(priorities, list("gwq"), [list("gwq"), list("gwq"), list("wgq")])
    yield Case("paper/priorities", "Social Welfare Functions", "footrule", request)
    boards = {"kind": "committee", "candidates": list("abcde"), "size": 3}
    request = round_request(boards, [], [list(b) for b in ("abc", "abc", "acd", "bcd", "abd")])
    yield Case("paper/board", "Committee Elections", "no-empty-board", request)
    request = h_rule_request("1/2", ["1/2", "2/3", "2/3", "3/4", "3/4"])
    yield Case("paper/h-rule", "The h-Rule: running example", "h-rule-never-raises", request)


def counterexamples() -> Iterator[Case]:
    seen: set[str] = set()
    for record in recorded():
        for number, (_, scenario) in enumerate(record.scenarios):
            op = "round" if scenario.epsilon is None else "epoch"
            request = {"op": op, **codec.write_scenario(scenario)}
            distinct = len({*scenario.votes, *scenario.proposals})
            if encode(request) not in seen and distinct <= _MOST_PROPOSALS:
                seen.add(encode(request))
                name = f"counterexample/{record.claim}/{number}"
                yield Case(name, record.source, "no-status-quo", request)
