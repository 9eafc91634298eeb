"""What holds in every sound database, and a search for what does not."""

from collections.abc import Iterator

import duckdb

from ...schema.public import public_views
from ..errors import Error
from ..registry import formalism_of
from .catalog import Stored, metrics_of, options_of, stored_objects, used_by
from .engine import cause_of
from .lifecycle import PROVENANCE_TABLES, Draft, object_tables
from .session import Session
from .sql import SqlFile

_SQL = SqlFile(__file__)
_RULES = {
    "identity": "its name, id or size is missing or repeated",
    "links": "it links to an object that is gone",
    "parses": "its grammar or corpus is gone",
    "size": "its size is not its number of tokens",
    "lengths": "a sentence's length is not its number of tokens",
    "frequencies": "a word's frequency is not its number of tokens",
    "relations": "a relation's frequency is not its number of tokens",
    "numbering": "tokens are not numbered in order",
    "forms": "a token's form differs from its sentence's",
    "heads": "a head is not another word of the sentence",
}


def violations(session: Session) -> Iterator[str]:
    """One message for each rule that an object breaks. Nothing is written."""
    names: dict[int, str] = dict(session.rows("SELECT object_id, name FROM _store.objects"))
    for select, fault in _searches(session):
        counts = session.rows(f"SELECT object_id, count(*) FROM ({select}) GROUP BY 1 ORDER BY 1")
        for object_id, count in counts:
            name = names.get(object_id) or f"object {object_id}"
            yield f"{name}: {fault} ({count:,} {'row' if count == 1 else 'rows'})"
    for stored in stored_objects(session, "grammar", "dictionary"):
        try:
            formalism_of(stored).verify(session, _draft_of(session, stored))
        except Error as error:
            yield f"{stored.name}: {error}"
        except (LookupError, TypeError, ValueError) as error:
            yield f"{stored.name}: its rows cannot be read ({error!r})"
    for view in public_views():
        try:
            session.execute(f"SELECT * FROM {view} LIMIT 0")
        except (duckdb.CatalogException, duckdb.BinderException) as error:
            yield f"the view {view} cannot be read: {cause_of(error).splitlines()[0]}"


def _searches(session: Session) -> Iterator[tuple[str, str]]:
    for step, fault in _RULES.items():
        yield _SQL(step), fault
    for table in (*object_tables(session), *PROVENANCE_TABLES):
        if table.isidentifier():
            yield _SQL("orphans", table=table), f"it is gone, but has rows in {table}"
    # Stored parses point into their corpus, and some into their grammar.
    for target, owner, key in (
        ("sentences", "corpus_id", "sentence_id"),
        ("constructions", "grammar_id", "construction_id"),
    ):
        for table in filter(str.isidentifier, object_tables(session, key)):
            select = _SQL("parsed_rows", table=table, target=target, owner=owner, key=key)
            yield select, f"its {table} name {target} that are gone"


def _draft_of(session: Session, stored: Stored) -> Draft:
    return Draft(
        stored.id, stored.name, "", stored.size, options_of(session, stored.id),
        metrics_of(session, stored.id),
        uses={role: used.id for role, used in used_by(session, stored.id).items()},
    )  # fmt: skip
