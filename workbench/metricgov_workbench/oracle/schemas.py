"""The JSON Schemas. One file defines them all, and each is handed out whole."""

import json
from importlib.resources import files

from metricgov import InvalidInput
from metricgov.errors import shown

from .wire import Message

SCHEMAS = ("scenario", "history", "request", "answer", "vectors")


def schema(name: str) -> Message:
    """A self-contained JSON Schema: scenario, history, request, answer or vectors."""
    if name not in SCHEMAS:
        raise InvalidInput(f"expected one of {', '.join(SCHEMAS)}, got {shown(name)}")
    bundle = json.loads((files(__package__) / "metricgov.schema.json").read_bytes())
    return {
        "$schema": bundle["$schema"],
        "title": f"{bundle['title']}: {name}",
        "$ref": f"#/$defs/{name}",
        "$defs": bundle["$defs"],
    }
