"""Bylaws: sequences of clauses under the paper's weighted edit distance."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations, product
from math import comb, prod

from ..errors import InvalidInput, as_text, each
from .named import inversions

MAX_ALIGNMENTS = 20_000


@dataclass(frozen=True)
class Bylaws:
    """Inserting or deleting a clause costs 1; swapping neighbours costs 1 / max_length**2.

    >>> Bylaws(3).distance(("a", "b", "c"), ("c", "b", "a"))
    Fraction(1, 3)
    """

    max_length: int

    def __post_init__(self) -> None:
        if self.max_length < 1:
            raise InvalidInput("must be at least 1", "max_length")

    def point(self, value: object) -> tuple[str, ...]:
        text = each(as_text, value)
        if len(text) > self.max_length:
            raise InvalidInput(f"{len(text)} clauses exceed max_length {self.max_length}")
        return text

    def distance(self, a: tuple[str, ...], b: tuple[str, ...]) -> Fraction:
        # Any reordering costs under 1/2, so a cheapest edit keeps every clause that it can.
        # What is left to choose is which copies of a repeated clause to keep: that is NP-hard.
        in_a, in_b = _places(a), _places(b)
        shared = [(in_a[c], in_b[c], min(len(in_a[c]), len(in_b[c]))) for c in in_a if c in in_b]
        if prod(comb(len(x), k) * comb(len(y), k) for x, y, k in shared) > MAX_ALIGNMENTS:
            raise InvalidInput(
                f"two texts repeat clauses so often that they align in over {MAX_ALIGNMENTS:,} "
                "ways; make the repeated clauses distinct"
            )
        choices = (_pairings(x, y, k) for x, y, k in shared)
        swaps = min(_crossings(chain(*alignment)) for alignment in product(*choices))
        kept = sum(k for _, _, k in shared)
        return len(a) + len(b) - 2 * kept + Fraction(swaps, self.max_length**2)

    def order_key(self, point: tuple[str, ...]) -> tuple[str, ...]:
        return point


def _places(text: tuple[str, ...]) -> dict[str, list[int]]:
    places = defaultdict(list)
    for place, clause in enumerate(text):
        places[clause].append(place)
    return places


def _pairings(in_a: list[int], in_b: list[int], kept: int) -> list[list[tuple[int, int]]]:
    """Every way to keep so many copies of one clause. Equal clauses never need to cross."""
    choices = product(combinations(in_a, kept), combinations(in_b, kept))
    return [list(zip(x, y, strict=True)) for x, y in choices]


def _crossings(pairs: Iterable[tuple[int, int]]) -> int:
    targets = [target for _, target in sorted(pairs)]
    return inversions(sorted(range(len(targets)), key=targets.__getitem__))
