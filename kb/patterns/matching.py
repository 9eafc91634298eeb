"""Match a whole grammar against a corpus, one partition at a time."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np
import pyarrow as pa

from ..corpus.stored import Corpus
from ..store.session import Session
from .model import Pattern, Slot
from .trie import Fillers, Ints, Trie
from .units import UnitScheme, edges_sql, keep_units, lattice_of, partitions, prepare_units

# So few that their paths stay in the processor's cache.
_FILLERS_AT_ONCE = 20_000
_ROWS_AT_ONCE = 1_000_000
_PAGE_PLACES = 200_000
_FOUND = pa.schema([(name, pa.int32()) for name in ("construction_id", "start", "stop")])


def stored_patterns(session: Session, grammar_id: int) -> dict[int, Pattern]:
    """A grammar's constructions by id."""
    slots, slot_of = defaultdict(list), cache(Slot)
    for construction_id, kind, value in session.rows(
        "SELECT construction_id, kind, value FROM _store.slots WHERE object_id = ?"
        " ORDER BY construction_id, position",
        grammar_id,
    ):
        slots[construction_id].append(slot_of(kind, value))
    return {construction_id: tuple(pattern) for construction_id, pattern in slots.items()}


def match_corpus(
    session: Session, corpus: Corpus, scheme: UnitScheme, patterns: Mapping[int, Pattern]
) -> int:
    """Make the temporary table `found` (construction_id, start, stop), and return N."""
    scheme.check_readable(session, corpus)
    kinds = {slot.kind for pattern in patterns.values() for slot in pattern}
    with session.reporter.task("Reading the corpus"):
        tokens = prepare_units(session, corpus, scheme, tuple(sorted(kinds)))
    match_prepared(session, patterns)
    return tokens


def match_prepared(session: Session, patterns: Mapping[int, Pattern]) -> None:
    """Make `found` from the temporary tables that `prepare_units` left."""
    trie = Trie(list(patterns.values()), keep_units(session, patterns.values()))
    numbers, parts = np.array(list(patterns), np.int32), partitions(session)
    session.step("found", "SELECT 0 AS construction_id, 0 AS start, 0 AS stop LIMIT 0")
    with session.reporter.task("Matching constructions", len(parts)) as advance:
        for partition in parts:
            fillers, batches, rows = _fillers(session, partition), [], 0
            for start, stop, pattern, _ in trie.walk(fillers, _FILLERS_AT_ONCE):
                batches.append(pa.record_batch([numbers[pattern], start, stop], _FOUND))
                if (rows := rows + len(start)) >= _ROWS_AT_ONCE:
                    _add_found(session, batches)
                    batches, rows = [], 0
            _add_found(session, batches)
            advance(1)


def found_pages(session: Session) -> Iterator[dict[str, Ints]]:
    """The columns of `found`, for one stretch of the corpus at a time."""
    for low in range(0, session.value("SELECT coalesce(max(stop), 0) FROM found"), _PAGE_PLACES):
        page = session.table(f"FROM found WHERE start >= {low} AND start < {low + _PAGE_PLACES}")
        if page.num_rows:
            yield {name: page[name].to_numpy() for name in page.column_names}


def covered_words(session: Session) -> tuple[int, int]:
    """The words that `found` spans: added up over its matches, and counted once each."""
    summed, end = session.rows("SELECT sum(stop - start), max(stop) FROM found")[0]
    reach = np.zeros(end or 0, np.int32)
    for page in found_pages(session):
        np.maximum.at(reach, page["start"], page["stop"])
    np.maximum.accumulate(reach, out=reach)
    return int(summed or 0), int((reach > np.arange(len(reach), dtype=np.int32)).sum())


def _fillers(session: Session, partition: str) -> Fillers:
    lattice = lattice_of(session)
    edges = session.table(
        f"SELECT start, stop, unit_id AS slot, {lattice.opens} AS opens, {lattice.closes} AS closes"
        f" FROM ({edges_sql(lattice, partition)}) e"
    )
    # They come nearly in order, which this sort is quick at and DuckDB's is not.
    order = np.argsort(edges["start"].to_numpy(), kind="stable")
    return Fillers(*(column.to_numpy()[order] for column in edges.columns))


def _add_found(session: Session, batches: list[pa.RecordBatch]) -> None:
    session.connection.from_arrow(pa.Table.from_batches(batches, _FOUND)).insert_into("found")
