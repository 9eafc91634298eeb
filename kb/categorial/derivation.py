"""A derivation: a tree of categories, each with the rule that made it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from .categories import Category

LEXICAL = "lex"
FORWARD_APPLICATION, BACKWARD_APPLICATION = ">", "<"
FORWARD_COMPOSITION, BACKWARD_COMPOSITION = ">B", "<B"
FORWARD_RAISING, BACKWARD_RAISING = ">T", "<T"
CONJUNCT = ">&"
"""conj X => X[conj]. The node's category is X."""
COORDINATION = "<&"
"""X X[conj] => X."""
LEFT_PUNCTUATION, RIGHT_PUNCTUATION = ">p", "<p"
"""Pct X => X, and X Pct => X."""
COMPOUND = "np"
"""np np => np, the lexicon learner's rule for compound noun phrases."""
ROOT = "top"
"""TOP => X. It has a probability, but is not a node of a derivation."""

RAISINGS = (FORWARD_RAISING, BACKWARD_RAISING)
COMPOSITIONS = (FORWARD_COMPOSITION, BACKWARD_COMPOSITION)


@dataclass(frozen=True, slots=True)
class Derivation:
    """A leaf, a type-raising of one child, or a combination of two."""

    category: Category
    rule: str = LEXICAL
    children: tuple["Derivation", ...] = ()
    position: int = -1
    """A leaf's place in the parsed sequence, from 0."""

    @property
    def head_child(self) -> int:
        """Which child is the head (section 3.3)."""
        if len(self.children) < 2:
            return 0
        left, right = self.children
        return head_side(
            self.rule, left.category, right.category, left.is_raised or right.is_raised
        )

    @property
    def is_raised(self) -> bool:
        """Whether it is the result of type-raising."""
        return self.rule in RAISINGS

    def nodes(self) -> Iterator["Derivation"]:
        """Every node, mothers before daughters and left before right."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.children)

    def leaves(self) -> list["Derivation"]:
        """The lexical nodes in order."""
        return [node for node in self.nodes() if not node.children]


class Parse(NamedTuple):
    """A derivation and its natural log probability."""

    derivation: Derivation
    log_probability: float


def head_side(rule: str, left: Category, right: Category, raised: bool) -> int:
    """0 for left, 1 for right. The functor is the head, unless it is X|X or type-raised."""
    if rule in (CONJUNCT, LEFT_PUNCTUATION, COMPOUND):
        return 1
    if rule in (COORDINATION, RIGHT_PUNCTUATION):
        return 0
    side = 0 if rule in (FORWARD_APPLICATION, FORWARD_COMPOSITION) else 1
    return 1 - side if raised or (left, right)[side].is_endocentric else side
