"""The trie's walk, against trying every way to fill every pattern."""

from collections import Counter
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gramkb.kb.patterns import matching, pages, row_matching, trie
from gramkb.kb.patterns.model import Slot

SLOTS = [Slot("syn", tag) for tag in "AB"]
slot = st.integers(0, 1)
filler = st.tuples(st.integers(5, 10), st.integers(1, 3), slot, st.booleans(), st.booleans())


def one_of_each(fillers):
    return sorted({row[:3]: row for row in fillers}.values())


def ways(fillers, pattern, start, is_first=True):
    """The stop and the cost of each way to fill the pattern from `start`."""
    for cost, (at, width, fills, opens, closes) in enumerate(fillers):
        if at == start and fills == pattern[0] and (opens or not is_first):
            if len(pattern) > 1:
                for stop, rest in ways(fillers, pattern[1:], at + width, False):
                    yield stop, cost + rest
            elif closes:
                yield at + width, cost


@pytest.mark.parametrize("largest_table", [0, 1000])
@given(
    st.lists(filler, min_size=20, max_size=40).map(one_of_each),
    st.lists(st.lists(slot, min_size=1, max_size=4).map(tuple), max_size=8, unique=True),
    st.sampled_from([1, 4, 100]),
)
def test_the_walk_finds_each_span_or_each_way(largest_table, fillers, patterns, at_once):
    start, width, *others = map(np.array, zip(*fillers, strict=True))
    text = trie.Fillers(start, start + width, *others)
    with patch.object(trie, "_LARGEST_TABLE", largest_table):
        walker = trie.Trie([tuple(SLOTS[n] for n in pattern) for pattern in patterns], SLOTS)
    expected = [
        (at, stop, number, cost)
        for number, pattern in enumerate(patterns)
        for at in range(5, 11)
        for stop, cost in ways(fillers, pattern, at)
    ]
    costed = walker.walk(text, at_once, np.arange(len(fillers), dtype=float))
    assert Counter(row for part in costed for row in zip(*part[:4], strict=True)) == Counter(
        expected
    )
    spans = [row for batch in walker.walk(text, at_once) for row in zip(*batch[:3], strict=True)]
    assert sorted(spans) == sorted({row[:3] for row in expected})


def test_batches_and_pages_change_nothing(toy, monkeypatch):
    def results():
        toy.parse("other", "g", "p", replace=True)
        return toy.query("FIND matches").rows(), toy.evaluate("g", "other").rows()

    whole = results()
    for name in ("FILLERS_AT_ONCE", "_ROWS_AT_ONCE", "_PAGE_PLACES"):
        monkeypatch.setattr(row_matching, name, 301)
    monkeypatch.setattr(matching, "FILLERS_AT_ONCE", 301)
    monkeypatch.setattr(pages, "PAGE_TOKENS", 301)
    assert results() == whole
