"""Combinatory categorial grammars, as the executor sees them."""

from ...comparison.diff import Comparison, DiffOptions, Side
from ...formalism import Formalism
from ...store.catalog import options_of
from ..stored_lexicon import LEXICON_TABLES, compare_lexicons
from ..stored_parses import LIKELIHOODS
from . import parsing
from .evaluation import evaluate_ccg
from .induction import induce_ccg
from .options import CcgOptions, EvaluateOptions, ParseOptions
from .written import MODEL_TABLES, verify_grammar


class CombinatoryCategorialGrammar(Formalism):
    """A lexicon of categories: induced from tags with a model, or loaded for words."""

    name = "ccg"
    summary = "a combinatory categorial grammar, learned from tags alone"
    induce_options = CcgOptions
    evaluate_options = EvaluateOptions
    parse_options = ParseOptions
    tables = (*LEXICON_TABLES, *MODEL_TABLES, LIKELIHOODS)
    main_view = "lexicon"

    induce = staticmethod(induce_ccg)
    evaluate = staticmethod(evaluate_ccg)
    parse_sentence = staticmethod(parsing.parse_sentence)
    parse_corpus = staticmethod(parsing.parse_corpus)
    verify = staticmethod(verify_grammar)

    def compare(self, first: Side, second: Side, options: DiffOptions) -> Comparison:
        a, b = (options_of(s.session, s.stored.id).get("tags", "words") for s in (first, second))
        if a != b:
            first.session.reporter.note(
                f"The entries of {first.label} are {a} and those of {second.label} are {b}, so"
                " few can be shared."
            )
        return compare_lexicons(first, second, options)
