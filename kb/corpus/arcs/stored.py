"""Stored dependency parses: writing them, and reading them back as rows or sentences."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby, islice

import pyarrow as pa

from ...store.catalog import Stored, used_by
from ...store.lifecycle import Draft
from ...store.session import Session
from ..sentence import Sentence
from ..stored import Corpus, read_sentences, sentence_pages
from .model import Analysis, Arc, Parse
from .sentences import as_sentences
from .totals import Totals

_BATCH_SENTENCES = 2000
_ARC_FIELDS = f"sentence_id rank score {' '.join(Arc._fields)}"
_STATUS_FIELDS = "sentence_id status parse_count capped method limit_reached position explanation"


def store_analyses(
    session: Session, draft: Draft, analyses: Iterable[tuple[int, Analysis]]
) -> Totals:
    """Write each sentence's arcs and status, given with its sentence_id. The size is the arcs'."""
    totals, remaining = Totals(), iter(analyses)
    while batch := list(islice(remaining, _BATCH_SENTENCES)):
        arcs = [
            (number, rank, parse.score, *arc)
            for number, analysis in batch
            for rank, parse in enumerate(analysis.parses, 1)
            for arc in parse.arcs
        ]
        statuses = [
            (number, a.status, a.count, a.capped, a.method, a.limit, a.position, a.explanation)
            for number, a in batch
        ]
        session.insert_rows("_store.arcs", draft.id, _ARC_FIELDS, arcs)
        session.insert_rows("_store.parse_status", draft.id, _STATUS_FIELDS, statuses)
        draft.size += len(arcs)
        for _, analysis in batch:
            totals.add(analysis)
    return totals


def arcs_table(session: Session, parses: Stored) -> pa.Table:
    """The rows of the view `arcs`."""
    return session.table(
        "SELECT * FROM arcs WHERE parses = ? ORDER BY sentence_id, rank, position, role",
        parses.name,
    )


def parsed_sentences(
    session: Session, parses: Stored, keep_tags: bool = False
) -> Iterator[Sentence]:
    """The corpus, a sentence for each parse. One with no parse is kept, without heads."""
    corpus = Corpus.of(used_by(session, parses.id)["corpus"])
    for page in sentence_pages(session, corpus):
        where = f"WHERE object_id = {parses.id} AND {page}"
        rows = session.rows(
            f"SELECT {_ARC_FIELDS.replace(' ', ', ')} FROM _store.arcs {where}"
            " ORDER BY sentence_id, rank, position, role"
        )
        analyses = {
            number: Analysis(status, method=method, limit=limit)
            for number, status, method, limit in session.rows(
                f"SELECT sentence_id, status, method, limit_reached"
                f" FROM _store.parse_status {where}"
            )
        }
        for (number, _, score), arcs in groupby(rows, lambda row: row[:3]):
            analyses[number].parses.append(Parse([Arc(*row[3:]) for row in arcs], score))
        for sentence in read_sentences(session, replace(corpus, condition=page)):
            yield from as_sentences(sentence, analyses[sentence.number], keep_tags)
