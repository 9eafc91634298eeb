"""A pattern's examples and fillers, as single SELECTs that also run outside gramkb."""

from dataclasses import dataclass
from functools import cached_property

from ..corpus.excerpts import with_excerpts
from ..store.sql import SqlFile, literal
from .model import (
    ANY,
    GAP,
    Choice,
    Condition,
    Fused,
    Item,
    Named,
    Pattern,
    Repeat,
    Slot,
    Tree,
    any_of,
    is_condition,
    slots_of,
    unnamed,
)
from .printing import show_slot
from .sequence_search import find_sequence
from .statistics import strength
from .steps import Found, Steps, Text
from .tree_search import find_tree

SQL = SqlFile(__file__)
LONGEST_SHOWN_WHOLE = 300
"""In tokens. A line from a longer sentence has `CONTEXT_TOKENS` on either side of its match."""
CONTEXT_TOKENS = 50
_FILLER_COLUMNS = ("slot", "pattern", "word", "frequency", "share", "expected", "strength")


def find(steps: Steps, pattern: Pattern) -> Found:
    """Add the steps that match any pattern."""
    return find_tree(steps, pattern) if isinstance(pattern, Tree) else find_sequence(steps, pattern)


@dataclass(frozen=True)
class Search:
    """One pattern to find in a corpus, or the several of one construction."""

    text: Text
    patterns: tuple[Pattern, ...]
    """As the matchers take them."""
    written: tuple[Pattern, ...]
    whole_phrases: bool = False

    @cached_property
    def _numbers(self) -> range:
        return range(1, max(len(slots_of(pattern)) for pattern in self.patterns) + 1)

    @property
    def is_marked(self) -> bool:
        """Whether a match may have other words inside it, so that its own are marked."""
        return any(isinstance(pattern, Tree) for pattern in self.patterns)

    @property
    def _repeats(self) -> bool:
        slots = (unnamed(item) for pattern in self.patterns for item in slots_of(pattern))
        return any(isinstance(item, Repeat | Choice) for item in slots)

    @property
    def example_columns(self) -> list[str]:
        """The columns of `examples_sql`."""
        slots = [f"slot_{number}" for number in self._numbers]
        line = ["source", "sentence_id", "position", "left", "match", *["marked"] * self.is_marked]
        return [*line, "right", *slots, "sentence"]

    @property
    def filler_columns(self) -> list[str]:
        """The columns of `fillers_sql`. Each of several patterns numbers its own slots."""
        return [*["variant"] * (len(self.patterns) > 1), *_FILLER_COLUMNS]

    @property
    def example_order(self) -> list[str]:
        """The natural order of those rows."""
        return ["sentence_id", "position", 'length("match")', *["marked"] * self.is_marked]

    def examples_sql(self, first: int | None = None) -> str:
        """A concordance line for each match, or at least for the `first` so many."""
        steps = Steps(self.text)
        shown = steps.add("shown", self._located(steps, first)[0], "MATERIALIZED ")
        if self.is_marked or self._repeats:
            shown = steps.within_reach(shown)
        if self.whole_phrases:
            shown = self._with_phrases(steps, shown)
        stretches = SQL(
            "stretches", shown=shown, sentences=self.text.corpus.sentences,
            longest=LONGEST_SHOWN_WHOLE, context=CONTEXT_TOKENS,
        )  # fmt: skip
        # Planning this part costs a third of a search, so it is left out where it has no rows.
        long_lines = SQL("long_lines", excerpts=with_excerpts(stretches, self.text.corpus))
        long_lines *= self.text.longest > LONGEST_SHOWN_WHOLE
        marks = " OR ".join(
            f"opening + i - 1 BETWEEN first_{n} AND last_{n}" for n in self._numbers
        )
        columns = [
            _slice("first_position", "opening - 1") + ' AS "left"',
            _slice("opening", "closing") + ' AS "match"',
            *[SQL("marked", marks=marks)] * self.is_marked,
            _slice("closing + 1", "last_position") + ' AS "right"',
            *(f"{self._slot_text(number)} AS slot_{number}" for number in self._numbers),
        ]
        return SQL(
            "examples", steps=str(steps), shown=shown, sentences=self.text.corpus.sentences,
            long_lines=long_lines, longest=LONGEST_SHOWN_WHOLE,
            columns=",\n    ".join(columns),
        )  # fmt: skip

    def fillers_sql(self) -> str:
        """Each slot's words, with how far their count departs from chance."""
        steps = Steps(self.text)
        located, founds = self._located(steps)
        matches = steps.add("matches", located, "MATERIALIZED ")
        if self._repeats:
            matches = steps.within_reach(matches)
        slots = []
        for variant, (pattern, found) in enumerate(zip(self.patterns, founds, strict=True), 1):
            own = f"(SELECT * FROM {matches} WHERE variant = {variant})"
            pairs = zip(slots_of(pattern), slots_of(self.written[variant - 1]), strict=True)
            for n, (item, written) in enumerate(pairs, 1):
                if item != GAP:
                    way = "one_filler" if is_condition(unnamed(item)) else "many_fillers"
                    slots.append(SQL(
                        "slot_fillers", n=n, variant=variant, shown=literal(show_slot(written)),
                        fillers=SQL(way, matches=own, n=n, stream=found.stream),
                        stream=found.stream, test=steps.test(_could_fill(item), pattern),
                    ))  # fmt: skip
        counted = "\nUNION ALL\n".join(slots)
        return SQL(
            "fillers",
            steps=str(steps),
            slots=counted,
            strength=strength(*"abcd"),
            variant="variant," * (len(self.patterns) > 1),
        )

    def _located(self, steps: Steps, first: int | None = None) -> tuple[str, list[Found]]:
        """Where several patterns match the same tokens, the first has the match."""
        founds = [find(steps, pattern) for pattern in self.patterns]
        if len(founds) == 1:
            return f"SELECT *, 1 AS variant FROM ({founds[0].rows(first)})", founds
        selects = []
        for variant, (pattern, found) in enumerate(zip(self.patterns, founds, strict=True), 1):
            tokens = "generate_series(first_position, last_position)"
            if isinstance(pattern, Tree):
                firsts = ", ".join(f"first_{n + 1}" for n in range(len(pattern.nodes)))
                tokens = f"list_sort([{firsts}])"
            selects.append(
                f"SELECT *, {variant} AS variant, {tokens} AS tokens FROM ({found.rows()})"
            )
        return SQL("first_variant", rows=" UNION ALL BY NAME ".join(selects)), founds

    def _with_phrases(self, steps: Steps, shown: str) -> str:
        """Adds `from_n` and `to_n`: the ends of what the word in slot n heads."""
        heads = ", ".join(f"first_{n}" for n in self._numbers)
        extents = steps.add(
            "extents",
            SQL(
                "extents",
                shown=shown,
                heads=heads,
                codes=self.text.corpus.codes,
                deepest=LONGEST_SHOWN_WHOLE,
            ),
            "MATERIALIZED ",
        )
        columns, joins = [], []
        for n in self._numbers:
            # The phrase of a tree's own head would only repeat the others.
            roots = [
                v for v, p in enumerate(self.patterns, 1) if isinstance(p, Tree) and p.root + 1 == n
            ]
            columns.append(f"coalesce(e{n}.low, first_{n}) AS from_{n}")
            columns.append(f"coalesce(e{n}.high, last_{n}) AS to_{n}")
            joins.append(
                SQL("extent", extents=extents, n=n, roots=", ".join(map(str, [0, *roots])))
            )
        return steps.add(
            "shown", f"SELECT h.*, {', '.join(columns)} FROM {shown} h {' '.join(joins)}"
        )

    def _slot_text(self, n: int) -> str:
        slots = slots_of(self.patterns[0])
        if len(self.patterns) > 1 or slots[n - 1] != GAP:
            return (
                _slice(f"from_{n}", f"to_{n}")
                if self.whole_phrases
                else _slice(f"first_{n}", f"last_{n}")
            )
        # A gap takes in the punctuation at its ends.
        before = [f"last_{m} + 1" for m in self._numbers if m < n]
        after = [f"first_{m} - 1" for m in self._numbers if m > n and slots[m - 1] != GAP]
        if not after or not before or slots[n - 2] == GAP:
            return "''"
        first = f"coalesce(greatest({', '.join(before)}), first_{n})"
        return _slice(first, f"coalesce(least({', '.join(after)}), last_{n})")


def _slice(first: str, last: str) -> str:
    return SQL("slice", first=first, last=last)


def _could_fill(item: Item) -> Condition:
    """What a token of this slot must meet, whichever part of it the token fills."""
    if isinstance(item, Repeat | Named):
        return _could_fill(item.item)
    if isinstance(item, Choice):
        return any_of(*(_could_fill(part) for option in item.options for part in option))
    return ANY if isinstance(item, Fused) or item == Slot("gap") else item
