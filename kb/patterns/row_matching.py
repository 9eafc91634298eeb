"""Match plain rows of slots against a corpus by their trie, one partition at a time."""

from collections.abc import Iterator, Mapping

import numpy as np
import pyarrow as pa

from ..store.session import Session
from .model import SlotRow
from .trie import Fillers, Ints, Trie
from .units import edges_sql, keep_units, lattice_of, partitions

# So few that their paths stay in the processor's cache.
FILLERS_AT_ONCE = 20_000
_ROWS_AT_ONCE = 1_000_000
_PAGE_PLACES = 200_000
_FOUND = pa.schema([(name, pa.int32()) for name in ("construction_id", "start", "stop")])


def match_prepared(session: Session, patterns: Mapping[int, SlotRow]) -> None:
    """Make `found` from the temporary tables that `prepare_units` left."""
    trie = Trie(list(patterns.values()), keep_units(session, patterns.values()))
    numbers, parts = np.array(list(patterns), np.int32), partitions(session)
    session.step("found", "SELECT 0 AS construction_id, 0 AS start, 0 AS stop LIMIT 0")
    with session.reporter.task("Matching constructions", len(parts)) as advance:
        for partition in parts:
            fillers, batches, rows = read_fillers(session, partition), [], 0
            for start, stop, pattern, *_ in trie.walk(fillers, FILLERS_AT_ONCE):
                batches.append(pa.record_batch([numbers[pattern], start, stop], _FOUND))
                if (rows := rows + len(start)) >= _ROWS_AT_ONCE:
                    _add_found(session, batches)
                    batches, rows = [], 0
            _add_found(session, batches)
            advance(1)


def _found_pages(session: Session) -> Iterator[dict[str, Ints]]:
    """The columns of `found`, for one stretch of the corpus at a time."""
    for low in range(0, session.value("SELECT coalesce(max(stop), 0) FROM found"), _PAGE_PLACES):
        page = session.table(f"FROM found WHERE start >= {low} AND start < {low + _PAGE_PLACES}")
        if page.num_rows:
            yield {name: page[name].to_numpy() for name in page.column_names}


def covered_words(session: Session) -> tuple[int, int]:
    """The words that `found` spans: added up over its matches, and counted once each."""
    summed, end = session.rows("SELECT sum(stop - start), max(stop) FROM found")[0]
    reach = np.zeros(end or 0, np.int32)
    for page in _found_pages(session):
        np.maximum.at(reach, page["start"], page["stop"])
    np.maximum.accumulate(reach, out=reach)
    return int(summed or 0), int((reach > np.arange(len(reach), dtype=np.int32)).sum())


def read_fillers(session: Session, partition: str) -> Fillers:
    """What can fill the slots of `units`, where a condition on `place` holds."""
    lattice = lattice_of(session)
    edges = session.table(
        f"SELECT start, stop, unit_id AS slot, {lattice.opens} AS opens, {lattice.closes} AS closes"
        f" FROM ({edges_sql(lattice, partition)}) e"
    )
    # They come nearly in order, which this sort is quick at and DuckDB's is not.
    start, stop = (edges[name].to_numpy() for name in ("start", "stop"))
    order = np.lexsort((stop, start)) if lattice.has_phrases else np.argsort(start, kind="stable")
    return Fillers(*(column.to_numpy()[order] for column in edges.columns))


def _add_found(session: Session, batches: list[pa.RecordBatch]) -> None:
    session.connection.from_arrow(pa.Table.from_batches(batches, _FOUND)).insert_into("found")
