"""Embodied construction grammars, as the executor sees them."""

import pyarrow as pa

from ..corpus.stored import Corpus
from ..errors import QueryError
from ..formalism import Formalism, Metrics
from ..options import Options
from ..result import Result
from ..store.catalog import Stored
from ..store.lifecycle import Draft
from ..store.session import Session
from . import corpus_parsing, parsing
from .analyzers import analyzer_of
from .comparison import compare_grammars
from .learning import induction
from .loaded import verify_grammar
from .options import EvaluateOptions, LearningOptions, ParseOptions
from .stored import TABLES, record_digest
from .tracing import trace_sentence


class EmbodiedConstructionGrammar(Formalism):
    """Schemas and constructions in lattices, with a best-fit analyzer (Bryant 2008)."""

    name = "ecg"
    summary = "a loaded embodied construction grammar's parameters, from frame annotations"
    induce_options = LearningOptions
    evaluate_options = EvaluateOptions
    parse_options = ParseOptions
    tables = (*TABLES, induction.ITERATIONS)

    induce = staticmethod(induction.induce)
    parse_corpus = staticmethod(corpus_parsing.parse_corpus)
    compare = staticmethod(compare_grammars)
    verify = staticmethod(verify_grammar)

    def finish_import(self, session: Session, draft: Draft) -> None:
        record_digest(session, draft.id)

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: EvaluateOptions
    ) -> Metrics:
        measure = induction.evaluate if options.annotations else corpus_parsing.evaluate
        return measure(session, stored, corpus, options)

    def parse_sentence(
        self, session: Session, grammar: Stored, text: str, options: ParseOptions
    ) -> Result:
        if not options.trace:
            return parsing.parse_sentence(session, grammar, text, options)
        if options.context:
            raise QueryError("A trace takes no context; leave out one of the two options.")
        return trace_sentence(session, analyzer_of(session, grammar), text, options)

    def parses_table(self, session: Session, parses: Stored, options: Options) -> pa.Table:
        return session.table(
            "SELECT * FROM bindings WHERE parses = ? ORDER BY sentence_id, rank, path", parses.name
        )
