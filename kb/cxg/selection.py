"""Choose constructions among candidates by thresholds on association (Dunn 2017, section 2.4)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..patterns.model import SlotRow

Measures = Mapping[str, NDArray[Any]]

# The 13 switches, each with the measures that it tests. One measure above its threshold is enough.
SWITCHES = {
    "pairwise_lr": ("min_lr",),
    "pairwise_rl": ("min_rl",),
    "sum_lr": ("sum_lr",),
    "sum_rl": ("sum_rl",),
    "mean_lr": ("mean_lr",),
    "mean_rl": ("mean_rl",),
    "reduced_lr": ("reduced_beginning_lr", "reduced_end_lr"),
    "reduced_rl": ("reduced_beginning_rl", "reduced_end_rl"),
    "divided_lr": ("divided_beginning_lr", "divided_end_lr"),
    "divided_rl": ("divided_beginning_rl", "divided_end_rl"),
    "direction_scalar": ("direction_scalar",),
    "direction_categorical": ("direction_categorical",),
    "frequency": ("frequency",),
}
MEASURES = tuple(measure for measures in SWITCHES.values() for measure in measures)
# Standard deviations above the mean of a switch's lower and upper threshold.
DEVIATIONS = {"low": (0, 1), "high": (1, 2)}
OFF = 2
# Keeps rounding from lifting a value above a threshold that it equals.
_TOLERANCE = 1e-12


@dataclass(frozen=True)
class Threshold:
    """Where a switch was set for one of its measures; `value` is None if it is off."""

    switch: str
    measure: str
    mean: float
    deviation: float
    value: float | None


def score(coverage: float, size: int, penalty: int = 1) -> float | None:
    """-log10(C² / S^penalty), as in Table 2. Lower is better; undefined if nothing is covered."""
    return -math.log10(coverage**2 / size**penalty) if coverage > 0 and size > 0 else None


def switch_levels(measures: Measures, thresholds: str) -> NDArray[np.int8]:
    """For each candidate and switch, how many of the switch's two thresholds it exceeds."""
    levels = np.zeros((len(measures["frequency"]), len(SWITCHES)), np.int8)
    for column, names in enumerate(SWITCHES.values()):
        for name in names:
            values = measures[name]
            passed = sum(
                values > values.mean() + deviations * values.std() + _TOLERANCE
                for deviations in DEVIATIONS[thresholds]
            )
            levels[:, column] = np.maximum(levels[:, column], passed)
    return levels


def best_setting(levels: NDArray[np.int8], words: NDArray[Any], penalty: int) -> tuple[int, ...]:
    """The exact optimum over every setting of the switches: 0 lower, 1 upper threshold, 2 off.

    A setting leaves a candidate out just when none of its levels is above the setting. So a
    histogram of the levels, summed cumulatively along each axis, holds what each setting leaves
    out, for size and coverage alike. Ties go to the smaller grammar, then the later setting.
    """
    shape = (3,) * levels.shape[1]
    cells = np.ravel_multi_index(tuple(levels.T), shape)

    def kept(weights: NDArray[Any]) -> NDArray[np.float64]:
        left_out = np.bincount(cells, weights, math.prod(shape))
        for axis in range(len(shape)):
            thirds = left_out.reshape(3**axis, 3, -1)
            thirds[:, 1] += thirds[:, 0]
            thirds[:, 2] += thirds[:, 1]
        return np.asarray(weights.sum() - left_out, np.float64)

    size = kept(np.ones(len(levels)))
    merit = kept(words.astype(np.float64)) ** 2 / np.maximum(size, 1) ** penalty
    best = np.flatnonzero(merit == merit.max())
    winner = best[size[best] == size[best].min()][-1]
    return tuple(int(setting) for setting in np.unravel_index(winner, shape))


def select_by_search(
    measures: Measures, thresholds: str, penalty: int
) -> tuple[NDArray[np.bool_], list[Threshold]]:
    """The candidates of the best grammar, and the thresholds that give it."""
    levels = switch_levels(measures, thresholds)
    setting = best_setting(levels, measures["words"], penalty)
    chosen = []
    for (switch, names), position in zip(SWITCHES.items(), setting, strict=True):
        for name in names:
            mean, deviation = float(measures[name].mean()), float(measures[name].std())
            value = None if position == OFF else mean + DEVIATIONS[thresholds][position] * deviation
            chosen.append(Threshold(switch, name, mean, deviation, value))
    return np.asarray((levels > np.array(setting)).any(axis=1)), chosen


def select_by_rules(measures: Measures, thresholds: str) -> NDArray[np.bool_]:
    """The baseline of Table 3: no weak link, no slot that weakens the whole, one direction."""
    deviations = DEVIATIONS[thresholds][0]
    strong = [
        values >= values.mean() + deviations * values.std() - _TOLERANCE
        for values in (measures["min_lr"], measures["min_rl"])
    ]
    reduced = [measures[name] >= -_TOLERANCE for name in MEASURES if name.startswith("reduced")]
    one_way = measures["direction_categorical"] == 0
    return np.asarray((strong[0] | strong[1]) & np.all(reduced, axis=0) & one_way)


def survives_horizontal_pruning(patterns: Sequence[SlotRow]) -> list[bool]:
    """Which patterns are not a contiguous part of a longer one."""
    parts = {
        pattern[start : start + length]
        for pattern in patterns
        for length in range(2, len(pattern))
        for start in range(len(pattern) - length + 1)
    }
    return [pattern not in parts for pattern in patterns]
