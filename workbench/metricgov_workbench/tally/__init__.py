"""A fast count of weighted ballots that returns exactly the engine's winners."""

from .count import tally_round
from .result import Score, Tally, write_tally

__all__ = ["Score", "Tally", "tally_round", "write_tally"]
