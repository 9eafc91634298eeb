"""INDUCE domains."""

from typing import ClassVar

from ..catalog import Stored
from ..corpus.stored import Corpus
from ..formalism import Formalism, Induction, Metrics
from ..session import Session
from .options import DomainOptions


class Domains(Formalism):
    """A dictionary that gives each word one semantic domain."""

    name = "domains"
    summary = "a dictionary of semantic domains, which several grammars can share"
    kind = "dictionary"
    induce_options = DomainOptions
    file_options: ClassVar = {"vectors": "vectors", "table": "word_classes"}

    def induce(self, job: Induction, options: DomainOptions) -> None:
        from .induction import induce_domains

        induce_domains(job, options)

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: object
    ) -> Metrics:
        from .dictionary import token_coverage

        return {"size": stored.size, "coverage": token_coverage(session, stored.id, corpus)}
