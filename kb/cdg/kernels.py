"""The parser's compiled loops. Each call does a bounded amount of work, so Ctrl-C gets through.

A network's role values are the rows of one array, sorted by variable (one role of one word).
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..store.compiling import compiled

Array = NDArray[Any]

# The columns of a role value. The two codes name it in a linked and in an unlinked ARVP.
VARIABLE, POSITION, ENTRY, MODIFIEE, MODIFIEE_ENTRY, GOVERNS, COST, LINKED, UNLINKED = range(9)
UNCONSTRAINED = -1
"""The code of a role value that no ARVP is asked about."""
# Pair costs from FORBIDDEN up say which kind of constraint forbids the pair.
FORBIDDEN = NO_ARVP = 253
OTHER_ENTRY = 254
NO_TREE = 255
INFINITE = 1 << 30
# The cells of a search's state.
DEPTH, FOUND, STEPS, FAILED_DEPTH, LOST, LOST_TO = range(6)


@compiled(inline="always")
def _slot(table: Array, first: int, second: int) -> int:
    """Where a key is, or would go, in an open-addressed table of (first, second, frequency)."""
    mask = len(table) - 1
    mixed = (first * 0x2545F4914F6CDD1D + second) * 0x5851F42D4C957F2D
    slot = (mixed >> 32) & mask
    while table[slot, 2] and (table[slot, 0] != first or table[slot, 1] != second):
        slot = (slot + 1) & mask
    return slot


@compiled(nogil=True)
def fill_table(table: Array, first: Array, second: Array, frequency: Array) -> None:
    """Add up the frequencies of ARVPs under their keys."""
    for row in range(len(first)):
        slot = _slot(table, first[row], second[row])
        table[slot, 0], table[slot, 1] = first[row], second[row]
        table[slot, 2] += frequency[row]


@compiled(nogil=True)
def _order(left: int, right: int) -> int:
    return int(left >= right) + int(left > right)


@compiled(nogil=True)
def fill_pairs(
    values: Array, table: Array, shared_modifiee: bool, rarity: int, crossing: int,
    pairs: Array, start: int, stop: int,
) -> None:  # fmt: skip
    """Price or forbid the pairs whose earlier role value is in rows `start` to `stop`."""
    # Columns side by side and loops without branches let the compiler use vector instructions.
    size = len(values)
    columns = np.empty((GOVERNS + 1, size), np.int32)
    for column in range(GOVERNS + 1):
        for b in range(size):
            columns[column, b] = values[b, column]
    shapes = np.empty(size, np.int32)
    first = start
    for a in range(start, stop):
        while first < size and values[first, VARIABLE] == values[a, VARIABLE]:
            first += 1
        p1, m1 = columns[POSITION, a], columns[MODIFIEE, a]
        e1, f1 = columns[ENTRY, a], columns[MODIFIEE_ENTRY, a]
        positions, modifiees = columns[POSITION, first:], columns[MODIFIEE, first:]
        entries, modifiee_entries = columns[ENTRY, first:], columns[MODIFIEE_ENTRY, first:]
        governs, row = columns[GOVERNS, first:], pairs[a, first:]
        governor = columns[GOVERNS, a] > 0
        # A root's link comes from before the sentence.
        l1, r1 = (-1, p1) if m1 == p1 else (min(p1, m1), max(p1, m1))
        for b in range(size - first):
            p2, m2, e2, f2 = positions[b], modifiees[b], entries[b], modifiee_entries[b]
            governors = governor & (governs[b] > 0)
            l2, r2 = (-1 if m2 == p2 else min(p2, m2)), max(p2, m2)
            crosses = ((l1 < l2) & (l2 < r1) & (r1 < r2)) | ((l2 < l1) & (l1 < r2) & (r2 < r1))
            no_tree = ((p1 == m1) & (p2 == m2)) | ((m1 == p2) & (m2 == p1))
            other_entry = (
                ((p1 == p2) & (e1 != e2)) | ((m1 == p2) & (f1 != e2))
                | ((m2 == p1) & (f2 != e1)) | ((m1 == m2) & (f1 != f2))
            )  # fmt: skip
            cost = NO_TREE if governors & no_tree else crossing * (governors & crosses)
            row[b] = OTHER_ENTRY if other_entry else cost
            linked = (p1 == m2) | (p2 == m1) | (shared_modifiee & (m1 == m2))
            shapes[b] = linked + 2 * (
                243 * _order(p1, m1) + 81 * _order(p2, m2) + 27 * _order(p1, p2)
                + 9 * _order(m1, m2) + 3 * _order(p1, m2) + _order(m1, p2)
            )  # fmt: skip
        for b in range(size - first):
            is_linked = shapes[b] & 1
            column = LINKED if is_linked else UNLINKED
            own, other = values[a, column], values[first + b, column]
            if own != UNCONSTRAINED and other != UNCONSTRAINED and row[b] < FORBIDDEN:
                frequency = table[_slot(table, own * 729 + (shapes[b] >> 1), other), 2]
                if frequency == 0:
                    row[b] = NO_ARVP
                elif is_linked and governor and governs[b]:
                    row[b] += rarity // frequency


@compiled(nogil=True)
def mirror(pairs: Array, start: int, stop: int) -> None:
    """Copy some rows of the upper triangle to the lower, in strips that stay in the cache."""
    for top in range(start, stop, 64):
        for b in range(top, len(pairs)):
            for a in range(top, min(top + 64, stop, b)):
                pairs[b, a] = pairs[a, b]


@compiled(nogil=True)
def revise(starts: Array, pairs: Array, alive: Array) -> tuple[int, int, int]:
    """One pass of arc consistency: drop the role values that some other variable cannot support.

    Gives the number dropped and, if a variable is emptied, its last value and the variable
    that did not support it. Otherwise those two are -1.
    """
    dropped = 0
    for variable in range(len(starts) - 1):
        left, lost, lost_to = 0, -1, -1
        # Dearest first, so that the value lost last is the likeliest.
        for a in range(starts[variable + 1] - 1, starts[variable] - 1, -1):
            if not alive[a]:
                continue
            left += 1
            for other in range(len(starts) - 1):
                supported = other == variable
                b = starts[other]
                while not supported and b < starts[other + 1]:
                    supported = alive[b] and pairs[a, b] < FORBIDDEN
                    b += 1
                if not supported:
                    alive[a] = False
                    left, dropped, lost, lost_to = left - 1, dropped + 1, a, other
                    break
        if left == 0:
            return dropped, lost, lost_to
    return dropped, -1, -1


@compiled(nogil=True)
def search(
    values: Array, pairs: Array, live: Array, costs: Array, frames: Array, heads: Array,
    failures: Array, best: Array, state: Array, cap: int, until: int,
) -> None:  # fmt: skip
    """Go on with a depth-first search by forward checking, to its end or to step `until`.

    It visits every parse until it has counted `cap`, and from then on is branch and bound.
    `live[d]` and `costs[d]` are the role values left at depth d and what each would add.
    `frames[d]` holds their number, the cost so far, the span of the variable being tried (or -1),
    the least cost of the other variables, and the value chosen. A row of `best` is a cost and then
    a value for each variable. The search has ended when its depth is -1.
    """
    variables = len(failures)
    depth, steps = state[DEPTH], state[STEPS]
    lowest = np.zeros(variables, np.int64)
    sizes = np.zeros(variables, np.int64)
    ends = np.zeros(variables, np.int64)
    while depth >= 0 and steps < until:
        size, spent = frames[depth, 0], frames[depth, 1]
        bound = best[-1, 0] if state[FOUND] >= cap else INFINITE
        steps += size + variables
        if frames[depth, 2] < 0:
            for variable in range(variables):
                sizes[variable], lowest[variable] = 0, INFINITE
            for i in range(size):
                variable = values[live[depth, i], VARIABLE]
                sizes[variable] += 1
                ends[variable] = i + 1
                lowest[variable] = min(lowest[variable], costs[depth, i])
            pick, total = -1, 0
            for variable in range(variables):
                if sizes[variable]:
                    total += lowest[variable]
                    # Few values and many dead ends: the variable likeliest to fail goes first.
                    if pick < 0 or (
                        (sizes[variable] - 1) * failures[pick]
                        < (sizes[pick] - 1) * failures[variable]
                    ):
                        pick = variable
            frames[depth, 2], frames[depth, 3] = ends[pick] - sizes[pick], ends[pick]
            frames[depth, 4] = total - lowest[pick]
            if bound < INFINITE:
                for i in range(size):
                    variable = values[live[depth, i], VARIABLE]
                    if spent + total - lowest[variable] + costs[depth, i] >= bound:
                        costs[depth, i] = INFINITE
        else:
            undone = frames[depth, 5]
            if values[undone, GOVERNS]:
                heads[values[undone, POSITION]] = -1

        at = frames[depth, 2]
        for i in range(frames[depth, 2], frames[depth, 3]):
            if costs[depth, i] < costs[depth, at]:
                at = i
        spent += costs[depth, at]
        if spent + frames[depth, 4] >= bound:
            depth -= 1
            continue
        value = frames[depth, 5] = live[depth, at]
        costs[depth, at] = INFINITE
        word = top = values[value, POSITION]
        if values[value, GOVERNS]:
            heads[word] = values[value, MODIFIEE]
            while heads[top] >= 0 and heads[top] != top:
                top = heads[top]

        if depth == variables - 1:
            state[FOUND] += 1
            rank = len(best) - 1
            if spent < best[rank, 0]:
                while rank > 0 and spent < best[rank - 1, 0]:
                    for i in range(variables + 1):
                        best[rank, i] = best[rank - 1, i]
                    rank -= 1
                best[rank, 0] = spent
                for i in range(variables):
                    best[rank, 1 + values[frames[i, 5], VARIABLE]] = frames[i, 5]
            continue

        kept, had, lost = 0, 0, -1
        for i in range(size):
            if frames[depth, 2] <= i < frames[depth, 3]:
                continue
            other = live[depth, i]
            fits = costs[depth, i] < INFINITE and pairs[value, other] < FORBIDDEN
            if fits and top != word and values[other, POSITION] == top and values[other, GOVERNS]:
                # Only the top of the tree that has just grown can newly close a cycle.
                above = values[other, MODIFIEE]
                while heads[above] >= 0 and heads[above] != above:
                    above = heads[above]
                fits = above != top or values[other, MODIFIEE] == top
            if fits:
                live[depth + 1, kept] = other
                costs[depth + 1, kept] = costs[depth, i] + pairs[value, other]
                kept += 1
            variable = values[other, VARIABLE]
            if i + 1 == size or values[live[depth, i + 1], VARIABLE] != variable:
                if kept == had:
                    failures[variable] += 1
                    lost = other
                    break
                had = kept
        if lost < 0:
            depth += 1
            frames[depth, 0], frames[depth, 1], frames[depth, 2] = kept, spent, -1
        elif depth > state[FAILED_DEPTH]:
            state[FAILED_DEPTH], state[LOST], state[LOST_TO] = depth, lost, value
    state[DEPTH], state[STEPS] = depth, steps
