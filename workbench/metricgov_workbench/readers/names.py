"""Names as people type them: in any letter case, with stray spaces, in any Unicode form."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from metricgov import InvalidInput
from metricgov.errors import as_text, shown

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u2060\ufeff"))
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_STRAIGHTENED = str.maketrans("‘’“”–—", "''\"\"--") | FULL_WIDTH


def tidy(text: str) -> str:
    """The text without stray or invisible spacing."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def folded(text: str) -> str:
    """Equal for two spellings of one name."""
    text = tidy(text).casefold()
    return text if text.isascii() else text.translate(_STRAIGHTENED)


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word, if a known one is close to it."""
    from difflib import get_close_matches

    spelling = {folded(name): name for name in known}
    close = get_close_matches(folded(word)[:100], list(spelling)[:2000], n=1)
    return f"; did you mean {shown(spelling[close[0]])}?" if close else ""


def listing(texts: Sequence[str], *, most: int = 5) -> str:
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def usual_spellings(uses: Counter[str]) -> tuple[str, ...]:
    """Each name once, in alphabetical order, so that the order of the ballots has no effect."""

    def merit(text: str) -> tuple[bool, int, str]:
        return text.islower() or text.isupper(), -uses[text], text

    usual: dict[str, str] = {}
    for text in sorted(uses, key=merit):
        usual.setdefault(folded(text), text)
    return tuple(usual[key] for key in sorted(usual))


def lookalikes(names: Iterable[str]) -> list[str]:
    """Warnings about names that differ only in accents, spacing or punctuation."""
    groups: dict[str, list[str]] = defaultdict(list)
    for name in names:
        letters = filter(str.isalnum, unicodedata.normalize("NFKD", folded(name)))
        groups["".join(letters)].append(shown(name))
    alike = [" and ".join(group[:3]) for key, group in groups.items() if key and len(group) > 1]
    return [f"These look alike but count separately: {listing(alike)}."] if alike else []


class Names:
    """Finds the declared name that a text means, and remembers each loose match."""

    def __init__(
        self, declared: Iterable[str], role: str, aliases: Mapping[str, str] | None = None
    ) -> None:
        self.declared = dict.fromkeys(declared)
        self.role = role
        self.respelt: dict[str, str] = {}
        self._loose: dict[str, list[str]] = defaultdict(list)
        for name in self.declared:
            self._loose[folded(name)].append(name)
        for alias, name in (aliases or {}).items():
            self._loose.setdefault(folded(alias), [name])

    def knows(self, text: str) -> bool:
        return text in self.declared or text in self.respelt or folded(text) in self._loose

    def find(self, value: object) -> str:
        text = as_text(value)
        if text in self.declared:
            return text
        if text not in self.respelt:
            matches = self._loose.get(folded(text), [])
            if not matches:
                hint = suggestion(text, self.declared)
                raise InvalidInput(f"{shown(text)} is not one of the {self.role}{hint}")
            if len(matches) > 1:
                raise InvalidInput(f"{shown(text)} could be {' or '.join(map(shown, matches[:2]))}")
            self.respelt[text] = matches[0]
        return self.respelt[text]

    def notes(self) -> tuple[str, ...]:
        loose = sorted(pair for pair in self.respelt.items() if pair[0] != pair[1])
        pairs = [f"{shown(text)} as {shown(name)}" for text, name in loose]
        return (f"Read {listing(pairs)}.",) if pairs else ()
