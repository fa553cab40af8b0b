"""What step 2 hands to step 3: one way to understand the answers to one question."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto

from .advice import Flags
from .questions import Question


class Layout(Enum):
    NAMES = auto()  # the whole ballot in one cell, or a column for each place, seat or clause
    TICKS = auto()  # this and the next: a column for each item, category or coordinate
    NUMBERS = auto()


class Fit(IntEnum):
    FORCED = auto()  # only if --space asks for it, and nothing fits better
    POSSIBLE = auto()  # --space picks it
    CLEAR = auto()  # no other reading of these columns is likely


@dataclass(frozen=True)
class Reading:
    """Without the flags that it `needs`, it would be a guess. `caveat` warns of a rival."""

    question: Question
    kind: str
    layout: Layout
    fit: Fit
    needs: Flags = field(default_factory=dict)
    caveat: str = ""


Readings = Sequence[Reading]
