"""Left-corner parser states, and the operations that lead from one to the next (section 5.4.3).

The dissertation gives each operation a conditional probability. Their product is the forward
probability of a stack, which is kept here instead: the constructs' own probabilities, times R_o
between each and the next, divided for each push by the mass of all the words that could have come.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..definitions import ROOT
from .backbone import Backbone, Move, Shape
from .constructs import Construct, Constructs
from .lexicon import Reading
from .lookahead import Lookahead, Outline
from .reachability import Reachability

PUSH, ATTACH, PROPOSE, FINISH = "push", "attach", "propose", "finish"
NEW_ROOT, SWITCH_BACK = "new root", "switch back"


@dataclass(eq=False, slots=True)
class State:
    """A stack, by its top item."""

    top: Construct
    below: "State | None"
    position: int
    """The number of words read."""
    correction: float
    """The part of `forward` that is neither in its items nor between them."""
    forward: float
    """The log of its probability."""
    outline: Outline
    operation: str = ""
    previous: "State | None" = None
    suspended: "State | None" = None
    """The stack that this one interrupted (section 8.3)."""
    finished: tuple["State", ...] = ()
    """The other roots that are complete."""

    @property
    def items(self) -> list[Construct]:
        """The stack from the bottom up."""
        return [*(self.below.items if self.below else ()), self.top]

    @property
    def is_complete(self) -> bool:
        """Whether its top has no unmatched constituent."""
        return not self.top.shape.unmatched

    @property
    def stacks(self) -> list["State"]:
        """This stack, the finished ones and those that wait."""
        found, waiting = [self, *self.finished], self.suspended
        while waiting:
            found.append(waiting)
            waiting = waiting.suspended
        return found


class Step(NamedTuple):
    """An operation that has been scored, but whose unification has not been tried."""

    estimate: float
    """The log probability of its result and of the next word together."""
    operation: str
    state: State
    move: Move | None = None
    word: Construct | None = None


class Operations:
    """The operations on the stacks of one sentence.

    `root_penalty` is the probability of each further root; at 0 there is only one. Without
    `lookahead`, a word is pushed whatever word follows it.
    """

    def __init__(
        self,
        backbone: Backbone,
        reach: Sequence[Reachability],
        constructs: Constructs,
        readings: Sequence[Sequence[Reading]],
        lookahead: bool = True,
        root_penalty: float = 0.0,
    ) -> None:
        self._backbone = backbone
        self._ahead = Lookahead(reach, readings)
        self._looks_ahead = lookahead
        self._root_penalty = root_penalty
        self._further_root = Outline(backbone.start(ROOT), None, None, interrupts=True)
        self.constructs = constructs
        self.length = len(readings)
        self._words = [
            [constructs.lexical(r, at) for r in word] for at, word in enumerate(readings)
        ]

    def initial(self, root: str = ROOT) -> State:
        """The stack of just the start symbol."""
        top = self.constructs.fresh(root, 0)
        return State(top, None, 0, 0.0, 0.0, Outline(top.shape, None, None))

    def steps(self, state: State) -> Iterator[Step]:
        """The operations that could lead on to the next word, or to the end."""
        if not state.is_complete:
            yield from self._pushes(state)
            yield from self._finishes(state)
        elif state.below:
            yield from self._attachments(state, state.below)
            yield from self._proposals(state, state.below)
            if state.operation == PUSH and (chance := self._new_root(state.position)):
                yield Step(state.forward + math.log(chance), NEW_ROOT, state)
        elif state.suspended:
            yield Step(state.forward, SWITCH_BACK, state)

    def take(self, step: Step) -> State | None:
        """The state that a step leads to; None if its unification fails."""
        _, operation, state, move, word = step
        if word is not None:
            return self._stacked(word, state, state.correction, step)
        if move is None:
            return self._other_stack(state, operation)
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

    def _pushes(self, state: State) -> Iterator[Step]:
        following = state.position + 1
        for word in self._words[state.position] if state.position < self.length else ():
            chance = self._ahead.link(state.outline, word.name)
            if chance > 0 and self._looks_ahead:
                # Equation 8.1: the next word may also begin a root of its own.
                chance *= self._new_root(following)
                chance += self._ahead.of_finished(state.outline, word.name, following)
            if chance > 0:
                yield Step(state.forward + math.log(chance), PUSH, state, word=word)

    def _finishes(self, state: State) -> Iterator[Step]:
        offered = state.outline.offered
        for move in self._ahead.reach(offered).moves(state.top.shape):
            if move.constituent is None:
                yield from self._scored(FINISH, state, move, state.below, state.top.cost, offered)

    def _attachments(self, state: State, below: State) -> Iterator[Step]:
        offered = None if state.top.gap else below.outline.offered
        constituents = self._backbone.constituents[below.top.name]
        for move in self._ahead.reach(offered).moves(below.top.shape):
            if move.constituent and (
                chance := constituents[move.constituent].fillers.get(state.top.name)
            ):
                cost = (
                    below.top.cost
                    + state.top.cost
                    + math.log(chance)
                    + self._correction(below, move)
                )
                yield from self._scored(ATTACH, state, move, below.below, cost, offered)

    def _proposals(self, state: State, below: State) -> Iterator[Step]:
        offered = None if state.top.gap else below.outline.offered
        for move, chance in self._ahead.reach(offered).openings.get(state.top.name, ()):
            if self._ahead.link(below.outline, move.after.construction) > 0:
                cost = state.top.cost + math.log(chance)
                yield from self._scored(PROPOSE, state, move, below, cost, offered)

    def _scored(
        self,
        operation: str,
        state: State,
        move: Move,
        below: State | None,
        cost: float,
        offered: str | None,
    ) -> Iterator[Step]:
        constituents = self._backbone.constituents[move.after.construction]
        if move.gap:
            if offered not in constituents[move.gap].fillers:
                return
            offered = None
        if move.constituent and constituents[move.constituent].member.extraposed:
            offered = state.top.name
        outline = self._outline(move.after, offered, below, state)
        if chance := move.chance * self._ahead.of_item(outline, state.position):
            estimate = self._base(below, state.correction) + cost + math.log(chance)
            yield Step(estimate, operation, state, move)

    def _stacked(self, top: Construct, below: State | None, correction: float, step: Step) -> State:
        state = step.state
        offered = below.outline.offered if below and not top.gap else None
        offered = top.filler.construction if top.filler else offered
        outline = self._outline(top.shape, offered, below, state)
        link = self._ahead.link(outline.below, top.name)
        return State(
            top, below, state.position + (step.operation == PUSH), correction,
            self._base(below, correction) + top.cost + math.log(link), outline,
            step.operation, state, state.suspended, state.finished,
        )  # fmt: skip

    def _other_stack(self, state: State, operation: str) -> State:
        """New Root and Switch Back (section 8.3). The probability so far goes along."""
        if operation == NEW_ROOT:
            forward = state.forward + math.log(self._root_penalty)
            return State(
                self.constructs.fresh(ROOT, state.position), None, state.position, forward, forward,
                self._further_root, operation, state, state, state.finished,
            )  # fmt: skip
        assert state.suspended is not None
        return replace(
            state.suspended, position=state.position, forward=state.forward,
            correction=state.suspended.correction + state.forward - state.suspended.forward,
            operation=operation, previous=state, finished=(*state.finished, state),
        )  # fmt: skip

    def _new_root(self, position: int) -> float:
        """The chance that a further root begins with the word at this position."""
        return self._root_penalty and self._root_penalty * self._ahead.starting(
            self._further_root, position
        )

    @staticmethod
    def _outline(shape: Shape, offered: str | None, below: State | None, state: State) -> Outline:
        if below:
            return Outline(shape, offered, below.outline)
        return Outline(shape, offered, None, interrupts=state.suspended is not None)

    @staticmethod
    def _base(below: State | None, correction: float) -> float:
        return correction + (below.forward - below.correction if below else 0.0)

    def _correction(self, mother: State, move: Move) -> float:
        """What the push of a daughter's first word was divided by, which attaching never undoes."""
        reach = self._ahead.reach(mother.outline.offered)
        return -math.log(reach.word_mass(mother.top.name, move.constituent or ""))
