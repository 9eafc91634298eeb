"""Sums and maxima over a forest, in compiled code."""

import heapq

import numpy as np
from numpy.typing import NDArray

from ..store.compiling import compiled
from .normal_form import Ints

Floats = NDArray[np.float64]


@compiled(nogil=True)
def inside_outside(
    starts: Ints, edges: Ints, weights: Floats, times: float, counts: Floats
) -> float:
    """The parses' summed weight. Adds each step's expected count, `times` over, to `counts`."""
    items = len(starts) - 1
    inside = np.ones(items + 1)
    for item in range(items - 1, -1, -1):
        total = 0.0
        for edge in range(starts[item], starts[item + 1]):
            total += weights[edges[edge, 0]] * inside[edges[edge, 1]] * inside[edges[edge, 2]]
        inside[item] = total
    if times == 0 or inside[0] == 0:
        return float(inside[0])
    outside = np.zeros(items + 1)
    outside[0] = times / inside[0]
    for item in range(items):
        above = outside[item]
        if above * inside[item] == 0:
            continue
        for edge in range(starts[item], starts[item + 1]):
            step, left, right = edges[edge, 0], edges[edge, 1], edges[edge, 2]
            flow = above * weights[step]
            counts[step] += flow * inside[left] * inside[right]
            outside[left] += flow * inside[right]
            outside[right] += flow * inside[left]
    return float(inside[0])


@compiled(nogil=True)
def best_parses(
    starts: Ints, edges: Ints, scores: Floats, most: int, room: int
) -> tuple[Floats, Ints]:
    """The scores of the `most` best parses, and their steps in preorder, padded with -1 to `room`.

    Each parse after the first copies an earlier one up to some node, takes the next best edge
    there, and the best edges from then on. That meets every parse once, in order (Lawler 1972).
    """
    items = len(starts) - 1
    viterbi = np.zeros(items + 1)
    best = np.zeros(items, np.int32)
    value = np.empty(len(edges))
    for item in range(items - 1, -1, -1):
        top = starts[item]
        for edge in range(starts[item], starts[item + 1]):
            value[edge] = scores[edges[edge, 0]] + viterbi[edges[edge, 1]] + viterbi[edges[edge, 2]]
            if value[edge] > value[top]:
                top = edge
        best[item], viterbi[item] = top, value[top]

    totals = np.empty(most)
    chosen = np.zeros((most, room), np.int32)
    steps = np.full((most, room), -1, np.int32)
    runner_up = np.full(len(edges), -2, np.int32)
    pending = np.empty(room, np.int32)
    queue = [(-viterbi[0], 0, 0, int(best[0]))]
    found = 0
    while len(queue) and found < most and queue[0][0] < np.inf:
        cost, earlier, turn, edge_at_turn = heapq.heappop(queue)
        totals[found] = -cost
        pending[0], depth, node = 0, 1, 0
        while depth:
            depth -= 1
            item = pending[depth]
            edge = (
                chosen[earlier, node]
                if node < turn
                else edge_at_turn
                if node == turn
                else best[item]
            )
            chosen[found, node], steps[found, node] = edge, edges[edge, 0]
            if node >= turn and found + 1 < most:
                if runner_up[edge] == -2:
                    runner_up[edge] = _next_best(value, starts[item], starts[item + 1], edge)
                other = int(runner_up[edge])
                if other >= 0:
                    heapq.heappush(queue, (cost + value[edge] - value[other], found, node, other))
            for column in (2, 1):
                if edges[edge, column] != items:
                    pending[depth] = edges[edge, column]
                    depth += 1
            node += 1
        found += 1
    return totals[:found], steps[:found]


@compiled(nogil=True)
def _next_best(value: Floats, first: int, stop: int, edge: int) -> int:
    """The edge that follows this one, by falling value and then by number; -1 if none does."""
    following = -1
    for other in range(first, stop):
        is_later = value[other] < value[edge] or (value[other] == value[edge] and other > edge)
        if is_later and (following < 0 or value[other] > value[following]):
            following = other
    return following


def room_for(length: int) -> int:
    """The most edges in a parse: each of under 2n nodes may be gathered, raised and gathered."""
    return 8 * length + 2
