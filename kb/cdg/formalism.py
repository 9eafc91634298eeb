"""Constraint dependency grammars, as the executor sees them."""

from ..formalism import Formalism, Induction
from .induction import induce_cdg
from .options import CdgOptions


class ConstraintDependencyGrammar(Formalism):
    """The role values, and pairs of them, that a treebank shows to be allowed."""

    name = "cdg"
    summary = "a constraint dependency grammar"
    induce_options = CdgOptions
    tables = (
        "arvs", "arvps", "lexicon", "category_table", "learning_curves", "constructions", "slots",
    )  # fmt: skip
    main_view = "arvs"

    def induce(self, job: Induction, options: CdgOptions) -> None:
        induce_cdg(job, options)
