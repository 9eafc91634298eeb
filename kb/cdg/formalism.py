"""Constraint dependency grammars, as the executor sees them."""

from collections.abc import Mapping
from typing import ClassVar

import pyarrow as pa

from ..arcs.stored import arcs_table
from ..catalog import Stored
from ..corpus.stored import Corpus
from ..diff import Comparison, DiffOptions, Side
from ..formalism import Formalism, Induction, Metrics
from ..lifecycle import Draft
from ..options import Options
from ..result import Result
from ..session import Session
from . import parsing
from .comparison import compare_grammars
from .evaluation import evaluate_cdg
from .induction import induce_cdg
from .options import CdgOptions
from .parse_options import EvaluateOptions, ParseOptions
from .verification import verify_grammar


class ConstraintDependencyGrammar(Formalism):
    """The role values, and pairs of them, that a treebank shows to be allowed."""

    name = "cdg"
    summary = "a constraint dependency grammar"
    induce_options = CdgOptions
    file_options: ClassVar[Mapping[str, str]] = {"subgrammars": "subgrammars"}
    evaluate_options = EvaluateOptions
    parse_options = ParseOptions
    tables = (
        "arvs", "arvps", "lexicon", "category_table", "learning_curves", "constructions", "slots",
        "subgrammars", "attachments",
    )  # fmt: skip
    main_view = "arvs"

    def induce(self, job: Induction, options: CdgOptions) -> None:
        induce_cdg(job, options)

    def compare(self, first: Side, second: Side, options: DiffOptions) -> Comparison:
        return compare_grammars(first, second)

    def verify(self, session: Session, draft: Draft) -> None:
        verify_grammar(session, draft)

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: EvaluateOptions
    ) -> Metrics:
        return evaluate_cdg(session, stored, corpus, options)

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
