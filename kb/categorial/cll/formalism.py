"""Learned categorial lexicons, as the executor sees them."""

from collections.abc import Mapping
from typing import ClassVar

import pyarrow as pa

from ...arcs.stored import arcs_table
from ...catalog import Stored
from ...corpus.stored import Corpus
from ...diff import Comparison, DiffOptions, Side
from ...formalism import Formalism, Induction, Metrics
from ...lifecycle import Draft
from ...options import Options
from ...result import Result
from ...session import Session
from ..stored_lexicon import LEXICON_TABLES, compare_lexicons
from . import parsing
from .evaluation import evaluate_cll
from .induction import induce_cll
from .options import CllOptions
from .parse_options import EvaluateOptions, ParseOptions
from .verification import verify_grammar


class CategorialLexicon(Formalism):
    """Words' categories in an AB grammar: learned by compression, or loaded."""

    name = "cll"
    summary = "a categorial lexicon of words, learned by compression"
    induce_options = CllOptions
    file_options: ClassVar[Mapping[str, str]] = {
        "inventory": "cll_inventory",
        "closed_class": "cll_lexicon",
    }
    evaluate_options = EvaluateOptions
    parse_options = ParseOptions
    tables = (*LEXICON_TABLES, "initial_knowledge", "derivations")
    main_view = "lexicon"

    def induce(self, job: Induction, options: CllOptions) -> None:
        induce_cll(job, options)

    def compare(self, first: Side, second: Side, options: DiffOptions) -> Comparison:
        return compare_lexicons(first, second)

    def verify(self, session: Session, draft: Draft) -> None:
        verify_grammar(session, draft)

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: EvaluateOptions
    ) -> Metrics:
        return evaluate_cll(session, stored, corpus, options)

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
