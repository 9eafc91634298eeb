"""A grammar's constructions in the store. Plain rows are in `slots`, and all others as text."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ..corpus.words import fold_word
from ..errors import QueryError, did_you_mean
from ..store.catalog import Stored
from ..store.session import Session
from .model import (
    Item,
    Named,
    Pattern,
    Regex,
    Slot,
    SlotRow,
    Tree,
    is_row,
    kind_of,
    slots_of,
    tests_in,
    unnamed,
)
from .printing import show_pattern, show_relation, show_slot

TABLES = ("constructions", "slots", "patterns", "glosses")
_PLAIN_COLUMNS = ("word", "form", "lemma", "tag", "upos", "xpos", "deprel")
_PLAIN_VALUES = re.compile(r"[\w:'-]+(?:\|[\w:'-]+)*")
Variants = tuple[Pattern, ...]
"""The patterns of one construction. It matches where any of them does."""


class Construction(NamedTuple):
    """A construction as it is written."""

    patterns: Variants
    name: str | None = None
    gloss: str | None = None
    frequency: int | None = None

    @property
    def label(self) -> str:
        """Its name, or else its pattern."""
        return self.name or show_pattern(self.patterns[0])

    @property
    def row(self) -> SlotRow | None:
        """Its slots, if it is an unnamed plain row."""
        first = self.patterns[0]
        return first if self.name is None and is_row(first) else None


def store_patterns(session: Session, grammar_id: int, by_id: Mapping[int, Construction]) -> None:
    """Store all but the rows of the table `constructions`."""
    rows, patterns = [], []
    for number, construction in by_id.items():
        if row := construction.row:
            rows += [(number, at, *slot) for at, slot in enumerate(row, 1)]
        else:
            patterns += [(number, at, p) for at, p in enumerate(construction.patterns, 1)]
    session.insert_rows("_store.slots", grammar_id, "construction_id position kind value", rows)
    printed = [(number, variant, show_pattern(pattern)) for number, variant, pattern in patterns]
    session.insert_rows("_store.patterns", grammar_id, "construction_id variant pattern", printed)
    glosses = [(number, c.gloss) for number, c in by_id.items() if c.gloss]
    session.insert_rows("_store.glosses", grammar_id, "construction_id gloss", glosses)
    _store_slots(session, grammar_id, patterns)


def derive_slots(session: Session, grammar_id: int) -> None:
    """Store the slots of patterns that came as text."""
    _store_slots(session, grammar_id, _written(session, grammar_id))


def stored_rows(session: Session, grammar_id: int) -> dict[int, SlotRow]:
    """A grammar's plain rows by id."""
    slots, slot_of = defaultdict(list), cache(Slot)
    for construction_id, kind, value in session.rows(
        "SELECT construction_id, kind, value FROM _store.slots WHERE object_id = ?"
        " ORDER BY construction_id, position",
        grammar_id,
    ):
        slots[construction_id].append(slot_of(kind, value))
    return {construction_id: tuple(pattern) for construction_id, pattern in slots.items()}


def stored_patterns(session: Session, grammar_id: int) -> dict[int, Variants]:
    """The patterns of all of a grammar's constructions, by id."""
    found: dict[int, Variants] = {n: (row,) for n, row in stored_rows(session, grammar_id).items()}
    for number, _, pattern in _written(session, grammar_id):
        found[number] = (*found.get(number, ()), pattern)
    return dict(sorted(found.items()))


def stored_constructions(session: Session, grammar_id: int) -> dict[int, Construction]:
    """The same, with their names, glosses and frequencies."""
    patterns = stored_patterns(session, grammar_id)
    rows = session.rows(
        "SELECT construction_id, name, gloss, frequency FROM _store.constructions"
        " LEFT JOIN _store.glosses USING (object_id, construction_id)"
        " WHERE object_id = ? ORDER BY 1",
        grammar_id,
    )
    return {
        number: Construction(patterns[number], None if is_printed(name) else name, gloss, frequency)
        for number, name, gloss, frequency in rows
    }


