"""EVALUATE for a cll grammar."""

from ...corpus.stored import Corpus
from ...formalism import Metrics
from ...store.catalog import Stored
from ...store.session import Session
from .applying import Reader
from .lexicon_metrics import lexicon_metrics
from .parse_options import EvaluateOptions
from .preparation import prepare
from .scoring import score


def evaluate_cll(
    session: Session, grammar: Stored, corpus: Corpus, options: EvaluateOptions
) -> Metrics:
    """The lexicon's size, and how each sentence's best parse compares with its tree."""
    reader = Reader(session, grammar)
    preparation = reader.preparation(options, corpus)
    prepared = prepare(session, corpus, preparation)
    if not any(sentence.tree for sentence in prepared):
        session.reporter.note(
            f"{corpus.name} has no Penn trees, so categories and brackets are not scored."
        )
    derivations = [parses[0].derivation if parses else None for parses in reader.parse(prepared)]
    lexicon = lexicon_metrics(reader.entries)
    unknown = sum(len(reader.unknown(sentence)) for sentence in prepared)
    with session.reporter.task("Scoring"):
        scores = score(prepared, derivations)
    return {
        "lexicon_size": lexicon["lexicon_size"],
        "ambiguity": lexicon["ambiguity"],
        **scores,
        "unknown_words": unknown / sum(len(sentence.forms) for sentence in prepared),
    }
