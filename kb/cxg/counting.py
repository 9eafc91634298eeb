"""Find the potential constructions and their association vectors, in SQL (Dunn 2017, Table 1).

A sequence can be frequent only if it is frequent without its last slot and without its first.
So each level extends the surviving occurrences by one integer-coded unit, and the patterns of a
position are never spelled out. A sequence is a row of `sequences_K` that points to its prefix
and suffix one level down; its measures follow from theirs.
"""

from dataclasses import asdict

from ..patterns import Slot, show_slot
from ..session import Session
from ..sql import SqlFile
from .units import prepare_edges

SQL = SqlFile(__file__)


def count_sequences(session: Session, min_freq: int, max_slots: int) -> int:
    """Count from `stream` and `offers` into `counts_K`. Returns the longest frequent length."""
    with session.reporter.task("Counting candidates", max_slots) as advance:
        session.step("units", SQL("units", min_freq=min_freq))
        lattice = asdict(prepare_edges(session))
        advance(1)
        shorter = SQL("single_units", **lattice)
        # Rare pairs stay in this table, because the endpoint measure reads them.
        session.step("pair_counts", SQL("extended", shorter=shorter, **lattice))
        session.step("counts_2", SQL("counts_2", min_freq=min_freq))
        length = 2
        while session.value(f"SELECT count(*) FROM counts_{length}"):
            advance(1)
            length += 1
            if length > max_slots:
                break
            occurrences = SQL("occurrences", shorter=shorter, k=length - 1, **lattice)
            shorter = f"occurrences_{length - 1}"
            session.step(shorter, occurrences)
            session.discard(f"occurrences_{length - 2}")
            extended = SQL("extended", shorter=shorter, **lattice)
            counts = SQL("counts", extended=extended, shorter=length - 1, min_freq=min_freq)
            session.step(f"counts_{length}", counts)
        session.discard("edges", *(f"occurrences_{k}" for k in range(2, length)))
    return length - 1


def measure_sequences(session: Session, longest: int, tokens: int) -> None:
    """Make `measured`: every candidate with its slots and association vector, commonest first."""
    units = session.rows("SELECT unit_id, kind, value FROM units ORDER BY unit_id")
    labels = [show_slot(Slot(kind, value)) for _, kind, value in units]
    session.keep("labels", {"unit_id": [row[0] for row in units], "label": labels})

    def both_ways(name: str, together: str, left: str, right: str) -> str:
        lr = SQL("delta_p", a=together, other=left, given=right, n=tokens)
        rl = SQL("delta_p", a=together, other=right, given=left, n=tokens)
        return f"{lr} AS {name}_lr, {rl} AS {name}_rl"

    link = both_ways("link", "p.frequency", "x.frequency", "y.frequency")
    session.step("links", SQL("links", link=link))
    session.step("sequences_2", SQL("sequences_2"))
    beginning = both_ways("divided_beginning", "c.frequency", "x.frequency", "s.frequency")
    end = both_ways("divided_end", "c.frequency", "p.frequency", "y.frequency")
    for length in range(3, longest + 1):
        step = SQL("sequences", k=length, shorter=length - 1, beginning=beginning, end=end)
        session.step(f"sequences_{length}", step)
    levels = " UNION ALL ".join(f"SELECT * FROM sequences_{k}" for k in range(2, longest + 1))
    session.step("measured", SQL("measured", levels=levels))
