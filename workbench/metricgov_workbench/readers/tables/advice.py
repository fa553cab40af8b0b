"""A doubt names the flags that may settle it, and each is tried before it is offered."""

import shlex
from collections import deque
from collections.abc import Callable, Iterable, Mapping

from metricgov import InvalidInput

from ..election import AmbiguousTable, Election

Flags = Mapping[str, object]
"""Fields of ReadOptions, with the values to give them."""

SKIPPING: Flags = {"skip_invalid": True}
_SINGULAR = {"columns": "column", "ignored_columns": "ignore-column", "ignored_rows": "ignore-row"}
_MOST_OFFERS, _MOST_TRIES = 12, 30


class Doubt(InvalidInput):
    """Raised by any step that would have to guess."""

    def __init__(self, cause: str, field: str = "", offers: Iterable[Flags] = ()) -> None:
        super().__init__(cause, field)
        self.offers = offers


def refusal(doubt: Doubt, read: Callable[[Flags], Election]) -> InvalidInput:
    """The offers that read the whole table, each with the flags that any further doubt needs."""
    elections: dict[str, Election] = {}
    errors: list[InvalidInput] = []
    waiting = deque(doubt.offers)
    for _ in range(_MOST_TRIES):
        if not waiting or len(elections) == _MOST_OFFERS:
            break
        flags = waiting.popleft()
        try:
            election = read(flags)
        except InvalidInput as error:
            errors.append(error)
            further = error.offers if isinstance(error, Doubt) else [SKIPPING]
            waiting += [both for more in further if (both := {**flags, **more}) != flags]
        else:
            is_new = _ballots(election) not in map(_ballots, elections.values())
            if is_new and election.left_out < election.members:
                elections[as_typed(flags)] = election
    skip = as_typed(SKIPPING)
    if skip in elections and all(skip in flags for flags in elections):  # a ballot is at fault
        advice = "" if skip in doubt.cause else f"; to leave such ballots out, give {skip}"
        return InvalidInput(doubt.cause + advice, doubt.field)
    if elections:
        return AmbiguousTable(doubt.cause, elections, doubt.field)
    faults = (e for e in errors if not (doubt.field or e.field.startswith("--")))
    return next(faults, InvalidInput(doubt.cause, doubt.field))


def _ballots(election: Election) -> object:
    return election.rule.space, election.ballots, election.weights


def as_typed(flags: Flags) -> str:
    words = []
    for name, value in flags.items():
        flag = "--" + _SINGULAR.get(name, name)
        for entry in value if isinstance(value, tuple) else [value]:
            words += [flag.replace("_", "-"), *([] if entry is True else [str(entry)])]
    return shlex.join(words)


def as_list(words: Iterable[str]) -> str:
    return ",".join(word if set(word).isdisjoint(",;>|") else f'"{word}"' for word in words)
