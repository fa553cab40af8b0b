"""Work is counted in steps, never in seconds, so that a search stops at the same place each run."""

from dataclasses import dataclass

DEFAULT_BUDGET = 20_000_000
"""A step is a fixed amount of arithmetic, of the order of a microsecond."""


@dataclass
class Budget:
    """Steps that are left. A search checks between batches, so it may overdraw by one batch."""

    left: int
    parent: "Budget | None" = None

    @property
    def spent(self) -> bool:
        return self.left <= 0

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.parent is not None:
            self.parent.spend(steps)

    def allow(self, steps: int) -> "Budget":
        """A part of this budget. What the part spends, the whole spends too."""
        return Budget(min(steps, self.left), self)
