"""Submissions that fail one condition alone, and must leave no trace.

In each, the member already holds the winning proposal. It must go on winning, and the rejected
point must not count against a later submission.
"""

from collections.abc import Iterator

from .case import ADMISSIBILITY, Case, epoch_request, submit
from .embeddings import embed, figure

_RATES = figure("manhattan", 0, [4, 6, 14, 14, 14, 14], range(7, 13), sigma="3/4")
_SITES = figure(
    "manhattan", (0, 0), [(0, 2), *[(6, 6), (-6, 6)] * 2], [(0, y) for y in range(3, 7)]
)
_UNSCALED = ("manhattan", "euclidean", "finite", "committee", "ranking", "bylaws")

# The condition, epsilon, and for each round its pairs of a member and a proposal's index.
_SCRIPTS = (
    ("proposer-preference", 1, [[(0, 0)], [(0, 2), (0, 2)]]),
    ("novelty", 2, [[(1, 1)], [(1, 2)]]),
    ("novelty-nearby", 2, [[(1, 1)], [(1, 2), (2, 3)]]),
    ("improvement", 1, [[(1, 1)], [(1, 0), (1, 0)]]),
    ("support", 1, [[(2, 0)], [(2, 5), (2, 5)]]),  # only the mean can fail this alone
)


def cases() -> Iterator[Case]:
    settings = [(_RATES, "mean", target) for target in ("line", *_UNSCALED)]
    settings += [(_SITES, "median", target) for target in _UNSCALED]
    for source, aggregator, target in settings:
        setting = {**embed(source, target), "aggregator": aggregator}
        points = setting["proposals"]
        for name, epsilon, script in _SCRIPTS if aggregator == "mean" else _SCRIPTS[:-1]:
            rounds = [[submit(member, points[at]) for member, at in pairs] for pairs in script]
            catches = "novelty-counts-rejected" if "nearby" in name else "rejection-withdraws"
            request = epoch_request(setting, rounds, epsilon)
            yield Case(f"rejection/{name}/{target}/{aggregator}", ADMISSIBILITY, catches, request)
