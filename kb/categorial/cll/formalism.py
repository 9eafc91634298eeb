"""Learned categorial lexicons, as the executor sees them."""

from ...formalism import Formalism
from ..stored_lexicon import LEXICON_TABLES, compare_lexicons
from ..stored_parses import LIKELIHOODS
from . import parsing
from .evaluation import evaluate_cll
from .induction import induce_cll
from .loaded import verify_grammar
from .options import CllOptions, EvaluateOptions, ParseOptions


class CategorialLexicon(Formalism):
    """Words' categories in an AB grammar: learned by compression, or loaded."""

    name = "cll"
    summary = "a categorial lexicon of words, learned by compression"
    induce_options = CllOptions
    evaluate_options = EvaluateOptions
    parse_options = ParseOptions
    tables = (*LEXICON_TABLES, "initial_knowledge", "derivations", LIKELIHOODS)
    main_view = "lexicon"

    induce = staticmethod(induce_cll)
    evaluate = staticmethod(evaluate_cll)
    parse_sentence = staticmethod(parsing.parse_sentence)
    parse_corpus = staticmethod(parsing.parse_corpus)
    compare = staticmethod(compare_lexicons)
    verify = staticmethod(verify_grammar)
