"""Constraint dependency grammars, as the executor sees them."""

from collections.abc import Mapping
from typing import ClassVar

from ..diff import Comparison, DiffOptions, Side
from ..formalism import Formalism, Induction
from ..lifecycle import Draft
from ..session import Session
from .comparison import compare_grammars
from .induction import induce_cdg
from .options import CdgOptions
from .verification import verify_grammar


class ConstraintDependencyGrammar(Formalism):
    """The role values, and pairs of them, that a treebank shows to be allowed."""

    name = "cdg"
    summary = "a constraint dependency grammar"
    induce_options = CdgOptions
    file_options: ClassVar[Mapping[str, str]] = {"subgrammars": "subgrammars"}
    tables = (
        "arvs", "arvps", "lexicon", "category_table", "learning_curves", "constructions", "slots",
        "subgrammars",
    )  # fmt: skip
    main_view = "arvs"

    def induce(self, job: Induction, options: CdgOptions) -> None:
        induce_cdg(job, options)

    def compare(self, first: Side, second: Side, options: DiffOptions) -> Comparison:
        return compare_grammars(first, second)

    def verify(self, session: Session, draft: Draft) -> None:
        verify_grammar(session, draft)
