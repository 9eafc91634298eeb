"""Making, replacing and dropping objects, so that no grammar loses something that it needs."""

import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import count

from .. import VERSION
from ..corpus.sentence import InputFile
from ..errors import QueryError
from ..options import Options, Own, Value, divide_options, option
from .catalog import Stored, lookup, options_of, require, users_of
from .session import Session
from .spelling import composed

LONGEST_NAME = 200
PROVENANCE_TABLES = ("options", "inputs", "dependencies", "metrics")


@dataclass(frozen=True)
class DropOptions(Options):
    """The options of DROP."""

    cascade: bool = option(False, "also drop the grammars and parses that depend on the old object")


@dataclass(frozen=True)
class NamingOptions(DropOptions):
    """The options of every statement that stores an object."""

    replace: bool = option(False, "take the name even if it is in use, dropping the old object")


def split_options(
    given: Mapping[str, Value], own: type[Own], statement: str
) -> tuple[NamingOptions, Own]:
    """The options of a statement that stores an object."""
    return divide_options(given, NamingOptions, own, statement)


@dataclass
class Draft:
    """An object being made. Its maker writes rows under `id` and fills in the rest."""

    id: int
    name: str
    statement: str
    size: int = 0
    options: dict[str, str] = field(default_factory=dict)
    metrics: dict[str, float | None] = field(default_factory=dict)
    inputs: list[InputFile] = field(default_factory=list)
    uses: dict[str, int] = field(default_factory=dict)
    """The ids of the objects that it uses, by role."""
    helpers: list["Draft"] = field(default_factory=list)
    version: str = VERSION
    created: datetime = field(default_factory=lambda: datetime.now(UTC).replace(tzinfo=None))
    seconds: float | None = None
    imported_from: str | None = None


@contextmanager
def creating(
    session: Session,
    name: str,
    kind: str,
    formalism: str | None,
    statement: str,
    naming: NamingOptions,
) -> Iterator[Draft]:
    """Make an object. One that it replaces stays readable until the block ends."""
    name = composed(name)
    if not name.strip() or not name.isprintable() or len(name) > LONGEST_NAME:
        raise QueryError(f"A name is 1 to {LONGEST_NAME} printable characters, not {name!r}.")
    old = lookup(session, name)
    if old is not None and not naming.replace:
        raise QueryError(
            f"The name {name} is taken by a {old.description}. Choose another, or add"
            " WITH replace = true (--replace on the command line)."
        )
    with _drafting(session, name, kind, formalism, statement, None) as draft:
        yield draft
    if old is not None:
        _replace(session, old, draft, naming.cascade)
    _publish(session, draft)


@contextmanager
def creating_helper(
    session: Session, owner: Draft, role: str, kind: str, formalism: str | None
) -> Iterator[Draft]:
    """Make an object that `owner` needs. It goes when its owner does, unless others use it."""
    name = f"{owner.name}_{role}"
    with _drafting(session, name, kind, formalism, owner.statement, owner.id) as draft:
        yield draft
    owner.uses[role] = draft.id
    owner.helpers.append(draft)


def drop(session: Session, target: Stored, cascade: bool) -> list[Stored]:
    """Remove an object, and return all that went with it."""
    needing = [user for user, _ in users_of(session, target.id) if _needs_it(session, user, target)]
    dropped = _drop_dependents(session, target, needing, cascade, "dropped")
    return dropped + _delete(session, target)


def object_tables(session: Session, having: str = "object_id") -> list[str]:
    """The tables that hold objects' content, as opposed to how they were made.

    With `having`, only those with that column too.
    """
    rows = session.rows(
        "SELECT table_name FROM duckdb_columns() JOIN duckdb_tables() t"
        " USING (table_oid, table_name) WHERE t.database_name = current_database()"
        " AND t.schema_name = '_store' GROUP BY 1"
        " HAVING list_has_all(list(column_name), ['object_id', ?]) ORDER BY 1",
        having,
    )
    return [name for (name,) in rows if name not in ("objects", *PROVENANCE_TABLES)]


@contextmanager
def _drafting(
    session: Session, name: str, kind: str, formalism: str | None, statement: str, owner: int | None
) -> Iterator[Draft]:
    started = time.perf_counter()
    object_id = session.value("SELECT coalesce(max(object_id), 0) + 1 FROM _store.objects")
    session.execute(
        "INSERT INTO _store.objects (object_id, kind, formalism, owner_id) VALUES (?, ?, ?, ?)",
        object_id, kind, formalism, owner,
    )  # fmt: skip
    draft = Draft(object_id, name, statement)
    yield draft
    if draft.seconds is None:
        draft.seconds = round(time.perf_counter() - started, 3)
    _record(session, draft)


