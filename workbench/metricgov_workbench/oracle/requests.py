"""Where the points and the numbers of a valid request are."""

from collections.abc import Callable
from typing import Any

from .wire import Message

NUMERIC_KINDS = ("line", "euclidean", "manhattan", "simplex")
NAME_FIELDS = {
    "discrete": "options",
    "simplex": "categories",
    "ranking": "items",
    "committee": "candidates",
    "finite": "points",
}

Change = Callable[[Any], Any]


def kind_of(request: Message) -> str:
    """The kind of the request's space, or "" if it has none."""
    space = request.get("space")
    return str(space.get("kind", "")) if isinstance(space, dict) else ""


def map_points(request: Message, change: Change) -> Message:
    if "space" not in request:
        return request
    changed = dict(request)
    for field in ("a", "b", "status_quo"):
        if field in request:
            changed[field] = change(request[field])
    for field in ("votes", "proposals"):
        if request.get(field) is not None:
            changed[field] = [change(point) for point in request[field]]
    if request.get("rounds") is not None:
        changed["rounds"] = [
            [{**a, "submit": change(a["submit"])} if "submit" in a else a for a in actions]
            for actions in request["rounds"]
        ]
    return changed


def map_coordinates(request: Message, change: Change) -> Message:
    """Change every coordinate, limit and matrix entry."""
    if kind_of(request) in NUMERIC_KINDS:
        request = map_points(request, lambda point: _each(change, point))
    if "space" not in request:
        return request
    return {**request, "space": _fields(request["space"], change, "min", "max", "distances")}


def map_numbers(request: Message, change: Change) -> Message:
    """Change every number that need not be whole."""
    if request["op"] == "h_rule":
        return _fields(request, change, "sigma", "votes")
    return _fields(map_coordinates(request, change), change, "sigma", "epsilon")


def collect(mapper: Callable[[Message, Change], Message], request: Message) -> list[Any]:
    """Everything that one of the `map_` functions visits."""
    seen: list[Any] = []

    def note(value: Any) -> Any:
        seen.append(value)
        return value

    mapper(request, note)
    return seen


def without(message: Message, *fields: str) -> Message:
    return {field: value for field, value in message.items() if field not in fields}


def _fields(message: Message, change: Change, *fields: str) -> Message:
    present = [field for field in fields if message.get(field) is not None]
    return {**message, **{field: _each(change, message[field]) for field in present}}


def _each(change: Change, value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_each(change, part) for part in value]
    return change(value)
