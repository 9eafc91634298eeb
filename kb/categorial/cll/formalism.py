"""Learned categorial lexicons, as the executor sees them."""

import pyarrow as pa

from ...formalism import Formalism
from ..categories import parse_category
from ..stored_lexicon import LEXICON_TABLES, compare_lexicons
from ..stored_parses import LIKELIHOODS
from . import parsing
from .evaluation import evaluate_cll
from .induction import induce_cll
from .loaded import verify_grammar
from .options import CllOptions, EvaluateOptions, NotationOptions, ParseOptions
from .written import show_category


class CategorialLexicon(Formalism):
    """Words' categories in an AB grammar: learned by compression, or loaded."""

    name = "cll"
    summary = "a categorial lexicon of words, learned by compression"
    induce_options = CllOptions
    evaluate_options = EvaluateOptions
    parse_options = ParseOptions
    tables = (*LEXICON_TABLES, "initial_knowledge", "derivations", LIKELIHOODS)
    main_view = "lexicon"
    main_view_options = NotationOptions

    induce = staticmethod(induce_cll)
    evaluate = staticmethod(evaluate_cll)
    parse_sentence = staticmethod(parsing.parse_sentence)
    parse_corpus = staticmethod(parsing.parse_corpus)
    compare = staticmethod(compare_lexicons)
    verify = staticmethod(verify_grammar)

    def spelled(self, table: pa.Table, options: NotationOptions) -> pa.Table:
        for name in ("category", "result", "argument"):
            texts = [
                text and show_category(parse_category(text), options.notation)
                for text in table[name].to_pylist()
            ]
            place = table.column_names.index(name)
            table = table.set_column(place, name, pa.array(texts, pa.string()))
        return table
