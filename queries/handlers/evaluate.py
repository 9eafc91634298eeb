"""EVALUATE, which hands over to a formalism."""

from ...kb.corpus.stored import Corpus
from ...kb.registry import formalism_of
from ...kb.result import Result, metric_result
from ...kb.store.catalog import require
from ...kb.store.session import Session
from ...loaders.option_files import with_files
from ..language.statements import Evaluate


def run_evaluate(session: Session, statement: Evaluate) -> Result:
    """Measure an object on a corpus."""
    stored = require(session, statement.grammar, "grammar", "dictionary", "tagger")
    formalism = formalism_of(stored)
    options = formalism.evaluate_options.parse(statement.options, f"EVALUATE of {formalism.name}")
    corpus = Corpus.of(require(session, statement.corpus, "corpus"))
    metrics = formalism.evaluate(session, stored, corpus, with_files(options, session.reporter))
    return metric_result({"size": stored.size, **metrics})
