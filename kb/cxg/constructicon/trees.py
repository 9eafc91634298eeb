"""Constructions as pieces of dependency trees: what is counted, and which pieces could be one."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...patterns.model import ANY, Slot
from ...patterns.trie import Flags
from ...store.session import Session
from .counting import WIDTH, Piece, Step
from .inventory import (
    AFTER,
    BEFORE,
    CLAUSE,
    DOMAIN,
    FEATURE,
    FIRST,
    OPEN,
    PLACE,
    Codes,
    Inventory,
    Unit,
)
from .sample import CONTENT, FUNCTION

# These join words that have no grammar in common.
_LOOSE = frozenset(
    "root punct parataxis list goeswith reparandum dep orphan flat vocative appos".split()  # noqa: SIM905
)
CORE = frozenset({"nsubj", "csubj", "obj", "iobj", "expl", "ccomp", "xcomp"})
# Who is spoken of, and which one, belongs to the text and seldom to the grammar.
_REFERRING = frozenset({"det", "nmod", "nsubj", "obj", "iobj", "obl", "cc"})
_ROOT_WEIGHTS = {DOMAIN: (0.4, 0.4), FEATURE: (1, 0.15), CLAUSE: (1, 0.15)}
"""By role: in a piece with no content word, and in one with."""
_RARE_PLACE = 0.15


def main_relation(relation: Slot | None) -> str:
    """Its name without a subtype."""
    return ((relation and relation.value) or "").partition(":")[0].lower()


def _is_case(unit: Unit) -> bool:
    return unit.role == FEATURE and str(unit.label and unit.label.value).startswith("Case=")


class Trees:
    """A shape gives the head of each slot after the first. Slots are listed depth first."""

    def __init__(self, inventory: Inventory) -> None:
        self.inventory, self.sample = inventory, inventory.sample
        sample, self.head = self.sample, self.sample.page.head
        has_head = self.head >= 0
        self.relations = Codes.of(sample.relations, sample.relation_id)
        marks = self.relations.shares(sample.is_mark)
        loose = [main_relation(r) in _LOOSE or marks.get(r, 0) > 0.9 for r in sample.relations]
        self.is_bound = has_head & ~np.array(loose)[sample.relation_id]
        """Which tokens can be dependents in a construction."""
        is_labelled = self.relations.shares(self.is_bound).keys() - {ANY}
        self.is_bound &= (
            np.array([r != ANY for r in sample.relations])[sample.relation_id]
            if is_labelled
            else inventory.tags.of_token >= 0
        )
        self.bases = (self.relations if is_labelled else inventory.tags).only(self.is_bound)
        """By token, what it is as a dependent: its relation, or its tag if trees have no labels."""
        self.precedes = self.bases.shares(np.arange(sample.size) < self.head)
        """How often each base stands before its head."""
        self.grammatical = {
            base
            for base, share in self.bases.shares(inventory.is_function).items()
            if share > 0.7 and main_relation(base) not in CORE - {"expl"}
        }
        """The bases of function words."""
        root_tags = Counter(inventory.tags.of_token[~has_head].tolist()).most_common(1) or [(-1, 0)]
        predicates = self.bases.shares(inventory.tags.of_token == root_tags[0][0])
        self.clausal = {
            base
            for base, share in predicates.items()
            if share > 0.5 and base.kind == "deprel" and main_relation(base) != "conj"
            and base not in self.grammatical and self._is_verbal(root_tags[0][0], base)
        }  # fmt: skip
        """The relations of subordinate clauses."""

    def _is_verbal(self, root_tag: int, base: Slot) -> bool:
        """In headlines and captions the usual root is a noun, and so is the usual subject."""
        tag = self.inventory.tags.slots[root_tag] if root_tag >= 0 else ANY
        return tag.value not in ("NOUN", "PROPN") or main_relation(base).endswith(("cl", "comp"))

    @cached_property
    def base_of(self) -> list[Slot]:
        """By token, its base, or ANY if it is bound to nothing."""
        bases = [*self.bases.slots, ANY]
        return [bases[code] for code in self.bases.of_token.tolist()]

    @cached_property
    def _dependents(self) -> list[list[tuple[int, Slot]]]:
        below: list[list[tuple[int, Slot]]] = [[] for _ in range(self.sample.size)]
        bound = np.flatnonzero(self.is_bound)
        for token, head in zip(bound.tolist(), self.head[bound].tolist(), strict=True):
            below[head].append((token, self.base_of[token]))
        return below

    def below(self, token: int) -> list[tuple[int, Slot]]:
        """The dependents that are bound to a token, each with its base."""
        return self._dependents[token]

    def keep_offers(self, session: Session) -> None:
        """Make the temporary tables `root_offers` and `links`."""
        inventory, sample, bases = self.inventory, self.sample, self.bases
        features = inventory.feature_labels(fine_tags=False)
        clauses = np.array([base in self.clausal for base in bases.slots] + [False])[bases.of_token]
        session.keep(
            "root_offers",
            inventory.offers(inventory.tags, [*features, (CLAUSE, bases.only(clauses))]),
        )
        is_first, is_before = sample.meets(FIRST), np.arange(sample.size) < self.head
        places = [(FIRST, is_first), (BEFORE, is_before), (AFTER, ~is_before)]
        labels = [(PLACE, Codes.where(slot, has & self._is_rare(has))) for slot, has in places]
        words = inventory.offers(bases, features + labels)
        marks = inventory.marks(
            self.relations.only((self.head >= 0) & ~self.is_bound), self._telling_marks()
        )
        offers = {name: np.concatenate([words[name], marks[name]]) for name in words}
        numbers = {
            base: n for n, base in enumerate(sorted({u.base for u in inventory.units}, key=str))
        }
        session.keep("links", offers | {
            "source": self.head[offers["token"]].astype(np.int32),
            "base": np.array([numbers[u.base] for u in inventory.units], np.int16)[offers["unit"]],
            "cost": np.array([u.cost for u in inventory.units], np.int8)[offers["unit"]],
        })  # fmt: skip

    def _is_rare(self, has: Flags) -> Flags:
        shares = self.bases.shares(has)
        rare = [shares.get(base, 1) < _RARE_PLACE for base in self.bases.slots]
        return np.array([*rare, False]).take(self.bases.of_token)

    def _telling_marks(self) -> Flags:
        """Marks that end sentences, but for the commonest."""
        sample, lemmas = self.sample, self.inventory.lemmas.only(self.sample.is_mark)
        is_last = np.diff(sample.sentence, append=-1) != 0
        commonest = Counter(lemmas.of_token[is_last].tolist())
        del commonest[-1]
        usual = lemmas.slots[commonest.most_common(1)[0][0]] if commonest else None
        shares = lemmas.shares(is_last)
        telling = [shares.get(mark, 0) > 0.6 and mark != usual for mark in lemmas.slots]
        return np.array([*telling, False]).take(lemmas.of_token)

    def binds(self, unit: Unit) -> bool:
        """Fixed expressions, and compounds of a named kind, such as particle verbs."""
        relation = str(unit.base.value)
        return unit.role in (CONTENT, FUNCTION) and relation.startswith(("fixed", "compound:"))

    def grown(self, shape: str) -> Iterator[Step]:
        """A new slot hangs from the path to the last one, so each tree is reached one way."""
        slot, below = len(shape), None
        while len(shape) + 1 < WIDTH and slot >= 0:
            yield Step(f"{shape}{slot}", slot, after=below)
            slot, below = int(shape[slot - 1]) if slot else -1, slot

    def without(self, shape: str, slot: int) -> str | None:
        """Only a leaf can go."""
        if slot == 0 or str(slot) in shape:
            return None
        heads = map(int, shape[: slot - 1] + shape[slot:])
        return "".join(str(head - (head > slot)) for head in heads)

    @cached_property
    def markers(self) -> set[Slot]:
        """The bases that one function word nearly always fills, so that an open slot means it."""
        bases, lemmas = self.bases.of_token, self.inventory.lemmas.of_token
        pairs = Counter(
            zip(bases[self.is_bound].tolist(), lemmas[self.is_bound].tolist(), strict=True)
        )
        totals = np.bincount(bases[self.is_bound & (bases >= 0)])
        found = (
            self.bases.slots[b] for (b, _), n in pairs.items() if b >= 0 and n > 0.8 * totals[b]
        )
        return self.grammatical.intersection(found)

    def interest(self, piece: Piece) -> float:
        """How far a piece of this make could be a construction: 0 for not at all, 1 as a rule."""
        root, *dependents = units = [self.inventory.units[number] for number in piece.units]
        is_lexical = any(unit.role in (CONTENT, DOMAIN) for unit in units)
        heads = [units[int(head)] for head in piece.shape]
        is_leaf = [str(at) not in piece.shape for at in range(1, len(units))]
        is_bare = len(units) == 2 and root.role in (OPEN, FEATURE)
        if root.role == OPEN and piece.shape.count("0") == 1 and len(units) > 2:
            # The head adds nothing to the piece below it, unless it shows what a marker is for.
            return float(dependents[0].role == OPEN and all(map(self._is_marker, units[2:])))
        if any(main_relation(u.base) == "conj" and u.role != CONTENT for u in dependents):
            return float(is_bare and root.role == dependents[0].role == OPEN)
        weight = _ROOT_WEIGHTS.get(root.role, (1, 1))[is_lexical]
        for unit, head, is_end in zip(dependents, heads, is_leaf, strict=True):
            if is_end and not is_bare and self._is_idle(unit):
                return 0
            if is_end and len(units) > 2 and self._is_incidental(unit, is_lexical):
                return 0
            # What happens inside an open slot is its own affair, but for how it is marked.
            is_inside = head is not root and head.role not in (CONTENT, FUNCTION)
            is_inside |= head.role == CLAUSE and unit.role not in (FEATURE, PLACE)
            is_inside &= not (head.role == CLAUSE and main_relation(unit.base).endswith("subj"))
            if is_inside and unit.role != CONTENT and not self._is_marker(unit):
                return 0
            # A head's case comes from above it, and a dependent that shares it merely agrees.
            if _is_case(head) and head is root and unit.base not in self.grammatical:
                return 0
            if unit.role == FEATURE and unit.label == head.label:
                return 0
            if unit.role in (OPEN, FEATURE) and main_relation(unit.base) in ("fixed", "discourse"):
                return 0
            if is_end or unit.role != OPEN:
                weight *= self._weight(unit, is_lexical, piece)
        return weight

    def _is_marker(self, unit: Unit) -> bool:
        is_of_word = main_relation(unit.base) in ("aux", "cop", "det", "nmod", "cc", "expl")
        return unit.role in (FUNCTION, OPEN) and unit.base in self.grammatical and not is_of_word

    def _is_idle(self, unit: Unit) -> bool:
        """An open slot for a function word, such as any determiner."""
        is_open = unit.role in (OPEN, FEATURE) and main_relation(unit.base) not in CORE
        return is_open and unit.base in self.grammatical and unit.base not in self.markers

    def _is_incidental(self, unit: Unit, is_lexical: bool) -> bool:
        """An open subject or adjunct, which a clause has or lacks for reasons of its own."""
        if unit.role != OPEN or unit.base in self.markers or unit.base.kind != "deprel":
            return False
        relation = main_relation(unit.base)
        is_plain = unit.base.value == relation
        if relation == "nsubj":
            return is_plain or is_lexical
        return relation not in CORE and unit.base not in self._rare

    @cached_property
    def _rare(self) -> set[Slot]:
        counts = np.bincount(self.bases.of_token + 1, minlength=len(self.bases.slots) + 1)[1:]
        return {
            base for base, n in zip(self.bases.slots, counts, strict=True) if n < counts.sum() / 300
        }

    def _weight(self, unit: Unit, is_lexical: bool, piece: Piece) -> float:
        relation = main_relation(unit.base)
        is_complement = relation in CORE - {"nsubj"}
        if self.binds(unit):
            return 3 if is_lexical else 1
        if unit.role == DOMAIN:
            return 0.5 if is_complement or relation == "obl" else 0.2
        if unit.role == OPEN:
            weights = (2, 0.6) if is_complement or unit.base in self.markers else (0.5, 0.1)
            return weights[is_lexical]
        if unit.role == FUNCTION and relation in _REFERRING:
            head = self.inventory.units[piece.units[0]]
            is_bound = (
                relation == "det" and head.role == CONTENT and piece.frequency >= 0.6 * head.tokens
            )
            return 0.6 if is_bound else 0.15
        if unit.role == FUNCTION:
            return 0.3 if is_lexical and relation in ("aux", "cop") else 1
        if unit.role == CONTENT:
            return 0.5 if relation in ("nsubj", "advcl", "ccomp") else 1.3
        if _is_case(unit):
            return 2
        return 1 if not is_lexical else 0.3 if unit.role == PLACE else 0.15
