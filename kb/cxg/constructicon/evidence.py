"""What holds in nearly all the matches of a pattern, and is no accident."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from ...patterns.model import Condition, Pattern, Slot, all_of, any_of
from ...patterns.trie import Ints
from .inventory import DOMAIN, FEATURE, OPEN
from .sample import CONTENT, NAME, Sample

NEARLY_ALL = 0.9
MOST_SLOTS = 6
_EXAMINED = 60
_TOKENS_FOR_RATES = 10_000
_CHANCE = 1e-4
_ONE_TAG = 0.85
Rows = list[list[int]]
"""Some matches, each as the token of every slot."""


class Found(NamedTuple):
    """A pattern with its matches in the sample."""

    pattern: Pattern
    tokens: Ints
    """A row for each match, with the first token of each slot, or -1."""
    roles: tuple[str | None, ...]
    """What each slot asks for, as a unit's role; None for one that is optional or a gap."""
    core: tuple[int, ...] = ()
    """The slots that the counted piece had."""


@dataclass
class Demand:
    """What a slot asks of its own token, while its pattern is being refined."""

    role: str = OPEN
    tag: Condition | None = None
    fixed: Slot | None = None
    """A lemma or a word."""
    others: tuple[Slot, ...] = ()

    @property
    def condition(self) -> Condition:
        """All of it."""
        return all_of(*filter(None, (self.fixed, self.tag, *self.others)))


def examined(tokens: Ints, most: int = _EXAMINED) -> Rows:
    """A few evenly spaced matches, which stand for all."""
    count = min(len(tokens), most)
    rows: Rows = tokens[np.arange(count) * len(tokens) // max(count, 1)].tolist()
    return rows


class Evidence:
    """Facts about tokens, with how often each holds of a token of the same tag."""

    def __init__(self, sample: Sample, around: Callable[[int], Iterable[Hashable]]) -> None:
        """`around` gives the facts about a token's neighbours."""
        self.sample, self._around = sample, around
        self.facts = cache(self._facts)
        self._own = cache(self._of_type)
        self._rates: dict[Slot, Counter[Hashable]] = defaultdict(Counter)
        for token in range(0, sample.size, max(1, sample.size // _TOKENS_FOR_RATES)):
            self._rates[sample.word(token).tag].update(self.facts(token))
        self._lemmas = sample.tally(word.lemma for word in sample.words)
        self._forms = sample.tally((word.lemma, word.word) for word in sample.words)

    def _of_type(self, type_id: int) -> frozenset[Hashable]:
        word = self.sample.words[type_id]
        features = (f for f in word.features if f in self.sample.features)
        return frozenset(filter(None, (word.word, word.lemma, word.tag, *features)))

    def _facts(self, token: int) -> frozenset[Hashable]:
        return self._own(int(self.sample.type_id[token])).union(self._around(token))

    def rate(self, fact: Hashable, token: int) -> float:
        """How often a fact holds of tokens with this one's tag."""
        tag = self.sample.word(token).tag
        return (self._rates[tag][fact] + 0.5) / (self._rates[tag][tag] + 1)

    def usual(self, tokens: Sequence[int], least: float = 0) -> list[Hashable]:
        """The facts that hold of nearly all these tokens, and of `least`; the rarest first."""
        facts = [*map(self.facts, tokens)]
        exceptions = len(tokens) - max(math.ceil(NEARLY_ALL * len(tokens)), math.ceil(least))
        # Whatever is usual holds of one of the first few.
        found = frozenset().union(*facts[: max(exceptions + 1, 0)])
        lacking: Counter[Hashable] = Counter()
        for own in facts:
            if missing := found - own:
                lacking.update(missing)
                found -= {fact for fact in missing if lacking[fact] > exceptions}
        return sorted(found, key=lambda fact: (self.rate(fact, tokens[0]), str(fact)))

    @staticmethod
    def convinces(count: int, rate: float) -> bool:
        """Whether so many agreeing matches make a rule of what holds at this rate anyway."""
        return count >= 7 or rate**count <= _CHANCE

    def narrow(self, demand: Demand, tokens: Sequence[int], usual: list[Hashable]) -> Slot | None:
        """Add and give one thing that nearly all a slot's tokens have, if any is worth saying."""
        sample, count = self.sample, len(tokens)
        own = [fact for fact in usual if isinstance(fact, Slot)]
        lemma = sample.word(tokens[0]).lemma
        lemma = next((f for f in own if f.kind == (lemma and lemma.kind)), None)
        if lemma and demand.fixed is None:
            is_function = sample.roles[lemma] not in (CONTENT, NAME)
            if is_function or self.convinces(count, self.rate(lemma, tokens[0])):
                demand.role, demand.fixed = sample.roles[lemma], lemma
                demand.others = tuple(test for test in demand.others if test.kind == "position")
                return lemma
        word = next((fact for fact in own if fact.kind == "lex"), None)
        if word and lemma and demand.fixed == lemma != word and demand.role == CONTENT:
            rate = self._forms[lemma, word] / self._lemmas[lemma]
            if word.value != lemma.value and self.convinces(count, rate):
                demand.fixed = word
                return word
        if demand.role in (OPEN, DOMAIN) and not demand.others[demand.role == DOMAIN :]:
            for fact in own:
                rate = self.rate(fact, tokens[0])
                is_marked = fact.kind == "feature" and fact not in sample.unmarked and rate < 0.4
                if is_marked and self.convinces(count, rate):
                    demand.others += (fact,)
                    demand.role = FEATURE if demand.role == OPEN else DOMAIN
                    return fact
        return None

    def loosened(self, demand: Demand, tokens: Sequence[int]) -> Condition | None:
        """The tag to ask for, from the tokens that fill a slot when it asks for none."""
        tags = Counter(self.sample.word(token).tag for token in tokens).most_common()
        if not tags or tags[0][0] != demand.tag:
            return demand.tag
        if demand.role != OPEN and tags[0][1] >= _ONE_TAG * len(tokens):
            is_implied = demand.fixed or any(test.kind != "feature" for test in demand.others)
            return None if is_implied else demand.tag
        if demand.fixed or tags[0][1] >= _ONE_TAG * len(tokens):
            return demand.tag
        is_two = tags[0][1] + tags[1][1] >= 0.95 * len(tokens)
        return any_of(*sorted((tags[0][0], tags[1][0]))) if is_two else None

    def untag(self, demand: Demand, among_words: bool) -> None:
        """Drop a tag that the slot's word or fine tag implies, or that the words around it do."""
        is_implied = among_words and demand.fixed is not None
        for test in filter(None, (demand.fixed, *demand.others)):
            tags = self._tags[test]
            is_usual = tags[demand.tag] >= _ONE_TAG * tags.total()
            is_implied |= test.kind == "sem" or (test.kind in ("lex", "lemma", "xpos") and is_usual)
        demand.tag = None if is_implied else demand.tag

    @cached_property
    def _tags(self) -> dict[Slot | None, Counter[Condition | None]]:
        """The tags of each word, lemma and feature, but for words' uses as names."""
        tags: dict[Slot | None, Counter[Condition | None]] = defaultdict(Counter)
        for word, count in zip(self.sample.words, self.sample.counts, strict=True):
            for test in {word.word, word.lemma, *word.features}:
                tags[test][word.tag] += count * (word.role != NAME or test in word.features)
        return tags

    def spell(self, demand: Demand) -> None:
        """Ask for a word that never changes by its form, which any corpus has."""
        if demand.fixed in self.sample.invariable:
            demand.fixed = Slot("lex", demand.fixed and demand.fixed.value)
