"""CoNLL-X: ID, FORM, LEMMA, CPOSTAG, POSTAG, FEATS, HEAD, DEPREL, and two projective columns.

The projective columns may be absent, and are not kept. A sentence may have several roots.
"""

import re
from collections.abc import Iterable, Iterator

from ...kb.corpus.sentence import Sentence
from ..files.text import Line
from ..formats import LIKELY, SHARED_EXTENSION, CorpusFile, CorpusFormat, Reject, Sample
from .blocks import (
    MalformedError,
    are_universal,
    by_lines,
    optional_column,
    parse_heads,
    quoted,
    read_blocks,
    stop,
)


def read(lines: Iterable[Line], source: str, reject: Reject = stop) -> Iterator[Sentence]:
    """The sentences of a file, with the coarse tags in `upos` whatever their tag set."""
    return read_blocks(lines, source, reject, _parse)


def _parse(block: list[str]) -> Sentence | None:
    rows: list[list[str]] = []
    offsets = []
    for offset, line in enumerate(block):
        row = line.strip().split("\t" if "\t" in line else None)
        if row[0].startswith("#"):
            continue
        if len(row) not in (8, 10):
            raise MalformedError(offset, f"expected 8 or 10 columns, found {len(row)}")
        if row[0] != str(len(rows) + 1):
            raise MalformedError(offset, f"expected ID {len(rows) + 1}, found {quoted(row[0])}")
        if "" in row:
            raise MalformedError(offset, f"column {row.index('') + 1} is empty; write _ there")
        rows.append(row[:8])
        offsets.append(offset)
    if not rows:
        return None
    _, forms, lemmas, coarse, fine, feats, heads, deprels = zip(*rows, strict=True)
    return Sentence(
        list(forms),
        lemmas=optional_column(lemmas),
        upos=optional_column(coarse),
        xpos=optional_column(fine),
        feats=optional_column(feats),
        heads=parse_heads(heads, offsets),
        deprels=optional_column(deprels),
    )


def is_row(line: str) -> bool:
    """Whether a line looks like a word in one of the CoNLL formats."""
    if not re.match(r"\s*\d+([-.]\d+)?\s", line):
        return False
    cells = line.split()
    return line.count("\t") >= 4 or (len(cells) in (8, 9, 10) and "_" in cells)


def _recognises(sample: Sample) -> float:
    return LIKELY if sample.mostly(is_row) else SHARED_EXTENSION * (sample.suffix == ".conll")


def _read_file(file: CorpusFile) -> Iterator[Sentence]:
    sentences = by_lines(read)
    universal = are_universal(sentence.upos for sentence in sentences(file.quietly()))
    for sentence in sentences(file):
        if not universal:
            sentence.upos, sentence.xpos = None, sentence.xpos or sentence.upos
        yield sentence


FORMAT = CorpusFormat(
    name="conllx", extensions=(".conllx",), recognises=_recognises, read=_read_file, richness=6
)
