"""The objects that DIFF and REPORT name: stored ones, or files."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...kb.comparison.diff import Comparison, DiffOptions, Side
from ...kb.errors import QueryError
from ...kb.registry import counts_as, formalism_of
from ...kb.store.catalog import lookup, require
from ...kb.store.database import scratch_session
from ...kb.store.session import Session
from ...kb.store.spelling import typed_path
from ...loaders.files.paths import BUILTIN_PREFIX
from ..language.statements import Load, Operand


@contextmanager
def opened(session: Session, operand: Operand) -> Iterator[Side]:
    """A stored object, or a file read into memory so that the database is not touched."""
    is_file = operand.is_file
    if is_file is None:
        text = operand.text
        looks_like_file = (
            typed_path(text).exists() or "." in text or text.startswith(BUILTIN_PREFIX)
        )
        is_file = looks_like_file and lookup(session, text) is None
    if not is_file:
        yield Side(session, require(session, operand.text), operand.text)
        return
    from .load import run_load

    with scratch_session(session.reporter) as scratch:
        run_load(scratch, Load(operand.text, "file"))
        yield Side(scratch, require(scratch, "file"), operand.text)


def comparison_of(first: Side, second: Side, options: DiffOptions) -> Comparison:
    """Two grammars or dictionaries of one formalism, under its keys."""
    for side in (first, second):
        if side.stored.kind not in ("grammar", "dictionary"):
            raise QueryError(
                f"{side.label} is a {side.stored.description}, and DIFF compares grammars or"
                " dictionaries. To compare corpora, INDUCE a grammar from each, or REPORT on both."
            )
    if counts_as(first.stored) != counts_as(second.stored):
        raise QueryError(
            f"{first.label} is a {first.stored.description} and {second.label} is a"
            f" {second.stored.description}. DIFF compares two of the same formalism."
        )
    return formalism_of(first.stored).compare(first, second, options)
