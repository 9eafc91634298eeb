"""PARSE with a CCG."""

from collections.abc import Iterator
from dataclasses import replace

from ...corpus.arcs.model import GOVERNOR, Analysis, Arc, Parse
from ...corpus.sentence import Sentence
from ...corpus.stored import Corpus
from ...corpus.tagger.typed import typed_sentence
from ...errors import did_you_mean
from ...result import Result
from ...store.catalog import Stored
from ...store.lifecycle import Draft
from ...store.session import Row, Session
from ..derivation import Derivation
from ..parse_results import Shown, sentence_result, store_parsed_corpus
from ..stored_parses import derivation_row
from .applying import Reader, Reading
from .options import ParseOptions
from .preparation import UNTAGGED

FALLBACK = "right_branching"
_METHOD = "ccg"


def parse_sentence(session: Session, grammar: Stored, text: str, options: ParseOptions) -> Result:
    """A row for each word of each of the best parses, and a drawing of them."""
    reader = Reader(session, grammar)
    sentence = _typed(reader, grammar, text, options)
    reading = reader.reading(sentence)
    reader.parse([reading], options.best, options.max_length)
    analysis = _analysis(reader, reading, options)
    if analysis.explanation:
        unknown = reader.unknown(reading)
        hint = did_you_mean(unknown[0][1], reader.lexicon) if unknown else ""
        fallback = " The tree is the right-branching fallback." if analysis.parses else ""
        session.reporter.note(f"No parse. {analysis.explanation}{hint}{fallback}")
    trees = [row[-1] for row in _derivation_rows(reader, reading)]
    shown = list(_shown(reading, analysis))
    return sentence_result(sentence, _tags(reading), analysis, trees, shown, options.output)


def parse_corpus(
    session: Session, grammar: Stored, corpus: Corpus, draft: Draft, options: ParseOptions
) -> None:
    """Store each sentence's best parses in `derivations` and `arcs`, and its `parse_status`."""
    reader = Reader(session, grammar)
    reader.choose_column(corpus, options)

    def parsed(sentences: list[Sentence]) -> tuple[dict[int, Analysis], list[Row]]:
        readings = [reader.reading(sentence) for sentence in sentences]
        reader.parse(readings, options.best, options.max_length)
        analyses = {
            r.whole.sentence_id: replace(_analysis(reader, r, options), tokens=r.whole.length)
            for r in readings
        }
        return analyses, [row for reading in readings for row in _derivation_rows(reader, reading)]

    store_parsed_corpus(session, draft, corpus, parsed)


def _typed(reader: Reader, grammar: Stored, text: str, options: ParseOptions) -> Sentence:
    needs_tags = not reader.parses_words or options.heads == "ud" or options.tagger is not None
    words = text.split()
    # A lexicon's own spellings, such as don't, come before the tokeniser's.
    if not needs_tags and words and all(word in reader.lexicon for word in words):
        return Sentence(words, text=text)
    column = reader.column if needs_tags else None
    return typed_sentence(reader.session, grammar, text, column, options.tagger)


def _analysis(reader: Reader, reading: Reading, options: ParseOptions) -> Analysis:
    if reading.parses:
        parses = [
            Parse(_arcs(reading, derivation, options), None if reader.parses_words else score)
            for derivation, score in reading.parses
        ]
        return Analysis("parsed", len(parses), len(parses) == options.best, _METHOD, parses)
    analysis = Analysis("failed", explanation="No derivation spans the sentence.")
    if reading.too_long:
        analysis.status, analysis.limit = "limit", "max_length"
        longest = min(options.max_length or reader.longest, reader.longest)
        analysis.explanation = f"The sentence is longer than {longest} words."
    elif unknown := reader.unknown(reading):
        analysis.position = unknown[0][0]
        missing = ", ".join(dict.fromkeys(entry for _, entry in unknown))
        analysis.explanation = f"The lexicon has no category for {missing}."
    elif not reading.entries:
        analysis.explanation = "The sentence is only punctuation."
    if options.back_off:
        analysis.method, analysis.parses = FALLBACK, [Parse(_arcs(reading, None, options), None)]
    return analysis


def _arcs(reading: Reading, derivation: Derivation | None, options: ParseOptions) -> list[Arc]:
    leaves = derivation.leaves() if derivation else []
    categories = {reading.positions[leaf.position]: str(leaf.category) for leaf in leaves}
    words = set(reading.positions) - reading.whole.marks
    tokens = zip(reading.whole.forms, reading.heads(derivation, options), strict=True)
    arcs = []
    for position, (form, head) in enumerate(tokens, 1):
        label = "root" if not head else "dep" if position in words else "punct"
        arcs.append(Arc(position, form, categories.get(position), None, GOVERNOR, label, head))
    return arcs


def _tags(reading: Reading) -> list[str | None]:
    return [None if tag == UNTAGGED else tag for tag in reading.whole.tags]


def _derivation_rows(reader: Reader, reading: Reading) -> Iterator[Row]:
    forms, tags = reading.parsed_part(reading.whole.forms), reading.parsed_part(_tags(reading))
    for rank, (derivation, score) in enumerate(reading.parses, 1):
        row = derivation_row(derivation, None if reader.parses_words else score, forms, tags)
        yield reading.whole.sentence_id, rank, *row


def _shown(reading: Reading, analysis: Analysis) -> Iterator[Shown]:
    headings = [reading.parsed_part(reading.whole.forms)]
    if any(_tags(reading)):
        headings.append(reading.parsed_part(reading.whole.tags))
    for rank, parse in enumerate(analysis.parses, 1):
        title = f"Parse {rank}" if reading.parses else "Right-branching fallback"
        title += "" if parse.score is None else f", log probability {parse.score:.2f}"
        derivation = reading.parses[rank - 1].derivation if reading.parses else None
        yield Shown(title, derivation, headings, parse.arcs)
