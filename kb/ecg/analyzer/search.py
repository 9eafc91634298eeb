"""Beam and agenda search over parser states (section 5.3.6)."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import count

from .stacks import PUSH, Operations, State, Step

Scorer = Callable[[State], float]
"""The log of a stack's semantic factor."""
# Unary constructions that feed each other would otherwise offer ever longer chains.
_STATES_FOR_EACH_KEPT = 60


class OutOfStates(Exception):
    """The limit on states was reached."""


class Search:
    """One pass over a sentence. Ties go to the step that was found first."""

    def __init__(self, operations: Operations, limit: int, scorer: Scorer | None) -> None:
        self._operations = operations
        self._limit = limit
        self._scorer: Scorer = lambda state: sum(map(scorer, state.stacks)) if scorer else 0.0
        self._numbers = count()
        self.states = 0
        self.furthest = 0
        """The most words that any state has read."""
        self.dropped = False
        """Whether a wider search could find more."""

    def beam(self, start: Iterable[State], width: int) -> Iterator[list[tuple[State, float]]]:
        """For each word the best states that have just read it, and last the complete analyses.

        Each comes with its semantic factor.
        """
        kept = [(state, 0.0) for state in start]
        for _ in range(kept[0][0].position, self._operations.length + 1):
            queue: list[tuple[float, int, Step, float]] = []
            for state, fit in kept:
                self._offer(queue, state, fit)
            kept, budget = [], width * _STATES_FOR_EACH_KEPT
            while queue and len(kept) < width and budget:
                budget -= 1
                _, _, step, fit = heapq.heappop(queue)
                if (reached := self._take(step)) is None:
                    continue
                if step.operation != PUSH and not _is_analysis(reached):
                    self._offer(queue, reached, fit)
                elif (fit := self._scorer(reached)) > -float("inf"):
                    kept.append((reached, fit))
            self.dropped |= bool(queue)
            yield kept
            if not kept:
                return

    def agenda(self, start: Iterable[State], width: int, wanted: int) -> list[tuple[State, float]]:
        """Complete analyses from one queue. Each word is read by at most `width` states."""
        queue: list[tuple[float, int, Step, float]] = []
        for state in start:
            self._offer(queue, state, 0.0)
        found: list[tuple[State, float]] = []
        pushes: Counter[int] = Counter()
        while queue and len(found) < wanted:
            _, _, step, fit = heapq.heappop(queue)
            if pushes[step.state.position] >= width:
                self.dropped = True
            elif (reached := self._take(step)) is not None:
                if step.operation == PUSH or _is_analysis(reached):
                    pushes[step.state.position] += 1
                    fit = self._scorer(reached)
                if fit == -float("inf"):
                    continue
                if _is_analysis(reached):
                    found.append((reached, fit))
                else:
                    self._offer(queue, reached, fit)
        return found

    def _offer(self, queue: list[tuple[float, int, Step, float]], state: State, fit: float) -> None:
        for step in self._operations.steps(state):
            # Rounded, so that the last bits of a sum do not decide between equals.
            heapq.heappush(queue, (-round(step.estimate + fit, 9), next(self._numbers), step, fit))

    def _take(self, step: Step) -> State | None:
        self.states += 1
        if self.states > self._limit:
            raise OutOfStates
        state = self._operations.take(step)
        if state is not None:
            self.furthest = max(self.furthest, state.position)
        return state


def _is_analysis(state: State) -> bool:
    return state.below is None and state.is_complete and state.suspended is None
