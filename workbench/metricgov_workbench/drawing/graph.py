"""A finite metric as a graph, with the votes beside the points they name."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import atan2, cos, pi, sin

from metricgov import Finite

from . import captions
from .exhibit import Exhibit, Kind, Layer, Mark
from .frames import HEIGHT, WIDTH, Pixel
from .layout import Layout, lay_out
from .markup import Content, element
from .symbols import BLUE, GAINS, GREEN, INK, MUTED, PAPER, marker, segment, star, text

MAX_POINTS = 12
_RADIUS = 24


def draw_graph(exhibit: Exhibit, space: Finite) -> Content:
    layout = lay_out(space)
    return (
        element("g", _edges(layout)),
        element("g", (_node(exhibit, name, at) for name, at in layout.places.items())),
        element("g", _markers(exhibit, layout)),
    )


def draw_named_points(space: Finite, roles: Mapping[str, object]) -> Iterator[Content]:
    """The graph with no election on it. `roles` maps a caption to the point that bears it."""
    layout = lay_out(space)
    yield _edges(layout)
    for name, (x, y) in layout.places.items():
        yield _disc(name, (x, y), PAPER)
        borne = ", ".join(role for role, point in roles.items() if point == name)
        yield text(x, y + 42 * _caption_side((x, y)), borne, halo=True, fill=BLUE, font_weight=700)


def _edges(layout: Layout) -> Iterator[Content]:
    if layout.left_out is not None:
        lines = (
            f"Distance is {captions.number(layout.left_out)} where no",
            "path shown is shorter.",
        )
        for row, line in enumerate(lines):
            yield text(2, 10 + 18 * row, line, fill=MUTED, font_size=14, text_anchor="start")
    for edge in layout.edges:
        yield segment(layout.places[edge.start], layout.places[edge.end], "#9aa5b1", stroke_width=2)
    for edge in layout.edges:
        length = captions.number(edge.length)
        yield text(*edge.label_at, length, halo=True, stroke_width=8, fill=MUTED, font_weight=600)


def _caption_side(at: Pixel) -> int:
    """Captions go outwards, clear of most edges: -1 is above the point and 1 below."""
    return -1 if at[1] < HEIGHT * 0.4 else 1


def _disc(name: str, at: Pixel, fill: str) -> Content:
    short, title = captions.shortened(name, 10), element("title", name)
    size = 18 if len(short) <= 3 else 14
    return (
        element("circle", title, cx=at[0], cy=at[1], r=_RADIUS, fill=fill, stroke=INK),
        text(*at, short, font_weight=700, font_size=size, halo=len(short) > 5),
    )


def _node(exhibit: Exhibit, name: str, at: Pixel) -> Iterator[Content]:
    x, y = at
    scored = exhibit.count.scored(name) if exhibit.answered else None
    if exhibit.wins(name):
        yield star(x, y, 46)
    gains = scored is not None and scored.score > 0 and exhibit.shows(Layer.HEAT)
    if scored is not None and scored.supported and exhibit.shows(Layer.REGION):
        yield element("circle", cx=x, cy=y, r=_RADIUS + 5, fill=PAPER, stroke=GREEN, stroke_width=3)
    yield _disc(name, at, GAINS[1] if gains else PAPER)
    if scored is not None:
        weight = 700 if exhibit.wins(name) else None
        middle = y + _caption_side(at) * (64 if weight else 50)
        outward = x + 34 * round((x - WIDTH / 2) / 400)
        lines = (f"score {captions.number(scored.score)}", f"support {scored.support:,}")
        for drop, line in zip((-9, 9), lines, strict=True):
            yield text(outward, middle + drop, line, halo=True, font_size=15, font_weight=weight)


def _markers(exhibit: Exhibit, layout: Layout) -> Iterator[Content]:
    together: dict[str, list[Mark]] = defaultdict(list)
    for mark in exhibit.marks:
        together[str(mark.point)].append(mark)
    shifts: dict[Mark, Pixel] = {}
    for name, group in together.items():
        slots = _slots(layout, name, len(group))
        shifts.update(zip(sorted(group, key=lambda m: m.kind == Kind.OPTIMUM), slots, strict=True))
    for mark in exhibit.marks:
        yield marker(exhibit, mark, layout.places[str(mark.point)], shift=shifts[mark])


def _slots(layout: Layout, name: str, wanted: int) -> list[Pixel]:
    """Places round a point, on the side away from its caption, those clear of edges first."""
    x, y = at = layout.places[name]
    ends = [e.end if e.start == name else e.start for e in layout.edges if name in (e.start, e.end)]
    busy = [atan2(layout.places[end][1] - y, layout.places[end][0] - x) for end in ends]

    def clearance(angle: float) -> float:
        return min([0.5, *(abs((angle - other + pi) % (2 * pi) - pi) for other in busy)])

    slots: list[Pixel] = []
    radius = 45
    while len(slots) < wanted:
        steps = int(pi * radius / 30)
        angles = [-_caption_side(at) * pi * step / steps for step in range(steps + 1)]
        angles.sort(key=lambda angle: (-clearance(angle), round(abs(sin(angle)), 6)))
        slots += [(radius * cos(angle), radius * sin(angle)) for angle in angles]
        radius += 30 if wanted <= 30 else 6
    return slots[:wanted]
