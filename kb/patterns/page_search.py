"""Match a tree or a simple sequence on a page, starting from its rarest slot."""

import math
from collections.abc import Sequence

import numpy as np

from ..errors import QueryError
from .model import ANY, Condition, Item, Pattern, Repeat, Tree, is_condition, kind_of, unnamed
from .pages import Page
from .steps import Text
from .trie import Flags, Ints, spread

# Ways in which the optional slots of one sequence can be filled.
_MOST_LAYOUTS = 256
_MOST_AT_ONCE = 10_000_000


def is_simple(pattern: Pattern, has_phrases: bool) -> bool:
    """Whether it is a sequence of single tokens, some of them optional or repeated a few times."""
    if not isinstance(pattern, tuple):
        return False
    items = [unnamed(item) for item in pattern]
    repeats = [item for item in items if isinstance(item, Repeat)]
    cores = [item.item if isinstance(item, Repeat) else item for item in items]
    return (
        len(repeats) < len(items)
        and all(map(is_condition, cores))
        and not (has_phrases and any(kind_of(core) in ("sem", "phrase") for core in cores))
        and math.prod((r.most or math.inf) - r.least + 1 for r in repeats) <= _MOST_LAYOUTS
    )


def sequence_cuts(page: Page, text: Text, pattern: tuple[Item, ...]) -> Ints:
    """A row for each match: the place where it starts, and that after each of its slots."""
    stream, edges = page.stream(text.counts_punctuation(pattern)), text.edges(pattern)
    items = [unnamed(item) for item in pattern]

    def fits(condition: Condition, places: Ints) -> Flags:
        tokens = stream.token_at[places]
        return (tokens >= 0) & page.meets(condition, tokens, edges)

    fixed = {index: item for index, item in enumerate(items) if is_condition(item)}
    anchor, tokens = _rarest(page, fixed)
    places = stream.place_of[tokens]
    places = places[fits(fixed[anchor], places)]
    cuts = np.zeros((len(places), len(items) + 1), np.int32)
    cuts[:, anchor], cuts[:, anchor + 1] = places, places + 1
    for index in (*range(anchor + 1, len(items)), *reversed(range(anchor))):
        item, forward = items[index], index > anchor
        repeat = item if isinstance(item, Repeat) else Repeat(item, 1, 1)
        known, new = (index, index + 1) if forward else (index + 1, index)
        assert is_condition(repeat.item) and repeat.most
        cuts[:, new] = cuts[:, known]
        done = [cuts] * (repeat.least == 0)
        for times in range(1, repeat.most + 1):
            cuts = cuts[fits(repeat.item, cuts[:, new] - (not forward))]
            cuts[:, new] += 1 if forward else -1
            done += [cuts] * (times >= repeat.least)
        cuts = np.concatenate(done) if done[1:] else done[0]
        _check_budget(text, len(cuts))
    if len(items) - len(fixed) < 2:
        return cuts
    return cuts[_earliest(cuts[:, [0, -1]], cuts)]


def tree_tokens(page: Page, text: Text, tree: Tree) -> Ints:
    """A row for each match: the token of each of its slots."""
    anchor, tokens = _rarest(page, {at: node.condition for at, node in enumerate(tree.nodes)})
    found = _assignments(page, text, tree, anchor, tokens)
    return found[_earliest(np.sort(found, axis=1), found)] if tree.rivals else found


def _assignments(page: Page, text: Text, tree: Tree, anchor: int, tokens: Ints) -> Ints:
    nodes, edges = tree.nodes, text.edges(tree)
    before = tree.order + tree.needless_orders
    found = np.zeros((len(tokens), len(nodes)), np.int32)
    placed, rows = [], np.arange(len(tokens))
    pending = [(anchor, anchor)]
    while pending and len(found):
        # Each step takes a neighbour of what is placed: the one that will leave the fewest rows.
        index, neighbour = min(pending, key=lambda pair: _frequency(page, nodes[pair[0]].condition))
        pending.remove((index, neighbour))
        if nodes[neighbour].head == index:
            tokens = page.head[found[:, neighbour]]
            rows = np.flatnonzero(tokens >= 0)
            tokens = tokens[rows]
        elif index != anchor:
            tokens, rows = _dependents(page, text, found[:, neighbour])
        if (condition := nodes[index].condition) != ANY:
            kept = page.meets(condition, tokens, edges)
            tokens, rows = tokens[kept], rows[kept]
        found = found[rows]
        found[:, index] = tokens
        placed.append(index)
        for pairs, holds in ((before, np.less), (tree.rivals, np.not_equal)):
            for a, b in pairs:
                if index in (a, b) and a in placed and b in placed:
                    found = found[holds(found[:, a], found[:, b])]
        for absent in nodes[index].absent:
            below, _ = _dependents(page, text, np.unique(found[:, index]))
            present = _assignments(page, text, absent, absent.root, below)[:, absent.root]
            found = found[~np.isin(found[:, index], page.head[present])]
        around = [nodes[index].head, *(at for at, node in enumerate(nodes) if node.head == index)]
        pending += [(at, index) for at in around if at is not None and at not in placed]
    return found


def _dependents(page: Page, text: Text, heads: Ints) -> tuple[Ints, Ints]:
    """The dependents of these tokens, and the index among them of each one's head."""
    order, starts = page.dependents
    low, high = starts[heads], starts[heads + 1]
    _check_budget(text, int((high - low).sum()))
    places, owners = spread(low, high)
    return order[places], owners


def _frequency(page: Page, condition: Condition) -> int:
    return page.size if (tokens := page.candidates(condition)) is None else len(tokens)


def _rarest(page: Page, conditions: dict[int, Condition]) -> tuple[int, Ints]:
    index = min(conditions, key=lambda at: _frequency(page, conditions[at]))
    tokens = page.candidates(conditions[index])
    return index, np.arange(page.size) if tokens is None else tokens


def _earliest(keys: Ints, rows: Ints) -> Ints:
    """The index of the least of the rows that have each key."""
    columns: Sequence[Ints] = [*keys.T, *rows.T]
    order = np.lexsort(columns[::-1])
    return order[np.diff(keys[order], axis=0, prepend=-1).any(axis=1)]


def _check_budget(text: Text, partial_matches: int) -> None:
    if partial_matches > min(text.budget, _MOST_AT_ONCE):
        raise QueryError(text.too_many)
