"""Match a whole grammar against a corpus, a page at a time.

Plain rows go through one trie, trees and simple sequences are matched on arrays, and the rest by
the SQL of a search. All three give the same matches.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..corpus.stored import Corpus
from ..errors import QueryError
from ..store.session import Session
from .concordance import find
from .meaning import settled, text_of
from .model import GAP, Pattern, SlotRow, Tree, is_row, slots_of, tests_in
from .page_search import is_simple, sequence_cuts, tree_tokens
from .pages import Page, Stream, Vocabulary, pages
from .printing import show_pattern
from .row_matching import FILLERS_AT_ONCE, read_fillers
from .steps import Steps
from .stored import Variants
from .trie import Flags, Ints, Trie, spread
from .units import UnitScheme, keep_units, prepare_units


@dataclass(frozen=True)
class Matches:
    """Matches on one page. Each has a run of marks, which say what token fills what slot."""

    construction: Ints
    variant: Ints
    sizes: Ints
    """The number of marks of each match."""
    token: Ints
    """For each mark, its token's index in the page. A match's marks are in slot order."""
    slot: Ints
    """For each mark, its slot's number, from 1."""

    @cached_property
    def starts(self) -> Ints:
        """The index of each match's first mark."""
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def owner(self) -> Ints:
        """For each mark, the index of its match."""
        return np.repeat(np.arange(len(self.sizes), dtype=np.int32), self.sizes)

    @cached_property
    def first(self) -> Ints:
        """Each match's first token."""
        return np.minimum.reduceat(self.token, self.starts) if len(self) else self.token

    @cached_property
    def last(self) -> Ints:
        """Each match's last token."""
        return np.maximum.reduceat(self.token, self.starts) if len(self) else self.token

    def __len__(self) -> int:
        return len(self.sizes)

    def taken(self, indexes: Ints) -> "Matches":
        """Some of them, in that order."""
        marks, _ = spread(self.starts[indexes], (self.starts + self.sizes)[indexes])
        own = (self.construction[indexes], self.variant[indexes], self.sizes[indexes])
        return Matches(*own, self.token[marks], self.slot[marks])

    def in_order(self) -> "Matches":
        """By first token, last token and construction. The tokens of its slots break a tie."""
        weights = np.cumsum(self.token.astype(np.int64) * self.slot)
        sums = np.diff(weights[self.starts + self.sizes - 1], prepend=0)
        return self.taken(np.lexsort((sums, self.construction, self.last, self.first)))


