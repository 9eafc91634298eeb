"""Find the potential constructions and their association vectors, in SQL (Dunn 2017, Table 1).

A sequence can be frequent only if it is frequent without its last slot and without its first.
So each level extends the surviving occurrences by one integer-coded unit, and the patterns of a
position are never spelled out. A sequence is a row of `sequences_K` that points to its prefix
and suffix one level down; its measures follow from theirs.
"""

from collections.abc import Sequence

from ..patterns.model import Slot
from ..patterns.printing import show_slot
from ..patterns.units import edges_sql, lattice_of
from ..store.session import Worker
from ..store.sql import SqlFile

SQL = SqlFile(__file__)


def count_sequences(
    worker: Worker, min_freq: int, max_slots: int, partitions: Sequence[str] = ("TRUE",)
) -> int:
    """Count from `stream`, `offers` and `phrases` into `counts_K`, and return the highest K.

    Each partition is extended and tallied by itself, but thresholds apply to the totals.
    """
    with worker.reporter.task("Counting candidates", (max_slots - 1) * len(partitions)) as advance:
        worker.step("units", SQL("units", min_freq=min_freq))
        units = ids = worker.value("SELECT count(*) FROM units") + 1
        lattice = lattice_of(worker)
        way = "phrase" if lattice.has_phrases else "word"
        longest, shorter_ids = 1, units
        for length in range(2, max_slots + 1):
            key = "INTEGER" if ids * units < 2**31 else "BIGINT"
            for part, condition in enumerate(partitions):
                edges, spans = f"edges_{part}", f"spans_{part}"
                sizes: dict[str, str | float] = {"key": key, "units": units, "edges": edges}
                if length == 2:
                    worker.step(edges, edges_sql(lattice, condition))
                    longer = SQL(f"{way}_pairs", **sizes)
                else:
                    worker.step("occurrences", SQL(f"{way}_occurrences", spans=spans, k=length - 1))
                    longer = SQL(f"{way}_spans", ids=shorter_ids, k=length - 1, **sizes)
                if length < max_slots:
                    worker.step(spans, longer)
                source = spans if length < max_slots else f"({longer})"
                worker.step(f"tally_{part}", SQL(f"{way}_tally", spans=source, k=length))
                if way == "word":
                    worker.discard(edges)
                advance(1)
            _add_up(worker, length, len(partitions), units, min_freq)
            shorter_ids, ids = ids, worker.value(f"SELECT count(*) FROM counts_{length}") + 1
            if ids == 1:
                break
            longest = length
        tables = (
            f"{name}_{part}"
            for name in ("edges", "spans", "tally")
            for part in range(len(partitions))
        )
        worker.discard("occurrences", *tables)
    return longest


def _add_up(worker: Worker, length: int, parts: int, units: int, min_freq: int) -> None:
    tallies = " UNION ALL ".join(f"SELECT * FROM tally_{part}" for part in range(parts))
    if length == 2:
        # Rare pairs stay in this table, because the endpoint measure reads them.
        worker.step("pair_counts", SQL("totals", tallies=tallies, units=units, min_freq=1))
        worker.step("counts_2", SQL("counts_2", min_freq=min_freq))
    else:
        totals = SQL("totals", tallies=tallies, units=units, min_freq=min_freq)
        worker.step(
            f"counts_{length}", SQL("counts", totals=totals, shorter=length - 1, units=units)
        )


def measure_sequences(worker: Worker, longest: int, tokens: int) -> None:
    """Make `measured`: every candidate with its slots and association vector, commonest first."""
    units = worker.rows("SELECT unit_id, kind, value FROM units ORDER BY unit_id")
    labels = [show_slot(Slot(kind, value)) for _, kind, value in units]
    worker.keep("labels", {"unit_id": [row[0] for row in units], "label": labels})

    def both_ways(name: str, together: str, left: str, right: str) -> str:
        lr = SQL("delta_p", a=together, other=left, given=right, n=tokens)
        rl = SQL("delta_p", a=together, other=right, given=left, n=tokens)
        return f"{lr} AS {name}_lr, {rl} AS {name}_rl"

    link = both_ways("link", "p.frequency", "x.frequency", "y.frequency")
    worker.step("links", SQL("links", link=link))
    worker.step("sequences_2", SQL("sequences_2"))
    beginning = both_ways("divided_beginning", "c.frequency", "x.frequency", "s.frequency")
    end = both_ways("divided_end", "c.frequency", "p.frequency", "y.frequency")
    for length in range(3, longest + 1):
        step = SQL("sequences", k=length, shorter=length - 1, beginning=beginning, end=end)
        worker.step(f"sequences_{length}", step)
    levels = " UNION ALL ".join(f"SELECT * FROM sequences_{k}" for k in range(2, longest + 1))
    worker.step("measured", SQL("measured", levels=levels))
