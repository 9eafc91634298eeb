"""A grammar as rows, and back."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pyarrow as pa

from ..store.session import Row, Session
from .definitions import (
    BLOCKS,
    Assignments,
    Constraint,
    Definition,
    Fillers,
    Grammar,
    Inflection,
    Member,
    OntologyType,
    Parameter,
    Place,
    Token,
    WordForm,
)
from .indexes import index_rows

TABLES = (
    "ecg_definitions", "ecg_members", "ecg_constraints", "ecg_ontology", "ecg_tokens",
    "ecg_word_forms", "ecg_inflections", "ecg_settings", "ecg_fillers", "ecg_parameters",
    "ecg_supertypes", "ecg_slot_types", "constructions", "slots", "lexicon",
)  # fmt: skip


def grammar_rows(written: Grammar, resolved: Grammar, fillers: Fillers) -> dict[str, list[Row]]:
    """The rows of each of `TABLES`, with their first columns in the table's order."""
    rows: dict[str, list[Row]] = {table: [] for table in TABLES}
    for is_resolved, grammar in ((False, written), (True, resolved)):
        for definitions in (grammar.schemas, grammar.constructions):
            for position, d in enumerate(definitions.values(), 1):
                head = (is_resolved, d.kind, position, d.name, list(d.parents), d.general)
                blocks = map(d.block_types.get, BLOCKS)
                rows["ecg_definitions"].append((*head, *blocks, d.package, *d.place))
                rows["ecg_members"] += _numbered(d.members, is_resolved, d.kind, d.name)
                rows["ecg_constraints"] += _numbered(d.constraints, is_resolved, d.kind, d.name)
    by_constituent = defaultdict(list)
    for construction, constituent, filler in fillers:
        by_constituent[construction, constituent].append(filler)
    return {
        **rows,
        "ecg_ontology": _numbered(written.ontology.values()),
        "ecg_tokens": _numbered(written.tokens),
        "ecg_word_forms": [(n, *form) for n, form in enumerate(written.word_forms, 1)],
        "ecg_inflections": _numbered(written.inflections.values()),
        "ecg_settings": list(written.settings.items()),
        "ecg_fillers": [(n, *key, names) for n, (key, names) in enumerate(by_constituent.items())],
        "ecg_parameters": _numbered(written.parameters),
        **index_rows(resolved),
    }


def as_table(session: Session, table: str, rows: Sequence[Row]) -> pa.Table:
    """Rows under the names and types of a stored table's first columns."""
    schema = session.table(f"SELECT * EXCLUDE (object_id) FROM _store.{table} LIMIT 0").schema
    columns = zip(schema, zip(*rows, strict=True), strict=False)
    given = {field.name: pa.array(values, field.type) for field, values in columns}
    return pa.table(given) if rows else schema.empty_table()


def store_rows(session: Session, object_id: int, tables: dict[str, list[Row]]) -> None:
    """Append rows to each table."""
    for table, rows in tables.items():
        if rows:
            session.insert(f"_store.{table}", object_id, as_table(session, table, rows))


def small_table(session: Session, types: Mapping[str, str], rows: Sequence[Row]) -> pa.Table:
    """Rows under SQL types. Through DuckDB, as pyarrow would import pandas and slow a PARSE."""
    selected = ", ".join(f'unnest(?::{type}[]) AS "{name}"' for name, type in types.items())
    return session.table(
        f"SELECT {selected}", *([row[n] for row in rows] for n in range(len(types)))
    )


def record_digest(session: Session, object_id: int) -> None:
    """Name a grammar's content, whatever its name, number or database."""
    parts = [
        session.rows(
            "SELECT count(*), sum(hash(content)) FROM"
            f" (SELECT * EXCLUDE (object_id) FROM _store.{table} WHERE object_id = ?) content",
            object_id,
        )
        for table in TABLES
    ]
    session.execute("INSERT INTO _store.ecg_digests VALUES (?, sha256(?))", object_id, str(parts))


def stored_digest(session: Session, object_id: int) -> str:
    """What `record_digest` recorded."""
    return str(
        session.value(f"SELECT digest FROM _store.ecg_digests WHERE object_id = {object_id}")
    )


def read_written(session: Session, object_id: int) -> Grammar:
    """The grammar as it was loaded."""
    return _read(session, object_id, "NOT resolved")


def read_resolved(session: Session, object_id: int) -> Grammar:
    """The grammar with all that is inherited."""
    return _read(session, object_id, "resolved")


def read_fillers(session: Session, object_id: int) -> Fillers:
    """The mother-daughter pairs that were found at LOAD."""
    return [
        (construction, constituent, filler)
        for _, construction, constituent, fillers in _rows(session, object_id, "ecg_fillers")
        for filler in fillers
    ]


def _numbered(items: Iterable[Any], *owner: object) -> list[Row]:
    """Named tuples that end in a place, as flat rows."""
    return [(*owner, n, *item[:-1], *item.place) for n, item in enumerate(items, 1)]


def _rows(session: Session, object_id: int, table: str, condition: str = "TRUE") -> list[Row]:
    return session.rows(
        f"SELECT * EXCLUDE (object_id) FROM _store.{table}"
        f" WHERE object_id = $1 AND ({condition}) ORDER BY position",
        object_id,
    )


def _pairs(assignments: list[list[str]]) -> Assignments:
    return tuple((path, value) for path, value in assignments)


def _read(session: Session, object_id: int, version: str) -> Grammar:
    def rows(table: str, condition: str = "TRUE") -> list[Row]:
        return _rows(session, object_id, table, condition)

    def by_owner(table: str, make: Any) -> dict[tuple[str, str], list[Any]]:
        found = defaultdict(list)
        for _, kind, owner, _, *fields, source, line in rows(table, version):
            found[kind, owner].append(make(*fields, Place(source, line)))
        return found

    members, constraints = by_owner("ecg_members", Member), by_owner("ecg_constraints", Constraint)
    grammar = Grammar()
    for row in rows("ecg_definitions", version):
        _, kind, _, name, parents, general, *blocks, package, source, line = row
        types = {block: type for block, type in zip(BLOCKS, blocks, strict=True) if type}
        grammar.definitions(kind)[name] = Definition(
            kind, name, tuple(parents), general, types, tuple(members[kind, name]),
            tuple(constraints[kind, name]), package, Place(source, line),
        )  # fmt: skip
    settings = "SELECT name, value FROM _store.ecg_settings WHERE object_id = ? ORDER BY name"
    return replace(
        grammar,
        ontology={
            name: OntologyType(name, tuple(parents), Place(*place))
            for _, name, parents, *place in rows("ecg_ontology")
        },
        tokens=[
            Token(lemma, construction, _pairs(assignments), Place(*place))
            for _, lemma, construction, assignments, *place in rows("ecg_tokens")
        ],
        word_forms=[WordForm(*row[1:]) for row in rows("ecg_word_forms")],
        inflections={
            key: Inflection(key, _pairs(features), _pairs(meaning), tuple(types), Place(*place))
            for _, key, features, meaning, types, *place in rows("ecg_inflections")
        },
        parameters=[
            Parameter._make((*row[1:-2], Place(*row[-2:]))) for row in rows("ecg_parameters")
        ],
        settings=dict(session.rows(settings, object_id)),
    )
