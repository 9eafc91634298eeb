"""What a categorial learner stores beside its lexicon: derivations, and the likelihood curve."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..errors import Error
from ..store.session import Row, Session
from .derivation import Derivation
from .notation import auto_notation


def derivation_row(
    derivation: Derivation, score: float | None, forms: Sequence[str], tags: Sequence[str | None]
) -> Row:
    """The category, score, combinators and derivation of the view `derivations`."""
    combinators = " ".join(node.rule for node in derivation.nodes() if node.children)
    return str(derivation.category), score, combinators, auto_notation(derivation, forms, tags)


def store_derivations(session: Session, object_id: int, rows: Sequence[Row]) -> None:
    """Write rows of sentence_id, rank and a `derivation_row`."""
    columns = "sentence_id rank category score combinators derivation"
    session.insert_rows("_store.derivations", object_id, columns, rows)


def auto_lines(session: Session, object_id: int) -> Iterator[str]:
    """An AUTO file: each derivation under a line that gives its sentence_id."""
    rows = session.rows(
        "SELECT sentence_id, derivation FROM _store.derivations WHERE object_id = ?"
        " ORDER BY sentence_id, rank",
        object_id,
    )
    for number, group in groupby(rows, lambda row: row[0]):
        trees = [tree for _, tree in group]
        for tree in trees:
            yield f"ID={number} PARSER=gramkb NUMPARSE={len(trees)}\n{tree}\n"


LIKELIHOODS = "likelihoods"


class Likelihood(NamedTuple):
    """How probable the sentences counted were at one point of learning."""

    max_length: int
    sentences: int
    tokens: int
    log_likelihood: float
    lexicon_size: int


def store_likelihoods(session: Session, grammar_id: int, curve: Iterable[Likelihood]) -> None:
    """Store the points, numbered from 1."""
    rows = [(iteration, *point) for iteration, point in enumerate(curve, 1)]
    columns = " ".join(("iteration", *Likelihood._fields))
    session.insert_rows(f"_store.{LIKELIHOODS}", grammar_id, columns, rows)


def verify_likelihoods(session: Session, grammar_id: int) -> None:
    """Raise an error if an imported curve has two points for one iteration."""
    if session.value(
        f"SELECT count(*) - count(DISTINCT iteration) FROM _store.{LIKELIHOODS}"
        " WHERE object_id = ?",
        grammar_id,
    ):
        raise Error(f"table {LIKELIHOODS} has a row twice")
