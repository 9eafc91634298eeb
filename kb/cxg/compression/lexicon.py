"""The part of the code that spells out words, known and unknown, given where they stand.

Every distribution here is over the training vocabulary and one more word, the last, which stands
for any unknown one. An unknown word is then spelled, in the same bits wherever it stands.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...patterns.model import Slot
from ...patterns.trie import Floats, Ints
from .text import Text

SIDES = ("before", "after")
# A word this frequent has a symbol of its own; the others share the last one.
COMMON = 10


class Tally(NamedTuple):
    """How often some words were seen."""

    words: Ints
    counts: Ints

    @classmethod
    def of(cls, words: Ints) -> "Tally":
        """Count these tokens."""
        return cls(*np.unique(words, return_counts=True))


@dataclass(frozen=True)
class Lexicon:
    """Counts of the training words: in all, and in each open slot."""

    vocabulary: list[str]
    counts: Ints
    tallies: dict[tuple[str, Slot], Tally]
    """The words seen as the `head` of a slot's filler, and `before` and `after` that head."""
    _head_symbols: dict[Slot, Floats] = field(default_factory=dict, init=False, compare=False)

    @classmethod
    def of(cls, text: Text) -> "Lexicon":
        """Count a training text."""
        tallies = {}
        for slot, fillers in text.open_slots():
            tallies["head", slot] = Tally.of(text.word[text.head[fillers]])
            for side in SIDES:
                tallies[side, slot] = Tally.of(text.word[text.side(fillers, side)[0]])
        return cls(text.vocabulary, np.bincount(text.word[text.places]), tallies)

    @cached_property
    def symbol(self) -> Ints:
        """The symbol under which each word is sent when it is outside any construction."""
        common = np.append(self.counts >= COMMON, False)
        symbols: Ints = np.where(common, np.cumsum(common) - 1, common.sum())
        return symbols

    @cached_property
    def symbol_words(self) -> Ints:
        """The word that each symbol stands for; the unknown word stands for all rare ones."""
        words: Ints = np.append(np.flatnonzero(self.counts >= COMMON), len(self.counts))
        return words

    @cached_property
    def symbol_counts(self) -> Floats:
        """The training tokens under each symbol."""
        return np.bincount(self.symbol, np.append(self.counts, 0)).astype(np.float64)

    @cached_property
    def within_symbol(self) -> Floats:
        """P(word | its symbol). Unknown words are expected as often as words seen once."""
        weights = np.append(self.counts, np.sum(self.counts == 1) + 1)
        shares: Floats = weights / np.bincount(self.symbol, weights)[self.symbol]
        return shares

    @cached_property
    def unigram(self) -> Floats:
        """P(word)."""
        return estimate(self.symbol_counts)[self.symbol] * self.within_symbol

    def heads(self, slot: Slot) -> Floats:
        """P(word | slot). Words seen once in the slot say how often to expect new ones."""
        words, counts = self._tally("head", slot)
        seen_once = self.counts[words] == 1
        unknown = counts[seen_once].sum()
        weights: Floats = self.unigram * (np.sum(counts[~seen_once] == 1) + 1)
        weights[words] += counts
        weights[-1] += unknown
        return weights / float(weights.sum())

    def head_symbols(self, slot: Slot) -> Floats:
        """P(the word's symbol | slot)."""
        if slot not in self._head_symbols:
            self._head_symbols[slot] = np.bincount(self.symbol, self.heads(slot)).astype(np.float64)
        return self._head_symbols[slot]

    def one_more(self, side: str, slot: Slot) -> float:
        """The probability that the slot's filler goes on for another word on this side."""
        others = int(self._tally(side, slot).counts.sum())
        return others / (others + int(self._tally("head", slot).counts.sum()) + 1)

    def dependents(self, side: str, slot: Slot) -> Floats:
        """P(word | it is on this side of the head of the slot's filler)."""
        words, counts = self._tally(side, slot)
        size = len(self.symbol_counts)
        weights = np.bincount(self.symbol[words], counts, size) + size * estimate(
            self.symbol_counts
        )
        shares: Floats = (weights / weights.sum())[self.symbol] * self.within_symbol
        return shares

    def numbers(self, words: Sequence[str]) -> Ints:
        """Each word's number in the distributions."""
        known = {word: number for number, word in enumerate(self.vocabulary)}
        return np.array([known.get(word, len(known)) for word in words], np.int32)

    def spelling_bits(self, text: Text) -> float:
        """The bits that spell all the unknown words of a text."""
        unknown = np.flatnonzero(self.numbers(text.vocabulary) == len(self.vocabulary))
        if not len(unknown):
            return 0.0
        speller, counts = Speller(self.vocabulary), np.bincount(text.word[text.places])
        return float(sum(counts[word] * speller.bits(text.vocabulary[word]) for word in unknown))

    def filler_bits(self, text: Text) -> Floats:
        """What each filler costs in its slot; infinite for a shape of phrase never seen there."""
        word = self.numbers(text.vocabulary)[text.word]
        bits = np.zeros(len(text.slot))
        for slot, fillers in text.open_slots():
            bits[fillers] = -np.log2(self.heads(slot)[word[text.head[fillers]]])
            for side in SIDES:
                places, owner = text.side(fillers, side)
                if more := self.one_more(side, slot):
                    each = -np.log2(more * self.dependents(side, slot)[word[places]])
                    bits[fillers] += np.bincount(owner, each, len(fillers)) - np.log2(1 - more)
                else:
                    bits[fillers[owner]] = np.inf
        return bits

    def _tally(self, role: str, slot: Slot) -> Tally:
        return self.tallies.get((role, slot)) or Tally.of(np.zeros(0, np.int32))


def estimate(counts: Floats | Ints) -> Floats:
    """Probabilities from counts, with a half added to each (Krichevsky-Trofimov)."""
    weights = np.asarray(counts, np.float64) + 0.5
    return weights / float(weights.sum())


END = 256
"""What follows a word's last byte."""
_CONTEXT = 2


class Speller:
    """A trigram model of the UTF-8 bytes of the training vocabulary, with Witten-Bell smoothing."""

    def __init__(self, vocabulary: Iterable[str]) -> None:
        self._seen: Counter[tuple[int, ...]] = Counter()
        longest = Counter(gram for word in vocabulary for gram in _grams(word))
        for gram, count in longest.items():
            for skipped in range(len(gram)):
                self._seen[gram[skipped:]] += count
        self._kinds = Counter(gram[:-1] for gram in self._seen)
        self._totals: Counter[tuple[int, ...]] = Counter()
        for gram, count in self._seen.items():
            self._totals[gram[:-1]] += count

    def probability(self, gram: tuple[int, ...]) -> float:
        """P(its last byte | the others)."""
        if not gram:
            return 1 / (END + 1)
        shorter, kinds = self.probability(gram[1:]), self._kinds[gram[:-1]]
        if not kinds:
            return shorter
        return (self._seen[gram] + kinds * shorter) / (self._totals[gram[:-1]] + kinds)

    def bits(self, word: str) -> float:
        """The cost of a word, with its end."""
        return -sum(math.log2(self.probability(gram)) for gram in _grams(word))


def _grams(word: str) -> Iterable[tuple[int, ...]]:
    padded = (*[END] * _CONTEXT, *word.encode(), END)
    return zip(*(padded[skipped:] for skipped in range(_CONTEXT + 1)), strict=False)
