"""Faults of the point order, which decides ties."""

import json
import unicodedata
from collections.abc import Callable
from typing import Any

from metricgov import (
    Bylaws,
    Committee,
    Discrete,
    Euclidean,
    Finite,
    Line,
    Manhattan,
    Ranking,
    Simplex,
    codec,
)

from .fault import Fault
from .model import Model

Kinds = type | tuple[type, ...]
_NUMERIC = (Line, Euclidean, Manhattan, Simplex)
_NAMED = (Discrete, Ranking, Committee, Finite)


def _ordering(kinds: Kinds, wrong: Callable[[Any, Any], Any]) -> Model:
    return Model(order=lambda s, p: wrong(s, p) if isinstance(s, kinds) else s.order_key(p))


def _each_key(kinds: Kinds, wrong: Callable[[Any], Any]) -> Model:
    return _ordering(kinds, lambda space, point: [wrong(key) for key in space.order_key(point)])


FAULTS = (
    Fault(
        "text-order",
        "it orders numbers as text, so 10 comes before 9",
        _ordering(_NUMERIC, lambda s, p: codec.write_point(s, p)),
    ),
    Fault(
        "alphabetical-order",
        "it orders names alphabetically, not as declared",
        _ordering(
            _NAMED,
            lambda _, p: sorted(p) if isinstance(p, frozenset) else p or "",
        ),
    ),
    Fault(
        "vacancy-last",
        "it orders the vacancy after the options",
        _ordering(Discrete, lambda space, point: (point is None, space.order_key(point))),
    ),
    Fault(
        "short-boards-first",
        "it orders boards by size first",
        _ordering(Committee, lambda space, board: (len(board), space.order_key(board))),
    ),
    Fault(
        "locale-order",
        "it orders clauses as a dictionary would, not by code point",
        _ordering(Bylaws, lambda _, text: [unicodedata.normalize("NFD", c).lower() for c in text]),
    ),
    Fault(
        "utf-16-order",
        "it orders clauses by UTF-16 code unit, not by code point",
        _ordering(Bylaws, lambda _, text: [clause.encode("utf-16-be") for clause in text]),
    ),
    Fault(
        "joined-text-order",
        "it joins the clauses before it orders texts",
        _ordering(Bylaws, lambda _, text: ",".join(text)),
    ),
    Fault(
        "magnitude-order", "it orders numbers by size, without their sign", _each_key(_NUMERIC, abs)
    ),
    Fault(
        "numerator-order",
        "it orders fractions by numerator, then denominator",
        _each_key(_NUMERIC, lambda x: x.as_integer_ratio()),
    ),
    Fault("float-order", "it orders numbers as doubles", _each_key(_NUMERIC, float)),
    Fault("positions-as-text", "it orders declared positions as text", _each_key(_NAMED, str)),
    Fault(
        "last-entry-first",
        "it compares points from their last entry",
        _ordering(object, lambda space, point: space.order_key(point)[::-1]),
    ),
    Fault(
        "short-texts-first",
        "it orders texts by length first",
        _ordering(Bylaws, lambda _, text: (len(text), text)),
    ),
    Fault(
        "short-clauses-first",
        "it orders clauses by length or as numbers",
        _each_key(Bylaws, lambda clause: (len(clause), clause)),
    ),
    Fault(
        "json-order",
        "it orders texts by their JSON",
        _ordering(Bylaws, lambda _, text: json.dumps(text)),
    ),
)