def is_printed(name: str) -> bool:
    """Whether a construction's name is only its pattern."""
    return name.startswith(("[", "{", "CQL '"))


def named_construction(session: Session, grammar: Stored, name: str) -> Variants:
    """The patterns of the construction of this name or number."""
    rows = session.rows(
        "SELECT name, construction_id FROM _store.constructions WHERE object_id = ?", grammar.id
    )
    number = ({str(number): number for _, number in rows} | dict(rows)).get(name)
    if number is None:
        hint = did_you_mean(name, (known for known, _ in rows if not is_printed(known)))
        raise QueryError(
            f"{grammar.name} has no construction {name}.{hint} FIND constructions IN"
            f" {grammar.name} lists them."
        )
    written = tuple(pattern for _, _, pattern in _written(session, grammar.id, number))
    return written or (stored_rows(session, grammar.id)[number],)


def as_slot_row(test: Slot) -> Slot:
    """A simple condition with the kind that the view `slots` has for it."""
    kind = test.kind if test.kind in ("deprel", "position", "like") else kind_of(test)
    return Slot(kind, test.value)


def slot_rows(pattern: Pattern) -> list[Slot]:
    """Each slot's kind and value, as the view `slots` has them."""
    return [Slot(kind_of(item), _value(unnamed(item))) for item in slots_of(pattern)]


def simple_parts(tests: Iterable[Slot | Regex]) -> list[Slot]:
    """The values that these tests name. CQL writes even a plain word as a regular expression."""
    parts = []
    for test in tests:
        if isinstance(test, Slot):
            parts += [as_slot_row(test)] * bool(test.value)
        elif test.column in _PLAIN_COLUMNS and _PLAIN_VALUES.fullmatch(test.expression):
            kind = "deprel" if test.column == "deprel" else kind_of(test)
            values = fold_word(test.expression) if kind in ("lex", "lemma") else test.expression
            parts += (Slot(kind, value) for value in values.split("|"))
    return list(dict.fromkeys(parts))


def _written(
    session: Session, grammar_id: int, only: int | None = None
) -> list[tuple[int, int, Pattern]]:
    rows = session.rows(
        "SELECT construction_id, variant, pattern FROM _store.patterns"
        " WHERE object_id = $1 AND construction_id = coalesce($2, construction_id) ORDER BY 1, 2",
        grammar_id, only,
    )  # fmt: skip
    return [(number, variant, _parsed(text)) for number, variant, text in rows]


@lru_cache(maxsize=20_000)
def _parsed(text: str) -> Pattern:
    from .parser import parse_pattern

    return parse_pattern(text)


def _store_slots(
    session: Session, grammar_id: int, patterns: list[tuple[int, int, Pattern]]
) -> None:
    rows = [(number, variant, *slot) for number, variant, p in patterns for slot in _slots(p)]
    names = "construction_id variant position kind value name relation head parts"
    session.insert_rows("_store.pattern_slots", grammar_id, names, rows)


def _slots(pattern: Pattern) -> Iterator[tuple[Any, ...]]:
    for index, item in enumerate(slots_of(pattern)):
        relation, head, asked = None, None, list(tests_in(item, negated=False))
        if isinstance(pattern, Tree):
            node = pattern.nodes[index]
            head = 0 if node.head is None else node.head + 1
            relation = show_relation(node.relation) if head else None
            asked += tests_in(node.relation)
        name = item.name if isinstance(item, Named) else None
        yield (
            index + 1,
            kind_of(item),
            _value(unnamed(item)),
            name,
            relation,
            head,
            [*map(list, simple_parts(asked))],
        )


def _value(item: Item) -> str:
    is_plain = isinstance(item, Slot) and item.kind not in ("deprel", "position")
    return item.value if isinstance(item, Slot) and is_plain and item.value else show_slot(item)
