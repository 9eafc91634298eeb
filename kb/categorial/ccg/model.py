"""The generative models, as the choices that each step of a derivation makes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import derivation as by
from ..rules import Step

Floats = NDArray[np.float64]
_MOST_CHOICES = 3
# The distributions of the 2013 model whose contexts share a base distribution.
_SHARING_A_BASE = ("argument", "word")


class Choice(NamedTuple):
    """An outcome of one conditional distribution."""

    distribution: str
    context: str
    outcome: str


def rule_choices(step: Step) -> list[Choice]:
    """Section 3.2: the kind of expansion, then the word, or the head daughter and its sister."""
    parent, _, *daughters = step.rule
    if step.combinator == by.LEXICAL:
        return [Choice("expansion", parent, "Lex"), Choice("word", parent, step.entry)]
    if len(step.daughters) == 1:
        return [
            Choice("expansion", parent, "Unary"),
            Choice("head", f"{parent} Unary", daughters[0]),
        ]
    side = by.head_side(step.combinator, step.daughters[0], step.daughters[1], step.raised)
    expansion = ("Left", "Right")[side]
    return [
        Choice("expansion", parent, expansion),
        Choice("head", f"{parent} {expansion}", daughters[side]),
        Choice("sister", f"{parent} {expansion} {daughters[side]}", daughters[1 - side]),
    ]


def argument_choices(step: Step) -> list[Choice]:
    """Bisk and Hockenmaier (2013): the functor's side, its argument, and then the combinator."""
    if len(step.daughters) < 2:
        return rule_choices(step)
    parent = step.rule.parent
    side = int(step.combinator.startswith("<"))
    takes = step.combinator in (by.FORWARD_APPLICATION, by.BACKWARD_APPLICATION, *by.COMPOSITIONS)
    argument = str(step.daughters[side].argument) if takes else step.combinator[1:]
    expansion = ("Left", "Right")[side]
    return [
        Choice("expansion", parent, expansion),
        Choice("argument", f"{parent} {expansion}", argument),
        Choice("combinator", f"{parent} {expansion} {argument}", step.combinator),
    ]


class Model:
    """Distributions over the outcomes that the `used` steps need, uniform at first."""

    def __init__(self, steps: Sequence[Step], used: NDArray[np.bool_], kind: str) -> None:
        choose = argument_choices if kind == "arguments" else rule_choices
        numbers: dict[Choice, int] = {}
        self._variational = kind == "arguments"
        self._used = used
        # -1 pads, and picks the 1 that `step_weights` puts after the probabilities.
        self._made = np.full((len(steps), _MOST_CHOICES), -1)
        for row, step in enumerate(steps):
            if row and used[row]:
                for column, choice in enumerate(choose(step)):
                    self._made[row, column] = numbers.setdefault(choice, len(numbers))
        self.choices = list(numbers)
        self._context = _groups([(c.distribution, c.context) for c in self.choices])
        self._outcome = _groups([(c.distribution, c.outcome) for c in self.choices])
        self._shares_base = np.array([c.distribution in _SHARING_A_BASE for c in self.choices])
        self.probabilities = self._normalised(np.ones(len(numbers)))

    def step_weights(self) -> Floats:
        """Each step's probability."""
        return np.asarray(np.append(self.probabilities, 1.0)[self._made].prod(axis=1) * self._used)

    def update(self, step_counts: Floats, floor: float, concentration: float) -> None:
        """The M step. A context that nothing reached keeps its distribution."""
        made = self._made >= 0
        spread = np.broadcast_to(step_counts[:, None], self._made.shape)
        counts = np.bincount(self._made[made], spread[made], len(self.choices)).astype(np.float64)
        if self._variational:
            counts = self._discounted(counts, concentration)
        reached = np.bincount(self._context, counts)[self._context] > 0
        estimate = self._normalised(np.where(reached, counts, self.probabilities))
        self.probabilities = self._normalised(np.maximum(estimate, floor))

    def _discounted(self, counts: Floats, concentration: float) -> Floats:
        """exp(digamma(count + concentration × base)), which starves the rare outcomes."""
        from scipy.special import digamma

        pooled = np.bincount(self._outcome, counts)[self._outcome] + 1
        base = self._normalised(np.where(self._shares_base, pooled, 1.0))
        return np.asarray(np.exp(digamma(counts + concentration * base)))

    def _normalised(self, values: Floats) -> Floats:
        return np.asarray(values / np.bincount(self._context, values)[self._context])


def _groups(keys: list[tuple[str, str]]) -> NDArray[np.int64]:
    numbers: dict[tuple[str, str], int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)
