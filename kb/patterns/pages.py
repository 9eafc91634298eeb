"""A stretch of a corpus as arrays, on which many patterns are matched at once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from ..store.session import Session
from ..store.sql import SqlFile
from .conditions import COLUMN_OF_KIND, Edges, level_of, value_test
from .model import ANY, And, Condition, Not, Or, Regex, Slot
from .steps import Text
from .trie import Flags, Ints

SQL = SqlFile(__file__)
PAGE_TOKENS = 500_000


class _Lookup(NamedTuple):
    """How a simple condition is tested: by a column's code, or by a flag for each of its codes."""

    column: str
    wanted: int | Flags


class Vocabulary:
    """Simple conditions, settled in SQL once for all the token types and relations of a corpus."""

    def __init__(self, session: Session, text: Text, tests: Iterable[Slot | Regex]) -> None:
        self.lookups: dict[Slot | Regex, _Lookup] = {}
        self.columns: dict[str, Ints] = {}
        """By `type_id`, the code of the type's value in each column."""
        by_column: dict[str, list[Slot | Regex]] = defaultdict(list)
        for test in dict.fromkeys(tests):
            if test != ANY and level_of(test) != "token":
                by_column[_column_of(test)].append(test)
        if by_column:
            session.step("typed", text.scheme.type_units(text.corpus))
        for column, own in by_column.items():
            if column in COLUMN_OF_KIND.values():
                self._by_value(session, column, own)
                continue
            rows, key = {"relation": (text.corpus.relations, "relation_id")}.get(
                column, ("typed", "type_id")
            )
            if column == "feats":
                session.step("feature_sets", SQL("feature_sets"))
                self.columns[column] = session.arrays(SQL("feature_codes"))["code"]
                rows, key = "feature_sets", "code"
            flags = ", ".join(
                f"coalesce({value_test(t)}, FALSE) AS t{n}" for n, t in enumerate(own)
            )
            found = session.arrays(f"SELECT {flags} FROM {rows} ORDER BY {key}").values()
            self.lookups |= {t: _Lookup(column, f) for t, f in zip(own, found, strict=True)}

    def _by_value(self, session: Session, column: str, tests: list[Slot | Regex]) -> None:
        slots = [test for test in tests if isinstance(test, Slot)]
        codes = {value: code for code, value in enumerate(dict.fromkeys(s.value for s in slots))}
        session.keep(
            "wanted", {"value": pa.array(list(codes), pa.string()), "code": list(codes.values())}
        )
        self.columns[column] = session.arrays(SQL("value_codes", column=column))["code"]
        self.lookups |= {slot: _Lookup(column, codes[slot.value]) for slot in slots}


def _column_of(test: Slot | Regex) -> str:
    if level_of(test) == "relation":
        return "relation"
    if isinstance(test, Slot) and test.kind == "feature":
        return "feats"
    is_equality = isinstance(test, Slot) and test.value is not None
    return COLUMN_OF_KIND[test.kind] if isinstance(test, Slot) and is_equality else "type"


