"""Finished stages of a long induction, kept beside the database until the statement commits.

A stage's folder is named by a digest of all that it was computed from: its input rows, its
settings, and the code. So a checkpoint that no longer applies is simply never found.
"""

import hashlib
import json
import shutil
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pyarrow as pa

from ..formalism import Induction
from .lifecycle import Draft, object_tables

LARGE_CORPUS_WORDS = 2_000_000
_LIBRARIES = ("duckdb", "gensim", "numpy", "scikit-learn", "scipy")
_MANIFEST = "stage.json"
Stage = tuple[dict[str, pa.Table], dict[str, Any]]
"""A stage's tables, and the facts that go with them."""


class Checkpoints:
    """Runs each stage of one induction, or restores it. Without a folder, it only runs them."""

    def __init__(self, job: Induction, wanted: bool | None, words: int) -> None:
        self._session, self._corpus = job.session, job.corpus
        self._folder: Path | None = None
        if (root := job.session.checkpoint_folder) is None:
            if wanted:
                job.session.reporter.note("Option checkpoints needs a database in a file.")
            return
        folder = root / _digest(job.draft.name.lower())
        job.session.after_commit.append(lambda: _remove(folder))
        if wanted or (wanted is None and (words >= LARGE_CORPUS_WORDS or folder.is_dir())):
            self._folder = folder

    def helper(self, role: str, draft: Draft, settings: object, induce: Callable[[], None]) -> None:
        """Fill `draft`, which `induce` makes from nothing but the corpus and `settings`."""
        session = self._session
        if (place := self._place(role, settings, self._corpus.tokens, self._corpus.types)) is None:
            induce()
        elif stage := self._restore(place, role):
            tables, facts = stage
            for name, rows in tables.items():
                session.insert(f"_store.{name}", draft.id, rows)
            draft.size, draft.options = facts["size"], facts["options"]
            draft.metrics = facts["metrics"]
        else:
            induce()
            select = "SELECT * EXCLUDE (object_id) FROM _store.{} WHERE object_id = ?"
            tables = {t: session.table(select.format(t), draft.id) for t in object_tables(session)}
            facts = {"size": draft.size, "options": draft.options, "metrics": draft.metrics}
            self._save(place, {name: rows for name, rows in tables.items() if len(rows)}, facts)

    def table(
        self, name: str, label: str, inputs: list[str], settings: object, make: Callable[[], object]
    ) -> None:
        """Leave the temporary table `name`, which `make` computes from `inputs` and `settings`."""
        if (place := self._place(name, settings, *inputs)) is None:
            make()
        elif stage := self._restore(place, label):
            self._session.keep(name, stage[0][name])
        else:
            make()
            self._save(place, {name: self._session.table(f"SELECT * FROM {name}")}, {})

    def _place(self, stage: str, settings: object, *relations: str) -> Path | None:
        if self._folder is None:
            return None
        content = [
            self._session.rows(f"SELECT count(*), sum(hash(r)) FROM (SELECT * FROM {relation}) r")
            for relation in relations
        ]
        return self._folder / stage / _digest((_code_digest(), settings, content))

    def _restore(self, place: Path, label: str) -> Stage | None:
        import pyarrow.parquet as pq

        if not place.is_dir():
            return None
        try:
            manifest = json.loads((place / _MANIFEST).read_text(encoding="utf-8"))
            files, facts = _file_digests(place), manifest["facts"]
            if manifest["digest"] != _digest((files, facts)):
                raise ValueError("changed since it was written")
            tables = {name: pq.ParquetFile(place / f"{name}.parquet").read() for name in files}
        except (OSError, ValueError, KeyError, TypeError):
            self._session.reporter.note(f"The checkpoint of the {label} is damaged; redoing it.")
            return None
        self._session.reporter.note(f"Resuming with the {label} of an unfinished run.")
        return tables, facts

    def _save(self, place: Path, tables: Mapping[str, pa.Table], facts: Mapping[str, Any]) -> None:
        import pyarrow.parquet as pq

        partial = place.with_suffix(".partial")
        shutil.rmtree(place.parent, ignore_errors=True)
        try:
            partial.mkdir(parents=True)
            for name, rows in tables.items():
                pq.write_table(rows, partial / f"{name}.parquet")
            plain = json.loads(json.dumps(facts, default=float))
            manifest = {"facts": plain, "digest": _digest((_file_digests(partial), plain))}
            (partial / _MANIFEST).write_text(json.dumps(manifest), encoding="utf-8")
            partial.rename(place)
        except OSError as error:
            shutil.rmtree(partial, ignore_errors=True)
            self._session.reporter.note(f"Going on without a checkpoint: {error}")


def _remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    with suppress(OSError):
        folder.parent.rmdir()


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:32]


def _file_digests(folder: Path) -> dict[str, str]:
    digests = {}
    for path in sorted(folder.glob("*.parquet")):
        with path.open("rb") as file:
            digests[path.stem] = hashlib.file_digest(file, "sha256").hexdigest()
    return digests


@cache
def _code_digest() -> str:
    """The source itself, since a checkout changes without a new release number."""
    package = Path(__file__).parents[1]
    paths = [*package.rglob("*.py"), *package.rglob("*.sql")]
    paths += (package.parent / "schema").rglob("*.sql")
    return _digest(([path.read_bytes() for path in sorted(paths)], [*map(version, _LIBRARIES)]))
