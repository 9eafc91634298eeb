"""What a reader wants to know of a construction: its spelling, type, fillers and examples."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...patterns.model import Item, Repeat, Slot, Tree, slots_of, tests_in
from ...patterns.printing import show_relation
from ...patterns.trie import Ints
from .evidence import Found, Rows, examined
from .inventory import DOMAIN, FEATURE, OPEN, PLACE
from .sample import CONTENT, FUNCTION, MARK, Sample
from .trees import CORE, main_relation

FILLERS = 5
EXAMPLES = 3
_EXAMPLE_POOL = 30
_SHORT_PHRASE = 4
_USUAL_FORM = 0.6
_COMPLEMENTS = CORE | {"obl", "nmod", "acl", "advcl"}


class Filler(NamedTuple):
    """A word that is typical of an open slot."""

    slot: int
    rank: int
    word: str
    share: float


class Describer:
    """Describes constructions by their matches in the sample."""

    def __init__(self, sample: Sample, members: Mapping[Slot, Sequence[str]]) -> None:
        """`members` has the typical words of each domain and induced class."""
        self._sample, self._members = sample, members
        names = [
            str((word.lemma or word.word or Slot("", word.form)).value) for word in sample.words
        ]
        self._lemmas, codes = np.unique(names, return_inverse=True)
        self._lemma = codes[sample.type_id]
        self._rates = np.bincount(self._lemma) / sample.size

    def label(self, found: Found, slot: int) -> str:
        """What an open slot is called: its relation, or else what it asks for."""
        item = slots_of(found.pattern)[slot]
        tests = [test for test in tests_in(item, negated=False) if isinstance(test, Slot)]
        words = [f"<{', '.join(self._members[t][:3])}>" for t in tests if t in self._members]
        tags = [str(t.value) for t in tests if t.kind == "syn" and t not in self._members]
        fine = [str(test.value) for test in tests if test.kind == "xpos"]
        is_implied = words or (fine and tags != ["AUX"])
        name = ".".join(filter(None, ["" if is_implied else "|".join(tags), *fine]))
        if isinstance(found.pattern, Tree) and found.pattern.nodes[slot].head is not None:
            relation = show_relation(found.pattern.nodes[slot].relation)
            name = name if relation == "_" else relation.upper()
        features = (_feature(str(test.value)) for test in tests if test.kind == "feature")
        text = ".".join([name + "".join(words) or "X", *features])
        if isinstance(item, Repeat):
            return "…" if text == "X" else f"({text})" if item.least == 0 else f"{text}+"
        return text

    def spelling(self, found: Found) -> str:
        """Its slots in their commonest order: fixed words between asterisks, and others by name."""
        rows, slots = examined(found.tokens), range(len(found.roles))
        order = tuple(slots)
        if isinstance(found.pattern, Tree):
            orders = Counter(tuple(sorted(slots, key=row.__getitem__)) for row in rows)
            order = orders.most_common(1)[0][0]
        is_fixed = [role in (CONTENT, FUNCTION, MARK) for role in found.roles]
        parts = []
        for before, slot in zip((None, *order), order, strict=False):
            if not is_fixed[slot]:
                parts.append(self.label(found, slot))
                continue
            if before is not None and is_fixed[before]:
                apart = sum(abs(row[slot] - row[before]) > 1 for row in rows)
                parts += ["…"] * (2 * apart > len(rows))
            parts.append(f"*{self._usual_form(rows, slot, found)}*")
        opens = Slot("position", "first") in tests_in(found.pattern)
        return "# " * opens + " ".join(parts).replace("* *", " ")

    def _usual_form(self, rows: Rows, slot: int, found: Found) -> str:
        """The form that most matches have, in a phrase of several words; otherwise the lemma."""
        words = [self._sample.word(row[slot]) for row in rows]
        form, count = Counter(word.word for word in words).most_common(1)[0]
        item: Item = slots_of(found.pattern)[slot]
        asked = next(
            t for t in tests_in(item) if isinstance(t, Slot) and t.kind in ("lex", "lemma")
        )
        is_phrase = sum(role in (CONTENT, FUNCTION) for role in found.roles) > 1
        is_inflecting = words[0].tag.value in ("VERB", "AUX") and count < 0.9 * len(rows)
        is_inflecting &= not (
            isinstance(found.pattern, Tree)
            and found.pattern.nodes[slot].relation == Slot("deprel", "fixed")
        )
        is_usual = is_phrase and count >= _USUAL_FORM * len(rows) and not is_inflecting
        return str((form if form and is_usual else asked).value)

    def fillers(self, found: Found) -> Iterator[Filler]:
        """For each open slot, its commonest lemmas, less those that are as common anywhere."""
        for slot, role in enumerate(found.roles):
            tokens = found.tokens[:, slot]
            if role in (CONTENT, FUNCTION, MARK) or not (tokens >= 0).any():
                continue
            codes, counts = np.unique(self._lemma[tokens[tokens >= 0]], return_counts=True)
            shares = counts / counts.sum()
            worth = counts * np.log1p(np.minimum(shares / self._rates[codes], 100))
            for rank, at in enumerate(np.argsort(-worth, kind="stable")[:FILLERS].tolist(), 1):
                yield Filler(slot + 1, rank, str(self._lemmas[codes[at]]), float(shares[at]))

    def examples(self, found: Found, fillers: Sequence[Filler]) -> list[str]:
        """Short stretches with typical fillers and whole phrases, each in other words."""
        typical = {(filler.slot - 1, filler.word) for filler in fillers}
        rows = examined(found.tokens)
        scored = []
        for row in rows[:: math.ceil(len(rows) / _EXAMPLE_POOL)]:
            lemmas = [(at, str(self._lemmas[self._lemma[t]])) for at, t in enumerate(row) if t >= 0]
            first, last, cut = self._span(found, row)
            marks = int(self._sample.is_mark[first:last].sum())
            cost = (
                max(last - first, 3) + 3 * (cut + marks) - 1.5 * len(typical.intersection(lemmas))
            )
            scored.append((cost, first, last, frozenset(lemmas)))
        shown: dict[str, str] = {}
        seen: set[frozenset[tuple[int, str]]] = set()
        for is_last_resort in (False, True):
            for _, first, last, lemmas_of_row in sorted(scored, key=lambda one: one[:3]):
                if len(shown) < EXAMPLES and (is_last_resort or lemmas_of_row not in seen):
                    text = self._text(first, last)
                    shown.setdefault(text.lower(), text)
                    seen.add(lemmas_of_row)
        return list(shown.values())

    def _text(self, first: int, last: int) -> str:
        forms = [self._sample.word(token).form for token in range(first, min(last + 1, first + 16))]
        if last - first >= 16:
            forms[8:] = ["…", *(self._sample.word(t).form for t in range(last - 5, last + 1))]
        return " ".join(forms)

    def _span(self, found: Found, row: list[int]) -> tuple[int, int, int]:
        """A match with the phrases of its dependents, and how many were too long to take in."""
        tokens = [token for token in row if token >= 0]
        first, last, cut = min(tokens), max(tokens), 0
        if isinstance(found.pattern, Tree):
            lows, highs = self._phrases
            for slot, token in enumerate(row):
                low, high = min(first, int(lows[token])), max(last, int(highs[token]))
                if high - low - (last - first) <= _SHORT_PHRASE:
                    first, last = low, high
                else:
                    cut += slot != found.pattern.root
        return first, last, cut

    @cached_property
    def _phrases(self) -> tuple[Ints, Ints]:
        """The first and last word below each token, some levels down."""
        head = self._sample.page.head
        lows, highs = np.arange(len(head)), np.arange(len(head))
        below = np.flatnonzero((head >= 0) & ~self._sample.is_mark)
        for _ in range(_SHORT_PHRASE):
            np.minimum.at(lows, head[below], lows[below])
            np.maximum.at(highs, head[below], highs[below])
        return lows, highs


def _feature(feature: str) -> str:
    """Case=Ill is Ill, and Reflex=Yes is Reflex."""
    name, _, value = feature.partition("=")
    return name if value == "Yes" else value


def type_of(found: Found) -> str:
    """What a linguist would file it under."""
    roles, pattern = found.roles, found.pattern
    nodes = pattern.nodes if isinstance(pattern, Tree) else []
    relations = {main_relation(n.relation) for n in nodes if isinstance(n.relation, Slot)}
    if DOMAIN in roles:
        return "semantic frame"
    if "fixed" in relations:
        return "fixed expression"
    if CONTENT not in roles:
        if FUNCTION in roles or MARK in roles:
            return "grammatical"
        is_ordered = PLACE in roles or (isinstance(pattern, Tree) and pattern.order)
        return "word order" if is_ordered else "schema"
    if roles.count(CONTENT) > 1:
        if nodes:
            is_idiom = FUNCTION in roles or (len(roles) > 2 and bool(relations & _COMPLEMENTS))
        else:
            *before, _ = roles[: len(roles) - roles[::-1].index(CONTENT)]
            is_idiom = FUNCTION in before or OPEN in before[1:]
        return "idiom" if is_idiom else "collocation"
    if set(roles) <= {CONTENT, FUNCTION, MARK}:
        return "phrasal" if "compound" in relations else "phrase"
    if isinstance(pattern, Tree):
        is_frame = roles[pattern.root] == CONTENT and bool(relations & _COMPLEMENTS)
    else:
        is_frame = roles[-1] in (OPEN, FEATURE)
    features = (str(test.value) for test in tests_in(pattern) if isinstance(test, Slot))
    has_case = any(feature.startswith("Case=") for feature in features)
    return ("case frame" if has_case else "valency frame") if is_frame else "phrase"
