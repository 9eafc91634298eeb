"""INDUCE domains."""

from ..corpus.stored import Corpus
from ..formalism import Formalism, Metrics
from ..store.catalog import Stored
from ..store.session import Session
from .alignment import compare_dictionaries
from .dictionary import verify_dictionary
from .induction import induce_domains
from .membership import note_missing_annotation, token_coverage
from .options import DomainOptions


class Domains(Formalism):
    """A dictionary that gives each word or lemma one semantic domain."""

    name = "domains"
    summary = "a dictionary of semantic domains, which several grammars can share"
    kind = "dictionary"
    induce_options = DomainOptions
    tables = ("domains",)
    main_view = "domains"

    induce = staticmethod(induce_domains)
    compare = staticmethod(compare_dictionaries)
    verify = staticmethod(verify_dictionary)

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: object
    ) -> Metrics:
        note_missing_annotation(session, stored.id, corpus)
        return {"coverage": token_coverage(session, stored.id, corpus)}
