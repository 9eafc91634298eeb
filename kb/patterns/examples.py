"""A few real examples of every construction at once, cut into the words of each slot."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ..corpus.excerpts import with_excerpts
from ..corpus.stored import Corpus
from ..store.session import Session
from ..store.sql import SqlFile
from .matching import match_corpus
from .model import Pattern, Slot
from .units import UnitScheme

SQL = SqlFile(__file__)
CONTEXT_TOKENS = 6
SAMPLE_TOKENS = 250_000

Edges = Mapping[int, Sequence[tuple[int, int]]]
"""By its first place, the (stop, type_id) of each word or phrase."""


class Example(NamedTuple):
    """Each slot's words, with the text that stands before each and after the last."""

    before: Sequence[str]
    fillers: Sequence[str]
    after: str


def find_examples(
    session: Session, corpus: Corpus, scheme: UnitScheme, patterns: Mapping[int, Pattern], most: int
) -> dict[int, list[Example]]:
    """Up to `most` for each pattern, in different words where it has them.

    A large corpus is sampled, and searched whole only for the patterns that the sample lacks.
    """
    every = math.ceil(session.value(f"SELECT count(*) FROM {corpus.tokens}") / SAMPLE_TOKENS)
    parts = [replace(corpus, condition=f"hash(sentence_id) % {every} = 0")] * (every > 1) + [corpus]
    examples: dict[int, list[Example]] = {}
    for part in parts:
        wanted = {number: p for number, p in patterns.items() if number not in examples}
        if wanted and most:
            match_corpus(session, part, scheme, wanted)
            examples |= _chosen(session, part, wanted, most)
    return examples


def _chosen(
    session: Session, corpus: Corpus, patterns: Mapping[int, Pattern], most: int
) -> dict[int, list[Example]]:
    session.step("chosen", SQL("chosen", most=2 * most))
    edges, offers = defaultdict(list), defaultdict(set)
    for start, stop, type_id in session.rows(SQL("edges")):
        edges[start].append((stop, type_id))
    if edges:
        for type_id, kind, value in session.rows("SELECT type_id, kind, value FROM offers"):
            offers[type_id].add(Slot(kind, value))
    found = defaultdict(list)
    stretches = with_excerpts(SQL("stretches", context=CONTEXT_TOKENS), corpus)
    lines = SQL("lines", stretches=stretches, sentences=corpus.sentences)
    for number, start, positions, first, forms, goes_on in session.rows(lines):
        pattern, stop = patterns[number], start + len(positions)
        cuts = list(range(start, stop + 1))
        if len(positions) > len(pattern):
            cuts = _cuts(pattern, start, stop, edges, offers)
        if cuts:
            spans = [
                (positions[a - start] - first, positions[b - start - 1] - first + 1)
                for a, b in pairwise(cuts)
            ]
            found[number].append(_example(forms, spans, first > 1, goes_on))
    return {number: _varied(examples)[:most] for number, examples in found.items()}


def _varied(examples: list[Example]) -> list[Example]:
    """Those with new words in their slots first."""
    wordings = [" ".join(example.fillers).lower() for example in examples]
    order = sorted(range(len(examples)), key=lambda n: wordings[n] in wordings[:n])
    return [examples[n] for n in order]


def _cuts(
    pattern: Pattern, start: int, stop: int, edges: Edges, offers: Mapping[int, set[Slot]]
) -> list[int]:
    """Where slots meet in a match with phrases: the earliest places, as in a concordance."""
    paths = {start: [start]}
    for slot in pattern:
        longer: dict[int, list[int]] = {}
        for path in sorted(paths.values()):
            for end, type_id in edges.get(path[-1], ()):
                if slot in offers[type_id] and (
                    end == path[-1] + 1 or slot.kind in ("sem", "phrase")
                ):
                    longer.setdefault(end, [*path, end])
        paths = longer
    return paths.get(stop, [])


def _example(
    forms: Sequence[str], spans: Sequence[tuple[int, int]], cut_before: bool, cut_after: bool
) -> Example:
    ends = [0, *(end for _, end in spans)]
    before = [" ".join(forms[end:start]) for end, (start, _) in zip(ends, spans, strict=False)]
    before[0] = "… " * cut_before + before[0]
    fillers = [" ".join(forms[start:end]) for start, end in spans]
    return Example(before, fillers, " ".join(forms[ends[-1] :]) + " …" * cut_after)
