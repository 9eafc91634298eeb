"""The matches of one pattern, as single SELECTs that also run outside gramkb.

A match is a span of words, however many ways the pattern can be laid over it. Where `...` allows
several, the slots shown are the earliest.
"""

from dataclasses import dataclass

from ..corpus.stored import Corpus
from ..errors import QueryError
from ..patterns import Pattern, Slot, fold_word, show_slot
from ..sql import SqlFile, literal
from .units import UnitScheme

SQL = SqlFile(__file__)
FILLER_COLUMNS = ("slot", "pattern", "word", "frequency", "share", "expected", "strength")


@dataclass(frozen=True)
class Search:
    """A pattern to find in a corpus. Its domains are given by number."""

    corpus: Corpus
    scheme: UnitScheme
    pattern: Pattern
    sources: tuple[str, ...] | None = None
    """The only source files to search."""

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
        return SQL(
            "examples", steps=self._steps(), hits=hits, sentences=self.corpus.sentences,
            first=f"h.first_{fixed[0]}", last=f"h.last_{fixed[-1]}", slots=",\n    ".join(slots),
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
        return SQL("fillers", steps=self._steps(), slots="\nUNION ALL\n".join(slots))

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
        steps = [f"typed AS ({self.scheme.type_units(self.corpus)})"]
        steps.append(f"stream AS NOT MATERIALIZED ({stream})")
        for previous, number in zip([None, *self._fixed], self._fixed, strict=False):
            steps.append(f"slot_{number} AS ({self._fillers_of(number)})")
            steps.append(f"hits_{number} AS ({self._extended(previous, number)})")
        return ",\n".join(steps)

    def _fillers_of(self, number: int) -> str:
        return SQL("words", test=_test(self.pattern[number - 1]))

    def _extended(self, previous: int | None, number: int) -> str:
        if previous is None:
            return SQL("first_hits", number=number)
        follows = "s.start = h.stop"
        if number > previous + 1:
            follows = "s.sentence_id = h.sentence_id AND s.start >= h.stop"
        step = SQL("next_hits", number=number, previous=previous, follows=follows)
        earlier = [n for n in self._fixed if n <= number]
        if earlier[-1] - earlier[0] >= len(earlier):
            order = ", ".join(f"first_{n}" for n in earlier)
            step += (
                f" QUALIFY row_number() OVER (PARTITION BY h.start, s.stop ORDER BY {order}) = 1"
            )
        return step

    def _slot_text(self, number: int) -> str:
        if number in self._fixed:
            return f"s.forms[h.first_{number}]"
        before = [n for n in self._fixed if n < number]
        after = [n for n in self._fixed if n > number]
        if not after or before[-1:] != [number - 1]:
            return "''"
        return SQL("slice", first=f"h.last_{before[-1]} + 1", last=f"h.first_{after[0]} - 1")


def _test(slot: Slot) -> str:
    """SQL over a row of `typed` that holds if such a token fills the slot."""
    if slot.kind == "any":
        return "TRUE"
    if slot.value is None:
        return f"{slot.kind} IS NOT NULL"
    return f"{slot.kind} = {literal(fold_word(slot.value) if slot.kind == 'lex' else slot.value)}"
