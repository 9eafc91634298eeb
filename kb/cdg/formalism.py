"""Constraint dependency grammars, as the executor sees them."""

from ..formalism import Formalism
from . import parsing
from .comparison import compare_grammars
from .evaluation import evaluate_cdg
from .induction import induce_cdg
from .options import CdgOptions, EvaluateOptions, ParseOptions
from .verification import verify_grammar


class ConstraintDependencyGrammar(Formalism):
    """The role values, and pairs of them, that a treebank shows to be allowed."""

    name = "cdg"
    summary = "a constraint dependency grammar"
    induce_options = CdgOptions
    evaluate_options = EvaluateOptions
    parse_options = ParseOptions
    tables = (
        "arvs", "arvps", "lexicon", "category_table", "learning_curves", "constructions", "slots",
        "subgrammars", "attachments",
    )  # fmt: skip
    main_view = "arvs"

    induce = staticmethod(induce_cdg)
    evaluate = staticmethod(evaluate_cdg)
    parse_sentence = staticmethod(parsing.parse_sentence)
    parse_corpus = staticmethod(parsing.parse_corpus)
    compare = staticmethod(compare_grammars)
    verify = staticmethod(verify_grammar)
