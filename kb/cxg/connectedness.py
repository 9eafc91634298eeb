"""Whether matches are connected pieces of the gold trees, as spans drawn at random seldom are."""

import numpy as np

from ..formalism import Metrics
from ..patterns.matching import Matches
from ..patterns.pages import Page
from ..patterns.statistics import share
from ..patterns.trie import Flags, Ints, spread

_MOST_MATCHES = 30_000


class Connectedness:
    """Tallies the matches of several words, and for each a random span of as many words."""

    def __init__(self) -> None:
        self._random = np.random.default_rng(0)
        self._matches = self._connected = self._by_chance = 0.0

    def add(self, page: Page, matches: Matches) -> None:
        """A page's matches in the sentences that have trees. A great many are sampled."""
        if page.head.max() < 0:
            return
        is_parsed = np.isin(page.sentence, page.sentence[page.head >= 0]) & page.is_word
        sizes = np.bincount(matches.owner[is_parsed[matches.token]], minlength=len(matches))
        wanted = np.flatnonzero(sizes > 1)
        if not len(wanted):
            return
        some = wanted[:: -(-len(wanted) // _MOST_MATCHES)]
        taken, sizes, weight = matches.taken(some), sizes[some], len(wanted) / len(some)
        is_word = is_parsed[taken.token]
        words = np.flatnonzero(is_parsed)
        sentences = page.sentence[taken.first]
        low, high = (
            np.searchsorted(page.sentence[words], sentences, side) for side in ("left", "right")
        )
        starts = self._random.integers(low, high - sizes + 1)
        places, owner = spread(starts, starts + sizes)
        self._matches += len(wanted)
        self._connected += (
            weight * _connected(page, taken.token[is_word], taken.owner[is_word]).sum()
        )
        self._by_chance += weight * _connected(page, words[places], owner).sum()

    def metrics(self) -> Metrics:
        """Nothing, for a corpus with no trees."""
        shares = {"connected": self._connected, "connected_by_chance": self._by_chance}
        return {name: share(float(n), self._matches) for name, n in shares.items() if self._matches}


def _connected(page: Page, tokens: Ints, owner: Ints) -> Flags:
    """Some words of a tree are connected if just one has its head outside them."""
    offsets = owner.astype(np.int64) * (page.size + 1)
    members, heads = np.sort(offsets + tokens), offsets + page.head[tokens]
    is_outside = members.take(np.searchsorted(members, heads), mode="clip") != heads
    return np.equal(np.bincount(owner, is_outside), 1)
