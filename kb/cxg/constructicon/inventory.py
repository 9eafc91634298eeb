"""The units that candidates are made of, and the tokens that offer each.

A unit is a base, which is a tag or a relation, with at most one label that narrows it.
"""

from collections.abc import Hashable, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from ...patterns.model import ANY, Slot
from ...patterns.trie import Flags, Ints
from .sample import CONTENT, FUNCTION, MARK, Sample

OPEN, FEATURE, DOMAIN, PLACE, CLAUSE = "open", "feature", "domain", "place", "clause"
"""What a label is, besides the lemma of a CONTENT word, a FUNCTION word or a MARK."""
ROLES = (OPEN, CONTENT, FUNCTION, MARK, FEATURE, DOMAIN, PLACE, CLAUSE)
FIRST, BEFORE, AFTER = Slot("position", "first"), Slot("side", "before"), Slot("side", "after")
BUDGET = 8
"""What a candidate's units may cost in all. It bounds the search at four plain slots."""
_COSTS = {FEATURE: 3, CLAUSE: 3, DOMAIN: 4, PLACE: 3}
_PLAIN_COST = 2
_MOST_SHARE = 0.7


class Unit(NamedTuple):
    """What one slot of a candidate asks for."""

    base: Slot
    label: Slot | None
    role: str
    opened: int
    """The number of the unit that is its base alone, or 0 if it has no label to give up."""
    tokens: int
    """How many offer it."""

    @property
    def cost(self) -> int:
        """Its share of the `BUDGET`."""
        return 4 if self.label in (BEFORE, AFTER) else _COSTS.get(self.role, _PLAIN_COST)


class Codes(NamedTuple):
    """A slot, or none, for each token."""

    slots: list[Slot]
    of_token: Ints
    """An index among them, or -1."""

    @classmethod
    def of(cls, values: Sequence[Slot | None], indexes: Ints) -> "Codes":
        """From the value of each token type or relation, and each token's type or relation."""
        slots = sorted({value for value in values if value}, key=str)
        numbers: dict[Hashable, int] = {slot: number for number, slot in enumerate(slots)}
        return cls(slots, np.array([numbers.get(value, -1) for value in values])[indexes])

    @classmethod
    def where(cls, slot: Slot, has: Flags) -> "Codes":
        """One slot, for some tokens."""
        return cls([slot], has.astype(np.int32) - 1)

    def only(self, kept: Flags) -> "Codes":
        """The same, for some tokens."""
        return Codes(self.slots, np.where(kept, self.of_token, -1))

    def shares(self, has: Flags | Ints) -> dict[Slot, float]:
        """For each slot that has tokens, the share of them that have something, or their mean."""
        known = self.of_token >= 0
        totals, parts = (np.bincount(self.of_token[known], w) for w in (None, has[known]))
        return {self.slots[n]: float(parts[n] / totals[n]) for n in np.flatnonzero(totals)}


class Inventory:
    """Units by number, from 1."""

    def __init__(self, sample: Sample, min_freq: int) -> None:
        self.sample, self.min_freq = sample, min_freq
        self.units: list[Unit] = [Unit(Slot("any"), None, OPEN, 0, 0)]
        words = sample.words
        roles = sample.tally((word.tag, word.role == MARK) for word in words)
        of_marks = {ANY} | {tag for tag, _ in roles if roles[tag, True] > roles[tag, False]}
        self.tags = Codes.of(
            [w.tag if w.tag not in of_marks else None for w in words], sample.type_id
        )
        self.lemmas = Codes.of([word.lemma for word in words], sample.type_id)
        self.domains = Codes.of([word.domain for word in words], sample.type_id)
        self.is_function = sample.of_tokens([word.role == FUNCTION for word in words])
        self.is_content = sample.of_tokens([word.role == CONTENT for word in words])

    def offers(self, bases: Codes, labels: Sequence[tuple[str, Codes]]) -> dict[str, Ints]:
        """Make units of these bases with lemmas, domains and these labels, and list the offers."""
        tokens, units = self._add(bases, None, OPEN, {})
        opened = dict(zip(bases.of_token[tokens].tolist(), units.tolist(), strict=True))
        offered = [(tokens, units)]
        for role, codes in (("", self.lemmas), (DOMAIN, self.domains), *labels):
            offered.append(self._add(bases, codes, role, opened))
        token, unit = (np.concatenate(column) for column in zip(*offered, strict=True))
        return {"token": token.astype(np.int32), "unit": unit.astype(np.int32)}

    def marks(self, bases: Codes, kept: Flags) -> dict[str, Ints]:
        """The same for some marks of punctuation, which stand as themselves or not at all."""
        token, unit = self._add(bases, self.lemmas.only(kept), MARK, {})
        return {"token": token.astype(np.int32), "unit": unit.astype(np.int32)}

    def feature_labels(self, fine_tags: bool) -> list[tuple[str, Codes]]:
        """The marked features. With fine tags, those too, less the features that they cover."""
        sample = self.sample
        tags = {slot: has for slot, has in sample.features.items() if slot.kind == "xpos"}
        features = {slot: has for slot, has in sample.features.items() if slot not in tags}
        marked = {slot: has for slot, has in features.items() if slot not in sample.unmarked}
        if fine_tags or not features:
            nothing = np.zeros(sample.size, bool)
            inflected, telling = (reduce(or_, of.values(), nothing) for of in (features, marked))
            # Where features are given, they show which fine tags are only tense and agreement.
            telling = telling | (self.is_function & ~inflected) if features else ~nothing
            tags = {
                t: has
                for t, has in tags.items()
                if self._is_finer(has) and telling[has].mean() > 0.5
            }
            covered = reduce(or_, tags.values(), nothing)
            marked = tags | {slot: has for slot, has in marked.items() if covered[has].mean() < 0.8}
        return [(FEATURE, Codes.where(*item)) for item in marked.items()]

    def _is_finer(self, has: Flags) -> bool:
        shares = self.tags.shares(has).values()
        return bool((self.tags.of_token[has] >= 0).any()) and max(shares) <= _MOST_SHARE

    def _add(
        self, bases: Codes, labels: Codes | None, role: str, opened: dict[int, int]
    ) -> tuple[Ints, Ints]:
        label_codes = labels.of_token if labels else np.zeros_like(bases.of_token)
        tokens = np.flatnonzero((bases.of_token >= 0) & (label_codes >= 0))
        keys = bases.of_token[tokens].astype(np.int64) << 32 | label_codes[tokens]
        keys, inverse, counts = np.unique(keys, return_inverse=True, return_counts=True)
        totals = np.bincount(bases.of_token[bases.of_token >= 0], minlength=len(bases.slots))
        content, function = (
            np.bincount(inverse, has[tokens], len(keys))
            for has in (self.is_content, self.is_function)
        )
        kept = counts >= self.min_freq
        if not role:
            kept &= 2 * (content + function) > counts
        elif role in (FEATURE, PLACE):
            kept &= counts <= _MOST_SHARE * totals[keys >> 32]
        numbers = np.zeros(len(keys), np.int32)
        for at in np.flatnonzero(kept).tolist():
            base, label = divmod(int(keys[at]), 1 << 32)
            own = role or (CONTENT if content[at] > function[at] else FUNCTION)
            numbers[at] = len(self.units)
            self.units.append(
                Unit(
                    bases.slots[base],
                    labels and labels.slots[label],
                    own,
                    opened.get(base, 0),
                    int(counts[at]),
                )
            )
        return tokens[kept[inverse]], numbers[inverse][kept[inverse]]
