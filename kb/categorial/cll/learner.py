"""The learning process (section 4.3): of each example's parses, keep the one that compresses best.

To try a parse is to add its entries, rank every earlier example's stored parses again by the
changed frequencies, and count the entries of the lexicon that results. An example's ranking can
change only if its parses disagree on a word whose counts have changed since it was last ranked, so
only those are looked at.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...reporting import Advance
from ..categories import Category
from ..derivation import Parse
from ..stored_parses import Likelihood
from .knowledge import Example, Knowledge
from .options import CllOptions
from .parser import Chart, Reading
from .weights import Floats, Weights, exact_log

Ints = NDArray[np.int64]


@dataclass
class Learned:
    """The lexicon, and each example's parse; None if it had none."""

    counts: dict[str, dict[Category, int]]
    parses: list[Parse | None]
    reparsed: int
    """How many times an earlier example changed its parse."""
    curve: list[Likelihood]


class _Revision(NamedTuple):
    """Earlier examples that would change their parse, and what that does to the lexicon."""

    examples: Ints
    heads: Ints
    entries: Ints
    changes: Ints
    growth: int


class _Memory:
    """The examples so far with their stored parses, and the lexicon that their head parses make.

    An entry is a word's number times the size of the inventory, plus a category's.
    """

    def __init__(
        self, weights: Weights, words: int, examples: int, beam: int, longest: int
    ) -> None:
        self._weights = weights
        self._width = len(weights.prior)
        self.counts = np.zeros((words + 1, self._width))
        self._scores = exact_log(weights.smoothed(self.counts))
        # The last word's row stays at score 0, for padding and for words of fixed probability.
        self._scores[-1] = 0
        self._nothing = words * self._width
        self._entries = np.full((examples, beam, longest), self._nothing)
        self._varying = self._entries.copy()
        self._fixed = np.full((examples, beam), -np.inf)
        self.heads = np.zeros(examples, np.int64)
        self._disputing: defaultdict[int, list[int]] = defaultdict(list)
        self._changed_words: set[int] = set()

    def remember(
        self, example: int, words: Ints, closed: NDArray[np.bool_], parses: Ints, fixed: Floats
    ) -> None:
        """Store an example's parses, given as rows of categories."""
        count, length = parses.shape
        self._entries[example, :count, :length] = entries = words * self._width + parses
        self._varying[example, :count, :length] = np.where(closed, self._nothing, entries)
        self._fixed[example, :count] = exact_log(fixed[np.arange(length), parses]).sum(axis=1)

    def revision(self, example: int, parse: int) -> _Revision:
        """What would follow if this parse joined the lexicon."""
        added = self._real(self._entries[example, parse])
        self._add(added, 1)
        words = self._changed_words | set((added // self._width).tolist())
        affected = np.unique(
            np.array([e for w in words for e in self._disputing.get(w, ())], np.int64)
        )
        scores = self._scores.ravel()[self._varying[affected]].sum(axis=2) + self._fixed[affected]
        old, new = self.heads[affected], scores.argmax(axis=1)
        rows = np.arange(len(affected))
        moves = scores[rows, new] > scores[rows, old]
        self._add(added, -1)
        moved, old, new = affected[moves], old[moves], new[moves]
        gained = np.concatenate([added, self._real(self._entries[moved, new])])
        lost = self._real(self._entries[moved, old])
        entries, which = np.unique(np.concatenate([gained, lost]), return_inverse=True)
        changes = np.bincount(which, [1] * len(gained) + [-1] * len(lost)).astype(np.int64)
        before = self.counts.ravel()[entries]
        growth = np.count_nonzero(before + changes) - np.count_nonzero(before)
        return _Revision(moved, new, entries, changes, int(growth))

    def unrevised(self, example: int, parse: int) -> _Revision:
        """The same, if earlier examples stay as they are."""
        entries, changes = np.unique(self._real(self._entries[example, parse]), return_counts=True)
        nobody = np.zeros(0, np.int64)
        return _Revision(
            nobody, nobody, entries, changes, int((self.counts.ravel()[entries] == 0).sum())
        )

    def adopt(self, example: int, parse: int, revision: _Revision) -> None:
        """Make a parse the example's head, with all that follows from it."""
        self.heads[example] = parse
        self.heads[revision.examples] = revision.heads
        self._add(revision.entries, revision.changes)
        self._changed_words = set((revision.entries // self._width).tolist())
        stored = self._varying[example, np.isfinite(self._fixed[example])]
        disputed = stored[0, (stored != stored[0]).any(axis=0)] // self._width
        for word in set(disputed.tolist()):
            self._disputing[word].append(example)
        if not len(disputed) and len(stored) > 1:
            # Parses that differ only in closed-class words need ranking once, in the next round.
            self._disputing[-example - 1].append(example)
            self._changed_words.add(-example - 1)

    def _real(self, entries: Ints) -> Ints:
        return np.asarray(entries[entries != self._nothing])

    def _add(self, entries: Ints, amounts: Ints | int) -> None:
        np.add.at(self.counts.ravel(), entries, amounts)
        words = entries // self._width
        self._scores[words] = exact_log(self._weights.smoothed(self.counts[words]))


def learn(
    examples: Sequence[Example], knowledge: Knowledge, options: CllOptions, advance: Advance
) -> Learned:
    """Learn a lexicon. Examples with no parse are passed over."""
    chart, weights = Chart(knowledge.inventory), Weights(knowledge)
    vocabulary = {w: n for n, w in enumerate(dict.fromkeys(w for e in examples for w in e.words))}
    words = [np.array([vocabulary[word] for word in e.words], np.int64) for e in examples]
    longest = max(map(len, words), default=0)
    memory = _Memory(weights, len(vocabulary), len(examples), options.beam, longest)
    order = list(range(len(examples)))
    if options.order == "shortest":
        order.sort(key=lambda number: len(words[number]))

    def chances(number: int, counts: Floats) -> Floats:
        return weights.probabilities(examples[number], counts[words[number]])

    def current_parses() -> dict[int, Reading]:
        return {number: readings[memory.heads[number]] for number, readings in stored.items()}

    stored: dict[int, list[Reading]] = {}
    curve = Curve(weights)
    stops = {len(order) * point // POINTS for point in range(1, POINTS)}
    reparsed = 0
    try_parse = memory.revision if options.reparse == "each" else memory.unrevised
    for seen, number in enumerate(order, 1):
        probabilities = chances(number, memory.counts)
        if readings := chart.best(probabilities, options.beam):
            stored[number] = readings
            closed = np.array(list(map(weights.is_closed, *examples[number])))
            parses = np.array([reading.categories for reading in readings])
            fixed = weights.fixed_factors(examples[number])
            memory.remember(number, words[number], closed, parses, fixed)
            curve.include(number, words[number], closed, fixed)
            revisions = [try_parse(number, parse) for parse in range(len(readings))]
            chosen = min(range(len(readings)), key=lambda parse: revisions[parse].growth)
            memory.adopt(number, chosen, revisions[chosen])
            reparsed += len(revisions[chosen].examples)
        if seen in stops:
            curve.measure(current_parses(), memory.counts)
        advance(1)
    heads = current_parses()
    if options.reparse == "end":
        again = {number: chart.best(chances(number, memory.counts), 1)[0] for number in heads}
        reparsed = sum(not np.array_equal(again[n].categories, heads[n].categories) for n in heads)
        heads = again

    counts = np.zeros_like(memory.counts)
    for number, reading in heads.items():
        np.add.at(counts, (words[number], reading.categories), 1)
    curve.measure(heads, counts)
    lexicon = {
        word: {knowledge.inventory[c]: int(counts[row, c]) for c in np.flatnonzero(counts[row])}
        for word, row in vocabulary.items()
        if counts[row].any()
    }
    final = [
        chart.as_parse(heads[number], chances(number, counts)) if number in heads else None
        for number in range(len(examples))
    ]
    return Learned(lexicon, final, reparsed, curve.points())


POINTS = 20


class Curve:
    """Keeps what learning does not change about each parsed example, so that a point is cheap."""

    def __init__(self, weights: Weights) -> None:
        self._weights = weights
        self._examples: dict[int, tuple[NDArray[np.int64], NDArray[np.bool_], Floats]] = {}
        self._points: dict[int, Likelihood] = {}

    def include(
        self, example: int, words: NDArray[np.int64], closed: NDArray[np.bool_], fixed: Floats
    ) -> None:
        """Count an example from now on."""
        self._examples[example] = words, closed, fixed

    def measure(self, parses: Mapping[int, Reading], counts: Floats) -> None:
        """Add a point. It replaces the one before if no example has been parsed since."""
        if not parses:
            return
        parts = zip(*(self._examples[example] for example in parses), strict=True)
        words, closed, weights = map(np.concatenate, parts)
        weights[~closed] *= self._weights.smoothed(counts)[words[~closed]]
        categories = np.concatenate([parse.categories for parse in parses.values()])
        chances = weights[np.arange(len(words)), categories] / weights.sum(axis=1)
        self._points[len(parses)] = Likelihood(
            max(len(parse.categories) for parse in parses.values()),
            len(parses),
            len(words),
            float(np.log(chances).sum()),
            int(np.count_nonzero(counts)),
        )

    def points(self) -> list[Likelihood]:
        """The points in the order of learning."""
        return list(self._points.values())
