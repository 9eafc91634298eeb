"""DIFF."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyarrow as pa

from ..kb import diff
from ..kb.catalog import lookup, require
from ..kb.errors import QueryError
from ..kb.registry import formalism_of
from ..kb.result import Result, metric_result
from ..kb.session import Session
from ..kb.store import scratch_session
from .statements import Diff, Load, Operand


@contextmanager
def _without_collection() -> Iterator[None]:
    """A diff makes many small objects that it keeps, and the collector would double its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collection()
def run_diff(session: Session, statement: Diff) -> Result:
    """What changed from the first grammar to the second."""
    options = diff.DiffOptions.parse(statement.options, "DIFF")
    with _side(session, statement.first) as first, _side(session, statement.second) as second:
        if first.stored.formalism != second.stored.formalism:
            raise QueryError(
                f"{first.label} is a {first.stored.description} and {second.label} is a"
                f" {second.stored.description}. DIFF compares two of the same formalism."
            )
        comparison = formalism_of(first.stored).compare(first, second, options)
        changes = diff.changes(comparison)
        if options.summary:
            result = metric_result(diff.summary(comparison, changes))
        else:
            shown = changes[: statement.limit]
            result = Result(_table(shown, options.figures), legend=comparison.legend(shown))
    result.differences = len(changes)
    return result


@contextmanager
def _side(session: Session, operand: Operand) -> Iterator[diff.Side]:
    """A stored grammar, or a file read into memory so that the database is not touched."""
    is_file = operand.is_file
    if is_file is None:
        looks_like_file = Path(operand.text).expanduser().exists() or "." in operand.text
        is_file = looks_like_file and lookup(session, operand.text) is None
    if not is_file:
        yield _checked(diff.Side(session, require(session, operand.text), operand.text))
        return
    from .load import run_load

    with scratch_session(session.reporter) as scratch:
        run_load(scratch, Load(operand.text, "file"))
        yield _checked(diff.Side(scratch, require(scratch, "file"), operand.text))


def _checked(side: diff.Side) -> diff.Side:
    if side.stored.kind not in ("grammar", "dictionary"):
        raise QueryError(
            f"{side.label} is a {side.stored.description}, and DIFF compares grammars or"
            " dictionaries. To compare corpora, INDUCE a grammar from each."
        )
    return side


def _table(changes: list[diff.Change], figures: bool) -> pa.Table:
    findings = [change.finding for change in changes]
    texts = {
        "change": [change.change for change in changes],
        "kind": [change.kind for change in changes],
        "item": [finding.label for finding in findings],
        "detail": [finding.detail for finding in findings],
    }
    numbers = {
        "frequency_a": [finding.frequencies[0] for finding in findings],
        "frequency_b": [finding.frequencies[1] for finding in findings],
        "keyness": [finding.keyness for finding in findings],
    }
    return pa.table(
        {name: pa.array(values, pa.string()) for name, values in texts.items()}
        | {name: pa.array(values, pa.float64()) for name, values in numbers.items() if figures}
    )
