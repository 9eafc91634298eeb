"""Probabilistic reachability (section 5.4.2), and the next-word heuristic (5.4.4), as matrices.

Vectors run over the concrete constructions. Where the dissertation sums paths to a fixed depth,
the series is summed whole.
"""

from collections import defaultdict
from functools import cache

import numpy as np
from numpy.typing import NDArray

from .backbone import Backbone, Move, Shape

Vector = NDArray[np.float64]
# Doubling the depth so often reaches chains of a thousand constructions.
_DOUBLINGS = 10


class Reachability:
    """R, for stacks with an extraposed filler on offer or for those without."""

    def __init__(self, backbone: Backbone, may_gap: bool) -> None:
        self._backbone = backbone
        self._may_gap = may_gap
        self.index = {name: number for number, name in enumerate(backbone.names)}
        self.fillers = cache(self._fillers)
        self.word_mass = cache(self._word_mass)
        self.awaited = cache(self._awaited)
        self.finishing = cache(self._finishing)
        self.openings: defaultdict[str, list[tuple[Move, float]]] = defaultdict(list)
        """For each construction, the first moves that it can fill, with its filler probability."""
        size = len(self.index)
        corner, unary = np.zeros((size, size)), np.zeros((size, size))
        first_moves = [m for name in backbone.names for m in self.moves(backbone.start(name))]
        for move in first_moves:
            mother, row = self.index[move.after.construction], self._filling(move)
            corner[mother] += row
            unary[mother] += row * self.finishing(move.after)
            constituent = backbone.constituents[move.after.construction][move.constituent or ""]
            for name, chance in constituent.fillers.items():
                self.openings[name].append((move, chance))
        self._closure, self._unary_closure = _series(corner), _series(unary)
        self.lexical = np.array([not backbone.constituents[name] for name in backbone.names], float)
        going_on = [move for move in first_moves if move.after.unmatched]
        self._opening_rows = np.array([self._filling(m) for m in going_on]).reshape(-1, size)
        self._opening_mothers = np.array([self.index[m.after.construction] for m in going_on], int)
        self._opening_awaits = np.array([self.awaited(m.after) for m in going_on]).reshape(-1, size)

    def moves(self, shape: Shape) -> list[Move]:
        """The backbone's moves from a shape."""
        return self._backbone.moves(shape, self._may_gap)

    def _fillers(self, construction: str, constituent: str) -> Vector:
        """P(filler | expressed)."""
        row = np.zeros(len(self.index))
        for name, chance in self._backbone.constituents[construction][constituent].fillers.items():
            row[self.index[name]] = chance
        return row

    def _filling(self, move: Move) -> Vector:
        return move.chance * self.fillers(move.after.construction, move.constituent or "")

    def _word_mass(self, construction: str, constituent: str) -> float:
        """The denominator of equation 5.13: R from a constituent, summed over all words."""
        return float(self.fillers(construction, constituent) @ self._closure @ self.lexical) or 1.0

    def _attaching(self, move: Move) -> Vector:
        return self._filling(move) / self.word_mass(move.after.construction, move.constituent or "")

    def _awaited(self, shape: Shape) -> Vector:
        """R_o of equation 5.24: the mass of all paths from a stack item down to each left corner.

        Each constituent's share is divided by its word mass, as the push that began it was.
        """
        rows = [self._attaching(move) for move in self.moves(shape) if move.constituent]
        return sum(rows, np.zeros(len(self.index))) @ self._closure

    def _finishing(self, shape: Shape) -> float:
        """Equation 5.41: the chance that nothing more is expressed."""
        return sum(move.chance for move in self.moves(shape) if move.constituent is None)

    def word_openings(self, word: Vector) -> Vector:
        """For each first move, the chance that what follows it starts with the word."""
        return self._opening_awaits @ word

    def prospects(self, shape: Shape, word: Vector, openings: Vector, completing: float) -> Vector:
        """Equation 5.44, before it is divided by R_o: for each finished construction above an item
        of this shape, the mass of the ways to reach the next word.

        `word` marks that word's constructions, and is zero at the end of the sentence.
        `completing` is the prospect of the item itself, were it finished.
        """
        direct = (openings * self.awaited(shape)[self._opening_mothers]) @ self._opening_rows
        for move in self.moves(shape):
            if move.constituent:
                ahead = self.awaited(move.after) @ word + self.finishing(move.after) * completing
                direct = direct + self._attaching(move) * ahead
        return np.asarray(direct @ self._unary_closure)


def _series(step: Vector) -> Vector:
    """I + M + M² + ..., by squaring, which unlike an inverse keeps zeros exact."""
    total = np.eye(len(step))
    for _ in range(_DOUBLINGS):
        # Free word order can make a step's mass exceed 1.
        if not 1e-17 < step.max(initial=0) < 1e30:
            break
        total = total + total @ step
        step = step @ step
    return total
