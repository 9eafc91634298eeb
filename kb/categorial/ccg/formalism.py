"""Combinatory categorial grammars, as the executor sees them."""

from collections.abc import Mapping
from typing import ClassVar

import pyarrow as pa

from ...arcs.stored import arcs_table
from ...catalog import Stored, options_of
from ...corpus.stored import Corpus
from ...diff import Comparison, DiffOptions, Side
from ...formalism import Formalism, Induction, Metrics
from ...lifecycle import Draft
from ...options import Options
from ...result import Result
from ...session import Session
from ..stored_lexicon import LEXICON_TABLES, compare_lexicons
from . import parsing
from .evaluation import evaluate_ccg
from .induction import induce_ccg
from .options import CcgOptions
from .parse_options import EvaluateOptions, ParseOptions
from .verification import MODEL_TABLES, verify_grammar


class CombinatoryCategorialGrammar(Formalism):
    """A lexicon of categories: induced from tags with a model, or loaded for words."""

    name = "ccg"
    summary = "a combinatory categorial grammar, learned from tags alone"
    induce_options = CcgOptions
    file_options: ClassVar[Mapping[str, str]] = {"tag_classes": "tag_classes"}
    evaluate_options = EvaluateOptions
    parse_options = ParseOptions
    tables = (*LEXICON_TABLES, *MODEL_TABLES)
    main_view = "lexicon"

    def induce(self, job: Induction, options: CcgOptions) -> None:
        induce_ccg(job, options)

    def compare(self, first: Side, second: Side, options: DiffOptions) -> Comparison:
        a, b = (options_of(s.session, s.stored.id).get("tags", "words") for s in (first, second))
        if a != b:
            first.session.reporter.note(
                f"The entries of {first.label} are {a} and those of {second.label} are {b}, so"
                " few can be shared."
            )
        return compare_lexicons(first, second)

    def verify(self, session: Session, draft: Draft) -> None:
        verify_grammar(session, draft)

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: EvaluateOptions
    ) -> Metrics:
        return evaluate_ccg(session, stored, corpus, options)

    def parse_sentence(
        self, session: Session, grammar: Stored, text: str, options: ParseOptions
    ) -> Result:
        return parsing.parse_sentence(session, grammar, text, options)

    def parse_corpus(
        self, session: Session, grammar: Stored, corpus: Corpus, draft: Draft, options: ParseOptions
    ) -> None:
        parsing.parse_corpus(session, grammar, corpus, draft, options)

    def parses_table(self, session: Session, parses: Stored, options: Options) -> pa.Table:
        return arcs_table(session, parses)
