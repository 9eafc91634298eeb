"""EVALUATE for a CCG."""

from ...catalog import Stored
from ...corpus.stored import Corpus, read_sentences
from ...errors import QueryError
from ...formalism import Metrics
from ...session import Session
from .parse_options import EvaluateOptions
from .reading import Reader
from .scoring import score


def evaluate_ccg(
    session: Session, grammar: Stored, corpus: Corpus, options: EvaluateOptions
) -> Metrics:
    """The accuracy of each sentence's best parse, or of the fallback, against its gold heads."""
    reader = Reader(session, grammar)
    reader.choose_column(corpus, options)
    readings = [reader.reading(sentence) for sentence in read_sentences(session, corpus)]
    readings = [r for r in readings if r.whole.heads is not None and r.whole.length]
    if not readings:
        raise QueryError(f"{corpus.name} has no heads to score. Load a dependency treebank.")
    if options.max_length is not None:
        readings = [r for r in readings if r.whole.length <= options.max_length]
    if not readings:
        raise QueryError(
            f"{corpus.name} has no tree of 1 to {options.max_length} words. Raise max_length."
        )
    reader.parse(readings)
    if too_long := sum(reading.too_long for reading in readings):
        session.reporter.note(
            f"Sentences of over {reader.longest} tokens, scored as right-branching: {too_long:,}."
        )
    predicted = [r.heads(r.parses[0].derivation, options) if r.parses else None for r in readings]
    return score([reading.whole for reading in readings], predicted, reader.classes)
