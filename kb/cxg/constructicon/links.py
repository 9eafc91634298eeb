"""The network: which construction is an instance of which, and which is part of which.

One construction lies within another if its matches do, and it asks no more of any shared token.
With the same tokens it is the other's schema, and with fewer a part.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...patterns.model import Slot, Tree, slots_of, tests_in
from ...patterns.trie import Ints
from .evidence import NEARLY_ALL, Found, examined

_MATCHES = 10
_SPECIFICITY = {"lex": 4, "lemma": 4, "sem": 3, "feature": 2, "xpos": 2, "position": 2}


class Link(NamedTuple):
    """Constructions by their numbers, from 1."""

    construction_id: int
    within_id: int
    """The schema of the first, or its part."""
    share: float
    direct: bool
    is_instance: bool


def find_links(constructions: Sequence[Found], tokens: int) -> list[Link]:
    """Every link that holds in nine of ten of a few evenly spaced matches."""
    keys = np.append(np.random.default_rng(0).integers(2**59, size=tokens), 0)
    slots = [[at for at, role in enumerate(found.roles) if role] for found in constructions]
    subsets = [
        list(_subsets(found, own, keys)) for found, own in zip(constructions, slots, strict=True)
    ]
    wanted = np.array([key for own in subsets for _, key, _ in own], np.int64)
    wanted.sort()
    holders: dict[int, dict[int, list[int]]] = defaultdict(dict)
    for number, found in enumerate(constructions):
        matches = found.tokens[:, slots[number]]
        sums = keys[matches].sum(axis=1)
        is_wanted = wanted[np.minimum(np.searchsorted(wanted, sums), len(wanted) - 1)] == sums
        for key, row in zip(sums[is_wanted].tolist(), matches[is_wanted].tolist(), strict=True):
            holders[key][number] = row
    demands = [_demands(found, own) for found, own in zip(constructions, slots, strict=True)]
    shares: dict[int, dict[int, float]] = defaultdict(dict)
    for number, own in enumerate(subsets):
        held = {
            (other, at): (row, whole)
            for at, key, whole in own
            for other, row in holders[key].items()
        }
        seen = len({at for at, _, _ in own})
        witness = {other: rows for (other, _), rows in held.items()}
        for other, count in Counter(other for other, _ in held).items():
            if other != number and count >= NEARLY_ALL * seen:
                row, whole = witness[other]
                asked = [demands[number][whole.index(token)] for token in row]
                is_wider = len(constructions[other].tokens) > len(constructions[number].tokens)
                is_weaker = all(map(int.__le__, demands[other], asked))
                is_free = not _is_ordered(constructions[other]) or _is_ordered(
                    constructions[number]
                )
                if is_weaker and is_free and (is_wider or len(row) < len(whole)):
                    shares[number][other] = count / seen
    return [
        Link(
            number + 1, other + 1, share,
            not any(other in shares.get(middle, ()) for middle in within),
            len(slots[number]) == len(slots[other]),
        )
        for number, within in sorted(shares.items())
        for other, share in sorted(within.items())
    ]  # fmt: skip


def _subsets(found: Found, slots: list[int], keys: Ints) -> Iterator[tuple[int, int, list[int]]]:
    """For some matches, a key for each set of two or more of their tokens."""
    for at, row in enumerate(examined(found.tokens[:, slots], _MATCHES)):
        own = keys[row].tolist()
        for size in range(2, len(row) + 1):
            yield from ((at, sum(some), row) for some in combinations(own, size))


def _demands(found: Found, slots: list[int]) -> list[int]:
    """How specific each slot is. A tag counts for nothing, as a schema names its head's."""
    items = slots_of(found.pattern)
    return [
        max(
            _SPECIFICITY.get(t.kind, 0) if isinstance(t, Slot) else 0 for t in tests_in(items[slot])
        )
        for slot in slots
    ]


def _is_ordered(found: Found) -> bool:
    return not isinstance(found.pattern, Tree) or bool(found.pattern.order)
