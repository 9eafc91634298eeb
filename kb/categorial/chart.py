"""The packed forest of a sentence, in compiled code.

Recognition keeps, for each symbol and edge of a span, a bit for each place where the other edge
can lie, so one AND tests a rule at every split point. The forest is then read off from the root
down, and so holds only what some complete parse uses.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..store.compiling import compiled
from .normal_form import Ints, Tables


class Forest(NamedTuple):
    """Item 0 is the root, and daughters have higher numbers than their mothers.

    The number of items, one past the last, stands for no daughter.
    """

    starts: Ints
    edges: Ints
    """For each item, rows of (step, left item, right item)."""


def build_forest(tokens: Ints | None, tables: Tables) -> Forest | None:
    """A sentence's forest, or None if it has no parse."""
    if tokens is None or not len(tokens):
        return None
    forest = Forest(*_forest(tokens, *tables))
    return forest if len(forest.edges) else None


@compiled(nogil=True)
def _recognise(
    tokens: Ints, lexical_starts: Ints, lexical: Ints, rule_starts: Ints, rules: Ints
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Bit k of ends[i, symbol] is set if it spans i to k; of begins[j, symbol] if k to j."""
    length, symbols = len(tokens), len(rule_starts) - 1
    words = length // 64 + 1
    ends = np.zeros((length + 1, symbols, words), np.int64)
    begins = np.zeros((length + 1, symbols, words), np.int64)
    for i in range(length):
        for row in range(lexical_starts[tokens[i]], lexical_starts[tokens[i] + 1]):
            ends[i, lexical[row, 0], (i + 1) >> 6] |= 1 << ((i + 1) & 63)
            begins[i + 1, lexical[row, 0], i >> 6] |= 1 << (i & 63)
    for width in range(1, length + 1):
        for i in range(length - width + 1):
            j = i + width
            for symbol in range(symbols):
                for row in range(rule_starts[symbol], rule_starts[symbol + 1]):
                    left, right = rules[row, 1], rules[row, 2]
                    found = 0
                    if right < 0:
                        found = ends[i, left, j >> 6] >> (j & 63) & 1
                    else:
                        for word in range(words):
                            found |= ends[i, left, word] & begins[j, right, word]
                    if found:
                        ends[i, symbol, j >> 6] |= 1 << (j & 63)
                        begins[j, symbol, i >> 6] |= 1 << (i & 63)
                        break
    return ends, begins


@compiled(nogil=True)
def _forest(
    tokens: Ints, lexical_starts: Ints, lexical: Ints, rule_starts: Ints, rules: Ints, roots: Ints
) -> tuple[Ints, Ints]:
    ends, begins = _recognise(tokens, lexical_starts, lexical, rule_starts, rules)
    length, symbols = len(tokens), len(rule_starts) - 1
    # A daughter is first recorded by its place in `item`, and numbered when its turn comes.
    nowhere = length * (length + 1) * symbols
    item = np.zeros(nowhere + 1, np.int32)
    starts = np.zeros(nowhere // 2 + 2, np.int32)
    edges = np.empty((1024 + len(roots), 3), np.int32)
    count, items, preference = 0, 1, -1
    for row in range(len(roots)):
        spans = ends[0, roots[row, 1], length >> 6] >> (length & 63) & 1
        if spans and (preference < 0 or preference == roots[row, 0]):
            preference = roots[row, 0]
            count = _link(
                edges, count, item, roots[row, 2], length * symbols + roots[row, 1], nowhere
            )
    for width in range(length, 0, -1):
        for i in range(length - width + 1):
            j = i + width
            cell = (i * (length + 1) + j) * symbols
            for symbol in range(symbols - 1, -1, -1):
                if not item[cell + symbol]:
                    continue
                item[cell + symbol], starts[items] = items, count
                items += 1
                room = count + 1 + (rule_starts[symbol + 1] - rule_starts[symbol]) * width
                if room > len(edges):
                    edges = _copied(edges, count, 2 * room)
                if width == 1:
                    for row in range(lexical_starts[tokens[i]], lexical_starts[tokens[i] + 1]):
                        if lexical[row, 0] == symbol:
                            count = _link(edges, count, item, lexical[row, 1], nowhere, nowhere)
                for row in range(rule_starts[symbol], rule_starts[symbol + 1]):
                    step, left, right = rules[row, 0], rules[row, 1], rules[row, 2]
                    if right < 0:
                        if ends[i, left, j >> 6] >> (j & 63) & 1:
                            count = _link(edges, count, item, step, cell + left, nowhere)
                        continue
                    for word in range(ends.shape[2]):
                        splits = ends[i, left, word] & begins[j, right, word]
                        if splits:
                            for k in range(max(i + 1, word * 64), min(j, word * 64 + 64)):
                                if splits >> (k & 63) & 1:
                                    first = (i * (length + 1) + k) * symbols + left
                                    second = (k * (length + 1) + j) * symbols + right
                                    count = _link(edges, count, item, step, first, second)
    item[nowhere], starts[items] = items, count
    edges = _copied(edges, count, count)
    for edge in range(count):
        edges[edge, 1], edges[edge, 2] = item[edges[edge, 1]], item[edges[edge, 2]]
    return starts[: items + 1].copy(), edges


@compiled(nogil=True, inline="always")
def _link(edges: Ints, count: int, item: Ints, step: int, left: int, right: int) -> int:
    """Add an edge, and mark its daughters as needed."""
    edges[count, 0], edges[count, 1], edges[count, 2] = step, left, right
    item[left] = item[right] = 1
    return count + 1


@compiled(nogil=True)
def _copied(edges: Ints, count: int, size: int) -> Ints:
    copy = np.empty((size, 3), np.int32)
    for edge in range(count):
        for column in range(3):
            copy[edge, column] = edges[edge, column]
    return copy
