"""Writing SMT-LIB text, and the part of the translation that both solver back ends share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from enum import Flag, auto
from fractions import Fraction

from metricgov_proofs.language.terms import Op, Sort, Term

YES, NO = "true", "false"


def real(number: Fraction | int) -> str:
    if number < 0:
        return f"(- {real(-number)})"
    top, bottom = number.as_integer_ratio()
    return f"{top}.0" if bottom == 1 else f"(/ {top}.0 {bottom}.0)"


def _joined(operator: str, parts: list[str], empty: str) -> str:
    return f"({operator} {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else empty


def both(*parts: str) -> str:
    return NO if NO in parts else _joined("and", [part for part in parts if part != YES], YES)


def either(*parts: str) -> str:
    return YES if YES in parts else _joined("or", [part for part in parts if part != NO], NO)


def negated(formula: str) -> str:
    return {YES: NO, NO: YES}.get(formula, f"(not {formula})")


def implied(premise: str, conclusion: str) -> str:
    if {premise, conclusion} & {YES, NO}:
        return either(negated(premise), conclusion)
    return f"(=> {premise} {conclusion})"


def branch(condition: str, then: str, otherwise: str) -> str:
    if condition == YES or then == otherwise:
        return then
    return otherwise if condition == NO else f"(ite {condition} {then} {otherwise})"


def added(parts: Iterable[str]) -> str:
    return _joined("+", [part for part in parts if part != "0.0"], "0.0")


def gap(first: str, second: str) -> str:
    """|first - second|."""
    return f"(ite (< {first} {second}) (- {second} {first}) (- {first} {second}))"


class Side(Flag):
    """Which truth values of a formula matter where it stands. Only saves work: what is asserted
    about a quantifier is true on either side."""

    TRUE = auto()
    FALSE = auto()
    BOTH = TRUE | FALSE

    @property
    def flipped(self) -> "Side":
        return {Side.TRUE: Side.FALSE, Side.FALSE: Side.TRUE}.get(self, self)


class Translator(ABC):
    """Turns closed terms into SMT-LIB expressions. Subclasses give the primitives a meaning."""

    def __init__(self) -> None:
        self._done: dict[tuple[Term, Side], str] = {}

    def text(self, term: Term, side: Side = Side.BOTH) -> str:
        key = (term, side if term.op in (Op.NOT, Op.AND, Op.EVERY) else Side.BOTH)
        if key not in self._done:
            if term.loose:
                raise AssertionError("only closed terms are translated")
            self._done[key] = self.shared(self._translate(*key), term.sort)
        return self._done[key]

    def _translate(self, term: Term, side: Side) -> str:
        arguments = term.arguments
        match term.op:
            case Op.NOT:
                return negated(self.text(arguments[0], side.flipped))
            case Op.AND:
                parts = []
                for each in arguments:
                    parts.append(self.text(each, side))
                    if parts[-1] == NO:
                        break
                return both(*parts)
            case Op.EVERY:
                return self.quantifier(term, side)
            case Op.IF:
                return branch(*map(self.text, arguments))
            case Op.CONSTANT if isinstance(term.label, Fraction):
                return real(term.label)
            case Op.EQUAL if arguments[0].sort in (Sort.POINT, Sort.MEMBER):
                return self.primitive(term)
            case Op.EQUAL | Op.LESS | Op.SUM | Op.PRODUCT:
                operator = {Op.EQUAL: "=", Op.LESS: "<", Op.SUM: "+", Op.PRODUCT: "*"}[term.op]
                return f"({operator} {self.text(arguments[0])} {self.text(arguments[1])})"
        return self.primitive(term)

    def shared(self, expression: str, sort: Sort) -> str:
        """A chance to give the expression a name."""
        return expression

    @abstractmethod
    def quantifier(self, term: Term, side: Side) -> str: ...

    @abstractmethod
    def primitive(self, term: Term) -> str: ...
