"""Stored matches as a treebank with Universal Constructions (UCxn) annotations in MISC.

A match's head gets `Cxn=Name`, and the head of each of its elements `CxnElt=HEAD:Name.Element`.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from ...kb.corpus.sentence import Sentence
from ...kb.corpus.stored import Corpus, read_sentences, sentence_pages
from ...kb.errors import QueryError
from ...kb.options import Options, option
from ...kb.patterns.model import Named, slots_of
from ...kb.patterns.stored import Construction, stored_constructions
from ...kb.store.catalog import Stored, used_by
from ...kb.store.session import Row, Session
from ..corpora import conllu
from ..formats import Format, Writer

_KEYS = ("Cxn", "CxnElt")


@dataclass(frozen=True)
class UcxnOptions(Options):
    """The options of EXPORT for stored matches as CoNLL-U."""

    matches: str = option("all", "every match, or those of the best parse", choices=("all", "best"))


def _export(session: Session, parses: Stored, options: UcxnOptions) -> Iterator[str]:
    used = used_by(session, parses.id)
    sentences = _annotated(session, parses, used, options.matches == "best")
    return conllu.write(sentences, conllu.read_as_conllu(session, used["corpus"]))


def _annotated(
    session: Session, parses: Stored, used: Mapping[str, Stored], best_only: bool
) -> Iterator[Sentence]:
    corpus, constructions = (
        Corpus.of(used["corpus"]),
        stored_constructions(session, used["grammar"].id),
    )
    own = f"SELECT match_id FROM _store.marked_matches WHERE object_id = {parses.id}"
    if best_only and session.rows(f"{own} AND in_best_parse IS NULL LIMIT 1"):
        raise QueryError(
            f"{parses.name} was stored without its best parse. PARSE the corpus again."
        )
    replaced = 0
    for page in sentence_pages(session, corpus):
        rows = session.rows(
            "SELECT sentence_id, match_id, construction_id, slot, name, position FROM match_slots"
            f" WHERE parses = ? AND {page}"
            + f" AND match_id IN ({own} AND in_best_parse)" * best_only
            + " ORDER BY match_id, slot, position",
            parses.name,
        )
        marks = {number: list(group) for number, group in groupby(rows, lambda row: row[0])}
        for sentence in read_sentences(session, replace(corpus, condition=page)):
            replaced += any("Cxn" in (cell or "") for cell in sentence.misc or ())
            yield _with_marks(sentence, marks.get(sentence.number, []), constructions)
    if replaced:
        session.reporter.note(
            f"The export has these matches in place of the corpus's own Cxn marks, which"
            f" {replaced:,} sentences had."
        )


def _with_marks(
    sentence: Sentence, rows: Sequence[Row], constructions: Mapping[int, Construction]
) -> Sentence:
    added: dict[tuple[int, str], list[str]] = defaultdict(list)
    instances: Counter[tuple[int, str]] = Counter()
    for (_, number), group in groupby(rows, lambda row: row[1:3]):
        tokens, construction = [row[3:] for row in group], constructions[number]
        head = _head(sentence, [position for _, _, position in tokens])
        name = construction.name or f"Cxn{number}"
        instances[head, name] += 1
        name += f"#{instances[head, name]}" * (instances[head, name] > 1)
        added[head, "Cxn"].append(name)
        has_names = any(isinstance(s, Named) for p in construction.patterns for s in slots_of(p))
        for (slot, element), own in groupby(tokens, lambda token: token[:2]):
            if slot and (element or not has_names):
                position = _head(sentence, [position for _, _, position in own])
                added[position, "CxnElt"].append(f"{head}:{name}.{element or f'Slot{slot}'}")
    misc: list[str | None] = []
    for position, cell in enumerate(
        sentence.misc or conllu.spacing(sentence) or [None] * len(sentence.forms), 1
    ):
        items = [
            item for item in (cell or "").split("|") if item and not re.match("Cxn(Elt)?=", item)
        ]
        new = [f"{key}={','.join(added[position, key])}" for key in _KEYS if added[position, key]]
        # Treebanks keep these in alphabetical order.
        place = next((at for at, item in enumerate(items) if item > "Cxn"), len(items))
        misc.append("|".join([*items[:place], *new, *items[place:]]) or None)
    return replace(sentence, misc=misc)


def _head(sentence: Sentence, positions: Sequence[int]) -> int:
    """The first of these tokens that depends on none of the others; with no tree, the first."""
    inside = set(positions)
    heads = sentence.heads
    return next(p for p in sorted(inside) if heads is None or heads[p - 1] not in inside)


FORMAT = Format(
    name="ucxn",
    writers=(Writer(("conllu",), "parses", ("cxg", "constructicon"), _export, UcxnOptions),),
)
