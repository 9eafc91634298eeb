"""The stochastic lexicon (section 2): each word's smoothed counts, and the lexicon's measures."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ...formalism import Metrics
from ..categories import Category
from ..stored_lexicon import Entry
from .knowledge import NOUN, Example, Knowledge

Floats = NDArray[np.float64]
# What is left of a category's weight for a word whose mark does not suit it.
_STRAY = 0.02
_GRAIN = 2.0**-30


def exact_log(values: Floats) -> Floats:
    """Logarithms on a grid. They add exactly, so ties do not depend on the order of a sum."""
    with np.errstate(divide="ignore"):
        return np.asarray(np.round(np.log(values) / _GRAIN) * _GRAIN)


class Weights:
    """Turns counts into the probabilities of an example's words. Columns follow the inventory."""

    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self.prior = self.row(knowledge.prior)
        # Only combined knowledge lists the unmarked words. The paper's marks are strict.
        stray = _STRAY if "" in knowledge.marked else 0.0
        self._allowed = {
            mark: np.maximum(self.row(dict.fromkeys(categories, 1.0)), stray)
            for mark, categories in knowledge.marked.items()
        }

    def row(self, values: Mapping[Category, float]) -> Floats:
        """Values by category as a row."""
        return np.array([values.get(category, 0) for category in self._knowledge.inventory], float)

    def is_closed(self, word: str, mark: str) -> bool:
        """Whether its probabilities are fixed. The noun "will" is not the auxiliary."""
        return word in self._knowledge.closed and not (mark == NOUN and NOUN in self._allowed)

    def smoothed(self, counts: NDArray[np.float64]) -> Floats:
        """Frequencies, with the prior standing in for each category not seen yet."""
        return np.where(counts > 0, counts, self.prior)

    def probabilities(self, example: Example, counts: Floats) -> Floats:
        """P(category | word) for each word of the example, given its row of counts."""
        rows = self.fixed_factors(example)
        is_open = [not self.is_closed(*pair) for pair in zip(*example, strict=True)]
        rows[is_open] *= self.smoothed(counts)[is_open]
        totals = rows.sum(axis=1, keepdims=True)
        return np.asarray(rows / np.where(totals > 0, totals, 1))

    def fixed_factors(self, example: Example) -> Floats:
        """The part of each word's weights that learning does not change."""
        rows = np.ones((len(example.words), len(self.prior)))
        # An example with no mark at all comes from untagged text, where any word may be a verb.
        has_marks = any(example.marks)
        for place, (word, mark) in enumerate(zip(*example, strict=True)):
            if self.is_closed(word, mark):
                rows[place] = self.row(self._knowledge.closed[word])
            elif has_marks and mark in self._allowed:
                rows[place] = self._allowed[mark]
        return rows


def lexicon_metrics(entries: Sequence[Entry]) -> Metrics:
    """Its size in word-category pairs, and its mean number of categories for a word."""
    words = len({entry.entry for entry in entries})
    return {
        "lexicon_size": len(entries),
        "words": words,
        "categories": len({entry.category for entry in entries}),
        "ambiguity": len(entries) / words,
    }
