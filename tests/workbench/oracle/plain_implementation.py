"""A direct implementation that shares only square roots with the engine. Tests edit its source."""

from fractions import Fraction
from functools import cache
from itertools import combinations
from math import ceil

from metricgov import sqrt

KINDS = "discrete line euclidean manhattan simplex ranking committee bylaws finite"
STATE = {}


def number(value):
    text = str(value)
    return Fraction(text[:-1]) / 100 if text.endswith("%") else Fraction(text)


def names_of(space):
    listed = space.get("items") or space.get("candidates") or space.get("points")
    return listed or [None, *space["options"]]


def read(space, point):
    kind = space["kind"]
    if kind == "line":
        return number(point)
    if kind in ("euclidean", "manhattan", "simplex"):
        return tuple(map(number, point))
    if kind == "bylaws":
        return tuple(point)
    if kind in ("discrete", "finite"):
        return names_of(space).index(point)
    places = [names_of(space).index(name) for name in point]
    return tuple(sorted(places) if kind == "committee" else places)


def write(space, point):
    kind = space["kind"]
    if kind == "line":
        return str(point)
    if kind in ("euclidean", "manhattan", "simplex", "bylaws"):
        return [str(part) for part in point]
    if kind in ("discrete", "finite"):
        return names_of(space)[point]
    return [names_of(space)[place] for place in point]


def inversions(places):
    return sum(x > y for x, y in combinations(places, 2))


@cache
def edits(a, b, places=()):
    """The fewest insertions and deletions, then the fewest swaps."""
    if not a:
        return len(b) - len(places), inversions(places)
    free = [j for j, clause in enumerate(b) if clause == a[0] and j not in places]
    options = [edits(a[1:], b, (*places, j)) for j in free]
    if a.count(a[0]) > len(free):
        changes, swaps = edits(a[1:], b, places)
        options.append((changes + 1, swaps))
    return min(options)


def distance(space, a, b):
    kind = space["kind"]
    if kind == "line":
        return abs(a - b)
    if kind == "manhattan":
        return sum(abs(x - y) for x, y in zip(a, b, strict=True))
    if kind in ("euclidean", "simplex"):
        return sqrt(sum((x - y) ** 2 for x, y in zip(a, b, strict=True)))
    if kind == "finite":
        return number(space["distances"][a][b])
    if kind == "bylaws":
        changes, swaps = edits(a, b)
        return changes + Fraction(swaps, space["max_length"] ** 2)
    if kind == "ranking":
        return Fraction(inversions([b.index(item) for item in a]))
    return Fraction(len(set(a) ^ set(b)) if kind == "committee" else a != b)


def real(value):
    return {"exact": str(value), "approx": float(value)}


class Election:
    def __init__(self, request):
        self.space = request["space"]
        self.quo = read(self.space, request["status_quo"])
        self.votes = [read(self.space, vote) for vote in request["votes"]]
        self.sigma = number(request["sigma"])
        self.k = ceil(self.sigma * len(self.votes))
        self.mean = request.get("aggregator", "median") == "mean"
        self.d = cache(lambda a, b: distance(self.space, a, b))
        self.assess = cache(self._assess)

    def _assess(self, point):
        gains = [self.d(vote, self.quo) - self.d(vote, point) for vote in self.votes]
        support = sum(gain > 0 for gain in gains)
        score = sum(gains) / len(gains) if self.mean else sorted(gains)[-self.k]
        return gains, support, score

    def decide(self, proposals):
        points = sorted({*self.votes, *proposals})
        rows = [(point, *self.assess(point)[1:]) for point in points]
        eligible = [row for row in rows if row[1] >= self.k and row[2] > 0]
        best = max((row[2] for row in eligible), default=Fraction(0))
        winners = [row[0] for row in eligible if row[2] == best]
        return rows, winners, best

    def written(self, points):
        return [write(self.space, point) for point in points]


def play_round(request):
    e = Election(request)
    rows, winners, _ = e.decide([read(e.space, p) for p in request.get("proposals", [])])
    scores = [{"proposal": write(e.space, p), "support": n, "score": real(s)} for p, n, s in rows]
    outcome = write(e.space, winners[0] if winners else e.quo)
    return {"quorum": e.k, "winners": e.written(winners), "outcome": outcome, "scores": scores}


def play_epoch(request):
    e = Election(request)
    epsilon = number(request["epsilon"])
    current = {}
    history = []
    _, winners, best = e.decide([])
    rounds = [{"winners": e.written(winners), "rejected": []}]
    for actions in [*request["rounds"], [], []]:
        rejected = []
        for index, action in enumerate(actions):
            member = action["member"]
            if "submit" not in action:
                current.pop(member, None)
                continue
            point = read(e.space, action["submit"])
            gains, support, score = e.assess(point)
            failed = {
                "proposer-preference": gains[member] <= 0,
                "support": support < e.k,
                "novelty": any(e.d(point, other) < epsilon for other in e.votes + history),
                "improvement": score <= best,
            }
            reasons = [reason for reason in failed if failed[reason]]
            if reasons:
                rejected.append({"action": index, "reasons": reasons})
                continue
            current[member] = point
            history.append(point)
        earlier = winners
        _, winners, best = e.decide(current.values())
        rounds.append({"winners": e.written(winners), "rejected": rejected})
        if winners[:1] == earlier[:1]:
            break
    return {"outcome": write(e.space, winners[0] if winners else e.quo), "rounds": rounds}


def h_rule(request):
    sigma = number(request["sigma"])
    votes = sorted(map(number, request["votes"]))
    n = len(votes)
    options = [*votes, *(Fraction(count, n) for count in range(1, n))]
    raises = [t for t in options if t > sigma and sum(v >= t for v in votes) >= ceil(t * n)]
    cuts = [t for t in votes if t < sigma and sum(v <= t for v in votes) >= ceil(sigma * n)]
    return {"sigma": str(max(raises) if raises else min(cuts) if cuts else sigma)}


def respond(request):
    if request["op"] == "hello":
        return {
            "protocol": 1,
            "name": "plain",
            "ops": ["distance", "round", "epoch", "h_rule"],
            "spaces": KINDS.split(),
            "aggregators": ["median", "mean"],
            "tie_break": "point-order",
            "validates": False,
        }
    if request["op"] == "distance":
        space = request["space"]
        a, b = read(space, request["a"]), read(space, request["b"])
        return {"distance": real(distance(space, a, b))}
    return {"round": play_round, "epoch": play_epoch, "h_rule": h_rule}[request["op"]](request)
