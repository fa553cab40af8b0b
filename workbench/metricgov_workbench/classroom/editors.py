"""Editing points and spaces in a table: each space's controls, beside what they do."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import combinations

from metricgov import (
    Bylaws,
    Committee,
    Discrete,
    Finite,
    InvalidInput,
    Ranking,
    SomeSpace,
    rational,
)
from metricgov.codec import Scenario

from ..drawing import captions
from ..drawing.exhibit import Exhibit, Mark
from ..drawing.markup import Attribute, Content, element
from ..explain.words import show_number, show_point
from .exchange import Gesture
from .widgets import button, div, labelled, text_box

_MAX_CONTROLS = 7  # with more names than this, a point is typed


def point_editor(exhibit: Exhibit, mark: Mark) -> Content:
    space, point, role = exhibit.space, mark.point, exhibit.role(mark)
    if mark.kind not in exhibit.movable:
        return exhibit.caption(point)

    def control(part: int, label: str) -> dict[str, Attribute]:
        return {"data_target": mark.handle, "data_part": part, "aria_label": f"{role}: {label}"}

    def choice(part: int, name: str, on: bool) -> Content:
        return button(name, "alter", aria_pressed=str(on).lower(), **control(part, name))

    def sequence(entries: list[Content], names: tuple[str, ...]) -> Iterator[Content]:
        for place, entry in enumerate(entries):
            if 0 < place < len(names):
                label = f"swap {names[place - 1]} and {names[place]}"
                yield button("⇄", "alter", data_swap="yes", class_="swap", **control(place, label))
            yield entry

    match space:
        case Discrete(options) if len(options) < _MAX_CONTROLS:
            points = enumerate((*options, None))
            return div("choices", (choice(i, exhibit.caption(p), p == point) for i, p in points))
        case Committee(candidates, None) if len(candidates) <= _MAX_CONTROLS:
            board = space.point(point)
            return div("choices", (choice(i, c, c in board) for i, c in enumerate(candidates)))
        case Ranking(items) if len(items) <= _MAX_CONTROLS:
            order = space.point(point)
            return div("choices", sequence([element("span", item) for item in order], order))
        case Bylaws(longest) if longest <= _MAX_CONTROLS:
            clauses = space.point(point)
            boxes: list[Content] = [
                text_box(
                    "alter",
                    c,
                    placeholder="add",
                    size=min(max(len(c), 6), 40),
                    **control(i, f"clause {i + 1}"),
                )
                for i, c in enumerate((*clauses, "")[:longest])
            ]
            return div("choices clauses", sequence(boxes, clauses))
    return text_box("type", show_point(space, point), data_target=mark.handle, aria_label=role)


def edited_point(space: SomeSpace, point: Hashable, gesture: Gesture) -> Hashable:
    match space:
        case Discrete(options):
            return (*options, None)[gesture.place("part", len(options) + 1)]
        case Committee(candidates):
            return space.point(point) ^ {candidates[gesture.place("part", len(candidates))]}
        case Ranking() | Bylaws() if gesture.text("swap"):
            entries = list(space.point(point))
            place = gesture.place("part", len(entries))
            entries[place - 1], entries[place] = entries[place], entries[place - 1]
            return tuple(entries)
        case Bylaws(longest):
            entries, place = list(space.point(point)), gesture.place("part", longest)
            entries[place : place + 1] = filter(None, [gesture.text().strip()])
            return tuple(entries)
    raise gesture.unknown()


def space_editor(space: SomeSpace) -> Content:
    match space:
        case Discrete() | Committee():
            return labelled("Add a candidate", text_box("space", "", placeholder="name"))
        case Ranking():
            return labelled("Add an item", text_box("space", "", placeholder="name"))
        case Finite(points) if len(points) <= _MAX_CONTROLS + 1:
            return [
                labelled(
                    f"d({captions.shortened(a, 12)}, {captions.shortened(b, 12)})",
                    text_box("space", show_number(space.distance(a, b)), data_part=i, size=4),
                )
                for i, (a, b) in enumerate(combinations(points, 2))
            ]
    return None


def edited_space(scenario: Scenario[Hashable], gesture: Gesture) -> Scenario[Hashable]:
    """With one more name, or one distance changed. The engine checks that it is still a metric."""
    space: SomeSpace = scenario.rule.space
    changed: SomeSpace
    typed = gesture.text().strip()
    if not typed:
        raise InvalidInput("type a name or a distance first")
    match space:
        case Discrete(options):
            changed = Discrete((*options, typed))
        case Committee(candidates, size):
            changed = Committee((*candidates, typed), size)
        case Ranking(items):
            scenario = replace(
                scenario,
                status_quo=(*space.point(scenario.status_quo), typed),
                votes=tuple((*space.point(vote), typed) for vote in scenario.votes),
                proposals=tuple((*space.point(p), typed) for p in scenario.proposals),
            )
            changed = Ranking((*items, typed))
        case Finite(points, distances):
            pairs = list(combinations(range(len(points)), 2))
            a, b = pairs[gesture.place("part", len(pairs))]
            rows = [list(row) for row in distances]
            rows[a][b] = rows[b][a] = rational(typed)
            changed = Finite(points, tuple(map(tuple, rows)))
        case _:
            raise gesture.unknown()
    return _in_space(scenario, changed)


def _in_space(scenario: Scenario[Hashable], space: SomeSpace) -> Scenario[Hashable]:
    return replace(scenario, rule=replace(scenario.rule, space=space))
