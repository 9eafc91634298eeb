"""Constituent grammars, as the executor sees them."""

from dataclasses import dataclass

import pyarrow as pa

from ...corpus.stored import Corpus
from ...corpus.tagger.typed import TypedOptions
from ...formalism import Formalism, Metrics
from ...options import Options, option
from ...store.catalog import Stored
from ...store.session import Session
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
    tables = ("constructions", "slots", "rule_brackets", "tag_pairs", "tag_roles")
    main_view = "phrase_rules"

    induce = staticmethod(induce_constituents)
    parse_sentence = staticmethod(bracket_sentence)
    parse_corpus = staticmethod(store_phrases)
    compare = staticmethod(compare_constituents)
    verify = staticmethod(verify_constituents)

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: EvaluateOptions
    ) -> Metrics:
        return evaluate_constituents(session, stored.id, corpus, options.seed)

    def parses_table(self, session: Session, parses: Stored, options: Options) -> pa.Table:
        return session.table(
            "SELECT * EXCLUDE (parses, grammar, corpus) FROM phrases WHERE parses = ?"
            " ORDER BY sentence_id, first_position, last_position DESC",
            parses.name,
        )
