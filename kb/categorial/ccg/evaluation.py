"""EVALUATE for a CCG."""

from ...corpus.stored import Corpus
from ...errors import QueryError
from ...formalism import Metrics
from ...store.catalog import Stored
from ...store.session import Session
from ..progress import map_sentences
from .applying import Reader
from .parse_options import EvaluateOptions
from .scoring import score


def evaluate_ccg(
    session: Session, grammar: Stored, corpus: Corpus, options: EvaluateOptions
) -> Metrics:
    """The accuracy of each sentence's best parse, or of the fallback, against its gold heads."""
    reader = Reader(session, grammar)
    reader.choose_column(corpus, options)
    readings = map_sentences(session, corpus, reader.reading)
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
    with session.reporter.task("Scoring"):
        heads = [r.heads(r.parses[0].derivation, options) if r.parses else None for r in readings]
        metrics = score([reading.whole for reading in readings], heads, reader.classes)
    return metrics | {"limited": too_long / len(readings)}
