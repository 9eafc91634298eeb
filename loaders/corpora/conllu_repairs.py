"""CoNLL-U that needs work first: slips whose reading is evident, and CoNLL-U Plus's columns."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile, islice

from ...kb.errors import InputError
from ...kb.reporting import Reporter
from ..files.text import Line

COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")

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


_DECLARATION = re.compile(r"\s*#\s*global\.columns\s*=(.*)")


def in_standard_columns(lines: Iterable[Line], source: str, reporter: Reporter) -> Iterable[Line]:
    """The lines as plain CoNLL-U. Columns that it has no place for are dropped, with a note."""
    rest = dropwhile(lambda line: not line[1].strip(), lines)
    first = list(islice(rest, 1))
    declared = _DECLARATION.match(first[0][1]) if first else None
    if not declared or (names := tuple(declared[1].upper().split())) == COLUMNS:
        return chain(first, rest)
    if "ID" not in names or "FORM" not in names:
        raise InputError(source, first[0][0], "global.columns must name ID and FORM")
    if others := [name for name in names if name not in COLUMNS]:
        reporter.note(f"{source}: these columns are not read: {', '.join(others)}.")
    return _rearranged(rest, names)


def _rearranged(lines: Iterator[Line], names: tuple[str, ...]) -> Iterator[Line]:
    for number, text in lines:
        cells = text.strip(" \t").split("\t")
        is_comment = text.lstrip().startswith("#") and (names[0] == "ID" or len(cells) == 1)
        if is_comment or not text.strip():
            yield number, text
            continue
        # Missing cells stay empty and extra ones stay on, for the reader to name the fault.
        row = dict.fromkeys(names, "") | dict(zip(names, cells, strict=False))
        yield number, "\t".join([*(row.get(name, "_") for name in COLUMNS), *cells[len(names) :]])
