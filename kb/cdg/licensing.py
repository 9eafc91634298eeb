"""Which annotated sentences a grammar licenses, and its learning curves (Figures 2 and 3).

The curves need no grammar for each point. A sample is a random order of the sentences, and its
parts are the first 10%, 20% and so on. A constraint is learned at its earliest sentence, and a
sentence is licensed from its latest constraint on.
"""

import numpy as np

from ..corpus.stored import Corpus
from ..store.catalog import Stored, options_of
from ..store.session import Session
from ..store.sql import SqlFile
from .annotations import drop_long_sentences, prepare_role_values
from .extraction import ARV_FIELDS, ARVP_FIELDS, Observations, observe, project
from .options import CdgOptions


def gold_licensed(session: Session, grammar: Stored, corpus: Corpus) -> float:
    """The share of a corpus's annotated sentences that the grammar licenses as annotated.

    It leaves the temporary tables `role_values` and `licensing(sentence_id, licensed)`.
    """
    options = CdgOptions.parse(options_of(session, grammar.id), "cdg")
    prepare_role_values(session, corpus, options)
    drop_long_sentences(session, corpus)
    used = constraints_used(grammar.id, observe(session), options)
    session.step(
        "licensing",
        f"SELECT sentence_id, bool_and(row_id IS NOT NULL) AS licensed FROM {used} GROUP BY ALL",
    )
    return float(session.value("SELECT avg(licensed::INTEGER) FROM licensing"))


def constraints_used(grammar_id: int, seen: Observations, options: CdgOptions) -> str:
    """A relation (sentence_id, is_pair, row_id): the row that allows each observation, or NULL."""
    selects = []
    for rows, table, fields in (
        (seen.arvs, "arvs", ARV_FIELDS),
        (project(seen.arvps, options), "arvps", ARVP_FIELDS),
    ):
        same = " AND ".join(f"seen.{field} IS NOT DISTINCT FROM known.{field}" for field in fields)
        known = f"(SELECT rowid AS row_id, * FROM _store.{table} WHERE object_id = {grammar_id})"
        selects.append(
            f"SELECT sentence_id, {table == 'arvps'} AS is_pair, row_id"
            f" FROM {rows} seen LEFT JOIN {known} known ON {same}"
        )
    return f"({' UNION ALL '.join(selects)})"


_SQL = SqlFile(__file__)


def sample_order(sentence_ids: list[int], seed: int, sample: int) -> list[int]:
    """The sentences in the order in which one sample takes them."""
    order = np.random.default_rng([seed, sample]).permutation(len(sentence_ids))
    return [sentence_ids[index] for index in order]


def store_curves(
    session: Session, grammar_id: int, taught: Observations, own: Observations, options: CdgOptions
) -> None:
    """Write the curves of a stored grammar.

    `taught` is what it was extracted from, and `own` what the sentences need in order to be
    licensed. They differ where subgrammars teach more than a sentence holds.
    """
    with session.reporter.task("Learning curves", options.samples) as advance:
        for name, seen in (("taught", taught), ("needed", own)):
            used = constraints_used(grammar_id, seen, options)
            session.step(name, f"SELECT DISTINCT * FROM {used}")
        ids = [n for (n,) in session.rows("SELECT DISTINCT sentence_id FROM taught ORDER BY 1")]
        for sample in range(1, options.samples + 1):
            order = sample_order(ids, options.seed, sample)
            session.keep("drawn", {"sentence_id": order, "turn": np.arange(1, len(ids) + 1)})
            curve = _SQL("curve", sample=sample, sentences=len(ids))
            session.insert_select("_store.learning_curves", grammar_id, curve)
            advance(1)
    session.discard("taught", "needed", "drawn")
