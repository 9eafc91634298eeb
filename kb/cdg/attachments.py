"""Counts of governor links between words, by which parses are ranked."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable
from functools import lru_cache

from ..corpus.words import fold_word
from ..store.session import Session
from ..store.sql import SqlFile

_SQL = SqlFile(__file__)
FARTHEST = 8
MOST_RIVALS = 3
# How many observations each kind of outcome lends to the coarser estimate (Witten-Bell).
_SMOOTHING = 5.0
_DISTANCE_WEIGHT = 0.5
_UNKNOWN_WEIGHT = 0.3
_LABELS_TRIED = 4
_CACHED = 200_000

Kind = tuple[str, str, str, str]
"""A link without its words: category, label, px_mx and the governor's category."""


def store_attachments(session: Session, grammar_id: int) -> None:
    """Count the governor links of the temporary table `role_values`."""
    select = _SQL("count", farthest=FARTHEST, most_rivals=MOST_RIVALS)
    session.insert_select("_store.attachments", grammar_id, select)


class _Estimate:
    """The probability of an outcome in a context, interpolated with a coarser estimate."""

    def __init__(self) -> None:
        self._counts: defaultdict[Hashable, dict[Hashable, int]] = defaultdict(dict)
        self._totals: dict[Hashable, int] = defaultdict(int)

    def add(self, context: Hashable, outcome: Hashable, count: int) -> None:
        outcomes = self._counts[context]
        outcomes[outcome] = outcomes.get(outcome, 0) + count
        self._totals[context] += count

    def __call__(self, context: Hashable, outcome: Hashable, coarser: float) -> float:
        outcomes = self._counts.get(context)
        if outcomes is None:
            return coarser
        lent = _SMOOTHING * len(outcomes)
        return (outcomes.get(outcome, 0) + lent * coarser) / (self._totals[context] + lent)


class Attachments:
    """How likely a word is to take a dependent: its kind, its word, and its place."""

    def __init__(self, session: Session, grammar_id: int) -> None:
        self._words, self._places = _Estimate(), _Estimate()
        self._uses: Counter[tuple[str, str]] = Counter()
        self._dependents: Counter[Hashable] = Counter()
        self._category_uses: Counter[str] = Counter()
        self._labels: defaultdict[Hashable, Counter[str]] = defaultdict(Counter)
        self._kinds: Counter[Kind] = Counter()
        for word, category, label, head, head_category, offset, rivals, count in session.rows(
            _SQL("read"), grammar_id
        ):
            side = "=" if offset == 0 else "<" if offset > 0 else ">"
            kind = category, label, side, head_category
            self._kinds[kind] += count
            self._uses[word, category] += count
            self._category_uses[category] += count
            self._dependents[kind, head] += count
            for key in ((category, side, head_category), (category, offset == 0), offset == 0):
                self._labels[key][label] += count
            for context in (category, kind[:2], kind, (kind, head if offset else "")):
                self._words.add(context, word, count)
            if offset:
                for context in ("", kind, (kind, head)):
                    self._places.add((context, "rivals"), rivals, count)
                    self._places.add((context, rivals), abs(offset), count)
        self._roots = self._labels.get(True, Counter()).total()
        self._any_word = 1 / (len(self._uses) + 1)
        self._head_cost = lru_cache(_CACHED)(self._find_head_cost)
        self._word_cost = lru_cache(_CACHED)(self._find_word_cost)
        self._place_cost = lru_cache(_CACHED)(self._find_place_cost)

    def category_cost(self, form: str, category: str) -> float:
        """Lower for the categories that a word has had more often."""
        return -math.log(self._uses.get((fold_word(form), category), 0) + 0.5)

    def likely_labels(self, category: str, side: str, head_category: str) -> list[str]:
        """The commonest labels of such a link or, if there is none, of such a word."""
        for key in ((category, side, head_category), (category, side == "="), side == "="):
            if key in self._labels:
                return [label for label, _ in self._labels[key].most_common(_LABELS_TRIED)]
        return ["root" if side == "=" else "dep"]

    def cost(self, word: str, kind: Kind, head: str, distance: int, rivals: int) -> float:
        """Minus the log probability of a link. Rivals are nearer words of the head's category."""
        cost, seen_head = self._head_cost(kind, head if distance else "")
        cost += self._word_cost(word, kind, seen_head)
        if distance > FARTHEST:
            # The last class of distance is open, so its share is spread thinner with each word.
            cost += 2 * _DISTANCE_WEIGHT * math.log(distance - FARTHEST + 1)
            distance = FARTHEST
        if distance:
            cost += self._place_cost(kind, seen_head, distance, min(rivals, MOST_RIVALS))
        return cost

    def _find_head_cost(self, kind: Kind, head: str) -> tuple[float, str]:
        """How often a head takes such a dependent. Heads that never did are all alike, as ''."""
        seen = self._kinds.get(kind, 0) + 0.01
        if kind[2] == "=":
            return -math.log(seen / (self._roots + 1)), ""
        rate = seen / (self._category_uses[kind[3]] + 10)
        lent = _SMOOTHING / math.sqrt(rate)
        taken = self._dependents.get((kind, head), 0)
        rate = (taken + lent * rate) / (self._uses.get((head, kind[3]), 0) + lent)
        return -math.log(min(1.0, rate)), head if taken else ""

    def _find_word_cost(self, word: str, kind: Kind, head: str) -> float:
        share = general = self._words(kind[0], word, self._any_word)
        for context in (kind[:2], kind, (kind, head)):
            share = self._words(context, word, share)
        if (word, kind[0]) not in self._uses:
            # Smoothing alone would give every new word the rarest label.
            share = general * (share / general) ** _UNKNOWN_WEIGHT
        return -math.log(share)

    def _find_place_cost(self, kind: Kind, head: str, distance: int, rivals: int) -> float:
        order, far = 1 / (MOST_RIVALS + 1), 1 / FARTHEST
        for place in ("", kind, (kind, head)):
            order = self._places((place, "rivals"), rivals, order)
            far = self._places((place, rivals), distance, far)
        return -math.log(order * far**_DISTANCE_WEIGHT)
