"""The likelihood curve of a categorial grammar, as the view `likelihoods` shows it."""

from collections.abc import Iterable
from typing import NamedTuple

from ..errors import Error
from ..store.session import Session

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
