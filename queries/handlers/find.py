"""FIND over the public views."""

from collections import defaultdict

import pyarrow as pa

from ...kb.corpus.words import fold_word
from ...kb.domains.members import split_member
from ...kb.errors import QueryError, did_you_mean
from ...kb.options import Options
from ...kb.patterns.legend import grammar_legend
from ...kb.patterns.model import Slot, tests_in
from ...kb.patterns.printing import show_slot
from ...kb.patterns.stored import as_slot_row
from ...kb.result import Result
from ...kb.store.catalog import Stored, lookup, require, stored_objects, used_by
from ...kb.store.session import Session
from ...kb.store.sql import literal
from ...schema.public import View, public_views
from ..language.row_clauses import with_clauses
from ..language.slot_tests import SlotTests
from ..language.statements import Find

SEARCHES = ("examples", "fillers")
# The role by which IN reaches a view's owner from an object of another kind.
_ROLE_OF_OWNER = {"corpus": "corpus", "dictionary": "domains", "grammar": "grammar"}


def run_find(session: Session, statement: Find) -> Result:
    """The rows that a FIND asks for."""
    if statement.view in SEARCHES:
        from .search import run_search

        return run_search(session, statement)
    view = view_named(statement.view)
    table = session.table(compile_find(session, statement))
    if not table.num_rows:
        _explain_emptiness(session, statement, view)
    hidden: tuple[str, ...] = (
        (view.owner_column, "formalism") if statement.scope and len(view.key) > 1 else ()
    )
    if {"name", "pattern"} <= set(view.columns) and table["name"].equals(table["pattern"]):
        hidden += ("pattern",)
    result = Result(table, legend=_legend(session, view, table), hidden=hidden)
    if hidden and "spelling" in view.columns and table["spelling"].null_count < len(table):
        # A terminal has no room for all that a constructicon knows.
        result.hidden += ("length", "dispersion", "association", "fillers")
        result.leading = ("construction_id", "spelling", "type")
    return result


def view_named(name: str) -> View:
    """The public view of this name."""
    if name not in public_views():
        known = sorted([*public_views(), *SEARCHES])
        raise QueryError(
            f"There is no view {name}.{did_you_mean(name, known)} FIND reads: {', '.join(known)}."
        )
    return public_views()[name]


def compile_find(session: Session, statement: Find) -> str:
    """The statement as one SELECT that runs in any DuckDB client."""
    view = view_named(statement.view)
    Options.parse(statement.options, f"FIND {view.name}")
    if statement.of or statement.using:
        raise QueryError(f"FIND {view.name} takes no OF or USING. For a pattern, use MATCHING.")
    conditions, grammar = [], None
    if statement.scope is not None:
        column, owner = _owner(session, view, require(session, statement.scope))
        conditions.append(f"{column} = {literal(owner.name)}")
        grammar = owner.name if column == "grammar" else None
    if statement.matching:
        conditions.append(SlotTests.on(view).matching(session, statement.matching, grammar))
    select = f"SELECT *\nFROM {view.name}"
    return with_clauses(session, select, statement, view.columns, view.key, view, conditions)


def _owner(session: Session, view: View, scope: Stored) -> tuple[str, Stored]:
    """What IN selects: the object itself, or the corpus or dictionary that it uses."""
    column = view.owner_column
    if column == "name" or (view.name == "metrics" and scope.kind != "corpus"):
        return column, scope
    if scope.kind in view.columns:
        return scope.kind, scope
    reached = used_by(session, scope.id).get(_ROLE_OF_OWNER.get(column, ""))
    if reached is None:
        raise QueryError(
            f"{scope.name} is a {scope.description}, which has no {view.name}: after FIND"
            f" {view.name}, IN takes the name of the {column}."
        )
    return column, reached


def _legend(session: Session, view: View, table: pa.Table) -> dict[str, str]:
    if "grammar" not in view.columns:
        return {}
    patterns = defaultdict(set)
    grammars = table["grammar"].to_pylist()
    own = next((name for name in ("pattern", "name") if name in view.columns), None)
    for column in {own, "parent", "target"} & set(view.columns):
        for name, pattern in zip(grammars, table[column].to_pylist(), strict=True):
            patterns[name].add(pattern or "")
    if {"kind", "value"} <= set(view.columns):
        slots = zip(grammars, table["kind"].to_pylist(), table["value"].to_pylist(), strict=True)
        for name, kind, value in slots:
            if kind in ("sem", "syn"):
                patterns[name].add(f"<{value}>" if kind == "sem" else value or "")
    return {
        f"{name} {label}" if len(patterns) > 1 else label: words
        for name, printed in patterns.items()
        if (grammar := lookup(session, name))
        for label, words in grammar_legend(session, grammar, printed).items()
    }


def _explain_emptiness(session: Session, statement: Find, view: View) -> None:
    """No rows is often a misspelt slot, or the wrong database."""
    if not stored_objects(session):
        session.reporter.note(f"Nothing is stored in {session.place}. Start with LOAD.")
        return
    slots = [test.slot for test in statement.where.tests] if statement.where else []
    tests = (test for part in (*slots, statement.matching or ()) for test in tests_in(part))
    for slot in dict.fromkeys(as_slot_row(test) for test in tests if isinstance(test, Slot)):
        if slot.value is not None and slot.kind == "like":
            listed = "SELECT 1 FROM domains WHERE word = ? AND coalesce(upos = ?, TRUE)"
            if not session.rows(listed, *split_member(slot.value)):
                session.reporter.note(f"{show_slot(Slot('lex', slot.value))} is in no domain.")
        elif slot.value is not None:
            known = _slot_values(session, statement, view, slot.kind)
            if slot.kind == "sem" and (not known or slot.value.isdigit()):
                continue
            if (
                fold_word(slot.value) if slot.kind in ("lex", "lemma") else slot.value
            ) not in known:
                hint = did_you_mean(slot.value, known)
                session.reporter.note(f"No slot there is {show_slot(slot)}.{hint}")


def _slot_values(session: Session, statement: Find, view: View, kind: str) -> set[str]:
    """The words, tags and types that slots answer to. Domains are not among them."""
    slots_view = SlotTests.on(view).slots_view
    sources = [slots_view] * (kind != "sem") + ["slot_types", "slot_parts"] * (
        slots_view == "slots"
    )
    values: set[str] = set()
    for source in sources:
        query = f"SELECT DISTINCT value FROM {source} WHERE kind = '{kind}'"
        if statement.scope and (scope := require(session, statement.scope)).kind == "grammar":
            query += f" AND grammar = {literal(scope.name)}"
        values.update(value for (value,) in session.rows(query))
    return values
