"""Scenes to start from: one for each kind of decision, and the paper's examples."""

from collections.abc import Hashable, Mapping
from fractions import Fraction

from metricgov.codec import Scenario, read_scenario


def _scenario(
    space: object, status_quo: object, votes: object, *proposals: object
) -> Scenario[Hashable]:
    fields = {"space": space, "status_quo": status_quo, "votes": votes, "proposals": proposals}
    return read_scenario({"sigma": "1/2", **fields})


_PLANE = {"kind": "euclidean", "dimension": 2}

RATE = _scenario({"kind": "line"}, 20, [10, 15, 18, 22, 25])
BUDGET = _scenario(
    {"kind": "simplex", "categories": ["marketing", "infrastructure", "benefits"]},
    ["1/3", "1/3", "1/3"],
    [
        ["50%", "30%", "20%"],
        ["50%", "20%", "30%"],
        ["30%", "50%", "20%"],
        ["20%", "40%", "40%"],
        ["20%", "60%", "20%"],
    ],
)
STAR = _scenario(
    {
        "kind": "finite",
        "points": ["ℓ1", "ℓ2", "ℓ3", "hub"],
        "edges": [["hub", "ℓ1", 1], ["hub", "ℓ2", 1], ["hub", "ℓ3", 1]],
    },
    "ℓ1",
    ["ℓ1", "ℓ2", "ℓ3"],
)
THREE_IN_THE_PLANE = _scenario(_PLANE, [0, 0], [[1, 0], [0, 1], [-1, -1]])
TWO_ON_A_LINE = _scenario({"kind": "line"}, 0, [-2, 1])
THRESHOLD_VOTES = tuple(map(Fraction, ("1/2", "2/3", "2/3", "3/4", "3/4")))

_TO_S_W_P = {
    "v0": (10, 13, 16),
    "v1": (10, 12, 14),
    "v2": (10, 11, 12),
    "v3": (10, "9.99", "10.01"),
    "v4": (10, "9.98", "9.9"),
}
SEVEN_MEMBERS = _scenario(
    {
        "kind": "finite",
        "points": ["s", "w", "p", *_TO_S_W_P],
        "edges": [
            *(["s", "w", 10], ["s", "p", 10], ["w", "p", 5]),
            *([v, end, d[i]] for v, d in _TO_S_W_P.items() for i, end in enumerate("swp")),
        ],
    },
    "s",
    [*_TO_S_W_P, "p", "w"],
)

PRESETS: Mapping[str, tuple[str, Scenario[Hashable]]] = {
    "euclidean": (
        "The plane",
        _scenario(_PLANE, [0, 0], [[-3, 2], [1, 4], [5, 2], [4, -2], [-2, -2]], [3, 2]),
    ),
    "line": ("A rate (line)", RATE),
    "simplex": ("A budget (triangle)", BUDGET),
    "manhattan": (
        "City blocks",
        _scenario({"kind": "manhattan", "dimension": 2}, [0, 0], [[3, 2], [-1, 3], [4, -2]]),
    ),
    "finite": ("The star (graph)", STAR),
    "discrete": (
        "An officer",
        _scenario(
            {"kind": "discrete", "options": ["Ann", "Bo", "Cy"]},
            None,
            ["Ann", "Bo", "Ann", "Cy", "Ann"],
        ),
    ),
    "ranking": (
        "A ranking",
        _scenario(
            {"kind": "ranking", "items": ["pay", "tools", "hiring", "ads"]},
            ["pay", "tools", "hiring", "ads"],
            [
                ["tools", "hiring", "pay", "ads"],
                ["hiring", "pay", "tools", "ads"],
                ["tools", "pay", "ads", "hiring"],
                ["ads", "tools", "hiring", "pay"],
                ["hiring", "tools", "ads", "pay"],
            ],
        ),
    ),
    "committee": (
        "A board",
        _scenario(
            {"kind": "committee", "candidates": ["Ann", "Bo", "Cy", "Di", "Ed"]},
            [],
            [["Ann", "Bo", "Cy"], ["Ann", "Bo", "Ed"], ["Ann", "Bo", "Di"], ["Cy", "Di"], ["Ed"]],
        ),
    ),
    "bylaws": (
        "Bylaws",
        _scenario(
            {"kind": "bylaws", "max_length": 4},
            ["dues", "meetings"],
            [
                ["dues", "audit", "meetings"],
                ["audit", "dues", "meetings"],
                ["dues", "audit", "appeals"],
                ["meetings", "appeals"],
                ["dues", "meetings", "audit"],
            ],
        ),
    ),
}
