"""Counting against plain Python.

Brown with three kinds of slot, `min_freq = 100`, domains given and no constituents, in CPU time
over all threads; medians of three. The baseline is a `Counter` over `itertools.product`, timed on
every 50th sentence in the same run and scaled to the whole.
"""

from collections import Counter
from itertools import product
from pathlib import Path

from harness import BROWN, Figure, call_cost, figure_table

import gramkb
from gramkb.kb.corpus.stored import Corpus
from gramkb.kb.cxg.counting import count_sequences
from gramkb.kb.cxg.options import WORD_KINDS
from gramkb.kb.patterns.units import UnitScheme, partitions, prepare_units
from gramkb.kb.store.catalog import require
from gramkb.kb.store.database import Store


def count_plainly(sentences: list[list[list[str]]]) -> Counter[tuple[str, ...]]:
    """Every sequence of 2 to 5 units, spelled out."""
    counts: Counter[tuple[str, ...]] = Counter()
    for sentence in sentences:
        for length in range(2, 6):
            for start in range(len(sentence) - length + 1):
                counts.update(product(*sentence[start : start + length]))
    return counts


def run(folder: Path) -> str:
    database = folder / "brown.duckdb"
    with gramkb.connect(database) as kb:
        kb.load(BROWN, "brown")
        kb.induce("domains", "brown", "shared")
        statement = call_cost(
            lambda: kb.induce("cxg", "brown", "g", domains="shared", min_freq=100, replace=True), 3
        )
    with Store(database).session(gramkb.Reporter(), write=False) as session:
        corpus = Corpus.of(require(session, "brown"))
        scheme = UnitScheme.of_grammar(session, require(session, "g"))

        def count() -> None:
            prepare_units(session, corpus, scheme, WORD_KINDS)
            count_sequences(session, 100, 5, partitions(session))

        counting = call_cost(count, 3)
        words = session.value("SELECT count(*) FROM stream")
        rows = session.rows(
            "SELECT list(units ORDER BY place) FROM stream JOIN (SELECT type_id,"
            " list(kind || value) AS units FROM offers GROUP BY 1) USING (type_id)"
            " WHERE sentence_id % 50 = 0 GROUP BY sentence_id"
        )
    sample = [sentence for (sentence,) in rows]
    rate = sum(map(len, sample)) / call_cost(lambda: count_plainly(sample), 3).cpu_seconds
    return figure_table(
        [
            Figure("The baseline", rate, "{:,.0f} words a CPU s"),
            *(
                Figure(what, words / rate / cost.cpu_seconds, "{:.0f}×", at_least=target,
                       beside=f"{cost.cpu_seconds:.1f} CPU s")
                for what, cost, target in (
                    ("Counting", counting, 50), ("The whole INDUCE statement", statement, 25),
                )
            ),
        ]
    )  # fmt: skip
