"""The analysis with no redundant match: it covers what all the matches do, and each is needed."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from .matching import Matches
from .trie import Flags, Ints

# Below this, plain Python is done before the compiler has started.
_MARKS_WORTH_COMPILING = 300_000


def best_parse(matches: Matches, fixed_words: Ints) -> Flags:
    """Which matches stay. `fixed_words` is each one's number of words and lemmas.

    From the least telling up, a match goes if others cover all its tokens. A match with more tokens
    tells more, then one with more fixed words, and then an earlier construction.
    """
    order = np.lexsort((-matches.construction, fixed_words, matches.sizes))
    cover, kept = np.bincount(matches.token), np.ones(len(matches), bool)
    drop = _compiled() if len(matches.token) > _MARKS_WORTH_COMPILING else _drop_redundant
    stops = matches.starts + matches.sizes
    drop(
        order,
        matches.starts.astype(np.int64),
        stops.astype(np.int64),
        matches.token.astype(np.int32),
        cover,
        kept,
    )
    return kept


def _drop_redundant(
    order: Ints, starts: Ints, stops: Ints, token: Ints, cover: Ints, kept: Flags
) -> None:
    for match in order:
        for mark in range(starts[match], stops[match]):
            if cover[token[mark]] == 1:
                break
        else:
            kept[match] = False
            for mark in range(starts[match], stops[match]):
                cover[token[mark]] -= 1


@cache
def _compiled() -> Callable[..., Any]:
    from ..store.compiling import compiled

    return compiled()(_drop_redundant)
