"""A stored categorial lexicon. Each entry is a construction, with its arguments as slots."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..comparison.diff import Comparison, DiffOptions, Finding, Item, Side
from ..errors import Error
from ..store.session import Row, Session
from .categories import Category, parse_category

LEXICON_TABLES = ("categorial_entries", "constructions", "slots")
LEAST_CHANGE = 0.05
"""How far an entry's probability must move for DIFF to call it changed."""

_COLUMNS = {
    "categorial_entries": (
        "construction_id entry category result argument target arity frequency probability example"
    ),
    "constructions": "construction_id name length frequency examples",
    "slots": "construction_id position kind value",
}


class Entry(NamedTuple):
    """One category of a word or tag. `probability` is that of the category, given the entry."""

    entry: str
    category: Category
    frequency: int | None = None
    probability: float | None = None
    example: str | None = None

    @property
    def name(self) -> str:
        """The entry as a construction's name."""
        return f"{self.entry} := {self.category}"


@dataclass(frozen=True)
class WrittenLexicon:
    """A lexicon as a file gives it, with the category of a whole sentence."""

    categories: dict[str, list[Category]]
    root: Category


def store_entries(session: Session, object_id: int, entries: Iterable[Entry]) -> int:
    """Write the entries, and count them."""
    tables = _rows(entries)
    for table, rows in tables.items():
        session.insert_rows(f"_store.{table}", object_id, _COLUMNS[table], rows)
    return len(tables["constructions"])


def read_entries(session: Session, object_id: int) -> list[Entry]:
    """The entries in their stored order."""
    rows = session.rows(
        "SELECT entry, category, frequency, probability, example FROM _store.categorial_entries"
        " WHERE object_id = ? ORDER BY construction_id",
        object_id,
    )
    return [Entry(entry, parse_category(category), *rest) for entry, category, *rest in rows]


def read_lexicon(session: Session, object_id: int) -> dict[str, list[Category]]:
    """Each entry's categories."""
    lexicon = defaultdict(list)
    for entry in read_entries(session, object_id):
        lexicon[entry.entry].append(entry.category)
    return dict(lexicon)


def verify_entries(session: Session, object_id: int, size: int) -> None:
    """Raise an error unless imported rows are those that their entries would give."""
    entries = read_entries(session, object_id)
    if len({entry[:2] for entry in entries}) != len(entries):
        raise Error("the lexicon has an entry twice")
    if len(entries) != size or not size:
        raise Error(f"the grammar's size is {size}, but it has {len(entries)} entries")
    for entry in entries:
        if not 0 <= (entry.probability or 0) <= 1 or (entry.frequency or 0) < 0:
            raise Error(f"{entry.name} needs a probability from 0 to 1 and a frequency from 0")
    for table, rows in _rows(entries).items():
        columns = _COLUMNS[table].replace(" ", ", ")
        query = f"SELECT {columns} FROM _store.{table} WHERE object_id = ? ORDER BY ALL"
        if session.rows(query, object_id) != rows:
            raise Error(f"table {table} does not agree with the entries' categories")


def compare_lexicons(first: Side, second: Side, options: DiffOptions) -> Comparison:
    """Entries, those whose frequency moves most first."""
    a, b = (
        {entry[:2]: entry for entry in read_entries(side.session, side.stored.id)}
        for side in (first, second)
    )
    pairs: dict[Hashable, tuple[Entry | None, Entry | None]] = {
        key: (a.get(key), b.get(key)) for key in a | b
    }

    def items(entries: Iterable[Entry]) -> dict[Hashable, Item]:
        return {e[:2]: Item("entry", e.name, frequency=e.frequency) for e in entries}

    return Comparison(
        items(a.values()), items(b.values()), lambda key, _a, _b: _difference(*pairs[key])
    )


def _difference(old: Entry | None, new: Entry | None) -> Finding | None:
    present = [entry for entry in (old, new) if entry]
    shares = [entry.probability for entry in present if entry.probability is not None]
    if old and new and (len(shares) < 2 or abs(shares[0] - shares[1]) < LEAST_CHANGE):
        return None
    before, after = (entry.frequency if entry else None for entry in (old, new))
    detail = "probability " + " → ".join(f"{share:.3g}" for share in shares) if shares else ""
    return Finding(present[0].name, detail, (-abs((before or 0) - (after or 0)),), (before, after))


def _rows(entries: Iterable[Entry]) -> dict[str, list[Row]]:
    tables: dict[str, list[Row]] = {table: [] for table in LEXICON_TABLES}
    ordered = sorted(entries, key=lambda e: (e.entry, -(e.probability or 0), e.category))
    for number, entry in enumerate(ordered, 1):
        category = entry.category
        result, argument = map(str, category.parts) if category.parts else (None, None)
        shape = (str(category), result, argument, str(category.target), category.arity)
        tables["categorial_entries"].append((number, entry.entry, *shape, *entry[2:]))
        tables["constructions"].append(
            (number, entry.name, category.arity, entry.frequency, entry.example)
        )
        tables["slots"] += [
            (number, position, "syn", str(taken))
            for position, taken in enumerate(category.arguments, 1)
        ]
    return tables
