"""Link each construction to the more schematic ones that subsume it."""

from ..store.session import Session
from ..store.sql import SqlFile

SQL = SqlFile(__file__)
# A word can have several tags, so an idiom seldom lies wholly inside its schema.
LEAST_SHARE = 0.9


def store_subsumptions(session: Session, grammar_id: int) -> None:
    """Store the links of a grammar whose matches in its own corpus are in `found`."""
    session.step("subsumed", SQL("subsumed", grammar=grammar_id, least=LEAST_SHARE))
    session.insert_select("_store.subsumptions", grammar_id, SQL("links"))
