"""Choose constructions greedily: each for what it says that those before it do not.

Constructions about particular words and those of the grammar at large compete apart, so that
neither crowds out the other, and a schema is not explained away by its instances.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Protocol

import numpy as np

from ...patterns.model import Pattern
from ...patterns.printing import canonical
from ...patterns.trie import Ints
from .counting import LEAST_STRETCHES, LEAST_SURPRISE, Piece, Shapes
from .evidence import Found
from .inventory import DOMAIN, FEATURE, OPEN, ROLES, Inventory
from .sample import CONTENT, FUNCTION, STRETCHES, Sample

TWINS = 0.9
"""The Jaccard index of their sentences from which two constructions count as one."""
LEAST_NOVELTY = 0.3
LEAST_WORTH = 6
_GRAMMAR_SHARE = 0.17
_TIE_BITS = 26
_LEMMAS_OF_A_DOMAIN = 4
_QUOTATION = 4
"""So many fixed content words are a repeated passage, and no construction."""
_IMPLIED = {CONTENT: (DOMAIN, FEATURE, OPEN), DOMAIN: (OPEN,), FUNCTION: (FEATURE, OPEN)}


class Structure(Shapes, Protocol):
    """Trees or sequences."""

    def interest(self, piece: Piece) -> float:
        """How far a piece of this make could be a construction."""

    def pattern(self, piece: Piece) -> Pattern:
        """A piece just as it was counted."""

    def matched(self, piece: Piece) -> Found:
        """The same, with its matches."""

    def refined(self, piece: Piece) -> list[Found]:
        """The construction that it stands for, if any, and then any fuller form of that."""

    def proposals(self) -> Iterable[tuple[Found, float]]:
        """Candidates that no shape can hold, each with its G²."""


@dataclass
class Choice:
    """A candidate, or once it is refined, a construction."""

    piece: Piece | None
    worth: float
    found: Found | None = None
    is_lexical: bool = False
    is_final: bool = False
    """Whether it needs no refining."""

    @property
    def association(self) -> float:
        """The stronger of its two claims to a place, in G²."""
        piece = self.piece
        return round(max(piece.surprise or 0, piece.attraction) if piece else self.worth, 1)


class _Ties:
    """The pairs of tokens that chosen constructions tie together, by what they ask of each."""

    def __init__(self, sample: Sample) -> None:
        self._bits = _TIE_BITS + (sample.size > 400_000) * 2
        self._tied = np.zeros(1 << self._bits, bool)
        self._keys = np.random.default_rng(0).integers(2**63, size=sample.size, dtype=np.uint64)

    def _places(self, tokens: Ints, pairs: Sequence[tuple[int, int, int, int]]) -> Ints:
        first, role_a, second, role_b = np.array(pairs).T
        a, b = (
            self._keys[tokens[:, slots]] * (2 * roles + 1).astype(np.uint64)
            for slots, roles in ((first, role_a), (second, role_b))
        )
        mixed = (a + b) * np.uint64(0x9E3779B97F4A7C15)
        return np.asarray(mixed >> np.uint64(64 - self._bits), np.intp)

    def novelty(self, tokens: Ints, asked: Sequence[tuple[int, int]]) -> float:
        """The share of matches in which the least tied pair of constraints is not tied yet."""
        pairs = [(*a, *b) for a, b in combinations(asked, 2)]
        return 1 - float(self._tied[self._places(tokens[:2000], pairs)].mean(axis=0).min())

    def tie(self, tokens: Ints, asked: Iterable[tuple[int, int]]) -> None:
        """Record a construction."""
        pairs = [(*a, *b) for a, b in combinations(set(asked), 2) if a[0] != b[0]]
        self._tied[self._places(tokens, pairs)] = True


class _Chooser:
    def __init__(self, structure: Structure) -> None:
        self._structure, self._sample = structure, structure.inventory.sample
        self._ties = _Ties(self._sample)
        self._tried: set[Pattern] = set()
        self._by_size: dict[int, list[tuple[frozenset[int], Ints]]] = defaultdict(list)

    def chosen(self, candidates: list[Choice]) -> Iterator[Choice]:
        """Best first. A candidate's worth only falls, so it is weighed when it comes to the top."""
        heap = [(-choice.worth, number) for number, choice in enumerate(candidates)]
        heapq.heapify(heap)
        while heap:
            _, number = heapq.heappop(heap)
            choice = candidates[number]
            if choice.found is None:
                assert choice.piece
                choice.found = self._structure.matched(choice.piece)
                choice.worth *= _variety(choice.found, self._structure.inventory)
            if choice.worth < LEAST_WORTH:
                continue
            found, asked = choice.found, self._constraints(choice)
            novelty = self._ties.novelty(found.tokens, asked)
            worth = choice.worth * novelty**2
            if novelty < LEAST_NOVELTY or worth < LEAST_WORTH:
                continue
            if heap and worth < -heap[0][0]:
                heapq.heappush(heap, (-worth, number))
                continue
            for taken in self._taken(choice, worth, asked):
                if taken.is_final:
                    heapq.heappush(heap, (-taken.worth, len(candidates)))
                    candidates.append(taken)
                else:
                    yield taken

    def _taken(
        self, choice: Choice, worth: float, asked: list[tuple[int, int]]
    ) -> Iterator[Choice]:
        """The construction that a candidate becomes, if it is new, and any candidate from that."""
        assert choice.found
        self._ties.tie(choice.found.tokens, asked)
        piece = None if choice.is_final else choice.piece
        forms = self._structure.refined(piece) if piece else [choice.found]
        if not forms or forms[0].roles.count(CONTENT) >= _QUOTATION or not self._is_new(forms[0]):
            return
        refined, *fuller = forms
        moved = dict(zip(choice.found.core, refined.core, strict=True))
        is_lexical = bool({CONTENT, DOMAIN} & set(refined.roles))
        own = [(moved[slot], role) for slot, role in asked]
        self._ties.tie(refined.tokens, [*own, *self._implied(refined, is_lexical)])
        for form in fuller:
            share = math.sqrt(len(form.tokens) / len(refined.tokens)) / 2
            share *= _variety(form, self._structure.inventory)
            yield Choice(choice.piece, worth * share, form, is_lexical, is_final=True)
        yield Choice(choice.piece, worth, refined, is_lexical)

    def _constraints(self, choice: Choice) -> list[tuple[int, int]]:
        """The slots with a label and the open ones at an edge; all of them, if that is one."""
        assert choice.found
        found = choice.found
        shape = (
            choice.piece.shape
            if choice.piece and not choice.is_final
            else "0" * (len(found.core) - 1)
        )
        asked = [(slot, _code(found.roles[slot], choice.is_lexical)) for slot in found.core]
        is_telling = [
            found.roles[slot] != OPEN or self._structure.without(shape, at) is not None
            for at, slot in enumerate(found.core)
        ]
        telling = [pair for pair, is_kept in zip(asked, is_telling, strict=True) if is_kept]
        return telling if len(telling) > 1 else asked

    @staticmethod
    def _implied(found: Found, is_lexical: bool) -> Iterator[tuple[int, int]]:
        for slot, role in enumerate(found.roles):
            if role:
                weaker = _IMPLIED.get(role, (OPEN,)) if is_lexical else ()
                yield from ((slot, _code(one, is_lexical)) for one in (role, *weaker))

    def _is_new(self, found: Found) -> bool:
        """Whether it is frequent, and neither chosen already nor the twin of one that is."""
        pattern = canonical(found.pattern)
        if pattern in self._tried or len(found.tokens) < self._structure.inventory.min_freq:
            return False
        self._tried.add(pattern)
        sentences = frozenset(self._sample.sentence[found.tokens.max(axis=1)].tolist())
        size = len(sentences)
        for other_size in range(math.ceil(size * TWINS), math.floor(size / TWINS) + 1):
            for other, tokens in self._by_size.get(other_size, ()):
                shared = len(sentences & other)
                is_close = shared >= TWINS * (size + other_size - shared)
                if is_close and _overlap(found.tokens, tokens):
                    return False
        self._by_size[size].append((sentences, found.tokens))
        return True


