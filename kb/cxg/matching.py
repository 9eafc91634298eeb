"""Match a whole grammar against a corpus, in SQL, by walking a trie of its constructions."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict

import pyarrow as pa

from ..corpus.stored import Corpus
from ..patterns import Pattern, Slot
from ..session import Session
from ..sql import SqlFile
from .units import UnitScheme, partitions, prepare_edges, prepare_units

SQL = SqlFile(__file__)
_TRIE_COLUMNS = pa.schema(
    [("branch", pa.int64())]
    + [(name, pa.int32()) for name in ("depth", "unit_id", "node", "construction_id")]
)


def stored_patterns(session: Session, grammar_id: int) -> dict[int, Pattern]:
    """A grammar's constructions by id."""
    slots = defaultdict(list)
    for construction_id, kind, value in session.rows(
        "SELECT construction_id, kind, value FROM _store.slots WHERE object_id = ?"
        " ORDER BY construction_id, position",
        grammar_id,
    ):
        slots[construction_id].append(Slot(kind, value))
    return {construction_id: tuple(pattern) for construction_id, pattern in slots.items()}


def match_corpus(
    session: Session, corpus: Corpus, scheme: UnitScheme, patterns: Mapping[int, Pattern]
) -> int:
    """Make the temporary table `found` (construction_id, start, stop), and return N."""
    scheme.check_readable(session, corpus)
    kinds = {slot.kind for pattern in patterns.values() for slot in pattern}
    tokens = prepare_units(session, corpus, scheme, tuple(sorted(kinds)))
    match_prepared(session, patterns)
    return tokens


def match_prepared(session: Session, patterns: Mapping[int, Pattern]) -> None:
    """Make `found` from the temporary tables that `prepare_units` left."""
    depth = max(map(len, patterns.values()), default=1)
    parts = partitions(session)
    levels = " UNION ALL ".join(SQL("found", depth=level) for level in range(1, depth + 1))
    with session.reporter.task("Matching constructions", len(parts) * depth) as advance:
        units = _keep_trie(session, patterns)
        for number, partition in enumerate(parts):
            lattice = asdict(prepare_edges(session, partition))
            for level in range(1, depth + 1):
                step = "reached" if level > 1 else "reached_1"
                reached = SQL(step, depth=level, shallower=level - 1, units=units, **lattice)
                session.step(f"reached_{level}", reached)
                advance(1)
            session.execute(
                f"INSERT INTO found {levels}"
                if number
                else f"CREATE OR REPLACE TEMP TABLE found AS {levels}"
            )
    session.discard("edges", *(f"reached_{level}" for level in range(1, depth + 1)))


def covered_words(session: Session) -> tuple[int, int]:
    """The words that `found` spans: added up over its matches, and counted once each."""
    summed = session.value("SELECT coalesce(sum(stop - start), 0) FROM found")
    return int(summed), int(session.value(SQL("covered_once")))


def _keep_trie(session: Session, patterns: Mapping[int, Pattern]) -> int:
    """Make `units` and `trie`, and return the number of units. A leaf's node is NULL."""
    units: dict[Slot, int] = {}
    nodes: dict[tuple[int, int, int], int] = {}
    ends: dict[int, int] = {}
    for construction_id, pattern in patterns.items():
        node = 0
        for depth, slot in enumerate(pattern, 1):
            unit = units.setdefault(slot, len(units))
            node = nodes.setdefault((depth, node, unit), len(nodes) + 1)
        ends[node] = construction_id
    parents = {parent for _, parent, _ in nodes}
    inner = {node: number for number, node in enumerate(sorted(parents))}
    rows = [
        (inner[parent] * len(units) + unit, depth, unit, inner.get(node), ends.get(node))
        for (depth, parent, unit), node in nodes.items()
    ]
    columns = [[row[i] for row in rows] for i in range(len(_TRIE_COLUMNS))]
    session.keep("trie", pa.table(columns, schema=_TRIE_COLUMNS))
    session.keep(
        "units",
        {
            "unit_id": pa.array(units.values(), pa.int32()),
            "kind": pa.array([slot.kind for slot in units], pa.string()),
            "value": pa.array([slot.value for slot in units], pa.string()),
        },
    )
    return len(units)
