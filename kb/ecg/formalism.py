"""Embodied construction grammars, as the executor sees them."""

from collections.abc import Mapping
from typing import Any, ClassVar

import pyarrow as pa

from ..catalog import Stored
from ..corpus.stored import Corpus
from ..diff import Comparison, DiffOptions, Side
from ..errors import QueryError
from ..formalism import Formalism, Induction, Metrics
from ..lifecycle import Draft
from ..options import Options
from ..result import Result
from ..session import Session
from . import parsing
from .analyzer.options import SearchOptions
from .comparison import compare_grammars
from .context.entities import Context
from .learning import induction
from .learning.options import EvaluateOptions, LearningOptions
from .loaded import verify_grammar
from .options import ParseOptions
from .stored import TABLES, record_digest
from .tracing import trace_sentence


class EmbodiedConstructionGrammar(Formalism):
    """Schemas and constructions in lattices, with a best-fit analyzer (Bryant 2008)."""

    name = "ecg"
    summary = "a loaded embodied construction grammar's parameters, from frame annotations"
    induce_options = LearningOptions
    evaluate_options = EvaluateOptions
    file_options: ClassVar[Mapping[str, str]] = {
        "annotations": "frame_annotations",
        "validation_annotations": "frame_annotations",
    }
    evaluate_file_options: ClassVar[Mapping[str, str]] = {"annotations": "frame_annotations"}
    parse_options = ParseOptions
    tables = (*TABLES, induction.ITERATIONS)

    def __init__(self, context: Context | None = None) -> None:
        self._context = context

    def induce(self, job: Induction, options: LearningOptions) -> None:
        induction.induce(job, options)

    def compare(self, first: Side, second: Side, options: DiffOptions) -> Comparison:
        return compare_grammars(first, second)

    def verify(self, session: Session, draft: Draft) -> None:
        verify_grammar(session, draft)

    def finish_import(self, session: Session, draft: Draft) -> None:
        record_digest(session, draft.id)

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: SearchOptions
    ) -> Metrics:
        return parsing.evaluate(session, stored, corpus, options)

    def evaluate_against(
        self,
        session: Session,
        stored: Stored,
        corpus: Corpus,
        options: Any,
        files: Mapping[str, Any],
    ) -> Metrics:
        return induction.evaluate(session, stored, corpus, options, files["annotations"])

    def parse_sentence(
        self, session: Session, grammar: Stored, text: str, options: ParseOptions
    ) -> Result:
        if options.trace and self._context:
            raise QueryError("A trace takes no context; leave out one of the two options.")
        if options.trace:
            return trace_sentence(session, parsing.analyzer_of(session, grammar), text, options)
        return parsing.parse_sentence(session, grammar, text, options, self._context)

    def parse_corpus(
        self, session: Session, grammar: Stored, corpus: Corpus, draft: Draft, options: ParseOptions
    ) -> None:
        if options.trace:
            raise QueryError("trace is for one sentence in quotes, and not for a corpus.")
        parsing.parse_corpus(session, grammar, corpus, draft, options, self._context)

    def parses_table(self, session: Session, parses: Stored, options: Options) -> pa.Table:
        return session.table(
            "SELECT * FROM bindings WHERE parses = ? ORDER BY sentence_id, rank, path", parses.name
        )
