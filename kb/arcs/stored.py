"""Stored dependency parses: writing them, and reading them back as rows or sentences."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, islice

import pyarrow as pa

from ..catalog import Stored, used_by
from ..corpus.sentence import UPOS_TAGS, Column, Sentence
from ..corpus.stored import Corpus, read_sentences, sentence_pages
from ..session import Session
from .model import GOVERNOR, Analysis, Arc

_BATCH_SENTENCES = 2000
_ARC_FIELDS = f"sentence_id rank score {' '.join(Arc._fields)}"
_STATUS_FIELDS = "sentence_id status parse_count capped method limit_reached position explanation"


def store_analyses(
    session: Session, object_id: int, analyses: Iterable[tuple[int, Analysis]]
) -> None:
    """Write each sentence's arcs and status, given with its sentence_id."""
    remaining = iter(analyses)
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
        session.insert_rows("_store.arcs", object_id, _ARC_FIELDS, arcs)
        session.insert_rows("_store.parse_status", object_id, _STATUS_FIELDS, statuses)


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
        found = defaultdict(list)
        for (number, _), arcs in groupby(rows, lambda row: row[:2]):
            found[number].append([Arc(*row[3:]) for row in arcs])
        statuses = session.rows(
            "SELECT sentence_id, concat_ws(', ', status, 'tree from ' || method,"
            f" 'reached ' || limit_reached) FROM _store.parse_status {where}"
        )
        status: dict[int, str] = dict(statuses)
        for sentence in read_sentences(session, replace(corpus, condition=page)):
            for rank, parse in enumerate(found[sentence.number] or [[]], 1):
                yield with_arcs(sentence, parse, rank, status[sentence.number], keep_tags)


def with_arcs(
    sentence: Sentence, arcs: Sequence[Arc], rank: int, status: str, keep_tags: bool = False
) -> Sentence:
    """A sentence with a parse in place of its own tree. Roles other than G go in MISC.

    The parse's categories replace the tags, or with `keep_tags` go in MISC too.
    """
    own = dict(line[2:].split(" = ", 1) for line in sentence.comments if " = " in line[2:])
    name = own.get("sent_id", str(sentence.number or 1)) + (f"-{rank}" if rank > 1 else "")
    text = own.get("text", sentence.text or " ".join(sentence.forms))
    parsed = replace(
        sentence, heads=None, deprels=None, deps=None, tree=None,
        comments=[f"# sent_id = {name}", f"# text = {text}", f"# parse = {status}"],
        # Empty nodes belong to the graph that is being replaced.
        extra_lines=[x for x in sentence.extra_lines if "." not in x[1].split("\t")[0]],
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
    parsed.misc = misc = list(sentence.misc or [None] * len(tree))
    for arc in arcs:
        if arc.role != GOVERNOR and arc.head:
            extra = f"{arc.role}={arc.label}:{arc.head}"
        elif keep_tags and arc.category:
            extra = f"Cat={arc.category}"
        else:
            continue
        misc[arc.position - 1] = "|".join(filter(None, (misc[arc.position - 1], extra)))
    return parsed
