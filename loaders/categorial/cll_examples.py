"""The lexicon learner's examples: `ex([mary,saw,a,man]).` or `ex([(N, mary),(V, ran)]).`"""

import re
from collections.abc import Iterable, Iterator

from ...kb.categorial.cll.knowledge import NOUN, VERB
from ...kb.corpus.sentence import Column, Rejected, Sentence
from ..corpora.blocks import MalformedError, by_lines, quoted, stop
from ..files.text import Line
from ..formats import SURE, CorpusFormat, Reject
from .prolog_facts import ATOM, facts, unquoted

FACT_START = re.compile(r"\s*ex\s*\(\s*\[")
_FACT = re.compile(r"ex\s*\(\s*\[(.*)\]\s*\)")
_ITEM = re.compile(rf"\s*(?:\(\s*({ATOM})\s*,\s*({ATOM})\s*\)|({ATOM}))\s*(?:,(?=\s*\S)|$)")


def read(lines: Iterable[Line], source: str, reject: Reject = stop) -> Iterator[Sentence]:
    """The sentences of a file. If it has any marks they are in `xpos`, with X for none."""
    examples = []
    for number, fact in facts(lines, "ex"):
        try:
            forms, marks = _words(fact)
        except MalformedError as error:
            reject(Rejected(source, number, error.cause, fact))
            continue
        examples.append((number, forms, marks))
    is_marked = any(any(marks) for _, _, marks in examples)
    for number, forms, marks in examples:
        tags: Column = [mark or "X" for mark in marks]
        yield Sentence(forms, source, number, xpos=tags if is_marked else None)


def _words(fact: str) -> tuple[list[str], list[str]]:
    whole = _FACT.fullmatch(fact)
    if whole is None or not whole[1].strip():
        raise MalformedError(0, f"{quoted(fact)} is not of the form ex([word, word]).")
    forms, marks, at = [], [], 0
    while at < len(whole[1]):
        item = _ITEM.match(whole[1], at)
        if item is None or not (form := unquoted(item[2] or item[3]).strip()):
            cause = "expected a word or (N, word), and a comma before the next"
            raise MalformedError(0, f"{cause}, at {quoted(whole[1][at:])}")
        mark = unquoted(item[1]).upper() if item[1] else ""
        if item[1] and mark not in (NOUN, VERB):
            raise MalformedError(0, f"the mark {quoted(item[1])} is neither N nor V")
        forms.append(form)
        marks.append(mark)
        at = item.end()
    return forms, marks


FORMAT = CorpusFormat(
    name="ex",
    recognises=lambda sample: SURE * any(map(FACT_START.match, sample.body)),
    read=by_lines(read),
)
