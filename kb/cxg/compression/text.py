"""The text to be coded, as arrays over the places of `stream`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...corpus.stored import Corpus
from ...patterns.model import Slot, SlotRow
from ...patterns.trie import Fillers, Ints, spread
from ...patterns.units import edges_sql, keep_units, lattice_of
from ...store.session import Session
from ...store.sql import SqlFile

SQL = SqlFile(__file__)
SAMPLE_WORDS = 200_000
"""The most words that compression is measured on or, for a coverage grammar, fitted to."""


@dataclass(frozen=True)
class Text(Fillers):
    """Words, and the fillers among them: each word or phrase that can fill one of `slots`."""

    vocabulary: list[str]
    word: Ints
    """The word at each place; -1 between sentences and at the end."""
    slots: list[Slot]
    head: Ints
    """The place of each filler's head."""

    @cached_property
    def places(self) -> Ints:
        """The places that hold a word."""
        return np.flatnonzero(self.word >= 0)

    @cached_property
    def depth(self) -> Ints:
        """The number of words before each place in its sentence."""
        every = np.arange(len(self.word))
        last_gap = np.maximum.accumulate(np.where(self.word < 0, every, -1))
        return np.concatenate([[0], (every - last_gap)[:-1]])

    @cached_property
    def ends(self) -> Ints:
        """The place after each sentence."""
        return np.flatnonzero((self.word < 0) & (self.depth > 0))

    @cached_property
    def slot_counts(self) -> Ints:
        """The number of fillers that each slot has."""
        return np.bincount(self.slot, minlength=len(self.slots))

    def open_slots(self) -> Iterator[tuple[Slot, Ints]]:
        """Each slot that does not name its word, with the numbers of its fillers."""
        order = np.argsort(self.slot, kind="stable")
        bounds = np.searchsorted(self.slot[order], np.arange(len(self.slots) + 1))
        for number, slot in enumerate(self.slots):
            if slot.kind != "lex":
                yield slot, order[bounds[number] : bounds[number + 1]]

    def side(self, fillers: Ints, side: str) -> tuple[Ints, Ints]:
        """The places before or after these fillers' heads, and whose each is."""
        if side == "before":
            return spread(self.start[fillers], self.head[fillers])
        return spread(self.head[fillers] + 1, self.stop[fillers])


def read_text(session: Session, corpus: Corpus, patterns: Iterable[SlotRow]) -> Text:
    """Read what `prepare_units` left, keeping the fillers that these patterns could use."""
    slots = keep_units(session, patterns)
    session.step("coded_vocabulary", SQL("vocabulary", types=corpus.types))
    vocabulary = session.table("SELECT word FROM coded_vocabulary ORDER BY word_id")["word"]
    tokens = session.arrays(SQL("words", types=corpus.types))
    word = np.full(int(tokens["place"].max()) + 2, -1, np.int32)
    word[tokens["place"]] = tokens["word_id"]
    lattice = lattice_of(session)
    fillers = session.arrays(
        SQL("fillers", edges=edges_sql(lattice), opens=lattice.opens, closes=lattice.closes)
    )
    return Text(vocabulary=vocabulary.to_pylist(), word=word, slots=slots, **fillers)
