"""What the dependents of one head show together: their order, and stacks of one relation."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...patterns.model import ANY, Slot
from .counting import LEAST_ODDS, LEAST_SURPRISE
from .evidence import MOST_SLOTS, Demand
from .inventory import OPEN, PLACE
from .tree_sketch import Sketch
from .trees import Trees, main_relation

_FARTHEST_SIBLING = 6
_SUBJECTS = {"nsubj", "expl"}
_INVERTING = _SUBJECTS | {"obj", "aux", "cop"}


class Siblings:
    """Proposes constructions, each with a worth on the scale of G²."""

    def __init__(self, trees: Trees) -> None:
        self._trees, self._sample = trees, trees.sample
        order, _ = trees.sample.page.dependents
        order = order[trees.is_bound[order]]
        heads, codes, bases = trees.head[order], trees.bases.of_token[order], trees.bases.slots
        counts = np.zeros((len(bases), len(bases)), np.int64)
        for apart in range(1, _FARTHEST_SIBLING + 1):
            same = heads[apart:] == heads[:-apart]
            np.add.at(counts, (codes[:-apart][same], codes[apart:][same]), 1)
        self._orders = Counter(
            {(bases[a], bases[b]): int(counts[a, b]) for a, b in np.argwhere(counts)}
        )

    def precedence(self, first: Slot, second: Slot) -> float:
        """How often a dependent with the first base precedes its sibling with the second."""
        before, after = self._orders[first, second], self._orders[second, first]
        return (before + 0.5) / (before + after + 1)

    def inversions(self) -> Iterator[tuple[Sketch, float]]:
        """A subject and an auxiliary or an object, in an order that is rare but no slip."""
        for (first, second), count in self._orders.items():
            names = {main_relation(first), main_relation(second)}
            usual = self._orders[second, first]
            is_rare = max(10, usual / 100) <= count <= usual / 4
            if is_rare and names & _SUBJECTS and names <= _INVERTING:
                demands = [Demand(), Demand(PLACE), Demand(PLACE)]
                sketch = Sketch(demands, [None, 0, 0], [ANY, first, second], [(1, 2)])
                yield sketch, count * math.log(usual / count)

    def stacks(self) -> Iterator[tuple[Sketch, float]]:
        """Function words of one relation that go together, as in `has been` and `as well as`."""
        trees, word = self._trees, self._sample.word
        lemmas: dict[Slot, Counter[Slot | None]] = defaultdict(Counter)
        groups = defaultdict(list)
        for token, base in enumerate(trees.base_of):
            if base in trees.grammatical:
                groups[trees.head.item(token), base].append(word(token).lemma)
                lemmas[base][word(token).lemma] += 1
        stacks: dict[Slot, Counter[tuple[Slot | None, ...]]] = defaultdict(Counter)
        for (head, base), words in groups.items():
            if 1 < len(words) == len(set(words)) < MOST_SLOTS and None not in words:
                stacks[base][word(head).lemma if base.value == "fixed" else None, *words] += 1
        for base, counts in stacks.items():
            total, singles = counts.total(), lemmas[base].total()
            for stack, count in counts.items():
                ratio = count / total / math.prod(lemmas[base][one] / singles for one in stack[1:])
                is_clear = ratio > LEAST_ODDS and (count - 1) * math.log(ratio) > LEAST_SURPRISE
                if is_clear and count >= trees.inventory.min_freq:
                    yield self._stacked(base, stack), 2 * count * math.log(ratio)

    def _stacked(self, base: Slot, lemmas: tuple[Slot | None, ...]) -> Sketch:
        """The first lemma is the head's, if that is fixed too."""
        sketch = Sketch([], [], [], list(pairwise(range(1, len(lemmas)))))
        for slot, lemma in enumerate(lemmas):
            demand = Demand(self._sample.roles[lemma] if lemma else OPEN, None, lemma)
            sketch.add(demand, 0 if slot else None, base if slot else ANY)
        return sketch
