"""`word/TAG` text, a sentence a line, as in the Brown corpus. The last slash ends the word.

The Penn Treebank's `.pos` layout, with a chunk a line between square brackets, is read too.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from ...kb.corpus.sentence import Rejected, Sentence
from ..files.text import Line
from ..formats import POSSIBLE, SHARED_EXTENSION, CorpusFormat, Reject, Sample
from .blocks import quoted, stop, with_one_tag
from .dependency import is_vertical

_CHUNK_LINE = re.compile(r"\s*(\[ .* \]|={10,})\s*")
_TAGGED_WORD = re.compile(r"(?!\w+://|/\w).+/(?![0-9]+\W*$)[^/]{1,40}")
_CLOSING_TAGS = ("/''", "/)", "/.")


def read(lines: Iterable[Line], source: str, reject: Reject = stop) -> Iterator[Sentence]:
    """The sentences of a file, with the tags in `xpos`."""
    lines = iter(lines)
    sample = list(islice(lines, 20))
    lines = chain(sample, lines)
    if any(_CHUNK_LINE.fullmatch(text) for _, text in sample):
        lines = _join_chunks(lines)
    for number, text in lines:
        tokens = text.split()
        if not tokens:
            continue
        forms, _, tags = zip(*[token.rpartition("/") for token in tokens], strict=True)
        if "" not in forms and "" not in tags:
            yield Sentence(list(forms), source, number, xpos=list(tags))
        elif tokens[0] != "#":
            faulty = next(t for t, *parts in zip(tokens, forms, tags, strict=True) if "" in parts)
            reject(Rejected(source, number, f"{quoted(faulty)} is not of the form word/TAG", text))


def _join_chunks(lines: Iterable[Line]) -> Iterator[Line]:
    """A sentence ends at a rule of `=`, or after the tag `.` and any closing marks."""
    first, ended = 0, False
    tokens: list[str] = []
    for number, text in lines:
        if text.startswith("*x*"):
            continue
        for token in text.split():
            if token in ("[", "]"):
                continue
            is_rule = not token.strip("=")
            if tokens and (is_rule or (ended and not token.endswith(_CLOSING_TAGS))):
                yield first, " ".join(tokens)
                tokens, ended = [], False
            if not is_rule:
                first = first if tokens else number
                tokens.append(token)
                ended = ended or token.endswith("/.")
    if tokens:
        yield first, " ".join(tokens)


def _recognises(sample: Sample) -> float:
    tokens = [token for line in sample.body for token in line.split() if token.strip("[]=")][:500]
    tagged = sum(bool(_TAGGED_WORD.fullmatch(token)) for token in tokens)
    if 2 * tagged >= len(tokens) > 1 and not is_vertical(sample.body):
        return POSSIBLE
    return SHARED_EXTENSION * (sample.suffix == ".pos")


FORMAT = CorpusFormat(name="tagged", recognises=_recognises, read=with_one_tag(read))
