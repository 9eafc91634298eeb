"""PARSE with a construction grammar: its matches in a sentence, or stored for a corpus."""

from functools import partial

import numpy as np
import pyarrow as pa

from ..corpus.stored import Corpus, sentence_count, tag_columns
from ..corpus.tagger.typed import TypedOptions, typed_lemmas, typed_sentence
from ..corpus.writing import temporary_corpus
from ..domains.membership import holds_lemmas
from ..errors import QueryError
from ..patterns.best_parse import best_parse
from ..patterns.legend import pattern_legend
from ..patterns.matching import Matcher, Matches
from ..patterns.mistakes import Annotation
from ..patterns.model import Pattern, Slot, Tree, kind_of, slots_of, tests_in
from ..patterns.pages import Page
from ..patterns.stored import Variants, stored_constructions, stored_patterns
from ..patterns.units import UnitScheme
from ..pictures.columns import spans_picture
from ..result import Result
from ..store.catalog import Stored, metrics_of, used_by
from ..store.lifecycle import Draft
from ..store.session import Session

_TYPED_COLUMNS = {
    "lex",
    "word",
    "form",
    "lemma",
    "syn",
    "tag",
    "upos",
    "xpos",
    "sem",
    "phrase",
    "position",
    "any",
    "gap",
}
_MOST_DOUBTS = 5
SLOT_IN_MARK = 16_384
"""A stored mark is so many times its slot's number, plus its token's position."""


def match_sentence(session: Session, grammar: Stored, text: str, options: TypedOptions) -> Result:
    """The grammar's matches in one sentence, from left to right and longest first."""
    scheme = UnitScheme.of_grammar(session, grammar)
    constructions = stored_constructions(session, grammar.id)
    patterns = _for_typed_text(session, grammar, {n: c.patterns for n, c in constructions.items()})
    by_lemma = holds_lemmas(session, scheme.domains_id)
    column = scheme.tag_column or ("upos" if by_lemma and _knows_upos(session, grammar) else None)
    sentence = typed_sentence(session, grammar, text, column, options.tagger)
    by_lemma = by_lemma and metrics_of(session, scheme.domains_id or 0).get("lemmatised") != 0
    if by_lemma or any("lemma" in _columns(p) for own in patterns.values() for p in own):
        sentence.lemmas = typed_lemmas(session, grammar, sentence)
    corpus = temporary_corpus(session, "the sentence", [sentence])
    [(_, matches)] = Matcher(session, corpus, scheme, patterns)
    found = zip(matches.first + 1, matches.last + 1, matches.construction, strict=True)
    rows = sorted(
        ((int(a), int(b), int(n)) for a, b, n in found), key=lambda r: (r[0], -r[1], r[2])
    )
    spans = [(first, last, constructions[number].label) for first, last, number in rows]
    table = {
        "construction_id": pa.array([number for _, _, number in rows], pa.int32()),
        "name": pa.array([name for _, _, name in spans], pa.string()),
        "first_position": pa.array([first for first, _, _ in rows], pa.int32()),
        "last_position": pa.array([last for _, last, _ in rows], pa.int32()),
        "match": pa.array([" ".join(sentence.forms[a - 1 : b]) for a, b, _ in rows], pa.string()),
    }
    return Result(
        pa.table(table),
        legend=pattern_legend(session, scheme, [name for _, _, name in spans]),
        pictures=partial(spans_picture, "Matches", sentence.forms, spans),
    )


def _knows_upos(session: Session, grammar: Stored) -> bool:
    corpus = used_by(session, grammar.id).get("corpus")
    return corpus is None or "upos" in tag_columns(session, Corpus.of(corpus))


