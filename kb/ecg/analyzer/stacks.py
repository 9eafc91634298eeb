"""Left-corner parser states, and the operations that lead from one to the next (section 5.4.3).

The dissertation gives each operation a conditional probability. Their product is the forward
probability of a stack, which is kept here instead: the constructs' own probabilities, times R_o
between each and the next, divided for each push by the mass of all the words that could have come.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .backbone import Backbone, Move, Shape
from .constructs import Construct, Constructs
from .lexicon import Reading
from .reachability import Reachability, Vector

PUSH, ATTACH, PROPOSE, FINISH = "push", "attach", "propose", "finish"


class Outline(NamedTuple):
    """A stack without its features, which is all that the heuristic reads."""

    shape: Shape
    offered: str | None
    """The construction of the extraposed filler that a gap in or above this item would take."""
    below: "Outline | None"


@dataclass(eq=False, slots=True)
class State:
    """A stack, by its top item."""

    top: Construct
    below: "State | None"
    position: int
    """The number of words read."""
    correction: float
    """The log of what the pushes of its attached daughters were divided by."""
    forward: float
    """The log of its probability."""
    outline: Outline
    operation: str = ""
    previous: "State | None" = None

    @property
    def items(self) -> list[Construct]:
        """The stack from the bottom up."""
        return [*(self.below.items if self.below else ()), self.top]

    @property
    def is_complete(self) -> bool:
        """Whether its top has no unmatched constituent."""
        return not self.top.shape.unmatched


class Step(NamedTuple):
    """An operation that has been scored, but whose unification has not been tried."""

    estimate: float
    """The log probability of its result and of the next word together."""
    operation: str
    state: State
    move: Move | None = None
    word: Construct | None = None


class Operations:
    """The operations on the stacks of one sentence."""

    def __init__(
        self,
        backbone: Backbone,
        reach: Sequence[Reachability],
        constructs: Constructs,
        readings: Sequence[Sequence[Reading]],
    ) -> None:
        """`reach` holds R without gaps and then, if the grammar has any, with them."""
        self._backbone = backbone
        self._reach = reach
        self.constructs = constructs
        self._index = reach[0].index
        self.length = len(readings)
        self._words = [
            [constructs.lexical(r, at) for r in word] for at, word in enumerate(readings)
        ]
        self._marks = [np.zeros(len(self._index)) for _ in range(self.length + 1)]
        for marks, word in zip(self._marks, readings, strict=False):
            marks[[self._index[reading.construction] for reading in word]] = 1
        self._openings = [[r.word_openings(marks) for marks in self._marks] for r in reach]
        self._prospects: dict[tuple[Outline, int], Vector] = {}
        self._ahead: dict[tuple[Outline, int], float] = {}

    def initial(self, root: str, position: int = 0) -> State:
        """The stack of just the start symbol."""
        top = self.constructs.fresh(root, position)
        return State(top, None, position, 0.0, 0.0, Outline(top.shape, None, None))

    def steps(self, state: State) -> Iterator[Step]:
        """The operations that could lead on to the next word, or to the end."""
        if not state.is_complete:
            yield from self._pushes(state)
            for move in self._moves(state.outline):
                if move.constituent is None:
                    yield from self._scored(
                        FINISH, state, move, state.below, state.top.cost, state.outline.offered
                    )
        elif below := state.below:
            name = state.top.name
            offered = None if state.top.gap else below.outline.offered
            for move in self._moves(below.outline._replace(offered=offered)):
                constituent = self._backbone.constituents[below.top.name].get(
                    move.constituent or ""
                )
                if constituent and name in constituent.fillers:
                    cost = below.top.cost + state.top.cost + math.log(constituent.fillers[name])
                    cost += self._correction(below, move)
                    after = name if constituent.member.extraposed else offered
                    yield from self._scored(ATTACH, state, move, below.below, cost, offered, after)
            awaited = self._r(below.outline).awaited(below.top.shape)
            for move, chance in self._reach[-1 if offered else 0].openings.get(name, ()):
                if awaited[self._index[move.after.construction]] > 0:
                    member = self._backbone.constituents[move.after.construction][
                        move.constituent or ""
                    ].member
                    cost = state.top.cost + math.log(chance)
                    yield from self._scored(
                        PROPOSE,
                        state,
                        move,
                        below,
                        cost,
                        offered,
                        name if member.extraposed else offered,
                    )

    def take(self, step: Step) -> State | None:
        """The state that a step leads to; None if its unification fails."""
        _, operation, state, move, word = step
        if word is not None:
            return self._stacked(word, state, state.correction, step)
        assert move is not None
        below, correction = state.below, state.correction
        if operation == FINISH:
            top = self.constructs.advance(state.top, move, None, state.outline.offered)
        else:
            assert below is not None
            mother = below.top if operation == ATTACH else None
            top = self.constructs.advance(mother, move, state.top, below.outline.offered)
            if operation == ATTACH:
                correction += self._correction(below, move)
                below = below.below
        return self._stacked(top, below, correction, step) if top else None

    def _stacked(self, top: Construct, below: State | None, correction: float, step: Step) -> State:
        offered = below.outline.offered if below and not top.gap else None
        outline = Outline(
            top.shape,
            top.filler.construction if top.filler else offered,
            below.outline if below else None,
        )
        link = (
            self._r(below.outline).awaited(below.top.shape)[self._index[top.name]] if below else 1
        )
        forward = self._base(below, correction) + top.cost + math.log(link)
        return State(top, below, top.end, correction, forward, outline, step.operation, step.state)

    @staticmethod
    def _base(below: State | None, correction: float) -> float:
        return correction + (below.forward - below.correction if below else 0.0)

    def _r(self, outline: Outline) -> Reachability:
        return self._reach[-1 if outline.offered else 0]

    def _moves(self, outline: Outline) -> list[Move]:
        return self._r(outline).moves(outline.shape)

    def _correction(self, mother: State, move: Move) -> float:
        """What the push of a daughter's first word was divided by, which attaching never undoes."""
        return -math.log(self._r(mother.outline).word_mass(mother.top.name, move.constituent or ""))

    def _pushes(self, state: State) -> Iterator[Step]:
        if state.position < self.length:
            awaited = self._r(state.outline).awaited(state.top.shape)
            for word in self._words[state.position]:
                if awaited[self._index[word.name]] > 0:
                    prospect = self._prospect(state.outline, state.position + 1)[
                        self._index[word.name]
                    ]
                    if prospect > 0:
                        estimate = state.forward + math.log(prospect)
                        yield Step(estimate, PUSH, state, word=word)

    def _scored(
        self,
        operation: str,
        state: State,
        move: Move,
        below: State | None,
        cost: float,
        offered: str | None,
        offered_after: str | None = None,
    ) -> Iterator[Step]:
        chance = move.chance
        if move.gap:
            fillers = self._backbone.constituents[move.after.construction][move.gap].fillers
            chance *= offered in fillers
            offered_after = None if offered_after == offered else offered_after
        outline = Outline(move.after, offered_after, below.outline if below else None)
        chance *= self._ahead_of(outline, state.position) if chance else 0
        if chance > 0:
            yield Step(
                self._base(below, state.correction) + cost + math.log(chance),
                operation,
                state,
                move,
            )

    def _ahead_of(self, outline: Outline, position: int) -> float:
        """R_o down to this item, times the chance that the next word follows it."""
        key = (outline, position)
        if key not in self._ahead:
            reach, (shape, _, below) = self._r(outline), outline
            total = reach.finishing(shape) * self._completing(outline, position)
            if shape.unmatched:
                link = (
                    self._r(below).awaited(below.shape)[self._index[shape.construction]]
                    if below
                    else 1
                )
                total += link * float(reach.awaited(shape) @ self._marks[position])
            self._ahead[key] = total
        return self._ahead[key]

    def _completing(self, outline: Outline, position: int) -> float:
        if outline.below is None:
            return float(position == self.length)
        return float(
            self._prospect(outline.below, position)[self._index[outline.shape.construction]]
        )

    def _prospect(self, outline: Outline, position: int) -> Vector:
        """For each finished construction above this item, R_o times the next word's chance."""
        key = (outline, position)
        if key not in self._prospects:
            # An extraposed daughter may be about to arrive, so gaps are always allowed for.
            reach, completing = self._reach[-1], self._completing(outline, position)
            below = outline.below
            link = (
                self._r(below).awaited(below.shape)[self._index[outline.shape.construction]]
                if below
                else 1
            )
            self._prospects[key] = reach.prospects(
                outline.shape,
                self._marks[position],
                self._openings[-1][position],
                completing / link if link else 0,
            )
        return self._prospects[key]
