"""Users' text for display: its width, its direction, and its control characters spelled out."""

import re
import unicodedata
from collections.abc import Iterable

# Control characters, line separators, the marks that reorder a line, and what XML forbids.
_UNSAFE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def harmless(text: str) -> str:
    """One line of users' text, with whatever a terminal or a browser would obey spelled out."""
    return _UNSAFE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def harmless_lines(text: str) -> str:
    """The same for text of several lines."""
    return "\n".join(map(harmless, text.split("\n")))


def harmless_layout(text: str) -> str:
    """The same for text that is laid out with tabs."""
    return "\t".join(map(harmless_lines, text.split("\t")))


def cell_width(text: str) -> int:
    """The columns that text takes in a terminal."""
    spacing = (letter for letter in text if not unicodedata.combining(letter))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in spacing)


def is_right_to_left(words: Iterable[str]) -> bool:
    """Whether most words are in a script such as Arabic or Hebrew, by their first letters."""
    balance = 0
    for word in words:
        classes = map(unicodedata.bidirectional, word)
        first = next((found for found in classes if found in ("L", "R", "AL")), None)
        balance += 0 if first is None else -1 if first == "L" else 1
    return balance > 0
