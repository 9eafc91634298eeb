"""Foresee from a sample whether an induction's candidates will fit in memory.

How many sequences are frequent depends mostly on the ratio of words to `min_freq`, and grows
about as a power of it. A sample gives two points of that curve.
"""

import math
from dataclasses import dataclass

from ..patterns.units import sampled_stream
from ..store.limits import current_limits, show_size
from ..store.session import Session
from .counting import count_sequences
from .options import CxgOptions

SAMPLE_WORDS = 100_000
CANDIDATE_BYTES = {"coverage": 1_000, "mdl": 3_000}
"""An allowance for each candidate: its measures, and for mdl its pattern and matches too."""
# Below this, a sample's counts are mostly chance.
_LEAST_SAMPLE_FREQ = 5
# Real text makes only a small share of the patterns at a position frequent.
_FREQUENT_SHARE = 1 / 8


@dataclass(frozen=True)
class Growth:
    """The number of candidates as a power of `min_freq`, through one known point."""

    min_freq: float
    candidates: int
    power: float

    def at(self, min_freq: int) -> float:
        """The candidates to expect."""
        return float(self.candidates * (self.min_freq / min_freq) ** self.power)

    def min_freq_for(self, candidates: int) -> int:
        """The threshold that leaves about so many."""
        return math.ceil(self.min_freq * math.pow(self.candidates / candidates, 1 / self.power))


def warn_if_too_many(session: Session, options: CxgOptions, min_freq: int, words: int) -> None:
    """Note a `min_freq` that would fit, if this one will not. Needs the prepared units."""
    memory, each = current_limits().memory, CANDIDATE_BYTES[options.objective]
    kinds = len(options.kinds) + options.uses_constituents
    patterns = sum(kinds**length for length in range(2, options.max_slots + 1))
    if max(patterns * _FREQUENT_SHARE, options.max_slots) * words / min_freq * each <= memory:
        return
    growth = estimate_growth(session, min_freq, options.max_slots, words)
    if (expected := growth.at(min_freq)) * each > memory:
        # Aim below the limit, since the estimate is rough.
        suggested = growth.min_freq_for(int(0.7 * memory / each))
        session.reporter.note(
            f"min_freq = {min_freq} will give roughly {float(f'{expected:.2g}'):,.0f} candidates,"
            f" which need about {show_size(expected * each)} and will not fit in the memory limit"
            f" of {show_size(memory)}. Try min_freq = {suggested}, or raise --memory-limit."
        )


def estimate_growth(session: Session, min_freq: int, max_slots: int, words: int) -> Growth:
    """Count evenly spaced sentences at a threshold scaled to them, and at twice that."""
    with sampled_stream(session, min(SAMPLE_WORDS, words // 3 + 1)):
        scale = words / max(1, session.value("SELECT count(*) FROM stream"))
        least = max(_LEAST_SAMPLE_FREQ, round(min_freq / scale))
        lengths = range(2, count_sequences(session, least, max_slots) + 1)
    many, few = (
        sum(
            session.value(f"SELECT count(*) FROM counts_{k} WHERE frequency >= {t}")
            for k in lengths
        )
        for t in (least, 2 * least)
    )
    power = math.log2(many / few) if few else 1.0
    return Growth(least * scale, many, min(max(power, 0.5), 1.5))
