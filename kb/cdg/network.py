"""Solve one sentence's constraint network: arc consistency, then search."""

import time
from dataclasses import dataclass, field

import numpy as np

from . import kernels as k
from .kernels import Array

# Each keeps a compiled call to about a tenth of a second.
_PAIRS_PER_CALL = 4_000_000
_STEPS_PER_CALL = 10_000_000


@dataclass
class Solution:
    """What a search found."""

    count: int = 0
    best: list[tuple[int, list[int]]] = field(default_factory=list)
    """The cheapest parses, each as its cost and its role values."""
    limit: str | None = None
    """The option that cut the search short."""
    lost: tuple[int, int] | None = None
    """With no parse: a variable's last role value, and one that it could not stand beside."""


def pair_costs(values: Array, table: Array, shared: bool, rarity: int, crossing: int) -> Array:
    """The square matrix of what two role values cost together, or why they cannot be together."""
    size = len(values)
    pairs = np.zeros((size, size), np.uint8)
    rows = max(1, _PAIRS_PER_CALL // size)
    for start in range(0, size, rows):
        stop = min(size, start + rows)
        k.fill_pairs(values, table, shared, rarity, crossing, pairs, start, stop)
        k.mirror(pairs, start, stop)
    return pairs


def solve(
    values: Array, pairs: Array, best: int, cap: int, max_steps: int, deadline: float
) -> Solution:
    """Count the parses up to `cap`, and find the `best` cheapest of all."""
    variables = int(values[-1, k.VARIABLE]) + 1
    starts = np.searchsorted(values[:, k.VARIABLE], np.arange(variables + 1))
    alive = np.ones(len(values), np.bool_)
    dropped = 1
    while dropped:
        dropped, lost, other = k.revise(starts, pairs, alive)
        if lost >= 0:
            rivals = starts[other] + np.flatnonzero(alive[starts[other] : starts[other + 1]])
            # A missing ARVP, the lowest of the codes, tells a user most.
            return Solution(lost=(lost, int(rivals[pairs[lost, rivals].argmin()])))

    survivors = np.flatnonzero(alive)
    live = np.empty((variables, len(survivors)), np.int32)
    costs = np.empty_like(live)
    live[0], costs[0] = survivors, values[survivors, k.COST]
    frames = np.full((variables, 6), -1, np.int64)
    frames[0, :2] = len(survivors), 0
    heads = np.full(int(values[-1, k.POSITION]) + 1, -1, np.int64)
    failures = np.ones(variables, np.int64)
    found = np.full((best, variables + 1), k.INFINITE, np.int64)
    state = np.array([0, 0, 0, -1, -1, -1], np.int64)
    solution = Solution()
    while state[k.DEPTH] >= 0 and solution.limit is None:
        until = min(max_steps, int(state[k.STEPS]) + _STEPS_PER_CALL)
        k.search(values, pairs, live, costs, frames, heads, failures, found, state, cap, until)
        if state[k.DEPTH] >= 0 and state[k.STEPS] >= max_steps:
            solution.limit = "max_steps"
        elif state[k.DEPTH] >= 0 and time.monotonic() > deadline:
            solution.limit = "max_seconds"
    solution.count = min(cap, int(state[k.FOUND]))
    solution.best = [(cost, row) for cost, *row in found.tolist() if cost < k.INFINITE]
    if not solution.count and solution.limit is None:
        solution.lost = int(state[k.LOST]), int(state[k.LOST_TO])
    return solution
