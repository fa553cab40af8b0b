"""Numbers as forms and spreadsheets write them: "0,25", "25 %", "€ 1.234,50"."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from metricgov import InvalidInput, rational
from metricgov.errors import shown

from .election import DecimalMark
from .names import FULL_WIDTH, tidy

_PLAIN = re.compile(r"(-?[0-9]{1,40})(?:\.([0-9]{1,40}))?")
_NUMBER_LIKE = re.compile(r"[+-]?[.,]?[0-9][0-9.,/ '’]*(?:[eE][+-]?[0-9]+)?%?")
_CURRENCY = re.compile(r"^([+-]?)(?:[A-Z]{1,2}\$|[$€£¥₪₹]) ?| ?[$€£¥₪₹]$")
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}%?")
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9][0-9]{0,2}(?P<gap>[., '’])[0-9]{3}(?:(?P=gap)[0-9]{3})*)"
    r"(?:(?!(?P=gap))[.,](?P<decimals>[0-9]+))?(?P<percent>%?)"
)


@dataclass(frozen=True)
class NumberStyle:
    """What a lone mark before three digits means: decimals, thousands, or None if unknown."""

    point_is_decimal: bool | None = True
    comma_is_decimal: bool | None = None

    @classmethod
    def with_mark(cls, mark: DecimalMark | None) -> "NumberStyle":
        return cls() if mark is None else cls(mark == "point", mark == "comma")

    @classmethod
    def from_cells(cls, cells: Collection[str], *, semicolons: bool) -> "NumberStyle":
        """Let the cells that can be read in only one way settle those such as "1,234"."""
        if not semicolons and not re.search(r",|\.[0-9]{3}\.", " ".join(cells)):
            return cls()
        decimal_marks, group_marks = set(), set()
        for cell in cells:
            text = _bare(cell)
            if re.fullmatch(r"[$£¥₹] ?[1-9][0-9]{0,2},[0-9]{3}", cell):  # never a decimal comma
                group_marks.add(",")
            if _EITHER_WAY.fullmatch(text) or not _NUMBER_LIKE.fullmatch(text):
                continue
            grouped = _GROUPED.fullmatch(text)
            gap = grouped["gap"] if grouped else ""
            group_marks.add(gap)
            decimal_marks |= {mark for mark in ".," if mark in text and mark != gap}
        if not decimal_marks and not semicolons and "." not in group_marks:
            decimal_marks = {"."}

        def is_decimal(mark: str) -> bool | None:
            if mark in group_marks:
                return None if mark in decimal_marks else False
            return True if decimal_marks == {mark} else None

        return cls(is_decimal("."), is_decimal(","))

    def read(self, value: object) -> Fraction:
        return Fraction(*self.ratio(value))

    def ratio(self, value: object) -> tuple[int, int]:
        """A numerator and a denominator. Plain decimals, the usual case, skip `Fraction`."""
        if isinstance(value, str | Decimal) and (plain := _PLAIN.fullmatch(str(value))):
            whole, decimals = plain.groups("")
            if self.point_is_decimal or len(decimals) != 3 or isinstance(value, Decimal):
                return int(whole + decimals), 10 ** len(decimals)
        return self._in_any_form(value).as_integer_ratio()

    def _in_any_form(self, value: object) -> Fraction:
        if not isinstance(value, str):
            return rational(value)
        text = _bare(value)
        if not _NUMBER_LIKE.fullmatch(text):
            return rational(value)
        if lone := _EITHER_WAY.fullmatch(text):
            mark = lone[1]
            decimal = self.point_is_decimal if mark == "." else self.comma_is_decimal
            if decimal is None:
                raise InvalidInput(
                    f"the mark in {shown(value)} could set off decimals or thousands; "
                    "give --decimal point or --decimal comma"
                )
            text = text.replace(mark, "." if decimal else "")
        elif grouped := _GROUPED.fullmatch(text):
            whole = grouped["whole"].replace(grouped["gap"], "")
            text = f"{whole}.{grouped['decimals'] or 0}{grouped['percent']}"
        elif text.count(",") == 1 and "." not in text:
            text = text.replace(",", ".")
        return rational(text)


def looks_like_number(text: str) -> bool:
    return bool(_NUMBER_LIKE.fullmatch(text) or _NUMBER_LIKE.fullmatch(_bare(text)))


def _bare(text: str) -> str:
    """Without currency signs and typographer's spacing."""
    if _PLAIN.fullmatch(text):
        return text
    return _CURRENCY.sub(
        r"\1", tidy(text).translate(FULL_WIDTH).replace("−", "-").replace(" %", "%")
    )
