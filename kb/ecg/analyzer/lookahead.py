"""The next-word heuristic (sections 5.3.6 and 5.4.4), for the stacks of one sentence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .backbone import Shape
from .lexicon import Reading
from .reachability import Reachability, Vector


class Outline(NamedTuple):
    """A stack without its features, which is all that the heuristic reads."""

    shape: Shape
    offered: str | None
    """The construction of the extraposed filler that a gap in or above this item would take."""
    below: "Outline | None"
    interrupts: bool = False
    """For a root: whether another stack waits for it, so that it may end before the sentence."""


class Lookahead:
    """Scores outlines against the word at a position, or against the sentence's end."""

    def __init__(
        self, reach: Sequence[Reachability], readings: Sequence[Sequence[Reading]]
    ) -> None:
        """`reach` holds R without gaps and then, if the grammar has any, with them."""
        self._reach = reach
        self._index = reach[0].index
        self._length = len(readings)
        self._marks = [np.zeros(len(self._index)) for _ in range(self._length + 1)]
        for marks, word in zip(self._marks, readings, strict=False):
            marks[[self._index[reading.construction] for reading in word]] = 1
        self._openings = [reach[-1].word_openings(marks) for marks in self._marks]
        self._prospects: dict[tuple[Outline, int], Vector] = {}
        self._ahead: dict[tuple[Outline, int], float] = {}

    def reach(self, offered: str | None) -> Reachability:
        """R, with gaps if a filler is on offer."""
        return self._reach[-1 if offered else 0]

    def link(self, below: Outline | None, name: str) -> float:
        """R_o from a stack's top down to a construction above it."""
        return (
            float(self.reach(below.offered).awaited(below.shape)[self._index[name]])
            if below
            else 1.0
        )

    def starting(self, outline: Outline, position: int) -> float:
        """The chance that the top item's next constituent starts with the word."""
        return float(self.reach(outline.offered).awaited(outline.shape) @ self._marks[position])

    def of_item(self, outline: Outline, position: int) -> float:
        """R_o down to the top item, times the chance that the word comes next."""
        key = (outline, position)
        if key not in self._ahead:
            total = self.reach(outline.offered).finishing(outline.shape) * self._completing(
                outline, position
            )
            if outline.shape.unmatched:
                link = self.link(outline.below, outline.shape.construction)
                total += link * self.starting(outline, position)
            self._ahead[key] = total
        return self._ahead[key]

    def of_finished(self, below: Outline, name: str, position: int) -> float:
        """The same for a finished construction above a stack."""
        key = (below, position)
        if key not in self._prospects:
            link = self.link(below.below, below.shape.construction)
            completing = self._completing(below, position) / link if link else 0
            # An extraposed daughter may be about to arrive, so gaps are always allowed for.
            self._prospects[key] = self._reach[-1].prospects(
                below.shape, self._marks[position], self._openings[position], completing
            )
        return float(self._prospects[key][self._index[name]])

    def _completing(self, outline: Outline, position: int) -> float:
        if outline.below is None:
            return float(outline.interrupts or position == self._length)
        return self.of_finished(outline.below, outline.shape.construction, position)
