"""A cll grammar from or for a file: storing a lexicon, listing its entries, checking an import."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...errors import Error
from ...options import option
from ...store.lifecycle import Draft
from ...store.session import Session
from ..categories import Category
from ..stored_lexicon import Entry, read_entries, store_entries, verify_entries
from ..stored_parses import verify_likelihoods
from . import written
from .knowledge import NOUN, VERB, built_in_knowledge
from .options import CllOptions, NotationOptions, PreparationOptions
from .stored_knowledge import (
    CLOSED,
    MARKED,
    PRIOR,
    knowledge_rows,
    read_knowledge,
    store_knowledge,
    stored_rows,
)
from .weights import lexicon_metrics

Readings = Mapping[str, Mapping[Category, float]]
UNKNOWN_WORDS = "unknown_words"
_ROUNDING = 1e-9


@dataclass(frozen=True)
class LexiconOptions(NotationOptions, PreparationOptions):
    """How a loaded lexicon is written, and how it parses."""

    merge_nominals: bool = option(False, "make one word of adjacent nouns")
    smoothing: str = option(
        UNKNOWN_WORDS,
        "guess the categories of unknown words only or of none, or smooth all words as INDUCE does",
        choices=(UNKNOWN_WORDS, "none", "prior", "paper"),
    )


def is_loaded(options: Mapping[str, str]) -> bool:
    """Whether a grammar's options are those of a loaded lexicon."""
    return "knowledge" not in options


def store_loaded_lexicon(
    session: Session, draft: Draft, lexicon: Sequence[written.WrittenEntry], given: LexiconOptions
) -> None:
    """Fill the draft. The inventory is the lexicon's categories; closed words are not smoothed."""
    options = LexiconOptions(**{name: getattr(given, name) for name in LexiconOptions.specs()})
    listed = written.entries_of(lexicon, options.notation)
    closed = {entry.word for entry in listed if entry.is_closed}
    words: dict[str, dict[Category, float]] = {}
    for entry in listed:
        words.setdefault(entry.word, {})[entry.category] = entry.frequency
    entries = list(_entries(words, closed))
    smoothing = "paper" if options.smoothing == "paper" else "prior"
    knowledge = built_in_knowledge(
        CllOptions(knowledge="small", smoothing=smoothing),
        sorted({entry.category for entry in entries}),
        {word: readings for word, readings in words.items() if word in closed},
    )
    if options.smoothing == "none":
        knowledge = replace(knowledge, prior={})
    draft.size = store_entries(session, draft.id, entries)
    store_knowledge(session, draft.id, knowledge)
    draft.options = options.values()
    draft.metrics = lexicon_metrics(entries)


def written_entries(session: Session, object_id: int) -> list[written.Entry]:
    """The closed-class words with their probabilities, and then the others with their counts."""
    closed = read_knowledge(session, object_id).closed
    fixed = [
        written.Entry(word, category, weight, is_closed=True)
        for word, readings in sorted(closed.items())
        for category, weight in readings.items()
    ]
    return fixed + [
        written.Entry(entry.entry, entry.category, entry.frequency or entry.probability or 0)
        for entry in read_entries(session, object_id)
        if entry.entry not in closed
    ]


def _entries(words: Readings, closed: Collection[str]) -> Iterator[Entry]:
    """Whole numbers are frequencies. Probabilities stand as given, unless they add to over 1."""
    for word, readings in words.items():
        total = sum(readings.values())
        counted = word not in closed and all(weight % 1 == 0 for weight in readings.values())
        for category, weight in readings.items():
            share = weight / total if total > 1 + _ROUNDING else min(weight, 1.0)
            yield Entry(word, category, int(weight) if counted else None, share)


def verify_grammar(session: Session, draft: Draft) -> None:
    """Raise an error unless the options, the lexicon and the knowledge agree."""
    verify_entries(session, draft.id, draft.size)
    verify_likelihoods(session, draft.id)
    declared = LexiconOptions if is_loaded(draft.options) else CllOptions
    draft.options = declared.parse(draft.options, "cll").values()
    rows = stored_rows(session, draft.id)
    for position, kind, entry, _, weight in rows:
        where = f"table initial_knowledge, position {position}"
        if kind in (CLOSED, PRIOR) and not 0 < (weight or 0) < math.inf:
            raise Error(f"{where}: the weight must be above 0")
        if (kind == CLOSED and not entry) or (kind == MARKED and entry not in (NOUN, VERB, "")):
            raise Error(f"{where}: {entry!r} cannot be a {kind} entry")
    knowledge = read_knowledge(session, draft.id)
    if rows != knowledge_rows(knowledge):
        raise Error("table initial_knowledge has a row that is unknown, repeated or out of order")
    allowed = set(knowledge.inventory)
    if (
        strays := set(knowledge.prior).union(*knowledge.marked.values(), *knowledge.closed.values())
        - allowed
    ):
        raise Error(f"table initial_knowledge: {min(strays)} is not in the inventory")
    for entry in read_entries(session, draft.id):
        if entry.category not in allowed:
            raise Error(f"the inventory has no category for {entry.name}")
    if session.value(
        "SELECT count(*) - count(DISTINCT sentence_id) FROM _store.derivations WHERE object_id = ?",
        draft.id,
    ):
        raise Error("table derivations has a sentence twice")
