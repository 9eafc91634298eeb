"""Pair two dictionaries' domains by their members, since numbers mean nothing, and diff them."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..comparison.diff import Change, Comparison, DiffOptions, Item, Side
from ..store.session import Session
from .dictionary import typical_words
from .members import spell_member, split_member


class Entry(NamedTuple):
    """A word's place in a dictionary."""

    domain: int
    rank: int
    frequency: int | None


@dataclass(frozen=True)
class Pair:
    """Two domains that stand for the same thing."""

    first: int
    second: int
    overlap: float
    word: str
    """The member most typical of both."""


@dataclass(frozen=True)
class Alignment:
    """A one-to-one pairing. Swapping the dictionaries gives its mirror image."""

    pairs: list[Pair] = field(default_factory=list)
    identical: bool = True


def read_entries(session: Session, dictionary_id: int | None) -> dict[str, Entry]:
    """A dictionary's members by `spell_member`; none if there is no dictionary."""
    rows = session.rows(
        "SELECT word, upos, domain, rank, frequency FROM _store.domains WHERE object_id = ?",
        dictionary_id,
    )
    return {spell_member(*row[:2]): Entry(*row[2:]) for row in rows}


def _comparable(entries: Mapping[str, Entry], other: Mapping[str, Entry]) -> dict[str, Entry]:
    """A lemma that the other dictionary has as a word form goes by that, in its commonest use."""
    found: dict[str, Entry] = {}
    for member in sorted(entries, key=lambda m: (-(entries[m].frequency or 0), m)):
        word = member if member in other else split_member(member)[0]
        is_free = word in other and word not in entries and word not in found
        found[word if is_free else member] = entries[member]
    return found


def align(first: Mapping[str, Entry], second: Mapping[str, Entry], least: float) -> Alignment:
    """Pair domains greedily by their Jaccard overlap on the words that both dictionaries know.

    Words weigh by frequency, because a slot's matches are mostly its common words.
    """
    same = first.keys() == second.keys()
    first, second = _comparable(first, second), _comparable(second, first)
    shared: defaultdict[tuple[int, int], list[str]] = defaultdict(list)
    weights = {}
    sizes: tuple[Counter[int], Counter[int]] = (Counter(), Counter())
    for word in sorted(first.keys() & second.keys()):
        a, b = first[word], second[word]
        weights[word] = math.isqrt((a.frequency or 1) * (b.frequency or 1))
        shared[a.domain, b.domain].append(word)
        sizes[0][a.domain] += weights[word]
        sizes[1][b.domain] += weights[word]
    possible = []
    for (left, right), words in shared.items():
        common = sum(weights[word] for word in words)
        typical = min(words, key=lambda word: first[word].rank + second[word].rank)
        possible.append(
            Pair(left, right, common / (sizes[0][left] + sizes[1][right] - common), typical)
        )
    pairs: list[Pair] = []
    taken: tuple[set[int], set[int]] = (set(), set())
    for pair in sorted(possible, key=lambda pair: (-pair.overlap, pair.word)):
        if pair.overlap >= least and pair.first not in taken[0] and pair.second not in taken[1]:
            pairs.append(pair)
            taken[0].add(pair.first)
            taken[1].add(pair.second)
    return Alignment(pairs, same and all(a == b for a, b in shared))


def compare_dictionaries(first: Side, second: Side, options: DiffOptions) -> Comparison:
    """A word has changed if its two domains are not aligned with each other."""
    entries = [read_entries(side.session, side.stored.id) for side in (first, second)]
    alignment = align(entries[0], entries[1], options.min_overlap)
    if not alignment.identical:
        first.session.reporter.note("Domains were aligned by their members, not by number.")
    names = (
        _names(entries[0], {pair.first: pair.word for pair in alignment.pairs}, first.label),
        _names(entries[1], {pair.second: pair.word for pair in alignment.pairs}, second.label),
    )

    def legend(changes: list[Change]) -> dict[str, str]:
        """The typical members of the domains that these words leave or enter."""
        found = {}
        for side, own, named in zip((first, second), comparable, names, strict=True):
            typical = typical_words(side.session, side.stored.id)
            for word in (change.finding.label for change in changes):
                if word in own:
                    name = named[own[word].domain]
                    place = "" if name.startswith("<") else f" in {side.label}"
                    found[name + place] = typical[own[word].domain]
        return found

    comparable = _comparable(*entries), _comparable(*entries[::-1])
    return Comparison(
        _items(comparable[0], names[0]),
        _items(comparable[1], names[1]),
        metrics={"domains_aligned": len(alignment.pairs)},
        legend=legend,
    )


def _names(entries: Mapping[str, Entry], shared_word: dict[int, str], label: str) -> dict[int, str]:
    return {
        n: f"with {shared_word[n]!r}" if n in shared_word else f"<{n}> of {label}"
        for n in {entry.domain for entry in entries.values()}
    }


def _items(entries: Mapping[str, Entry], names: dict[int, str]) -> dict[Hashable, Item]:
    return {
        word: Item("word", word, names[entry.domain], entry.frequency)
        for word, entry in entries.items()
    }
