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
    def roots(self) -> list[Construct]:
        """The ROOT constructs, from left to right."""
        return sorted((stack.top for stack in self.state.stacks), key=lambda root: root.start)

    @property
    def tree_cost(self) -> float:
        """The filler and locality probabilities alone."""
        return sum(root.cost for root in self.roots)

    @cached_property
    def tree(self) -> list[Any]:
        """[constituent, construction, start, end, daughters]; a gap or omission has no width.

        Several roots stand under one node named ROOTS.
        """
        trees = [_tree(None, root) for root in self.roots]
        return [None, "ROOTS", 0, self.state.position, trees] if trees[1:] else trees[0]

    @cached_property
    def constructions(self) -> list[list[Any]]:
        """[construction, start, end] of each construct, mothers first and from left to right."""
        found: list[list[Any]] = [
            [c.name, c.start, c.end] for root in self.roots for c in root.walk()
        ]
        return sorted(found, key=lambda row: (row[1], -row[2]))

    @cached_property
    def bindings(self) -> dict[str, list[str | None]]:
        """Each path from the meaning, with [type, value, same_as]. Later roots' are m2, m3."""
        rows = {}
        for number, root in enumerate(self.roots, 1):
            if (meaning := root.structure.follow(root.root, "m")) is not None:
                rows.update(root.structure.bindings(meaning, f"m{number}" if number > 1 else "m"))
        return rows


def _tree(constituent: str | None, construct: Construct) -> list[Any]:
    daughters, reached = [], construct.start
    for name, daughter in construct.daughters:
        if isinstance(daughter, str):
            daughters.append([name, daughter, reached, reached, []])
        else:
            daughters.append(_tree(name, daughter))
            reached = daughter.end
    return [constituent, construct.name, construct.start, construct.end, daughters]
