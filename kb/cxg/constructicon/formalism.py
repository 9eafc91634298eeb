"""Constructicons, as the executor sees them: construction grammars that are induced another way."""

from collections.abc import Hashable, Mapping
from typing import Any, ClassVar

from ...comparison.diff import Side
from ...domains.options import DomainOptions
from ...errors import Error
from ...formalism import Formalism, Induction
from ...patterns.printing import canonical
from ...patterns.stored import TABLES as PATTERN_TABLES
from ...patterns.stored import stored_constructions
from ...store.lifecycle import Draft
from ...store.session import Session
from ..formalism import ConstructionGrammar
from ..resources import dictionaries_needed
from ..written import verify_constructions
from .options import ConstructiconOptions

_DESCRIBING = {
    "entries": (), "typical_fillers": (), "subsumptions": ("parent_id",), "parts": ("part_id",),
}  # fmt: skip


class Constructicon(ConstructionGrammar):
    """Idioms, valency frames and schemas, linked in a network."""

    name = "constructicon"
    summary = "a constructicon: idioms, valency frames and schemas, with their links"
    induce_options = ConstructiconOptions
    tables = (*PATTERN_TABLES, *_DESCRIBING, "pieces")
    needs: ClassVar = {"domains": "domains", "classes": "domains"}

    def sample_size(self, options: Any) -> int:
        return Formalism.sample_size(self, options)

    @staticmethod
    def induce(job: Induction, options: Any) -> None:
        from .induction import induce_constructicon

        induce_constructicon(job, options)

    def verify(self, session: Session, draft: Draft) -> None:
        own = {name: value for name, value in draft.options.items() if name != "punctuation"}
        ConstructiconOptions.parse(own, self.name)
        verify_constructions(session, draft)
        for table, others in _DESCRIBING.items():
            for column in ("construction_id", *others):
                if session.rows(
                    f"SELECT 1 FROM _store.{table} WHERE object_id = $1 AND {column} NOT IN"
                    " (SELECT construction_id FROM _store.constructions WHERE object_id = $1)",
                    draft.id,
                ):
                    raise Error(f"a row of {table} belongs to no construction")
        if session.value(
            "SELECT count(*) - count(DISTINCT construction_id) FROM _store.entries"
            " WHERE object_id = ?",
            draft.id,
        ):
            raise Error("a construction has two rows of entries")

    def weighted_items(self, side: Side) -> dict[str, dict[Hashable, float]]:
        constructions = stored_constructions(side.session, side.stored.id).values()
        return {"construction": {canonical(c.patterns[0]): c.frequency or 0 for c in constructions}}

    def shared_by_parts(self, job: Induction, options: Any) -> Mapping[str, DomainOptions]:
        from .induction import tag_options

        lemmas = DomainOptions(method="lemmas", model=options.model, seed=options.seed)
        return dictionaries_needed(tag_options(job, options)) | {"domains": lemmas}
