"""The cheapest projective tree with one root (Eisner's algorithm): the last step of back-off."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def cheapest_tree(cost: NDArray[Any]) -> list[int]:
    """Each word's head, given `cost[word, head]`. A root is its own head."""
    size = len(cost)
    # [head, end]: the span from a head to `end`, complete or ending in a link to `end`.
    complete, linking = np.zeros((size, size)), np.zeros((size, size))
    complete_at, linking_at = np.zeros((size, size), int), np.zeros((size, size), int)
    for width in range(1, size):
        left = np.arange(size - width)
        right, spans = left + width, np.arange(size - width)
        lefts, rights = left[:, None], right[:, None]
        splits = lefts + np.arange(width)
        halves = complete[lefts, splits] + complete[rights, splits + 1]
        linking_at[left, right] = linking_at[right, left] = splits[spans, halves.argmin(1)]
        linking[left, right] = halves.min(1) + cost[right, left]
        linking[right, left] = halves.min(1) + cost[left, right]
        for head, end, middles in ((left, right, splits + 1), (right, left, splits)):
            totals = linking[head[:, None], middles] + complete[middles, end[:, None]]
            complete[head, end] = totals.min(1)
            complete_at[head, end] = middles[spans, totals.argmin(1)]

    root = int((complete[:, 0] + complete[:, -1] + cost.diagonal()).argmin())
    heads = [root] * size
    pending = [(root, 0), (root, size - 1)]
    while pending:
        top, edge = pending.pop()
        if top != edge:
            word = int(complete_at[top, edge])
            heads[word] = top
            split = int(linking_at[top, word])
            pending += [(word, edge), (min(top, word), split), (max(top, word), split + 1)]
    return heads
