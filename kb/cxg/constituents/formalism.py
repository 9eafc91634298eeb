"""Constituent grammars, as the executor sees them."""

from dataclasses import dataclass
from typing import ClassVar

import pyarrow as pa

from ...catalog import Stored
from ...corpus.stored import Corpus
from ...diff import Comparison, DiffOptions, Side
from ...formalism import Formalism, Induction, Metrics
from ...lifecycle import Draft
from ...options import Options, option
from ...result import Result
from ...session import Session
from ...tagging.typed import TypedOptions
from .comparison import compare_constituents
from .evaluation import evaluate_constituents
from .induction import induce_constituents
from .options import ConstituentOptions
from .parsing import bracket_sentence, store_phrases
from .verification import verify_constituents


@dataclass(frozen=True)
class EvaluateOptions(Options):
    """The options of EVALUATE for a constituent grammar."""

    seed: int = option(1, "seed of the baseline's random spans", minimum=0)


class Constituents(Formalism):
    """Catena-pairs of tags, and the typed phrase rules that they join into."""

    name = "constituents"
    summary = "catena-pairs and phrase rules"
    induce_options = ConstituentOptions
    evaluate_options = EvaluateOptions
    parse_options = TypedOptions
    file_options: ClassVar = {"table": "catena_pairs"}
    tables = ("constructions", "slots", "rule_brackets", "tag_pairs", "tag_roles")
    main_view = "phrase_rules"

    def induce(self, job: Induction, options: ConstituentOptions) -> None:
        induce_constituents(job, options)

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: EvaluateOptions
    ) -> Metrics:
        return evaluate_constituents(session, stored.id, corpus, options.seed)

    def parse_sentence(
        self, session: Session, grammar: Stored, text: str, options: TypedOptions
    ) -> Result:
        return bracket_sentence(session, grammar, text, options.tagger)

    def parse_corpus(
        self, session: Session, grammar: Stored, corpus: Corpus, draft: Draft, options: TypedOptions
    ) -> None:
        store_phrases(session, grammar, corpus, draft)

    def parses_table(self, session: Session, parses: Stored, options: Options) -> pa.Table:
        return session.table(
            "SELECT * EXCLUDE (parses, grammar, corpus) FROM phrases WHERE parses = ?"
            " ORDER BY sentence_id, first_position, last_position DESC",
            parses.name,
        )

    def compare(self, first: Side, second: Side, options: DiffOptions) -> Comparison:
        return compare_constituents(first, second)

    def verify(self, session: Session, draft: Draft) -> None:
        verify_constituents(session, draft)
