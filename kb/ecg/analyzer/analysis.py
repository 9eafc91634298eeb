"""A complete analysis as plain data."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .constructs import Construct
from .stacks import State


@dataclass(frozen=True)
class Analysis:
    """A constructional tree and its semantic specification. Costs are natural logs."""

    state: State
    semantic_cost: float = 0.0

    @property
    def cost(self) -> float:
        """The tree's cost, the corrections of its pushes, and the semantic factor."""
        return self.state.forward + self.semantic_cost

    @property
    def tree_cost(self) -> float:
        """The filler and locality probabilities alone."""
        return self.state.top.cost

    @cached_property
    def tree(self) -> list[Any]:
        """[constituent, construction, start, end, daughters]; a gap or omission has no width."""
        return _tree(None, self.state.top)

    @cached_property
    def constructions(self) -> list[list[Any]]:
        """[construction, start, end] of each construct, mothers first and from left to right."""
        found, pending = [], [self.state.top]
        while pending:
            construct = pending.pop()
            found.append([construct.name, construct.start, construct.end])
            pending += [d for _, d in reversed(construct.daughters) if isinstance(d, Construct)]
        return found

    @cached_property
    def bindings(self) -> dict[str, list[str | None]]:
        """Each path from the root's meaning, with [type, value, same_as]."""
        top = self.state.top
        meaning = top.structure.follow(top.root, "m")
        return {} if meaning is None else top.structure.bindings(meaning)


def _tree(constituent: str | None, construct: Construct) -> list[Any]:
    daughters, reached = [], construct.start
    for name, daughter in construct.daughters:
        if isinstance(daughter, str):
            daughters.append([name, daughter, reached, reached, []])
        else:
            daughters.append(_tree(name, daughter))
            reached = daughter.end
    return [constituent, construct.name, construct.start, construct.end, daughters]
