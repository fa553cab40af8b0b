"""Quorums at their boundaries, and every branch of the h-rule."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, product
from math import ceil

from .case import (
    AGGREGATORS,
    H_RULE,
    LINE,
    SUPPORT,
    Case,
    epoch_request,
    h_rule_request,
    near_misses,
    round_request,
    submit,
)
from .embeddings import embed, figure, targets

# With the threshold as a double, the product lands just above a whole number.
ROUNDED_WRONGLY = (("0.56", 25), ("0.56", 50), ("0.68", 75), ("0.55", 100), ("9/14", 42))
_OFFICERS = {"kind": "discrete", "options": ["yes", "no"]}
_WHOLE = (("1/2", 2), ("2/3", 3), ("2/3", 9), ("3/5", 5), ("3/4", 4), ("0.7", 10), ("5/7", 7))
_LARGER = (("1/2", 10), ("1/2", 64), ("2/3", 30), ("3/4", 12))
_BETWEEN = (("1/2", 1), ("0.99", 1), ("1/2", 5), ("2/3", 50), ("0.51", 4), ("0.667", 3))


def cases() -> Iterator[Case]:
    for name, catches, sigma, members in _quorums():
        needed = ceil(sigma * members)
        for keen in (needed - 1, needed):
            yield from _gate(f"quorum/{name}/{keen}-of-{members}", catches, sigma, members, keen)
            # Exactly a quorum, or one fewer, wants a lower threshold or a slightly higher one.
            for way, wish in (("lower", Fraction(1, 2)), ("raise", (99 * sigma + 1) / 100)):
                votes = [sigma] * (members - keen) + [wish] * keen
                label = f"h-rule/{way}/{name}/{keen}-of-{members}"
                yield Case(label, H_RULE, "h-rule-float", h_rule_request(sigma, votes))
            votes = [sigma] * keen + [Fraction(1, 2)] * (members - keen)
            label = f"h-rule/reach/{name}/{keen}-of-{members}"
            yield Case(label, H_RULE, "h-rule-float", h_rule_request("1/2", votes))
    source = figure("manhattan", 0, [1] * 14 + [0] * 11, sigma="0.56")
    settings = {target: embed(source, target) for target in targets(source)}
    settings["discrete"] = round_request(_OFFICERS, "no", ["yes"] * 14 + ["no"] * 11, sigma="0.56")
    for (target, setting), aggregator in product(settings.items(), AGGREGATORS):
        request = {**setting, "aggregator": aggregator}
        yield Case(f"quorum/everywhere/{target}/{aggregator}", SUPPORT, "float-quorum", request)
    yield from _h_rule()


def _quorums() -> Iterator[tuple[str, str, Fraction, int]]:
    for catches, listed in (
        ("float-quorum", ROUNDED_WRONGLY),
        ("strict-majority", (*_WHOLE, *_LARGER)),
        ("quorum-floored", (*_BETWEEN, ("0.99", 260))),
    ):
        for sigma, members in listed:
            yield sigma.replace("/", "-"), catches, Fraction(sigma), members
    for name, gap in near_misses():
        for edge, members in ((Fraction(1, 2), 4), (Fraction(2, 3), 3), (Fraction(1), 3)):
            if Fraction(1, 2) <= edge + gap < 1:
                label = f"{edge.numerator}-{edge.denominator}{name}"
                yield (
                    label,
                    "quorum-tolerance" if gap > 0 else "quorum-floored",
                    edge + gap,
                    members,
                )


def _gate(name: str, catches: str, sigma: Fraction, members: int, keen: int) -> Iterator[Case]:
    votes = [0] * (members - keen) + [2] * keen
    for aggregator in AGGREGATORS if members <= 50 else AGGREGATORS[:1]:
        request = round_request(LINE, 0, votes, sigma=sigma, aggregator=aggregator)
        yield Case(f"{name}/{aggregator}/round", SUPPORT, catches, request)
        epoch = epoch_request(request, [[submit(members - 1, 1)]])
        yield Case(f"{name}/{aggregator}/epoch", SUPPORT, catches, epoch)
    ballots = ["yes" if vote else "no" for vote in votes]
    request = round_request(_OFFICERS, "no", ballots, sigma=sigma)
    yield Case(f"{name}/discrete", SUPPORT, catches, request)


def _h_rule() -> Iterator[Case]:
    for name, catches, sigma, votes in (
        ("unvoted", "h-rule-voted-values", "1/2", "1/2 1/2 9/10 9/10 9/10"),
        ("unvoted-sevenths", "h-rule-voted-values", "3/5", "9/10 1/2 9/10 9/10 1/2 4/5 9/10"),
        ("share-equals-current", "h-rule-raises-at-old", "3/5", "9/10 1/2 9/10 1/2 9/10"),
        ("highest-of-several", "h-rule-least-raise", "1/2", "0.9 0.6 0.7 0.8 0.9 0.9 0.9 0.9"),
        ("lowest-of-several", "h-rule-least-cut", "4/5", "0.75 0.5 0.7 0.55 0.6"),
        ("cut-needs-old-quorum", "h-rule-lowers-at-new", "4/5", "1/2 9/10 1/2 4/5 1/2"),
        ("text-order", "h-rule-unsorted", "4/5", "11/20 2/3 7/12 3/5"),
    ):
        yield Case(f"h-rule/{name}", H_RULE, catches, h_rule_request(sigma, votes.split()))
    grid = ("1/2", "3/5", "2/3", "3/4", "9/10")
    for sigma in ("1/2", "2/3", "3/4"):
        for members in range(1, 5):
            for number, wishes in enumerate(combinations_with_replacement(grid, members)):
                request = h_rule_request(sigma, [*wishes[1::2], *wishes[::2]])
                label = f"h-rule/grid/{sigma.replace('/', '-')}/{members}-{number}"
                yield Case(label, H_RULE, "h-rule-strict", request)
    for name, gap in near_misses():
        edge = Fraction(2, 3)
        for label, request in (
            ("unanimous", h_rule_request(edge, [edge + gap] * 3)),
            ("share", h_rule_request("1/2", [edge + gap, "1/2", edge + gap])),
            ("current", h_rule_request(edge + gap, ["9/10", "1/2", "9/10"])),
            ("close-votes", h_rule_request("3/4", [edge + gap, edge, edge - gap, "9/10"])),
        ):
            yield Case(f"h-rule/near/{label}/{name}", H_RULE, "h-rule-float", request)