def _for_typed_text(
    session: Session, grammar: Stored, patterns: dict[int, Variants]
) -> dict[int, Variants]:
    """Those that need no more than words, lemmas and tags, which is all that a typed text gets."""

    def is_usable(pattern: Pattern) -> bool:
        return not isinstance(pattern, Tree) and _columns(pattern) <= _TYPED_COLUMNS

    usable = {n: own for n, all_ in patterns.items() if (own := tuple(filter(is_usable, all_)))}
    remedy = f"LOAD a treebank, and PARSE its name USING {grammar.name} AS a name."
    if patterns and not usable:
        raise QueryError(
            f"The constructions of {grammar.name} need trees or features, which a typed sentence"
            f" lacks. {remedy}"
        )
    if usable != patterns:
        session.reporter.note(
            f"Patterns that need trees or features were left out, as a typed sentence has none."
            f" {remedy}"
        )
    return usable


def _columns(pattern: Pattern) -> set[str]:
    return {test.kind if isinstance(test, Slot) else test.column for test in tests_in(pattern)}


def store_matches(
    session: Session, grammar: Stored, corpus: Corpus, draft: Draft, options: TypedOptions
) -> None:
    """Store every match of the grammar in the corpus."""
    patterns = stored_patterns(session, grammar.id)
    scheme = UnitScheme.of_grammar(session, grammar)
    matcher = Matcher(session, corpus, scheme, patterns)
    note_misspellings(session, grammar, corpus, scheme)
    fixed = np.zeros(
        (max(patterns, default=0) + 1, max(map(len, patterns.values()), default=0) + 1), np.int8
    )
    for number, own in patterns.items():
        for variant, pattern in enumerate(own, 1):
            fixed[number, variant] = sum(kind_of(s) in ("lex", "lemma") for s in slots_of(pattern))
    tokens = 0
    for page, found in matcher:
        matches = found.in_order()
        columns = {
            "match_id": draft.size + 1 + np.arange(len(matches)),
            "sentence_id": page.sentence[matches.first],
            "first_position": page.position[matches.first],
            "last_position": page.position[matches.last],
            "construction_id": matches.construction,
            "variant": matches.variant,
            "in_best_parse": best_parse(matches, fixed[matches.construction, matches.variant]),
            "marks": _marks(page, matches),
        }
        session.insert("_store.marked_matches", draft.id, columns)
        draft.size += len(matches)
        tokens += int(matcher.counted(page).sum())
    draft.metrics = {
        "sentences": sentence_count(session, corpus),
        "tokens": tokens,
        "matches": draft.size,
    }


def note_misspellings(
    session: Session, grammar: Stored, corpus: Corpus, scheme: UnitScheme
) -> None:
    """What would be an error in a search is a note here, as a grammar may know a larger corpus."""
    annotation, doubts = Annotation(session, corpus, scheme), []
    for construction in stored_constructions(session, grammar.id).values():
        try:
            for pattern in () if construction.row else construction.patterns:
                annotation.check(pattern)
        except QueryError as error:
            doubts.append(f"Check {construction.label}: {error}")
    for doubt in doubts[:_MOST_DOUBTS]:
        session.reporter.note(doubt)
    if rest := doubts[_MOST_DOUBTS:]:
        session.reporter.note(
            f"More constructions ask for what {corpus.name} lacks: {len(rest):,}."
        )


def _marks(page: Page, matches: Matches) -> pa.Array:
    """NULL for a match whose slots take one token each, side by side and in order."""
    owner = matches.owner
    index = np.arange(len(owner)) - matches.starts[owner]
    is_odd = (matches.token - matches.first[owner] != index) | (matches.slot != index + 1)
    needs = np.bincount(owner[is_odd], minlength=len(matches)) > 0
    kept = needs[owner]
    marks = matches.slot[kept].astype(np.int32) * SLOT_IN_MARK + page.position[matches.token[kept]]
    offsets = np.concatenate([[0], np.cumsum(matches.sizes * needs)]).astype(np.int32)
    return pa.ListArray.from_arrays(offsets, pa.array(marks, pa.int32()), mask=pa.array(~needs))
