"""A cll grammar that is loaded from a lexicon file, and the entries that are written to one."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...options import option
from ...store.lifecycle import Draft
from ...store.session import Session
from ..categories import Category
from ..stored_lexicon import Entry, read_entries, store_entries
from . import written
from .knowledge import built_in_knowledge
from .lexicon_metrics import lexicon_metrics
from .options import CllOptions, PreparationOptions
from .parse_options import NotationOptions
from .stored_knowledge import read_knowledge, store_knowledge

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
