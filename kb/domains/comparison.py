"""DIFF of two dictionaries: the words that came, went, or moved to another domain."""

from collections.abc import Hashable, Mapping

from ..comparison.diff import Comparison, DiffOptions, Item, Side
from .alignment import Entry, align, read_entries


def compare_dictionaries(first: Side, second: Side, options: DiffOptions) -> Comparison:
    """A word has changed if its two domains are not aligned with each other."""
    entries = [read_entries(side.session, side.stored.id) for side in (first, second)]
    alignment = align(entries[0], entries[1], options.min_overlap)
    if not alignment.identical:
        first.session.reporter.note("Domains were aligned by their members, not by number.")
    return Comparison(
        _items(entries[0], {pair.first: pair.word for pair in alignment.pairs}, first.label),
        _items(entries[1], {pair.second: pair.word for pair in alignment.pairs}, second.label),
        metrics={"domains_aligned": len(alignment.pairs)},
    )


def _items(
    entries: Mapping[str, Entry], shared_word: dict[int, str], label: str
) -> dict[Hashable, Item]:
    def domain(number: int) -> str:
        return (
            f"with {shared_word[number]!r}" if number in shared_word else f"<{number}> of {label}"
        )

    return {
        word: Item("word", word, domain(entry.domain), entry.frequency)
        for word, entry in entries.items()
    }
