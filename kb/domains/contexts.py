"""Vectors for lemmas from the corpus alone: positive PMI with their contexts, reduced by SVD."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from scipy import linalg, sparse

from ..corpus.stored import Corpus
from ..store.session import Session
from ..store.sql import SqlFile
from .lexicon import Ints, Lexicon, Vectors

Sparse = Any

_SQL = SqlFile(__file__)
# Syntax makes words alike, and topic keeps a domain to one field.
_WEIGHTS = {"dependencies": 1.0, "roles": 0.3, "window": 0.7, "topic": 1.0, "endings": 0.15}
_TOPIC_REACH = 4
_ENDINGS = (2, 3, 4)
# Flattening the contexts' frequencies keeps rare ones from having the highest PMI.
_SMOOTHING = 0.75
# Up to here an exact SVD takes less time than importing scikit-learn for a rough one.
_EXACT_ROWS = 2000


def count_contexts(
    session: Session, corpus: Corpus, lexicon: Lexicon, wanted: Ints, content: Ints, window: int
) -> dict[str, Sparse]:
    """For each kind of context, counts with a row for each of the `wanted` lemmas."""
    session.keep("wanted_lemmas", {"lemma_id": wanted, "place": np.arange(len(wanted))})
    session.keep("content_lemmas", {"lemma_id": content})
    session.step("lemma_arcs", _SQL("arcs", relations=corpus.relations))
    counts = {"endings": indicators([_endings(word) for word in lexicon.word[wanted]])}
    for kind in ("dependencies", "roles", "window", "topic"):
        contexts = _SQL(kind, window=window, reach=_TOPIC_REACH)
        found = session.arrays(_SQL("counted", contexts=contexts))
        shape = len(wanted), int(found["context"].max(initial=0)) + 1
        cells = found["n"].astype(np.float32), (found["row"], found["context"])
        counts[kind] = sparse.csr_matrix(cells, shape)
    session.discard("wanted_lemmas", "content_lemmas", "lemma_arcs")
    return counts


def _endings(word: str) -> list[str]:
    return [word[-letters:] for letters in _ENDINGS if len(word) > letters + 1]


def indicators(features: Sequence[Iterable[str]]) -> Sparse:
    """A row for each list of features, with a 1 in each one's column."""
    columns: dict[str, int] = {}
    cells = [
        (row, columns.setdefault(name, len(columns)))
        for row, names in enumerate(features)
        for name in names
    ]
    places = np.array(cells, np.int64).reshape(-1, 2).T
    shape = len(features), max(1, len(columns))
    return sparse.csr_matrix((np.ones(len(cells), np.float32), tuple(places)), shape)


def context_vectors(counts: dict[str, Sparse], rows: Ints, dimensions: int, seed: int) -> Vectors:
    """Vectors for some of the rows, which tell them from each other and not from the rest."""
    blocks = [_WEIGHTS[kind] * unit_rows(_ppmi(block[rows])) for kind, block in counts.items()]
    return reduced(unit_rows(sparse.hstack(blocks)), dimensions, seed)


def reduced(matrix: Sparse, dimensions: int, seed: int) -> Vectors:
    """The rows in their strongest dimensions."""
    matrix = matrix[:, np.flatnonzero(matrix.getnnz(axis=0))]
    if not matrix.shape[1]:
        return np.zeros((matrix.shape[0], 1), np.float32)
    rows, rank = matrix.shape[0], min(dimensions, *matrix.shape)
    if rows <= _EXACT_ROWS:
        products = (matrix @ matrix.T).toarray()
        squares, left = linalg.eigh(products, subset_by_index=(rows - rank, rows - 1))
        return np.asarray(left * np.sqrt(np.maximum(squares, 0)), np.float32)
    from sklearn.utils.extmath import randomized_svd

    left, strengths, _ = randomized_svd(matrix, rank, n_iter=7, random_state=seed)
    return np.asarray(left * strengths, np.float32)


def unit_rows(matrix: Sparse) -> Sparse:
    """The matrix with each row scaled to length 1."""
    lengths = np.sqrt(np.asarray(matrix.multiply(matrix).sum(axis=1)).ravel())
    return sparse.csr_matrix(sparse.diags(1 / np.maximum(lengths, 1e-12)) @ matrix)


def _ppmi(counts: Sparse) -> Sparse:
    cells = counts[:, np.flatnonzero(counts.getnnz(axis=0) > 1)].tocoo()
    of_lemma = np.bincount(cells.row, cells.data)
    of_context = np.bincount(cells.col, cells.data) ** _SMOOTHING
    expected = of_lemma[cells.row] * of_context[cells.col] / of_context.sum()
    cells.data = np.maximum(0, np.log(cells.data / expected)).astype(np.float32)
    cells.eliminate_zeros()
    return cells.tocsr()
