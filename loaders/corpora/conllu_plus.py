"""CoNLL-U Plus, whose first line names its columns: `# global.columns = ID FORM UPOS ...`."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile, islice

from ...kb.errors import InputError
from ...kb.reporting import Reporter
from ..files.text import Line
from .conllu import COLUMNS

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
