"""The measures of a lexicon alone (section 6)."""

from collections.abc import Sequence

from ...formalism import Metrics
from ..stored_lexicon import Entry


def lexicon_metrics(entries: Sequence[Entry]) -> Metrics:
    """Its size in word-category pairs, and its mean number of categories for a word."""
    words = len({entry.entry for entry in entries})
    return {
        "lexicon_size": len(entries),
        "words": words,
        "categories": len({entry.category for entry in entries}),
        "ambiguity": len(entries) / words,
    }
