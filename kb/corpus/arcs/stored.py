"""Stored dependency parses: writing them, and reading them back as rows or sentences."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, islice

import pyarrow as pa

from ...store.catalog import Stored, used_by
from ...store.lifecycle import Draft
from ...store.session import Session
from ..sentence import UPOS_TAGS, Column, Sentence
from ..stored import Corpus, read_sentences, sentence_pages
from .model import GOVERNOR, Analysis, Arc, Parse, Totals

# What an earlier parse, or a CDG annotation, left in MISC.
_EARLIER_ANALYSIS = re.compile(r"(Cat|Cdg|N[123])=")


def as_sentences(sentence: Sentence, analysis: Analysis, keep_tags: bool = False) -> list[Sentence]:
    """A copy of the sentence for each parse; with no parse, one without heads.

    The parse's categories replace the tags, or with `keep_tags` go in MISC. So do roles other
    than G.
    """
    status = analysis.status
    status += f", tree from {analysis.method}" if analysis.method else ""
    status += f", reached {analysis.limit}" if analysis.limit else ""
    return [
        _with_arcs(sentence, arcs, rank, status, keep_tags)
        for rank, arcs in enumerate([parse.arcs for parse in analysis.parses] or [[]], 1)
    ]


def _with_arcs(
    sentence: Sentence, arcs: Sequence[Arc], rank: int, status: str, keep_tags: bool
) -> Sentence:
    own = dict(line[2:].split(" = ", 1) for line in sentence.comments if " = " in line[2:])
    name = own.get("sent_id", str(sentence.number or 1)) + (f"-{rank}" if rank > 1 else "")
    text = own.get("text", sentence.text or " ".join(sentence.forms))
    parsed = replace(
        sentence, heads=None, deprels=None, deps=None, tree=None,
        comments=[f"# sent_id = {name}", f"# text = {text}", f"# parse = {status}"],
        # Empty nodes belong to the graph that is being replaced.
        extra_lines=[x for x in sentence.extra_lines if "." not in x[1].split("\t")[0]],
        misc=_misc(sentence, arcs, keep_tags),
    )  # fmt: skip
    tree = [arc for arc in arcs if arc.role == GOVERNOR]
    if not tree:
        return parsed
    parsed.heads, parsed.deprels = [arc.head for arc in tree], [arc.label for arc in tree]
    categories: Column = [arc.category for arc in tree]
    if not keep_tags:
        setattr(parsed, "upos" if UPOS_TAGS.issuperset(categories) else "xpos", categories)
    if any(arc.features is not None for arc in tree):
        parsed.feats = [arc.features or None for arc in tree]
    return parsed


def _misc(sentence: Sentence, arcs: Sequence[Arc], keep_tags: bool) -> Column:
    items = [
        [item for item in (cell or "").split("|") if item and not _EARLIER_ANALYSIS.match(item)]
        for cell in sentence.misc or [None] * len(sentence.forms)
    ]
    for arc in arcs:
        if arc.role != GOVERNOR and arc.head:
            items[arc.position - 1].append(f"{arc.role}={arc.label}:{arc.head}")
        elif keep_tags and arc.category:
            items[arc.position - 1].append(f"Cat={arc.category}")
    return ["|".join(cell) or None for cell in items]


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
