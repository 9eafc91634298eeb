"""FIND over the public views, compiled through sqlglot."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

import pyarrow as pa
import sqlglot
from sqlglot import exp

from ...kb.errors import QueryError, did_you_mean
from ...kb.options import Options
from ...kb.patterns.legend import grammar_legend
from ...kb.patterns.model import Slot, fold_word, show_slot
from ...kb.result import Result
from ...kb.store.catalog import Stored, lookup, require, stored_objects, used_by
from ...kb.store.clauses import DIALECT, check_references, parse_condition, parse_ordering
from ...kb.store.session import Session
from ...kb.store.sql import literal
from ...schema.public import View, public_views
from ..language.slot_tests import SlotTests
from ..language.statements import Clause, Find

SEARCHES = ("examples", "fillers")
# The role by which IN reaches a view's owner from an object of another kind.
_ROLE_OF_OWNER = {"corpus": "corpus", "dictionary": "domains", "grammar": "grammar"}


def run_find(session: Session, statement: Find) -> Result:
    """The rows that a FIND asks for."""
    if statement.view in SEARCHES:
        from .search import run_search

        return run_search(session, statement)
    view = view_named(statement.view)
    table = session.table(compile_find(session, statement).sql(DIALECT))
    if not table.num_rows:
        _explain_emptiness(session, statement, view)
    hidden = (view.owner_column, "formalism") if statement.scope and len(view.key) > 1 else ()
    return Result(table, legend=_legend(session, view, table), hidden=hidden)


def view_named(name: str) -> View:
    """The public view of this name."""
    if name not in public_views():
        known = sorted([*public_views(), *SEARCHES])
        raise QueryError(
            f"There is no view {name}.{did_you_mean(name, known)} FIND reads: {', '.join(known)}."
        )
    return public_views()[name]


def compile_find(session: Session, statement: Find) -> exp.Select:
    """The statement as one SELECT that runs in any DuckDB client."""
    view = view_named(statement.view)
    Options.parse(statement.options, f"FIND {view.name}")
    if statement.of or statement.using:
        raise QueryError(f"FIND {view.name} takes no OF or USING. For a pattern, use MATCHING.")
    query = exp.select("*").from_(view.name)
    if statement.scope is not None:
        column, owner = _owner(session, view, require(session, statement.scope))
        query = query.where(f"{column} = {literal(owner.name)}", dialect=DIALECT)
    if statement.matching:
        query = query.where(SlotTests.on(view).matching(statement.matching))
    return with_clauses(query, statement, view.columns, view.key, view)


def with_clauses(
    query: exp.Select,
    statement: Find,
    columns: Collection[str],
    order: Sequence[str],
    view: View | None = None,
) -> exp.Select:
    """Add WHERE, ORDER BY and LIMIT. The natural `order` breaks ties, so results never vary."""
    if statement.where:
        query = query.where(condition_sql(statement.where, statement.view, columns, view))
    keys = parse_ordering(statement.order.sql) if statement.order else []
    if statement.order:
        keys = [_resolved(key, statement.order, statement.view, columns, view) for key in keys]
    query = query.order_by(*keys, *order, dialect=DIALECT)
    if statement.limit is not None:
        query = query.limit(statement.limit)
    return query.offset(statement.offset) if statement.offset else query


def condition_sql(clause: Clause, name: str, columns: Collection[str], view: View | None) -> Any:
    """A WHERE clause, checked, with its slot tests spelled out."""
    return _resolved(parse_condition(clause.sql), clause, name, columns, view)


def _resolved(
    expression: Any, clause: Clause, name: str, columns: Collection[str], view: View | None
) -> Any:
    check_references(expression, name, columns)
    if not clause.tests:
        return expression
    if view is None:
        raise QueryError(f"Rows of {name} have no slots to test. Use the columns slot_1, slot_2...")
    tests = {f"slot_test({i})": test for i, test in enumerate(clause.tests)}

    def spelled_out(node: Any) -> Any:
        test = tests.get(node.sql().lower()) if isinstance(node, exp.Anonymous) else None
        return node if test is None else SlotTests.on(view).test(test)

    return expression.transform(spelled_out)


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
    column = next((name for name in ("pattern", "name") if name in view.columns), None)
    if column is None or "grammar" not in view.columns:
        return {}
    patterns = defaultdict(set)
    for name, pattern in zip(table["grammar"].to_pylist(), table[column].to_pylist(), strict=True):
        patterns[name].add(pattern)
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
    for slot in dict.fromkeys([*slots, *(statement.matching or ())]):
        if slot.value is not None and slot.kind == "like":
            if not session.rows("SELECT 1 FROM domains WHERE word = ?", fold_word(slot.value)):
                session.reporter.note(f"{show_slot(Slot('lex', slot.value))} is in no domain.")
        elif slot.value is not None:
            known = _slot_values(session, statement, view, slot.kind)
            if slot.kind == "sem" and (not known or slot.value.isdigit()):
                continue
            if (fold_word(slot.value) if slot.kind == "lex" else slot.value) not in known:
                hint = did_you_mean(slot.value, known)
                session.reporter.note(f"No slot there is {show_slot(slot)}.{hint}")


def _slot_values(session: Session, statement: Find, view: View, kind: str) -> set[str]:
    """The words, tags and ECG types that slots answer to. Domains are not among them."""
    slots_view = SlotTests.on(view).slots_view
    sources = [slots_view] * (kind != "sem") + ["slot_types"] * (slots_view == "slots")
    values: set[str] = set()
    for source in sources:
        query = sqlglot.select("value").distinct().from_(source).where(f"kind = '{kind}'")
        if statement.scope is not None and require(session, statement.scope).kind == "grammar":
            query = query.where(f"grammar = {literal(statement.scope)}", dialect=DIALECT)
        values.update(value for (value,) in session.rows(query.sql(DIALECT)))
    return values
