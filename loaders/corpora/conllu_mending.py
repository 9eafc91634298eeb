"""Slips in CoNLL-U whose reading is evident. Each kind gets one note, with its first line."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ...kb.reporting import Reporter
from ..files.text import Line

_FILLED_RANGE = re.compile(r"\d+-\d+\t[^\t]*\t(?!_\t_\t_\t(?:_|Typo=Yes)\t_\t_\t_\t)")
_PADDING = "spaces or tabs around a value were dropped"
_LOOSE_COMMENT = "a comment that stands before no sentence was dropped"
_RANGE_VALUES = "a multiword token's annotation is not used; that of its words is"


def mended(lines: Iterable[Line], source: str, reporter: Reporter) -> Iterator[Line]:
    """The lines with their values trimmed. The notes come once all have been read."""
    first: dict[str, int] = {}
    counts: Counter[str] = Counter()

    def record(slip: str, line: int) -> None:
        first.setdefault(slip, line)
        counts[slip] += 1

    comment, has_words = 0, False
    for number, text in lines:
        trimmed = text.strip()
        if not trimmed:
            if comment and not has_words:
                record(_LOOSE_COMMENT, comment)
            comment, has_words = 0, False
        elif trimmed[0] == "#":
            comment = comment or number
        else:
            has_words = True
            if trimmed[-1] == "=":
                # MISC may hold any space, as in SpacesAfter= and a no-break space.
                trimmed = text.lstrip().rstrip(" \t")
            if " " in trimmed:
                trimmed = "\t".join(cell.strip(" ") or cell for cell in trimmed.split("\t"))
            if "-" in trimmed and _FILLED_RANGE.match(trimmed):
                record(_RANGE_VALUES, number)
            if trimmed != text:
                record(_PADDING, number)
                yield number, trimmed
                continue
        yield number, text
    if comment and not has_words:
        record(_LOOSE_COMMENT, comment)
    for slip, line in first.items():
        others = f" and {counts[slip] - 1:,} more" if counts[slip] > 1 else ""
        reporter.note(f"{source}, line {line}{others}: {slip}.")
