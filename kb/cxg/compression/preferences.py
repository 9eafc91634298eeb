"""The words that a slot prefers in one construction, such as bare verbs in ["to" VERB].

They count lone-word symbols, so all rare words rise or fall together. They apply to matches whose
fillers are all single words, in which a slot's word is known from where the match starts.
"""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...patterns.model import SlotRow
from ...patterns.trie import Floats, Ints
from .lattice import Arcs
from .lexicon import Lexicon, Tally

# The weight, in uses, of a slot's usual words against those seen in one construction.
PRIOR = 100

Preferences = Mapping[tuple[SlotRow, int], Tally]
"""The symbols seen in a pattern's slot, by its index."""


def learn_preferences(
    lexicon: Lexicon, patterns: Sequence[SlotRow], parse: Arcs, symbol_at: Ints
) -> tuple[Preferences, Floats]:
    """The preferences that pay for themselves in a parse, and each pattern's bits for them.

    A slot's counts cost what an adaptive (Dirichlet-multinomial) code of its words, which needs no
    table, takes beyond a code that has the table.
    """
    preferences, own_bits = {}, np.zeros(len(patterns))
    for number, starts in _plain_matches(patterns, parse):
        for index, slot in enumerate(patterns[number]):
            if slot.kind == "lex":
                continue
            tally = Tally.of(symbol_at[parse.start[starts] + index])
            usual = lexicon.head_symbols(slot)
            fixed = float(tally.counts @ np.log(usual[tally.words]))
            adaptive = sum(map(_log_rising, PRIOR * usual[tally.words], tally.counts))
            adaptive -= _log_rising(PRIOR, len(starts))
            own_bits[number] += 1  # whether the slot has preferences
            if adaptive > fixed:
                preferences[patterns[number], index] = tally
                informed = fixed + float(tally.counts @ np.log(lift(usual, tally)[tally.words]))
                own_bits[number] += (informed - adaptive) / math.log(2)
    return preferences, own_bits


def lift(usual: Floats, tally: Tally) -> Floats:
    """The factor by which a preference changes each symbol's probability in its slot."""
    seen = np.bincount(tally.words, tally.counts, len(usual))
    factors: Floats = (seen / usual + PRIOR) / (seen.sum() + PRIOR)
    return factors


def with_preferences(
    lexicon: Lexicon,
    patterns: Sequence[SlotRow],
    arcs: Arcs,
    symbol_at: Ints,
    preferences: Preferences,
) -> Arcs:
    """The arcs with their fillers' bits changed to suit."""
    bits = arcs.bits.copy()
    for number, matches in _plain_matches(patterns, arcs):
        for index, slot in enumerate(patterns[number]):
            if tally := preferences.get((patterns[number], index)):
                factors = lift(lexicon.head_symbols(slot), tally)
                bits[matches] -= np.log2(factors[symbol_at[arcs.start[matches] + index]])
    return arcs._replace(bits=bits)


def _plain_matches(patterns: Sequence[SlotRow], arcs: Arcs) -> Iterator[tuple[int, Ints]]:
    """Each pattern's arcs that have one word for each slot."""
    lengths = np.array([*map(len, patterns), 0])
    plain = np.flatnonzero(arcs.stop - arcs.start == lengths.take(arcs.symbol, mode="clip"))
    numbers = arcs.symbol[plain].astype(np.min_scalar_type(len(patterns)))
    bounds = np.cumsum(np.bincount(numbers, minlength=len(patterns)))
    groups = np.split(plain[np.argsort(numbers, kind="stable")], bounds)
    return enumerate(groups[: len(patterns)])


def _log_rising(base: float, steps: int) -> float:
    return math.lgamma(base + steps) - math.lgamma(base)
