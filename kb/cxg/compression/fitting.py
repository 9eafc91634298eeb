"""Fit the symbol counts of a set of constructions to their training text, by EM."""

import math
from collections.abc import Sequence
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from ...patterns.model import SlotRow
from ...patterns.trie import Floats, Ints
from .code import Code, Coder, symbol_bits
from .preferences import Preferences, learn_preferences
from .text import Text

# Matches overlap, so a parse uses only a small share of them.
_FIRST_SHARE = 0.1
_STEPS = 2


class Fit:
    """Constructions with their matches in the training text, and the counts so far."""

    def __init__(self, coder: Coder, patterns: Sequence[SlotRow]) -> None:
        self.coder, self.patterns = coder, list(patterns)
        self.lattice = coder.lattice(patterns)
        matches = self._per_construction(self.lattice.arcs.symbol)
        first = np.append(matches * _FIRST_SHARE, coder.baseline_counts)
        self.counts: Ints = np.rint(first).astype(np.int64)
        text = coder.text
        shares = np.maximum(text.slot_counts, 1) / max(1, len(text.slot))
        slot_bits = dict(zip(text.slots, 1 - np.log2(shares), strict=True))
        self._pattern_bits = np.array([sum(map(slot_bits.__getitem__, p)) for p in patterns])
        self.preferences: Preferences = {}

    @property
    def code(self) -> Code:
        """The code as it stands."""
        return Code(self.coder.lexicon, self.patterns, self.counts, self.preferences)

    @property
    def expected_uses(self) -> Ints:
        """The constructions' counts."""
        return self.counts[: len(self.patterns)]

    def own_bits(self) -> Floats:
        """What each construction adds to the description of the grammar.

        A slot is named by its frequency, and a bit says whether another follows. The count is in
        Elias's gamma code, and a bit says whether another construction follows. A grammar is a
        set, so the log2(n!) bits that would give its order are handed back.
        """
        size = len(self.patterns)
        order = math.lgamma(size + 1) / math.log(2) / max(1, size)
        count_bits = 2 * np.floor(np.log2(self.expected_uses + 1)) + 1
        bits: Floats = self._pattern_bits + count_bits + 1 - order
        return bits

    def improve(self) -> Floats:
        """Take one step of EM. Returns each arc's posterior under the old counts."""
        posteriors = self.lattice.posteriors(symbol_bits(self.counts))
        counts = np.bincount(self.lattice.arcs.symbol, posteriors, len(self.counts) - 1)
        self.counts = np.append(np.rint(counts).astype(np.int64), self.counts[-1])
        return posteriors

    def add_preferences(self) -> None:
        """Learn from the best parse which words each slot prefers. Call it once."""
        coder = self.coder
        parse = self.lattice.arcs.take(self.lattice.best_parse(symbol_bits(self.counts)))
        self.preferences, bits = learn_preferences(
            coder.lexicon, self.patterns, parse, coder.symbol_at
        )
        self._pattern_bits = self._pattern_bits + bits
        self.lattice = coder.preferring(self.lattice, self.patterns, self.preferences)

    def losses(self, posteriors: Floats) -> Floats:
        """About how many bits longer the text would be without each construction.

        Each match takes its share of its sentence's probability with it, and the probability of
        the construction's symbol goes to the other symbols.
        """
        lost = -np.log1p(-np.minimum(posteriors, 1 - 1e-12)) - posteriors
        return self._per_construction(self.lattice.arcs.symbol, lost) / math.log(2)

    def savings(self) -> Floats:
        """Each construction's loss under the present counts, less its own bits."""
        return self.losses(self.lattice.posteriors(symbol_bits(self.counts))) - self.own_bits()

    def uses(self) -> Ints:
        """Each construction's matches in the best parse."""
        parse = self.lattice.best_parse(symbol_bits(self.counts))
        return self._per_construction(self.lattice.arcs.symbol[parse]).astype(np.int64)

    def keep(self, wanted: NDArray[np.bool_]) -> None:
        """Drop the other constructions."""
        if not wanted.all():
            symbols = np.append(wanted, np.ones(len(self.counts) - len(wanted), bool))
            self.lattice, self.counts = self.lattice.keeping(symbols), self.counts[symbols]
            self.patterns = list(compress(self.patterns, wanted))
            self._pattern_bits = self._pattern_bits[wanted]

    def _per_construction(self, symbols: Ints, weights: Floats | None = None) -> Floats:
        size = len(self.patterns)
        return np.bincount(symbols, weights, size)[:size].astype(np.float64)


def fit_all(text: Text, patterns: Sequence[SlotRow]) -> Fit:
    """The code of constructions that were chosen some other way."""
    fit = Fit(Coder.training(text), patterns)
    for _ in range(_STEPS):
        fit.improve()
    fit.add_preferences()
    fit.improve()
    return fit
