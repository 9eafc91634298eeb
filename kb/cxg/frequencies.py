"""Stored matches as a table of frequencies, for statistics and classifiers."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from ..corpus.stored import Corpus
from ..errors import QueryError
from ..options import Options, option
from ..patterns.units import UnitScheme
from ..store.catalog import Stored, used_by
from ..store.session import Session
from ..store.sql import SqlFile

SQL = SqlFile(__file__)
_LARGEST_WIDE_TABLE = 200_000_000


@dataclass(frozen=True)
class FrequencyTableOptions(Options):
    """The options of EXPORT for stored matches."""

    by: str = option("document", "what a row is", choices=("document", "source", "sentence"))
    layout: str = option(
        "wide", "a column for each construction, or a row for each count", choices=("wide", "long")
    )
    per: int | None = option(None, "give rates per so many words, not counts", minimum=1)


def frequency_table(session: Session, parses: Stored, options: FrequencyTableOptions) -> pa.Table:
    """How often each construction occurs in each document, those with no match included."""
    used = used_by(session, parses.id)
    corpus, grammar = Corpus.of(used["corpus"]), used["grammar"]
    unit = "sentence_id" if options.by == "sentence" else options.by
    stream = UnitScheme.of_grammar(session, grammar).stream(corpus)
    session.step(
        "documents", SQL("documents", unit=unit, sentences=corpus.sentences, stream=stream)
    )
    value = f"count(*) * {options.per} / any_value(d.words)" if options.per else "count(*)"
    counts = SQL("counts", unit=unit, sentences=corpus.sentences, parses=parses.id, value=value)
    if options.layout == "long":
        return session.table(SQL("long_table", unit=unit, counts=counts, grammar=grammar.id))
    documents = session.table(f"SELECT {unit} FROM documents ORDER BY row_no")
    names = session.rows(
        "SELECT construction_id, name FROM _store.constructions WHERE object_id = ? ORDER BY 1",
        grammar.id,
    )
    if len(documents) * len(names) > _LARGEST_WIDE_TABLE:
        raise QueryError(
            f"{len(documents):,} rows of {len(names):,} columns is too large. Add layout = long."
        )
    cells = session.arrays(counts)
    matrix = np.zeros((len(names), len(documents)), cells["frequency"].dtype)
    columns = np.searchsorted([number for number, _ in names], cells["construction_id"])
    matrix[columns, cells["row_no"]] = cells["frequency"]
    return pa.table([documents[unit], *matrix], names=[unit, *(name for _, name in names)])
