"""objective = mdl: choose the constructions that pay for their own description.

Adding constructions greedily lets an early choice between near-twins decide all the later ones,
so two samples of a language get different grammars. Here all candidates start in the code, share
their matches by EM, and leave as a rising bar passes them.
"""

from collections.abc import Mapping

import numpy as np

from ...patterns.model import KINDS, Slot, SlotRow
from ...reporting import Advance
from .code import Coder
from .fitting import Fit
from .text import Text

ROUNDS = 24
_RISING_ROUNDS = 16
# A construction's two parts, wherever it is cut, must meet this many times as often as by chance.
_COHESION = 2
# The factor by which that grows with each further slot, since longer ones have more rivals.
_GROWTH = 1.5
# The overlap (Jaccard) with a plainer slot at which a slot of each kind is only its twin.
_TWIN_OVERLAP = {"syn": 0.3, "sem": 0.3, "phrase": 0.9}


def select_by_mdl(
    text: Text, frequencies: Mapping[SlotRow, int], min_freq: int, advance: Advance
) -> Fit:
    """The fitted code of the chosen candidates, which keep their order."""
    fit = Fit(Coder.training(text), _contenders(text, frequencies))
    for done in range(1, ROUNDS + 1):
        bar = min(1, done / _RISING_ROUNDS) ** 2
        losses = fit.losses(fit.improve())
        used = fit.expected_uses >= bar * min_freq
        fit.keep(used & (losses > bar**2 * fit.own_bits()))
        advance(1)
    fit.add_preferences()
    while True:
        fit.improve()
        paying = fit.savings() > 0
        if paying.all():
            return fit
        fit.keep(paying)


def _contenders(text: Text, frequencies: Mapping[SlotRow, int]) -> list[SlotRow]:
    """The candidates that hold together and have no twin slot.

    The others save next to nothing on a rival analysis, so chance would decide which stayed.
    """
    twins, words = _twin_slots(text), len(text.places)
    known: dict[SlotRow, int] = {
        (slot,): int(n) for slot, n in zip(text.slots, text.slot_counts, strict=True)
    }
    known |= frequencies

    def chance(left: SlotRow, right: SlotRow) -> float:
        return known.get(left, 0) * known.get(right, 0) / words

    return [
        pattern
        for pattern, frequency in frequencies.items()
        if twins.isdisjoint(pattern)
        and all(
            frequency
            >= _COHESION * _GROWTH ** (len(pattern) - 2) * chance(pattern[:cut], pattern[cut:])
            for cut in range(1, len(pattern))
        )
    ]


def _twin_slots(text: Text) -> set[Slot]:
    """Slots with much the same fillers as one of an earlier kind, such as the tag of "to"."""
    twins, size = set(), len(text.slots)
    # The fillers of one span are neighbours, and there is at most one of each kind.
    pairs = []
    for lag in range(1, len(KINDS)):
        same = (text.start[lag:] == text.start[:-lag]) & (text.stop[lag:] == text.stop[:-lag])
        pairs.append(text.slot[lag:][same].astype(np.int64) * size + text.slot[:-lag][same])
    for pair, shared in zip(*np.unique(np.concatenate(pairs), return_counts=True), strict=True):
        both = list(divmod(pair, size))
        twin = max((text.slots[n] for n in both), key=lambda slot: KINDS.index(slot.kind))
        if shared > _TWIN_OVERLAP[twin.kind] * (text.slot_counts[both].sum() - shared):
            twins.add(twin)
    return twins
