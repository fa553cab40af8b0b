"""Elections in the discrete space, into which no figure embeds."""

from collections.abc import Iterator
from itertools import product

from .case import ADMISSIBILITY, AGGREGATORS, RULE, Case, epoch_request, round_request, submit

_SPACE = {"kind": "discrete", "options": ["c", "a", "b", "d"]}
_POINTS = (None, "a", "b", "c", "d")
_BALLOTS = {
    "plurality": "aabc-",
    "majority": "ababa",
    "split": "ab",
    "content": "cacc",
    "void": "--a",
}
_EPSILONS = {"at": 1, "above": "1." + "0" * 59 + "1", "below": "1/2"}


def cases() -> Iterator[Case]:
    for (name, ballots), aggregator in product(_BALLOTS.items(), AGGREGATORS):
        votes = [None if ballot == "-" else ballot for ballot in ballots]
        for status_quo, (side, epsilon) in zip(("c", "a", None), _EPSILONS.items(), strict=True):
            where = f"officer/{name}/{status_quo or 'vacant'}/{aggregator}"
            request = round_request(_SPACE, status_quo, votes, ["d", None], aggregator=aggregator)
            yield Case(f"{where}/round", RULE, "weak-preference", request)
            actions = [submit(member, point) for point in _POINTS for member in (0, 1)]
            epoch = epoch_request(request, [actions, actions[:1]], epsilon)
            catches = "strict-novelty" if side == "at" else "plays-after-quiescence"
            yield Case(f"{where}/epoch", ADMISSIBILITY, catches, epoch)