def _variety(found: Found, inventory: Inventory) -> float:
    """Below 1 for matches in repeated sentences, and 0 for a domain that a few lemmas stand for."""
    sample, rows = inventory.sample, found.tokens[:500]
    for slot in (slot for slot, role in enumerate(found.roles) if role == DOMAIN):
        _, counts = np.unique(inventory.lemmas.of_token[rows[:, slot]], return_counts=True)
        if len(counts) < _LEMMAS_OF_A_DOMAIN or 2 * counts.max() > len(rows):
            return 0
    tokens = rows[:, found.core[0]]
    wordings, sentences = (
        len(set(of[tokens].tolist())) for of in (sample.wording, sample.sentence)
    )
    return (
        (wordings / sentences) ** 2 if wordings >= min(LEAST_STRETCHES, inventory.min_freq) else 0
    )


def _overlap(first: Ints, second: Ints) -> bool:
    """Whether most matches share two tokens with the other's, or are too few to tell."""
    shared = np.isin(first, second[second >= 0]).sum(axis=1) >= 2
    return len(first) < 20 or bool(shared.mean() > 0.5)


def _code(role: str | None, is_lexical: bool) -> int:
    return ROLES.index(role or OPEN) + len(ROLES) * is_lexical


def _worth(piece: Piece, is_lexical: bool, sample: Sample) -> float:
    stretches = min(STRETCHES, int(sample.sentence[-1]) + 1)
    expected = stretches * (1 - (1 - 1 / stretches) ** piece.frequency)
    evidence = max(piece.surprise or 0, piece.attraction * (0.3 if is_lexical else 1))
    if piece.surprise is not None:
        # Only words that are annotated as one can have less than this.
        evidence = max(evidence, min(2 * piece.frequency, LEAST_SURPRISE))
    return evidence * min(1, piece.stretches / expected) ** 2


def select(
    structure: Structure, pieces: Sequence[Piece], size: int, advance: Callable[[int], None]
) -> list[Choice]:
    """At most `size` constructions, those worth reading first at the top."""
    inventory = structure.inventory
    pools: dict[bool, list[Choice]] = {False: [], True: []}
    for piece in pieces:
        is_lexical = any(inventory.units[unit].role in (CONTENT, DOMAIN) for unit in piece.units)
        worth = _worth(piece, is_lexical, inventory.sample) * structure.interest(piece)
        if worth >= LEAST_WORTH:
            pools[is_lexical].append(Choice(piece, worth, None, is_lexical))
    for found, worth in structure.proposals():
        is_lexical = CONTENT in found.roles
        pools[is_lexical].append(
            Choice(None, worth * _variety(found, inventory), found, is_lexical)
        )
    chooser = _Chooser(structure)
    streams = {is_lexical: chooser.chosen(pool) for is_lexical, pool in pools.items()}
    chosen: list[Choice] = []
    grammatical = 0
    while streams and len(chosen) < size:
        # The grammar has two places in five at the top, and fewer further down.
        due = _GRAMMAR_SHARE * len(chosen) + 0.2 * min(len(chosen), 150)
        is_lexical = False not in streams or (True in streams and grammatical > due)
        if (choice := next(streams[is_lexical], None)) is None:
            del streams[is_lexical]
            continue
        chosen.append(choice)
        grammatical += not is_lexical
        advance(1)
    return chosen
