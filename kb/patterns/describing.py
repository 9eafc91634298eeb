"""MATCHING with a tree or with repetition: whether a pattern describes a construction's slots."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from .model import (
    ANY,
    GAP,
    Choice,
    Condition,
    Item,
    Named,
    Pattern,
    Repeat,
    Tree,
    is_condition,
    slots_of,
)


class Described(NamedTuple):
    """One slot of a construction."""

    meets: frozenset[Condition]
    head: int | None
    """In a tree, the number of its head, or 0."""


Slots = tuple[Described, ...]


def conditions_of(pattern: Pattern) -> list[Condition]:
    """All that `describes` may ask of one slot."""

    def within(item: Item) -> Iterator[Condition]:
        if isinstance(item, Repeat | Named):
            yield from within(item.item)
        elif isinstance(item, Choice):
            yield from (c for option in item.options for part in option for c in within(part))
        else:
            yield item if is_condition(item) else ANY

    if not isinstance(pattern, Tree):
        return list(dict.fromkeys(c for item in slots_of(pattern) for c in within(item)))
    absent = (c for node in pattern.nodes for tree in node.absent for c in conditions_of(tree))
    return list(dict.fromkeys([*(node.condition for node in pattern.nodes), *absent]))


@lru_cache(maxsize=10_000)
def describes(pattern: Pattern, slots: Slots) -> bool:
    """Whether it accounts for every slot. A tree with `...` may leave dependents out."""
    if isinstance(pattern, Tree) != (slots[0].head is not None):
        return False
    if not isinstance(pattern, Tree):
        return len(slots) in _ends(slots_of(pattern), {0}, slots)
    root = next(index for index, slot in enumerate(slots) if slot.head == 0)
    return (_is_open(pattern) or len(pattern.nodes) == len(slots)) and _fits(pattern, slots, root)


def _ends(items: tuple[Item, ...], starts: set[int], slots: Slots) -> set[int]:
    for item in items:
        starts = _after(Repeat(ANY, 0, None) if item == GAP else item, starts, slots)
    return starts


def _after(item: Item, starts: set[int], slots: Slots) -> set[int]:
    if isinstance(item, Named):
        return _after(item.item, starts, slots)
    if isinstance(item, Choice):
        return set().union(*(_ends(option, starts, slots) for option in item.options))
    if not isinstance(item, Repeat):
        return {at + 1 for at in starts if at < len(slots) and item in slots[at].meets}
    # One repetition more than there are slots must be an empty one, and changes nothing.
    least = min(item.least, len(slots) + 1)
    for _ in range(least):
        starts = _after(item.item, starts, slots)
    reached = set(starts)
    for _ in range(len(slots) if item.most is None else item.most - item.least):
        if not (starts := _after(item.item, starts, slots) - reached):
            break
        reached |= starts
    return reached


def _is_open(tree: Tree) -> bool:
    return tree.is_open or any(isinstance(m.node, Tree) and _is_open(m.node) for m in tree.members)


def _fits(tree: Tree, slots: Slots, root: int) -> bool:
    """Order is that in which the construction is written."""
    nodes, order = tree.nodes, tree.order + tree.needless_orders

    def below(index: int) -> list[int]:
        return [at for at, slot in enumerate(slots) if slot.head == index + 1]

    def place(pending: list[int], placed: dict[int, int]) -> bool:
        if not pending:
            return True
        node = nodes[index := pending[0]]
        for at in [root] if node.head is None else below(placed[node.head]):
            tried = placed | {index: at}
            if (
                at not in placed.values()
                and node.condition in slots[at].meets
                and all(tried[a] < tried[b] for a, b in order if a in tried and b in tried)
                and not any(_fits(absent, slots, d) for absent in node.absent for d in below(at))
                and place(pending[1:], tried)
            ):
                return True
        return False

    return place(tree.top_down, {})
