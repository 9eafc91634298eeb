"""INDUCE domains."""

from typing import ClassVar

from ..catalog import Stored
from ..corpus.stored import Corpus
from ..diff import Comparison, DiffOptions, Side
from ..formalism import Formalism, Induction, Metrics
from ..lifecycle import Draft
from ..session import Session
from .comparison import compare_dictionaries
from .dictionary import token_coverage, verify_dictionary
from .induction import induce_domains
from .options import DomainOptions


class Domains(Formalism):
    """A dictionary that gives each word one semantic domain."""

    name = "domains"
    summary = "a dictionary of semantic domains, which several grammars can share"
    kind = "dictionary"
    induce_options = DomainOptions
    file_options: ClassVar = {"vectors": "vectors", "table": "word_classes"}
    tables = ("domains",)
    main_view = "domains"

    def induce(self, job: Induction, options: DomainOptions) -> None:
        induce_domains(job, options)

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: object
    ) -> Metrics:
        return {"size": stored.size, "coverage": token_coverage(session, stored.id, corpus)}

    def compare(self, first: Side, second: Side, options: DiffOptions) -> Comparison:
        return compare_dictionaries(first, second, options)

    def verify(self, session: Session, draft: Draft) -> None:
        verify_dictionary(session, draft)
