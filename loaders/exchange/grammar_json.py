"""gramkb's JSON format, for any grammar or dictionary. A table row stands on a line of its own."""

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from datetime import datetime
from itertools import accumulate
from typing import Any, TypeVar

from ...kb.corpus.sentence import InputFile
from ...kb.errors import InputError
from ...kb.options import Options
from ...kb.registry import FORMALISMS
from ...kb.reporting import Reporter
from ...kb.store.catalog import Stored
from ...kb.store.lifecycle import Draft
from ...kb.store.session import Session
from ...kb.store.transfer import Snapshot, migrate_snapshot, restore_snapshot, take_snapshot
from ..files.paths import file_source
from ..files.source import Source, input_files
from ..files.text import read_text
from ..formats import FileOptions, GrammarFormat, Loading, Writer

FORMAT = "gramkb"
# Raise this when a formalism's tables or words change, and teach `_upgrade` the older versions.
VERSION = 4
DEEPEST_JSON = 100
_DEEPEST_USES = 4
_FOLDING_MIGRATION = 16
_STRING = re.compile(r'"[^"\\\n]*+(?:\\.[^"\\\n]*+)*+"?')
_BRACKET = re.compile(r"[\[\]{}]")
T = TypeVar("T")


def write(snapshot: Snapshot) -> Iterator[str]:
    """The document, in pieces."""
    yield f'{{\n"format": "{FORMAT}",\n"version": {VERSION},\n'
    yield from _members(snapshot)
    yield "}\n"


def read(source: Source, encoding: str | None, reporter: Reporter) -> Snapshot:
    """The object in a document."""
    try:
        document = _loads(read_text(source, encoding, reporter))
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise ValueError(f'it lacks "format": "{FORMAT}", so EXPORT did not write it')
        if not 1 <= _member(document, "version", int) <= VERSION:
            raise ValueError(
                f"it has version {document['version']}, and this release reads up to {VERSION};"
                " a newer gramkb may read it"
            )
        snapshot = _snapshot(document, 0)
        _upgrade(snapshot, document["version"], source.name)
        return snapshot
    except json.JSONDecodeError as error:
        raise InputError(source.name, error.lineno, f"invalid JSON: {error.msg}") from None
    except (ValueError, OverflowError) as error:
        raise InputError(source.name, None, str(error)) from None


def _upgrade(snapshot: Snapshot, version: int, source: str) -> None:
    """Do to an older document's tables what the migrations do to a database's."""
    if version < 2 and snapshot.formalism in ("ccg", "cll"):
        none: dict[str, list[Any]] = {
            name: [] for name in ("pass", "max_length", "sentences", "log_likelihood")
        }
        old = snapshot.tables.pop("em_passes", none)
        curve = {"iteration" if name == "pass" else name: values for name, values in old.items()}
        curve["tokens"] = curve["lexicon_size"] = [None] * len(next(iter(old.values()), ()))
        snapshot.tables["likelihoods"] = curve
    if version < 3 and _may_need_folding(snapshot):
        migrate_snapshot(snapshot, _FOLDING_MIGRATION, source)
    if version < 4 and snapshot.formalism == "cxg":
        snapshot.tables["patterns"] = {"construction_id": [], "variant": [], "pattern": []}
        snapshot.tables["glosses"] = {"construction_id": [], "gloss": []}
    if version < 4 and (members := snapshot.tables.get("domains")) is not None:
        members["upos"] = [None] * len(members.get("word", ()))
    for used in snapshot.uses.values():
        _upgrade(used, version, source)


def _may_need_folding(snapshot: Snapshot) -> bool:
    return any(
        "\N{COMBINING DOT ABOVE}" in cell or not unicodedata.is_normalized("NFC", cell)
        for table in snapshot.tables.values()
        for column in table.values()
        for cell in column
        if isinstance(cell, str)
    )


def _loads(text: str) -> Any:
    steps = (1 if mark in "[{" else -1 for mark in _BRACKET.findall(_STRING.sub("", text)))
    if max(accumulate(steps), default=0) > DEEPEST_JSON:
        raise ValueError(f"the JSON nests too deeply; the limit is {DEEPEST_JSON} levels")
    return json.loads(text)