class Matcher:
    """A grammar's patterns, made ready for one corpus."""

    def __init__(
        self, session: Session, corpus: Corpus, scheme: UnitScheme, patterns: Mapping[int, Variants]
    ) -> None:
        scheme.check_readable(session, corpus)
        self._session, self.text = session, text_of(session, corpus, scheme)
        keys = [(number, at + 1) for number, own in patterns.items() for at in range(len(own))]
        written = [pattern for own in patterns.values() for pattern in own]
        meant = settled(session, self.text, written, typed_here=False)
        self._several = [number for number, own in patterns.items() if len(own) > 1]
        self._on_arrays: dict[tuple[int, int], Pattern] = {}
        self._by_sql: dict[tuple[int, int], tuple[Pattern, dict[str, Ints]]] = {}
        rows: dict[SlotRow, tuple[int, int]] = {}
        for key, pattern in zip(keys, meant, strict=True):
            if is_row(pattern) and pattern not in rows:
                rows[pattern] = key
            elif isinstance(pattern, Tree) or is_simple(pattern, self.text.brackets is not None):
                self._on_arrays[key] = pattern
            else:
                self._by_sql[key] = pattern, self._searched(pattern)
        self._row_keys = np.array(list(rows.values()), np.int32).reshape(-1, 2)
        if rows:
            kinds = tuple(sorted({slot.kind for row in rows for slot in row}))
            with session.reporter.task("Reading the corpus"):
                prepare_units(session, corpus, scheme, kinds)
            self._trie = Trie(list(rows), keep_units(session, rows))
        tests = (test for pattern in self._on_arrays.values() for test in tests_in(pattern))
        self._vocabulary = Vocabulary(session, self.text, tests)

    def __iter__(self) -> Iterator[tuple[Page, Matches]]:
        with self._session.reporter.task("Matching constructions", self.text.tokens) as advance:
            for page in pages(self._session, self.text, self._vocabulary):
                parts = [*self._of_rows(page)]
                parts += (self._of_arrays(page, *item) for item in self._on_arrays.items())
                parts += (self._of_sql(page, key, *found) for key, found in self._by_sql.items())
                yield page, self._without_repeats(_joined(parts))
                advance(page.size)

    def counted(self, page: Page) -> Flags:
        """Which of a page's tokens are words to the grammar."""
        return np.ones(page.size, bool) if self.text.scheme.keep_punctuation else page.is_word

    def _of_rows(self, page: Page) -> Iterator[Matches]:
        if not len(self._row_keys):
            return
        stream = page.stream(self.text.scheme.keep_punctuation)
        places = f"place > {stream.origin} AND place < {stream.origin + len(stream.token_at) - 1}"
        fillers = read_fillers(self._session, places)
        for found in self._trie.walk(fillers, FILLERS_AT_ONCE, with_cuts=True):
            assert found.cuts is not None
            cuts = np.column_stack([found.start, found.cuts]) - stream.origin
            number, variant = self._row_keys[found.pattern].T
            yield _between(stream, cuts[:, :-1], cuts[:, 1:], number, variant)

    def _of_arrays(self, page: Page, key: tuple[int, int], pattern: Pattern) -> Matches:
        try:
            if isinstance(pattern, tuple):
                cuts = sequence_cuts(page, self.text, pattern)
                self._check_spanned(cuts[:, -1] - cuts[:, 0])
                stream = page.stream(self.text.counts_punctuation(pattern))
                return _between(stream, cuts[:, :-1], cuts[:, 1:], *key)
            assert isinstance(pattern, Tree)
            tokens = tree_tokens(page, self.text, pattern)
        except QueryError as error:
            raise QueryError(f"{show_pattern(pattern)}: {error}") from None
        count, width = tokens.shape
        slots = np.tile(np.arange(1, width + 1, dtype=np.int8), count)
        number, variant, sizes = (np.full(count, n, np.int32) for n in (*key, width))
        return Matches(number, variant, sizes, tokens.ravel(), slots)

    def _searched(self, pattern: Pattern) -> dict[str, Ints]:
        steps = Steps(self.text)
        rows = find(steps, pattern).rows()
        ends = ", ".join(
            f"coalesce({end}_{n}, 0) AS {end}_{n}"
            for n in range(1, len(slots_of(pattern)) + 1)
            for end in ("first", "last")
        )
        matches = steps.within_reach(steps.add("matches", rows, "MATERIALIZED "))
        return self._session.arrays(
            f"WITH {steps} SELECT sentence_id, {ends} FROM {matches} ORDER BY ALL"
        )

    def _check_spanned(self, lengths: Ints) -> None:
        if lengths.sum() > self.text.most_spanned:
            raise QueryError(self.text.too_long)

    def _of_sql(
        self, page: Page, key: tuple[int, int], pattern: Pattern, found: dict[str, Ints]
    ) -> Matches:
        sentence, *ends = found.values()
        here = slice(*np.searchsorted(sentence, [page.sentence[0], page.sentence[-1] + 1]))
        positions = np.column_stack([column[here] for column in ends])
        tokens = np.searchsorted(page.sentence, sentence[here])[:, None] + positions - 1
        stream = page.stream(self.text.counts_punctuation(pattern))
        filled = (positions[:, ::2] > 0) & [item != GAP for item in slots_of(pattern)]
        starts, stops = stream.place_of[tokens[:, ::2]], stream.place_of[tokens[:, 1::2]] + 1
        found_here = _between(stream, starts, np.where(filled, stops, starts), *key)
        return found_here.taken(np.flatnonzero(found_here.sizes))

    def _without_repeats(self, matches: Matches) -> Matches:
        """Of a construction's patterns that match the same tokens, the first has the match."""
        if not self._several:
            return matches
        doubtful = np.flatnonzero(np.isin(matches.construction, self._several))
        kept, seen = np.ones(len(matches), bool), set()
        for index in doubtful[np.argsort(matches.variant[doubtful], kind="stable")].tolist():
            start = matches.starts[index]
            tokens = frozenset(matches.token[start : start + matches.sizes[index]].tolist())
            kept[index] = (key := (matches.construction[index], tokens)) not in seen
            seen.add(key)
        return matches.taken(np.flatnonzero(kept))


def _between(
    stream: Stream, starts: Ints, stops: Ints, construction: Ints | int, variant: Ints | int
) -> Matches:
    """Matches from the places where each slot starts and stops, a row for each match."""
    count, width = starts.shape
    places, cells = spread(starts.ravel(), stops.ravel())
    return Matches(
        np.broadcast_to(construction, count).astype(np.int32),
        np.broadcast_to(variant, count).astype(np.int32),
        (stops - starts).sum(axis=1, dtype=np.int32),
        stream.token_at[places],
        (cells % width + 1).astype(np.int8),
    )


def _joined(parts: list[Matches]) -> Matches:
    names = ("construction", "variant", "sizes", "token", "slot")
    nothing = np.zeros(0, np.int8)
    return Matches(*(np.concatenate([nothing, *(getattr(p, n) for p in parts)]) for n in names))
