"""The pair matrix, read until it stops changing (Dunn 2017, Table 7)."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import pyarrow as pa

from ...corpus.stored import Corpus
from ...store.session import Session
from ...store.sql import SqlFile

SQL = SqlFile(__file__)
TEMPORARY_TABLES = ("tagged_words", "neighbours", "pair_matrices", "tag_links")
LEFT, RIGHT = "left", "right"

Pair = tuple[str, str]
Tags = tuple[str, ...]
Catenae = dict[Pair, str]
"""The catena-pairs, each with the end that is its head."""


class Cell(NamedTuple):
    """A pair's count, with ΔP of the left tag given the right one and the reverse."""

    frequency: int
    lr: float = 0.0
    rl: float = 0.0


@dataclass(frozen=True)
class PairMatrix:
    """Tags that stand side by side, with no punctuation between them."""

    cells: dict[Pair, Cell]
    frequencies: Counter[str]
    vocabularies: Counter[str]
    """The number of distinct words with each tag."""
    sentences: int = 0
    distance: float | None = None
    """How far the last chunk moved the matrix."""

    def count(self, lefts: Collection[str], rights: Collection[str]) -> int:
        """How often one of the first tags comes just before one of the second."""
        return sum(c.frequency for (a, b), c in self.cells.items() if a in lefts and b in rights)

    def leanings(self) -> Counter[str]:
        """Σ[(P, X) − (X, P)] for each tag P: how much oftener it opens a stretch than ends one."""
        leanings: Counter[str] = Counter()
        for (left, right), cell in self.cells.items():
            leanings[left] += cell.frequency
            leanings[right] -= cell.frequency
        return leanings


def read_matrix(
    session: Session, corpus: Corpus, tags: str, chunk: int, tolerance: float
) -> PairMatrix:
    """Add chunks of sentences until one moves the ΔP values by less than `tolerance`."""
    session.step("tagged_words", SQL("words", tokens=corpus.tokens, tags=tags, chunk=chunk))
    session.step("neighbours", SQL("neighbours"))
    session.step("pair_matrices", SQL("matrices"))
    distances = session.rows(SQL("distances")) or [(0, None)]
    stable = (row for row in distances if row[1] is not None and abs(row[1]) < tolerance)
    last, distance = next(stable, distances[-1])
    cells = session.rows(
        "SELECT * EXCLUDE (chunk) FROM pair_matrices WHERE chunk = ? ORDER BY ALL", last
    )
    counts = session.rows(SQL("tags", types=corpus.types, last=last))
    return PairMatrix(
        {(left, right): Cell(*figures) for left, right, *figures in cells},
        Counter({tag: tokens for tag, tokens, _ in counts}),
        Counter({tag: words for tag, _, words in counts}),
        session.value(
            "SELECT count(DISTINCT sentence_id) FROM tagged_words WHERE chunk <= ?", last
        ),
        distance,
    )


def linked_runs(session: Session, links: Collection[Pair]) -> dict[Tags, int]:
    """The longest stretches of the corpus in which every two neighbours are a link, counted."""
    columns = {
        name: pa.array([pair[end] for pair in links], pa.string())
        for end, name in enumerate(("left_tag", "right_tag"))
    }
    session.keep("tag_links", columns)
    return {tuple(tags): count for tags, count in session.rows(SQL("runs"))}
