"""INDUCE and EVALUATE, which hand over to a formalism."""

from ...kb.corpus.stored import Corpus
from ...kb.formalism import Induction
from ...kb.registry import formalism_named, formalism_of
from ...kb.result import Result, metric_result
from ...kb.store.catalog import require
from ...kb.store.lifecycle import creating
from ...kb.store.session import Session
from ..language.statements import Evaluate, Induce
from .option_files import with_files
from .settings import split_options


def run_induce(session: Session, statement: Induce) -> Result:
    """Learn an object from a corpus, and report its metrics."""
    formalism = formalism_named(statement.kind)
    naming, options = split_options(
        statement.options, formalism.induce_options, f"INDUCE {formalism.name}"
    )
    corpus = None if statement.from_file else require(session, statement.corpus, "corpus")
    with creating(
        session, statement.name, formalism.kind, formalism.name, str(statement), naming
    ) as draft:
        if corpus is None:
            from .external import sampled_induction

            job = sampled_induction(session, statement.corpus, draft, options)
        else:
            draft.uses["corpus"] = corpus.id
            job = Induction(session, Corpus.of(corpus), draft)
        formalism.induce(job, with_files(options, session.reporter, draft.inputs))
        draft.metrics = {"size": draft.size, **draft.metrics}
    return metric_result(draft.metrics)


def run_evaluate(session: Session, statement: Evaluate) -> Result:
    """Measure an object on a corpus."""
    stored = require(session, statement.grammar, "grammar", "dictionary", "tagger")
    formalism = formalism_of(stored)
    options = formalism.evaluate_options.parse(statement.options, f"EVALUATE of {formalism.name}")
    corpus = Corpus.of(require(session, statement.corpus, "corpus"))
    metrics = formalism.evaluate(session, stored, corpus, with_files(options, session.reporter))
    return metric_result({"size": stored.size, **metrics})