def _record(session: Session, draft: Draft) -> None:
    session.execute(
        "UPDATE _store.objects SET size = ?, statement = ?, version = ?, created = ?, seconds = ?,"
        " imported_from = ? WHERE object_id = ?",
        draft.size, draft.statement, draft.version, draft.created, draft.seconds,
        draft.imported_from, draft.id,
    )  # fmt: skip
    inherited = session.rows(
        "SELECT path, size, sha256 FROM _store.inputs WHERE object_id = ?", draft.uses.get("corpus")
    )
    inputs = sorted({*inherited, *((file.path, file.size, file.sha256) for file in draft.inputs)})
    metrics = [
        (position, metric, None if value is None else float(value))
        for position, (metric, value) in enumerate(draft.metrics.items(), 1)
    ]
    session.insert_rows("_store.inputs", draft.id, "path size sha256", inputs)
    session.insert_rows("_store.options", draft.id, "name value", list(draft.options.items()))
    session.insert_rows("_store.metrics", draft.id, "position metric value", metrics)
    session.insert_rows("_store.dependencies", draft.id, "role used_id", list(draft.uses.items()))


def _publish(session: Session, draft: Draft) -> None:
    session.execute("UPDATE _store.objects SET name = ? WHERE object_id = ?", draft.name, draft.id)
    for helper in draft.helpers:
        names = (helper.name if n == 1 else f"{helper.name}_{n}" for n in count(1))
        helper.name = next(name for name in names if lookup(session, name) is None)
        _publish(session, helper)


def _needs_it(session: Session, user: Stored, target: Stored) -> bool:
    """Corpora, dictionaries and taggers stand alone once made; grammars and parses do not."""
    return user.kind in ("grammar", "parses") and user not in _helpers(session, target)


def _replace(session: Session, old: Stored, new: Draft, cascade: bool) -> None:
    users = users_of(session, old.id)
    # Running a script again remakes the same rows, and then nothing else need change.
    if users and _content(session, old.id) == _content(session, new.id):
        session.execute(
            "UPDATE _store.dependencies SET used_id = ? WHERE used_id = ? AND object_id <> ?",
            new.id, old.id, new.id,
        )  # fmt: skip
    else:
        needing = [(user, role) for user, role in users if _needs_it(session, user, old)]
        if any(user.id == new.id and role != "corpus" for user, role in needing):
            raise QueryError(f"The new {old.name} would need the old one. Choose another name.")
        induced = [u for u, role in needing if u.kind == "grammar" and role == "corpus"]
        broken = [user for user, _ in needing if user not in induced]
        for dropped in _drop_dependents(session, old, broken, cascade, "replaced"):
            session.reporter.note(f"Dropped {dropped.name}, which depended on the old {old.name}.")
        for grammar in induced:
            if grammar.name is not None and lookup(session, grammar.name):
                session.reporter.note(
                    f"{grammar.name} was induced from the old {old.name}. It is kept, but no"
                    " longer has a corpus."
                )
    _delete(session, old)


def _drop_dependents(
    session: Session, target: Stored, dependents: list[Stored], cascade: bool, verb: str
) -> list[Stored]:
    if dependents and not cascade:
        names = ", ".join(dict.fromkeys(user.name for user in dependents))
        raise QueryError(
            f"{target.name} cannot be {verb}: it is needed by {names}. Drop that first, or add"
            " WITH cascade = true to drop it too."
        )
    dropped: list[Stored] = []
    for user in dependents:
        if lookup(session, user.name):
            dropped += drop(session, user, cascade)
    return dropped


def _delete(session: Session, target: Stored) -> list[Stored]:
    helpers = _helpers(session, target)
    for table in (*object_tables(session), *PROVENANCE_TABLES, "objects"):
        session.execute(f"DELETE FROM _store.{table} WHERE object_id = ?", target.id)
    session.execute("DELETE FROM _store.dependencies WHERE used_id = ?", target.id)
    session.execute("UPDATE _store.objects SET owner_id = NULL WHERE owner_id = ?", target.id)
    # Lazily, since a helper may be used only by one that goes before it.
    unused = (helper for helper in helpers if not users_of(session, helper.id))
    return [target, *(gone for helper in unused for gone in _delete(session, helper))]


def _helpers(session: Session, owner: Stored) -> list[Stored]:
    rows = session.rows("SELECT name FROM _store.objects WHERE owner_id = ? ORDER BY 1", owner.id)
    return [require(session, name) for (name,) in rows]


def _content(session: Session, object_id: int) -> list[object]:
    """A digest of an object's rows and options, and of the objects that give them meaning."""
    digest: list[object] = [options_of(session, object_id)]
    for table in object_tables(session):
        digest += session.rows(
            "SELECT count(*), sum(hash(content)) FROM"
            f" (SELECT * EXCLUDE (object_id) FROM _store.{table} WHERE object_id = ?) content",
            object_id,
        )
    used = session.rows(
        "SELECT used_id FROM _store.dependencies WHERE object_id = ?"
        " AND role NOT IN ('corpus', 'tagger') ORDER BY role",
        object_id,
    )
    return digest + [_content(session, used_id) for (used_id,) in used]
