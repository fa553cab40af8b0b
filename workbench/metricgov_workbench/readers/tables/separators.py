"""What divides the names of a list within one cell."""

import re
from collections import Counter
from collections.abc import Collection

from ..names import folded, tidy
from ..points import NOBODY, split_list

LETTERS = "\0"  # stands for the separator that "CAB" lacks
USUAL = (";", "->", "=>", ">>", ">", "|", "┋", ",", "\n")


def separator_in(cells: Collection[str], sample: Collection[str]) -> str:
    """The usual marks go by rank, so "Lee, Ann" is one name if other cells use ";".

    Any other mark may be part of a name, and divides only if the parts change places.
    """
    whole = "\0".join(cells)
    if found := next((mark for mark in USUAL if mark in whole), ""):
        return found
    texts = set(map(folded, sample))
    if all(text.isalpha() and (text.isupper() or text.islower()) for text in sample):
        return LETTERS if len({"".join(sorted(text)) for text in texts}) < len(texts) else ""
    symbols = Counter[str](re.findall(r"[^\w\s.:=()\[\]'\"%-]", "".join(sorted(texts))))
    for mark in (*(symbol for symbol, _ in symbols.most_common(5)), " - ", "-", " "):
        lists = [list(map(tidy, text.split(mark))) for text in texts]
        places = Counter(name for _, name in {x for names in lists for x in enumerate(names)})
        have_moved = sum(count > 1 for count in places.values()) > 1 and not mark.isascii()
        if have_moved or len({tuple(sorted(names)) for names in lists}) < len(texts):
            return mark
    return ""


def split(text: str, separator: str) -> list[str]:
    if folded(text) in NOBODY:
        return []
    if "\n" in text:
        return text.split("\n")
    if separator == LETTERS:
        return list(text)
    step = -1 if separator == "<" else 1
    if separator not in (";", "|", ",", ">"):
        text, separator = text.replace(separator, ">"), ">"
    return split_list(text, separators=separator)[::step]


def unnumbered(entries: list[str]) -> list[str]:
    """Without the numbers of "1. Ash, 2. Elm"."""
    found = [re.fullmatch(rf"{n}(?:[.):]| -) (.+)", entry) for n, entry in enumerate(entries, 1)]
    return [match[1] for match in found if match] if all(found) else entries
