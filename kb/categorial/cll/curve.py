"""The likelihood of the examples parsed so far, at points along the way of learning."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from ..likelihoods import Likelihood
from .parser import Reading
from .weights import Floats, Weights

POINTS = 20


class Curve:
    """Keeps what learning does not change about each parsed example, so that a point is cheap."""

    def __init__(self, weights: Weights) -> None:
        self._weights = weights
        self._examples: dict[int, tuple[NDArray[np.int64], NDArray[np.bool_], Floats]] = {}
        self._points: dict[int, Likelihood] = {}

    def include(
        self, example: int, words: NDArray[np.int64], closed: NDArray[np.bool_], fixed: Floats
    ) -> None:
        """Count an example from now on."""
        self._examples[example] = words, closed, fixed

    def measure(self, parses: Mapping[int, Reading], counts: Floats) -> None:
        """Add a point. It replaces the one before if no example has been parsed since."""
        if not parses:
            return
        parts = zip(*(self._examples[example] for example in parses), strict=True)
        words, closed, weights = map(np.concatenate, parts)
        weights[~closed] *= self._weights.smoothed(counts)[words[~closed]]
        categories = np.concatenate([parse.categories for parse in parses.values()])
        chances = weights[np.arange(len(words)), categories] / weights.sum(axis=1)
        self._points[len(parses)] = Likelihood(
            max(len(parse.categories) for parse in parses.values()),
            len(parses),
            len(words),
            float(np.log(chances).sum()),
            int(np.count_nonzero(counts)),
        )

    def points(self) -> list[Likelihood]:
        """The points in the order of learning."""
        return list(self._points.values())