class Page:
    """Whole sentences. A token is known by its index in these arrays."""

    def __init__(self, columns: dict[str, Ints], vocabulary: Vocabulary) -> None:
        self.sentence, self.position = columns["sentence_id"], columns["position"]
        self.type_id, self._edge = columns["type_id"], columns["edge"]
        self._places = {True: columns["token_no"], False: columns["word_no"]}
        self.size = len(self.sentence)
        head = columns["head"]
        self.head = np.where(head > 0, np.arange(self.size) - self.position + head, -1)
        """The index of each token's head, or -1."""
        self._vocabulary = vocabulary
        self._columns = {"type": self.type_id, "relation": columns["relation_id"]}
        self._sorted: dict[str, tuple[Ints, Ints]] = {}
        self._holders: dict[Condition, Ints | None] = {}
        self._streams: dict[bool, Stream] = {}

    @property
    def is_word(self) -> Flags:
        """Which tokens are not punctuation."""
        return self._places[False] > 0

    def stream(self, punctuation: bool) -> "Stream":
        """The tokens that count, by their places."""
        if punctuation not in self._streams:
            places = self._places[punctuation]
            counted = np.flatnonzero(places > 0)
            low, high = (int(places[counted[at]]) if len(counted) else 0 for at in (0, -1))
            token_at = np.full(high - low + 3, -1, np.int32)
            token_at[places[counted] - low + 1] = counted
            self._streams[punctuation] = Stream(
                low - 1, token_at, np.where(places > 0, places - low + 1, 0)
            )
        return self._streams[punctuation]

    @cached_property
    def dependents(self) -> tuple[Ints, Ints]:
        """Tokens in the order of their heads, and where those of each head begin."""
        order = np.argsort(self.head, kind="stable")
        return order, np.cumsum(np.bincount(self.head + 1, minlength=self.size + 1))

    def meets(self, condition: Condition, tokens: Ints, edges: Edges) -> Flags:
        """Which of these tokens meet a condition."""
        if isinstance(condition, Not):
            return ~self.meets(condition.operand, tokens, edges)
        if isinstance(condition, And | Or):
            parts = (self.meets(part, tokens, edges) for part in condition.operands)
            return reduce(np.logical_and if isinstance(condition, And) else np.logical_or, parts)
        if condition == ANY:
            return np.ones(len(tokens), bool)
        if isinstance(condition, Slot) and condition.kind == "position":
            return self._edge[tokens] & edges[str(condition.value)] > 0
        column, wanted = self._vocabulary.lookups[condition]
        codes = self._column(column)[tokens]
        return codes == wanted if isinstance(wanted, int) else wanted[codes]

    def candidates(self, condition: Condition) -> Ints | None:
        """Tokens among which are all that meet a condition; None if it could be any."""
        if condition not in self._holders:
            self._holders[condition] = self._candidates(condition)
        return self._holders[condition]

    def _candidates(self, condition: Condition) -> Ints | None:
        if isinstance(condition, And):
            known = [c for part in condition.operands if (c := self.candidates(part)) is not None]
            return min(known, key=len, default=None)
        if isinstance(condition, Or):
            parts = [c for part in condition.operands if (c := self.candidates(part)) is not None]
            return (
                np.unique(np.concatenate(parts)) if len(parts) == len(condition.operands) else None
            )
        if isinstance(condition, Not) or condition not in self._vocabulary.lookups:
            return None
        return self._holding(*self._vocabulary.lookups[condition])

    def _holding(self, column: str, wanted: int | Flags) -> Ints:
        codes = self._column(column)
        if not isinstance(wanted, int):
            return np.flatnonzero(wanted[codes])
        if column not in self._sorted:
            order = np.argsort(codes, kind="stable")
            self._sorted[column] = order, codes[order]
        order, ascending = self._sorted[column]
        low, high = np.searchsorted(ascending, np.array([wanted, wanted + 1], ascending.dtype))
        return order[low:high]

    def _column(self, name: str) -> Ints:
        if name not in self._columns:
            self._columns[name] = self._vocabulary.columns[name][self.type_id]
        return self._columns[name]


class Stream(NamedTuple):
    """A page's places, counted from `origin`. There is an empty one round each sentence."""

    origin: int
    token_at: Ints
    """By place, the token's index, or -1."""
    place_of: Ints
    """By token, its place, or 0."""


def pages(session: Session, text: Text, vocabulary: Vocabulary) -> Iterator[Page]:
    """The corpus, a bounded stretch at a time."""
    corpus = text.corpus
    for first, last in session.rows(SQL("bounds", sentences=corpus.sentences, size=PAGE_TOKENS)):
        yield Page(
            session.arrays(SQL("page", codes=corpus.codes, first=first, last=last)), vocabulary
        )
