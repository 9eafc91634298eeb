"""A CCG that was loaded as a lexicon: its entries are words, and it has no probabilities."""

from dataclasses import dataclass, replace

from ...errors import QueryError
from ...options import Options, option
from ...store.lifecycle import Draft
from ...store.session import Session
from ..categories import parse_category
from ..stored_lexicon import Entry, WrittenLexicon, store_entries


@dataclass(frozen=True)
class LexiconOptions(Options):
    """The rules that a loaded lexicon parses with."""

    root: str | None = option(None, "the category of a sentence (the first primitive)")
    composition: str = option(
        "free",
        "restricted lets only modifiers and raised nouns compose",
        choices=("restricted", "free", "none"),
    )
    raising: bool = option(True, "whether arguments may be type-raised")


def store_written_lexicon(
    session: Session, draft: Draft, lexicon: WrittenLexicon, options: LexiconOptions
) -> None:
    """Fill the draft. Having a `root` among its options marks a grammar as loaded."""
    entries = [Entry(word, c) for word, found in lexicon.categories.items() for c in found]
    root = parse_category(options.root) if options.root else lexicon.root
    if options.root and root.target.name not in {e.category.target.name for e in entries}:
        raise QueryError(f"No entry of the lexicon gives {root.target}, so it cannot be the root.")
    own = LexiconOptions(composition=options.composition, raising=options.raising)
    draft.options = replace(own, root=str(root)).values()
    draft.size = store_entries(session, draft.id, entries)
    draft.metrics = {
        "lexicon_size": draft.size,
        "words": len(lexicon.categories),
        "categories": len({entry.category for entry in entries}),
    }
