"""The matches of one pattern, as single SELECTs that also run outside gramkb.

A match is a span of words, however many ways the pattern can be laid over it. Where there are
several, the slots shown are the earliest.
"""

from dataclasses import dataclass

from ..corpus.excerpts import with_excerpts
from ..corpus.stored import Corpus
from ..errors import QueryError
from ..store.sql import SqlFile, literal
from .model import Pattern, Slot, fold_word, show_slot
from .statistics import strength
from .units import UnitScheme, phrases_by_place

SQL = SqlFile(__file__)
LONGEST_WITH_GAP = 300
"""In tokens. With `...`, a sentence's matches grow with the square of its length."""
LONGEST_SHOWN_WHOLE = 300
"""In tokens. A line from a longer sentence has `CONTEXT_TOKENS` on either side of its match."""
CONTEXT_TOKENS = 50
FILLER_COLUMNS = ("slot", "pattern", "word", "frequency", "share", "expected", "strength")


@dataclass(frozen=True)
class Search:
    """A pattern to find in a corpus. Its domains are given by number."""

    corpus: Corpus
    scheme: UnitScheme
    pattern: Pattern
    sources: tuple[str, ...] | None = None
    """The only source files to search."""
    brackets: str | None = None
    """The query for the corpus's phrases, if phrases may fill slots."""

    def __post_init__(self) -> None:
        if not self._fixed:
            raise QueryError("A pattern needs at least one slot other than `...`.")

    @property
    def example_columns(self) -> list[str]:
        """The columns of `examples_sql`."""
        slots = [f"slot_{number}" for number in range(1, len(self.pattern) + 1)]
        return ["source", "sentence_id", "position", "left", "match", "right", *slots, "sentence"]

    def examples_sql(self, first: int | None = None) -> str:
        """A concordance line for each match, or for the `first` so many."""
        fixed = self._fixed
        slots = [
            f"{self._slot_text(number)} AS slot_{number}"
            for number in range(1, len(self.pattern) + 1)
        ]
        hits = f"hits_{fixed[-1]}"
        if first is not None:
            hits = f"(SELECT * FROM {hits} ORDER BY start, stop LIMIT {first})"
        opening, closing = f"h.first_{fixed[0]}", f"h.last_{fixed[-1]}"
        stretches = SQL(
            "stretches", sentences=self.corpus.sentences, first=opening, last=closing,
            longest=LONGEST_SHOWN_WHOLE, context=CONTEXT_TOKENS,
        )  # fmt: skip
        return SQL(
            "examples", steps=self._steps(), hits=hits,
            excerpts=with_excerpts(stretches, self.corpus),
            sentences=self.corpus.sentences, longest=LONGEST_SHOWN_WHOLE, first=opening,
            left=SQL("slice", first="h.first_position", last=f"{opening} - 1"),
            match=SQL("slice", first=opening, last=closing),
            right=SQL("slice", first=f"{closing} + 1", last="h.last_position"),
            slots=",\n    ".join(slots),
        )  # fmt: skip

    def fillers_sql(self) -> str:
        """Each slot's words, with how far their count departs from chance."""
        slots = [
            SQL(
                "slot_fillers", number=number, hits=f"hits_{self._fixed[-1]}",
                shown=literal(show_slot(self.pattern[number - 1])),
                test=_test(self.pattern[number - 1]),
            )
            for number in self._fixed
        ]  # fmt: skip
        return SQL(
            "fillers",
            steps=self._steps(),
            slots="\nUNION ALL\n".join(slots),
            strength=strength(*"abcd"),
        )

    @property
    def has_inner_gap(self) -> bool:
        """Whether `...` stands between two slots, so that very long sentences are left out."""
        fixed = self._fixed
        return fixed[-1] - fixed[0] >= len(fixed)

    @property
    def _fixed(self) -> list[int]:
        """The numbers of the slots that are not gaps."""
        return [n for n, slot in enumerate(self.pattern, 1) if slot.kind != "gap"]

    def _steps(self) -> str:
        stream = self.scheme.stream(self.corpus)
        if self.sources is not None:
            listed = ", ".join(map(literal, self.sources))
            stream += (
                f" AND sentence_id IN (SELECT sentence_id FROM {self.corpus.sentences}"
                f" WHERE source IN ({listed}))"
            )
        if self.has_inner_gap:
            stream += (
                f" AND sentence_id NOT IN (SELECT sentence_id FROM {self.corpus.sentences}"
                f" WHERE length > {LONGEST_WITH_GAP})"
            )
        steps = [f"typed AS ({self.scheme.type_units(self.corpus)})"]
        steps.append(f"stream AS NOT MATERIALIZED ({stream})")
        if self.brackets and any(map(self._takes_phrases, self._fixed)):
            steps.append(f"phrases AS ({phrases_by_place(self.brackets)})")
        for previous, number in zip([None, *self._fixed], self._fixed, strict=False):
            steps.append(f"slot_{number} AS ({self._fillers_of(number)})")
            steps.append(f"hits_{number} AS ({self._extended(previous, number)})")
        return ",\n".join(steps)

    def _fillers_of(self, number: int) -> str:
        test = _test(self.pattern[number - 1])
        words = SQL("words", test=test)
        if not self._takes_phrases(number):
            return words
        whole = ["start = min(start) OVER (PARTITION BY stop)"] * (number == self._fixed[0])
        whole += ["stop = max(stop) OVER (PARTITION BY start)"] * (number == self._fixed[-1])
        fillers = SQL("words_and_phrases", words=words, test=test)
        return f"{fillers} QUALIFY {' AND '.join(whole)}" if whole else fillers

    def _takes_phrases(self, number: int) -> bool:
        return self.brackets is not None and self.pattern[number - 1].kind in ("sem", "phrase")

    def _extended(self, previous: int | None, number: int) -> str:
        if previous is None:
            return SQL("first_hits", number=number)
        follows = "s.start = h.stop"
        if number > previous + 1:
            follows = "s.sentence_id = h.sentence_id AND s.start >= h.stop"
        step = SQL("next_hits", number=number, previous=previous, follows=follows)
        earlier = [n for n in self._fixed if n <= number]
        if earlier[-1] - earlier[0] >= len(earlier) or any(map(self._takes_phrases, earlier)):
            order = ", ".join(f"first_{n}, last_{n}" for n in earlier)
            step += (
                f" QUALIFY row_number() OVER (PARTITION BY h.start, s.stop ORDER BY {order}) = 1"
            )
        return step

    def _slot_text(self, number: int) -> str:
        if self._takes_phrases(number):
            return SQL("slice", first=f"h.first_{number}", last=f"h.last_{number}")
        if number in self._fixed:
            return f"h.excerpt[h.first_{number} - h.first_position + 1]"
        before = [n for n in self._fixed if n < number]
        after = [n for n in self._fixed if n > number]
        if not after or before[-1:] != [number - 1]:
            return "''"
        return SQL("slice", first=f"h.last_{before[-1]} + 1", last=f"h.first_{after[0]} - 1")


def _test(slot: Slot) -> str:
    """SQL over a row of `typed` that holds if such a token fills the slot."""
    if slot.kind == "any":
        return "TRUE"
    column = "syn" if slot.kind == "phrase" else slot.kind
    if slot.value is None:
        return f"{column} IS NOT NULL"
    return f"{column} = {literal(fold_word(slot.value) if column == 'lex' else slot.value)}"
