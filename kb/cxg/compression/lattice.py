"""All the ways to cut a text into matches and lone words.

A lattice's nodes are places. Its arcs are sorted by how deep in their sentence they stop, so that
one NumPy call takes a step in every sentence at once, and nothing needs compiling. A very long
sentence would take as many calls as it has words, so it is cut where no arc passes over: every
parse goes through such a place, and the pieces are parsed independently.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...patterns.model import SlotRow
from ...patterns.trie import Floats, Ints, Trie
from .text import Text

_FILLERS_AT_ONCE = 200_000
_LONGEST_UNCUT = 300


class Arcs(NamedTuple):
    """Stretches of text, each sent as a symbol and then `bits` more."""

    start: Ints
    stop: Ints
    symbol: Ints
    bits: Floats

    def take(self, which: Ints | NDArray[np.bool_]) -> "Arcs":
        """Some of them."""
        return Arcs(self.start[which], self.stop[which], self.symbol[which], self.bits[which])


def find_matches(text: Text, filler_bits: Floats, patterns: Sequence[SlotRow]) -> Iterator[Arcs]:
    """Each way to fill each pattern, in batches. An arc's symbol is its pattern's index."""
    for start, stop, pattern, bits, _ in Trie(patterns, text.slots).walk(
        text, _FILLERS_AT_ONCE, filler_bits
    ):
        assert bits is not None
        yield Arcs(start, stop, pattern, bits)


@dataclass(frozen=True)
class Lattice:
    """Arcs over a text. Every word has an arc of its own, so every sentence has a parse."""

    text: Text
    arcs: Arcs
    depth: Ints
    """The words before each place in its piece. A cut counts as the end of the piece before it."""
    is_end: NDArray[np.bool_]
    """Whether a piece ends at each place."""

    @classmethod
    def of(cls, text: Text, batches: Sequence[Arcs]) -> "Lattice":
        """Put arcs in order."""
        arcs = Arcs(*map(np.concatenate, zip(*batches, strict=True)))
        is_end = _cuts(text, arcs)
        every = np.arange(len(is_end))
        openings = np.maximum.accumulate(np.where(is_end | (text.depth == 0), every, 0))
        depth = np.where(text.depth > 0, every - np.roll(openings, 1), 0)
        is_end[text.ends] = True
        # Narrow integers get a radix sort.
        depth = depth.astype(np.min_scalar_type(int(depth.max())))
        return cls(text, arcs.take(np.argsort(depth[arcs.stop], kind="stable")), depth, is_end)

    def keeping(self, symbols: NDArray[np.bool_]) -> "Lattice":
        """The lattice with only these symbols, numbered afresh."""
        arcs = self.arcs.take(symbols[self.arcs.symbol])
        numbers = np.cumsum(symbols, dtype=np.int32) - 1
        return replace(self, arcs=arcs._replace(symbol=numbers[arcs.symbol]))

    @cached_property
    def _origins(self) -> Ints:
        """Where each arc starts. From a cut it starts at place 0, which costs nothing to reach."""
        return np.where(self.is_end[self.arcs.start], 0, self.arcs.start)

    @cached_property
    def _steps(self) -> list[Arcs]:
        bounds = np.cumsum(np.bincount(self.depth[self.arcs.stop]))
        start, stop, symbol, bits = self.arcs._replace(start=self._origins)
        return [Arcs(start[a:b], stop[a:b], symbol[a:b], bits[a:b]) for a, b in pairwise(bounds)]

    def best_parse(self, symbol_bits: Floats) -> Ints:
        """The arcs of each sentence's cheapest parse (Viterbi). A tie goes to the earlier arc."""
        cheapest = np.where(self.depth == 0, 0, np.inf)
        last_arc = np.full(len(cheapest), len(self.arcs.start))
        done = 0
        for start, stop, symbol, bits in self._steps:
            total = cheapest[start] + bits + symbol_bits[symbol]
            np.minimum.at(cheapest, stop, total)
            winners = np.flatnonzero(total == cheapest[stop])
            np.minimum.at(last_arc, stop[winners], winners + done)
            done += len(start)
        chosen, places = [], np.flatnonzero(self.is_end)
        while len(places):
            chosen.append(last_arc[places])
            places = self._origins[chosen[-1]]
            places = places[self.depth[places] > 0]
        return np.concatenate(chosen)

    def bits(self, symbol_bits: Floats) -> float:
        """Minus the log probability of the sentences' words, summed over their parses."""
        return float(self._forward(symbol_bits)[0][self.is_end].sum())

    def posteriors(self, symbol_bits: Floats) -> Floats:
        """Each arc's share of its sentence's probability (forward-backward)."""
        forward, shares = self._forward(symbol_bits)
        flow = np.zeros(len(forward))
        flow[self.is_end] = 1
        for step, share in zip(reversed(self._steps), reversed(shares), strict=True):
            share *= flow[step.stop]
            np.add.at(flow, step.start, share)
        return np.concatenate(shares)

    def _forward(self, symbol_bits: Floats) -> tuple[Floats, list[Floats]]:
        """The bits to reach each place, and each arc's share of what arrives where it stops."""
        forward, cheapest = np.zeros(len(self.text.word)), np.full(len(self.text.word), np.inf)
        sums, shares = np.zeros(len(forward)), []
        for start, stop, symbol, bits in self._steps:
            total = forward[start] + bits + symbol_bits[symbol]
            np.minimum.at(cheapest, stop, total)
            least = cheapest[stop]
            weight = np.exp2(least - total)
            np.add.at(sums, stop, weight)
            summed = sums[stop]
            forward[stop] = least - np.log2(summed)
            shares.append(weight / summed)
        return forward, shares


def _cuts(text: Text, arcs: Arcs) -> NDArray[np.bool_]:
    """Whether each place lies far into a sentence, with no arc passing over it."""
    is_far = text.depth > _LONGEST_UNCUT
    if not is_far.any():
        return is_far
    opened = np.bincount(arcs.start + 1, minlength=len(is_far))
    passing = np.cumsum(opened - np.bincount(arcs.stop, minlength=len(is_far)))
    cuts: NDArray[np.bool_] = is_far & (passing == 0)
    return cuts
