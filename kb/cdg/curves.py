"""Learning curves (the paper's Figures 2 and 3), without extracting a grammar for each point.

A sample is a random order of the sentences, and its parts are the first 10%, 20% and so on. A
constraint is learned at its earliest sentence, and a sentence is licensed from its latest
constraint on.
"""

import numpy as np

from ..store.session import Session
from ..store.sql import SqlFile
from .extraction import Observations
from .licensing import constraints_used
from .options import CdgOptions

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