def _dumps(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _members(snapshot: Snapshot) -> Iterator[str]:
    provenance = {
        "statement": snapshot.statement,
        "version": snapshot.version,
        "created": snapshot.created.isoformat(),
        "seconds": snapshot.seconds,
        "inputs": [asdict(file) for file in snapshot.inputs],
    }
    yield f'"formalism": {_dumps(snapshot.formalism)},\n"size": {snapshot.size},\n'
    yield f'"provenance": {_dumps(provenance)},\n"options": {_dumps(snapshot.options)},\n'
    yield f'"metrics": {_dumps(snapshot.metrics)},\n"tables": {{'
    for number, (name, columns) in enumerate(snapshot.tables.items()):
        yield f'{"," * bool(number)}\n"{name}": {{"columns": {_dumps(list(columns))}, "rows": ['
        for index, row in enumerate(zip(*columns.values(), strict=True)):
            yield f"{',' * bool(index)}\n{_dumps(row)}"
        yield "\n]}"
    yield '\n},\n"uses": {'
    for number, (role, used) in enumerate(snapshot.uses.items()):
        yield f'{"," * bool(number)}\n"{role}": {{\n'
        yield from _members(used)
        yield "}"
    yield "}\n"


def _member(parent: Any, name: str, wanted: type[T]) -> T:
    value = parent.get(name) if isinstance(parent, dict) else None
    if wanted is float and type(value) is int:
        value = float(value)
    if not isinstance(value, wanted) or (isinstance(value, bool) and wanted is not bool):
        kinds = {dict: "an object", list: "an array", str: "a string", int: "a whole number"}
        raise ValueError(f'"{name}" must be {kinds.get(wanted, "a number")}')
    if isinstance(value, str):
        value.encode()  # Refuses half a surrogate pair, which JSON's escapes can spell.
    return value


def _snapshot(document: Any, depth: int) -> Snapshot:
    if depth > _DEEPEST_USES:
        raise ValueError(f'"uses" nests more than {_DEEPEST_USES} deep')
    provenance = _member(document, "provenance", dict)
    options, metrics = _member(document, "options", dict), _member(document, "metrics", dict)
    inputs = [
        InputFile(
            _member(file, "path", str), _member(file, "size", int), _member(file, "sha256", str)
        )
        for file in _member(provenance, "inputs", list)
    ]
    return Snapshot(
        _member(document, "formalism", str),
        _member(document, "size", int),
        _member(provenance, "statement", str),
        _member(provenance, "version", str),
        datetime.fromisoformat(_member(provenance, "created", str)),
        _member(provenance, "seconds", float),
        {name: _member(options, name, str) for name in options},
        inputs,
        {n: None if metrics[n] is None else _member(metrics, n, float) for n in metrics},
        {name: _columns(name, table) for name, table in _member(document, "tables", dict).items()},
        {
            role: _snapshot(used, depth + 1)
            for role, used in _member(document, "uses", dict).items()
        },
    )


def _columns(name: str, table: Any) -> dict[str, list[Any]]:
    names, rows = _member(table, "columns", list), _member(table, "rows", list)
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list) or len(row) != len(names):
            raise ValueError(
                f"row {number} of table {name} must be an array of {len(names)} values"
            )
    return {str(column): [row[i] for row in rows] for i, column in enumerate(names)}


def _load(job: Loading, options: FileOptions) -> Draft:
    source = file_source(job.path)
    snapshot = read(source, options.encoding, job.session.reporter)
    if snapshot.formalism not in FORMALISMS:
        raise InputError(source.name, None, f"this release has no formalism {snapshot.formalism}")
    with job.create(snapshot.formalism) as draft:
        restore_snapshot(job.session, draft, snapshot, source.name)
        draft.imported_from = input_files([source])[0].path
    return draft


def _export(session: Session, stored: Stored, options: Options) -> Iterable[str]:
    return write(take_snapshot(session, stored))


JSON = GrammarFormat(
    name="json",
    extensions=(".json",),
    load=_load,
    writers=tuple(Writer(("json",), kind, (), _export) for kind in ("grammar", "dictionary")),
)
