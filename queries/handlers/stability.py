"""STABILITY. It works on a copy in memory, so it stores nothing and keeps no one out."""

from dataclasses import replace
from typing import Any

from ...kb.comparison.diff import Side
from ...kb.comparison.stability import (
    Agreement,
    SplitOptions,
    agreements,
    draw_matrices,
    split_corpus,
)
from ...kb.corpus.stored import TABLES, Corpus
from ...kb.errors import QueryError
from ...kb.formalism import Formalism, Induction
from ...kb.options import Options, divide_options
from ...kb.registry import formalism_named
from ...kb.result import Result, rows_result
from ...kb.store.catalog import Stored, lookup, require
from ...kb.store.database import scratch_session
from ...kb.store.lifecycle import Draft, NamingOptions, creating
from ...kb.store.session import Session
from ...kb.store.transfer import restore_snapshot, take_snapshot
from ...loaders.option_files import with_files
from ..language.statements import Stability


def run_stability(session: Session, statement: Stability) -> Result:
    """Induce on each part of a corpus, and report how far the results agree."""
    formalism = formalism_named(statement.kind)
    if formalism.kind != "grammar":
        raise QueryError(f"STABILITY compares grammars, and {formalism.name} is not one.")
    splitting, options = divide_options(
        statement.options, SplitOptions, formalism.induce_options, f"STABILITY {formalism.name}"
    )
    stored = require(session, statement.corpus, "corpus")
    with scratch_session(session.reporter) as scratch:
        corpus = _copy_corpus(session, scratch, stored)
        parts = split_corpus(scratch, corpus, splitting)
        for role in formalism.needs:
            if used := lookup(session, str(getattr(options, role, "") or "")):
                _copy_object(session, scratch, used)
        options = _share(scratch, formalism, corpus, options)
        items = []
        with session.reporter.task("Inducing on each part", len(parts)) as advance:
            for part in parts:
                grammar = _induce(scratch, formalism, part, part.name, options)
                items.append(formalism.weighted_items(Side(scratch, grammar, part.name)))
                advance(1)
    rows = agreements(items)
    result = rows_result(" ".join(Agreement._fields), rows)
    result.drawing = draw_matrices(rows, len(parts))
    return result


def _copy_corpus(session: Session, scratch: Session, stored: Stored) -> Corpus:
    with creating(scratch, stored.name, "corpus", None, "", NamingOptions()) as draft:
        for table in TABLES:
            query = f"SELECT * EXCLUDE (object_id) FROM _store.{table} WHERE object_id = ?"
            scratch.insert(f"_store.{table}", draft.id, session.table(query, stored.id))
    return Corpus(draft.id, stored.name)


def _copy_object(session: Session, scratch: Session, stored: Stored) -> None:
    if stored.kind in ("grammar", "dictionary") and lookup(scratch, stored.name) is None:
        with creating(
            scratch, stored.name, stored.kind, stored.formalism, "", NamingOptions()
        ) as new:
            restore_snapshot(scratch, new, take_snapshot(session, stored), stored.name)


def _share(scratch: Session, formalism: Formalism, corpus: Corpus, options: Options) -> Options:
    """Induce once, on the whole corpus, what the parts must have in common."""
    job = Induction(scratch, corpus, Draft(0, "", ""))
    for role, settings in formalism.shared_by_parts(job, options).items():
        if not getattr(options, role):
            maker = formalism_named(formalism.needs[role])
            shared = _induce(scratch, maker, corpus, f"{role} of {corpus.name}", settings)
            named: dict[str, Any] = {role: shared.name}
            options = replace(options, **named)
    return options


def _induce(
    scratch: Session, formalism: Formalism, corpus: Corpus, name: str, options: Options
) -> Stored:
    with creating(scratch, name, formalism.kind, formalism.name, "", NamingOptions()) as draft:
        draft.uses["corpus"] = corpus.id
        formalism.induce(Induction(scratch, corpus, draft), with_files(options, scratch.reporter))
    return require(scratch, name)
