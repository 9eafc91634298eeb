"""Malt-TAB rows, a word a line: `word tag head`, with a relation after them or with no head."""

import re
from collections.abc import Iterable, Iterator, Sequence

from ...kb.corpus.sentence import Sentence
from ..files.text import Line
from ..formats import POSSIBLE, SHARED_EXTENSION, CorpusFormat, Reject, Sample
from .blocks import MalformedError, optional_column, parse_heads, read_blocks, stop, with_one_tag

_TAG = re.compile(r"[A-Z][^a-z\s]*|[^\w\s]{1,2}|-[A-Z]+-")
_LAYOUTS = {2: "word tag", 3: "word tag head", 4: "word tag head relation"}


def read(lines: Iterable[Line], source: str, reject: Reject = stop) -> Iterator[Sentence]:
    """The sentences of a file, with the tags in `xpos`."""
    return read_blocks(lines, source, reject, _parse)


def split_row(line: str) -> list[str]:
    """The cells of a row: between tabs if it has any, and otherwise between spaces."""
    line = line.strip()
    return [cell.strip() for cell in line.split("\t")] if "\t" in line else line.split()


def _parse(block: list[str]) -> Sentence | None:
    start = 0
    while start < len(block) and _is_preamble(block[start]):
        start += 1
    rows = [split_row(line) for line in block[start:]]
    if not rows:
        return None
    widths = [len(row) for row in rows]
    width = max(_LAYOUTS, key=lambda n: (widths.count(n), n == 3))
    for offset, row in enumerate(rows, start):
        if len(row) != width:
            cause = f"expected {width} columns ({_LAYOUTS[width]}), found {len(row)}"
            raise MalformedError(offset, cause)
        if "" in row:
            raise MalformedError(offset, f"column {row.index('') + 1} is empty; write _ there")
    columns = list(zip(*rows, strict=True))
    return Sentence(
        list(columns[0]),
        xpos=optional_column(columns[1]),
        heads=parse_heads(columns[2], range(start, len(block))) if width > 2 else None,
        deprels=optional_column(columns[3]) if width > 3 else None,
    )


def _is_preamble(line: str) -> bool:
    """A header or a comment. `#` is also a word, so a row that could be one is taken as one."""
    cells = line.lower().split()
    if cells[0] in ("word", "form", "token") and cells[1:3] in (["tag", "head"], ["pos", "head"]):
        return True
    if not line.startswith("#") or "\t" in line:
        return False
    could_be_row = len(cells) == 2 or (len(cells) in (3, 4) and cells[2].isdigit())
    return not could_be_row


def is_vertical(body: Sequence[str]) -> bool:
    """Whether the lines are `word tag head` rows, or `word TAG` rows."""
    rows = [split_row(line) for line in body]
    with_heads = [row for row in rows if len(row) in (3, 4) and row[2].isdigit()]
    # Prose can end in a number too, but hardly ever in the 0 of a root.
    if any(row[2] == "0" for row in with_heads) and 2 * len(with_heads) >= len(rows):
        return True
    tagged = [row for row in rows if len(row) in (2, 3, 4) and _TAG.fullmatch(row[1])]
    if not any(len(row[1]) > 1 and row[1].isupper() and not row[0].isupper() for row in tagged):
        return False
    return len(tagged) >= max(2, 0.8 * len(rows))


def _recognises(sample: Sample) -> float:
    return POSSIBLE if is_vertical(sample.body) else SHARED_EXTENSION * (sample.suffix == ".dp")


FORMAT = CorpusFormat(
    name="dependency", recognises=_recognises, read=with_one_tag(read), richness=4
)
