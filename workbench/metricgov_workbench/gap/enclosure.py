"""What a search for the optimum returns."""

from dataclasses import dataclass
from typing import Generic

from metricgov import Real
from metricgov.metric import P


@dataclass(frozen=True)
class Optimum(Generic[P]):
    """`lower` is the exact score of `point`, and no point of the space scores above `upper`.

    `complete` says that the two are equal or, among coordinates, within the tolerance.
    """

    point: P
    lower: Real
    upper: Real
    complete: bool
    method: str
    steps: int

    @property
    def exact(self) -> bool:
        return self.lower == self.upper
