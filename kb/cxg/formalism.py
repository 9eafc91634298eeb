"""Construction grammars, as the executor sees them."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

from ..comparison.diff import Side
from ..corpus.stored import Corpus
from ..corpus.tagger.typed import TypedOptions
from ..formalism import Formalism, Induction, Metrics
from ..options import Options, option
from ..patterns.stored import TABLES as PATTERN_TABLES
from ..patterns.stored import derive_slots, stored_rows
from ..store.catalog import Stored
from ..store.lifecycle import Draft
from ..store.session import Session
from .comparison import compare_grammars, weighted_patterns
from .compression.stored import TABLES as CODE_TABLES
from .compression.stored import read_code
from .evaluation import evaluate_cxg
from .frequencies import FrequencyTableOptions, frequency_table
from .induction import induce_cxg
from .options import CxgOptions
from .parsing import match_sentence, store_matches
from .resources import dictionaries_needed, resolve_tags
from .spark_counting import check_engine
from .written import verify_constructions


@dataclass(frozen=True)
class EvaluateOptions(Options):
    """The options of EVALUATE for a construction grammar."""

    penalty: int | None = option(
        None, "the power of size in the score (the grammar's own)", minimum=1, maximum=2
    )


class ConstructionGrammar(Formalism):
    """Frequent, strongly associated sequences of words, tags and semantic domains."""

    name = family = "cxg"
    summary = "a construction grammar"
    induce_options: ClassVar[type[Options]] = CxgOptions
    evaluate_options = EvaluateOptions
    parse_options = TypedOptions
    parses_table_options = FrequencyTableOptions
    tables: ClassVar[tuple[str, ...]] = (
        *PATTERN_TABLES,
        "subsumptions",
        "thresholds",
        "candidates",
        *CODE_TABLES,
    )
    needs: ClassVar = {"domains": "domains", "classes": "domains", "constituents": "constituents"}

    induce = staticmethod(induce_cxg)
    parse_sentence = staticmethod(match_sentence)
    parse_corpus = staticmethod(store_matches)
    parses_table = staticmethod(frequency_table)
    compare = staticmethod(compare_grammars)

    def sample_size(self, options: CxgOptions) -> int:
        check_engine(options, external=True)
        return options.sample or 1_000_000

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: EvaluateOptions
    ) -> Metrics:
        return evaluate_cxg(session, stored, corpus, options.penalty)

    def verify(self, session: Session, draft: Draft) -> None:
        CxgOptions.parse(draft.options, self.name)
        verify_constructions(session, draft)
        read_code(session, draft.id, stored_rows(session, draft.id))

    def finish_import(self, session: Session, draft: Draft) -> None:
        derive_slots(session, draft.id)

    def shared_by_parts(self, job: Induction, options: CxgOptions) -> Mapping[str, Options]:
        return dictionaries_needed(replace(options, tags=resolve_tags(job, options)))

    def weighted_items(self, side: Side) -> dict[str, dict[Hashable, float]]:
        return weighted_patterns(side.session, side.stored.id)
