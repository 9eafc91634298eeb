"""The code itself. A sentence is a series of symbols, each followed by the words it leaves open.

The symbols are the constructions, then the lone words, then the end of the sentence. The unigram
baseline is this same code with no constructions. Tags and phrases are never sent: they only limit
which parses are summed, so a length here is at least that of an arithmetic code of the words.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...patterns.model import SlotRow
from ...patterns.trie import Floats, Ints
from .lattice import Arcs, Lattice, find_matches
from .lexicon import Lexicon, estimate
from .preferences import Preferences, with_preferences
from .text import Text


@dataclass(frozen=True)
class Code:
    """All that sender and receiver share."""

    lexicon: Lexicon
    patterns: Sequence[SlotRow]
    counts: Ints
    """How often each symbol is expected in the training text."""
    preferences: Preferences

    def lengths(self, text: Text) -> tuple[float, float]:
        """The bits of a text under this code and under the baseline, without the grammar's own."""
        coder = Coder(self.lexicon, text, int(self.counts[-1]))
        lattice = coder.preferring(coder.lattice(self.patterns), self.patterns, self.preferences)
        return coder.lengths(lattice, self.counts)


class Coder:
    """The lexicon of a training text of so many sentences, applied to one text."""

    def __init__(self, lexicon: Lexicon, text: Text, sentences: int) -> None:
        self.lexicon, self.text = lexicon, text
        self._filler_bits = lexicon.filler_bits(text)
        places = text.places.astype(np.int32)
        words = lexicon.numbers(text.vocabulary)[text.word[places]]
        symbols = lexicon.symbol[words].astype(np.int32)
        self._lone = Arcs(places, places + 1, symbols, -np.log2(lexicon.within_symbol[words]))
        self.baseline_counts = np.append(lexicon.symbol_counts, sentences)
        self.symbol_at = np.zeros(len(text.word), np.int32)
        self.symbol_at[places] = symbols

    @classmethod
    def training(cls, text: Text) -> "Coder":
        """A text under its own lexicon."""
        return cls(Lexicon.of(text), text, len(text.ends))

    def lattice(self, patterns: Sequence[SlotRow]) -> Lattice:
        """The lone words and the patterns' matches."""
        lone = self._lone._replace(symbol=self._lone.symbol + len(patterns))
        return Lattice.of(self.text, [lone, *find_matches(self.text, self._filler_bits, patterns)])

    def preferring(
        self, lattice: Lattice, patterns: Sequence[SlotRow], preferences: Preferences
    ) -> Lattice:
        """The lattice once the slots' preferences are taken into account."""
        arcs = with_preferences(self.lexicon, patterns, lattice.arcs, self.symbol_at, preferences)
        return replace(lattice, arcs=arcs)

    def lengths(self, lattice: Lattice, counts: Ints) -> tuple[float, float]:
        """The bits of the text with these symbol counts, and under the baseline."""
        bits, sentences = symbol_bits(counts), len(self.text.ends)
        spelling = self.lexicon.spelling_bits(self.text)
        unigram = symbol_bits(self.baseline_counts)
        baseline = (unigram[self._lone.symbol] + self._lone.bits).sum() + sentences * unigram[-1]
        coded = lattice.bits(bits) + sentences * bits[-1]
        return float(coded + spelling), float(baseline + spelling)


def symbol_bits(counts: Floats | Ints) -> Floats:
    """The cost of each symbol."""
    return -np.log2(estimate(counts))
