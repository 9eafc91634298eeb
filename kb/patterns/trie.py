"""Find many patterns at once, by walking a trie of them from every place in a text."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .model import Slot, SlotRow

Ints = NDArray[np.signedinteger]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
_LARGEST_TABLE = 2_000_000


@dataclass(frozen=True)
class Fillers:
    """Each word or phrase of a text that can fill a slot, once for each such slot."""

    start: Ints
    """Where each starts, in ascending order. The other fields run beside it."""
    stop: Ints
    slot: Ints
    opens: Flags
    """Whether it may fill a first slot, which takes its phrase whole."""
    closes: Flags
    """The same for a last slot."""


class Matches(NamedTuple):
    """Stretches of text, each with the index of its pattern."""

    start: Ints
    stop: Ints
    pattern: Ints
    cost: Floats | None
    cuts: Ints | None = None
    """If they were asked for: a row for each match, of the place after each of its slots."""


class _Level(NamedTuple):
    """The nodes at one depth."""

    node_of: Callable[[Ints], Ints]
    """Where each branch leads, or -1. A branch is a parent node and a slot, as one number."""
    pattern: Ints
    """The pattern that ends at each node, or -1."""
    goes_on: Flags


class Trie:
    """Distinct patterns, whose slots are numbered as in `slots`."""

    def __init__(self, patterns: Sequence[SlotRow], slots: Sequence[Slot]) -> None:
        numbers = {slot: number for number, slot in enumerate(slots)}
        self._width = len(numbers)
        branches: list[dict[int, int]] = [{} for _ in range(max(map(len, patterns), default=0))]
        leaves: list[dict[int, int]] = [{} for _ in branches]
        for index, pattern in enumerate(patterns):
            node = 0
            for level, slot in zip(branches, pattern, strict=False):
                node = level.setdefault(node * self._width + numbers[slot], len(level))
            leaves[len(pattern) - 1][node] = index
        self._levels, parents = [], 1
        for level, ends, below in zip(branches, leaves, [*branches[1:], {}], strict=False):
            goes_on = np.zeros(len(level), bool)
            goes_on[[branch // self._width for branch in below]] = True
            ending = np.array([ends.get(node, -1) for node in level.values()], np.int32)
            self._levels.append(
                _Level(_lookup(list(level), parents * self._width), ending, goes_on)
            )
            parents = len(level)

    def walk(
        self, fillers: Fillers, at_once: int, costs: Floats | None = None, with_cuts: bool = False
    ) -> Iterator[Matches]:
        """The matches, in batches that each begin with about so many fillers.

        With phrases, a span can be cut into slots in several ways. It is given once; or with
        `costs`, once for each way whose fillers' costs have a finite sum. If the fillers of
        one start are in the order of their stops, the way given has the earliest cuts.
        """
        if not len(fillers.start):
            return
        lowest = int(fillers.start[0])
        first = np.zeros(int(fillers.stop.max()) - lowest + 2, np.int64)
        np.cumsum(np.bincount(fillers.start - lowest, minlength=len(first) - 1), out=first[1:])
        merges = costs is None and bool((fillers.stop - fillers.start > 1).any())
        # The fillers of one place stay together, so that their paths can merge.
        bounds = np.unique(first[fillers.start[::at_once] - lowest])
        for low, high in pairwise([*bounds, len(fillers.start)]):
            filler = low + np.flatnonzero(fillers.opens[low:high])
            # A path has come from `start` to a node. Each filler would extend the path `owner`.
            start, owner = fillers.start[filler], np.arange(len(filler))
            node, cost = np.zeros(len(filler), np.int64), np.zeros(len(filler))
            cuts = np.zeros((len(filler), 0), np.int32)
            for level in self._levels:
                reached = level.node_of((node * self._width)[owner] + fillers.slot[filler])
                alive = np.flatnonzero(reached >= 0)
                if costs is not None:
                    alive = alive[np.isfinite(costs[filler[alive]])]
                filler, owner, node = filler[alive], owner[alive], reached[alive].astype(np.int64)
                start, stop, pattern = start[owner], fillers.stop[filler], level.pattern[node]
                done = np.flatnonzero((pattern >= 0) & fillers.closes[filler])
                going = np.flatnonzero(level.goes_on[node])
                if merges:
                    done, going = (_distinct(some, start, stop, node) for some in (done, going))
                if with_cuts:
                    cuts = np.column_stack([cuts[owner], stop])
                    yield Matches(start[done], stop[done], pattern[done], None, cuts[done])
                    cuts = cuts[going]
                elif costs is None:
                    yield Matches(start[done], stop[done], pattern[done], None)
                else:
                    cost = cost[owner] + costs[filler]
                    yield Matches(start[done], stop[done], pattern[done], cost[done])
                    cost = cost[going]
                start, node, place = start[going], node[going], stop[going] - lowest
                filler, owner = spread(first[place], first[place + 1])


def spread(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """All the numbers in these ranges, and the range that each came from."""
    sizes = stops - starts
    owner = np.repeat(np.arange(len(sizes)), sizes)
    return np.arange(len(owner)) + (stops - np.cumsum(sizes))[owner], owner


def _lookup(keys: list[int], bound: int) -> Callable[[Ints], Ints]:
    """Finds numbers below `bound` among the keys: in a table where that is small, else by hash."""
    if bound > _LARGEST_TABLE:
        listed = pa.array(keys, pa.int64())
        return lambda wanted: pc.index_in(pa.array(wanted), listed).fill_null(-1).to_numpy()
    table = np.full(bound, -1, np.int32)
    table[keys] = np.arange(len(keys))
    return table.take


def _distinct(paths: Ints, start: Ints, stop: Ints, node: Ints) -> Ints:
    """The first of these paths for each span and node."""
    if not len(paths):
        return paths
    start, stop, node = start[paths], stop[paths], node[paths]
    parts = (start - start.min(), stop - start, node)
    keys = np.ravel_multi_index(parts, [int(part.max()) + 1 for part in parts])
    return paths[np.sort(np.unique(keys, return_index=True)[1])]
