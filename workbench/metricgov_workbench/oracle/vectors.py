"""The suite as files, for implementations that want no process protocol."""

import json
from collections import defaultdict
from pathlib import Path

from ..files import write_atomically
from .schemas import SCHEMAS, schema
from .suite import all_cases
from .values import DEFAULT_TOLERANCE
from .wire import PROTOCOL, Message, encode
from .zoo import ZOO

VECTORS_VERSION = 1


def write_vectors(folder: Path) -> Message:
    """Write a file for each op, the schemas and `index.json`, and return the index."""
    by_op: dict[str, list[Message]] = defaultdict(list)
    for number, case in enumerate(all_cases(seed=0), 1):
        by_op[case.request["op"]].append(
            {
                "id": case.id,
                "clause": case.clause,
                "fault": case.catches,
                "valid": case.valid,
                "request": {"id": number, **case.request},
                "expected": {"id": number, **case.expected},
            }
        )
    for op, cases in by_op.items():
        lines = ",\n".join(encode(case, escaped=True) for case in cases)
        head = f'"version":{VECTORS_VERSION},"protocol":{PROTOCOL},"op":"{op}"'
        write_atomically(folder / f"{op}.json", f'{{{head},"cases":[\n{lines}\n]}}\n')
    for name in SCHEMAS:
        write_atomically(folder / "schemas" / f"{name}.schema.json", _indented(schema(name)))
    named = {case["fault"] for cases in by_op.values() for case in cases}
    index = {
        "version": VECTORS_VERSION,
        "protocol": PROTOCOL,
        "tolerance": DEFAULT_TOLERANCE,
        "files": {f"{op}.json": len(cases) for op, cases in by_op.items()},
        "faults": {name: ZOO[name].effect for name in sorted(named)},
    }
    write_atomically(folder / "index.json", _indented(index))
    return index


def _indented(document: Message) -> str:
    return json.dumps(document, indent=2) + "\n"
