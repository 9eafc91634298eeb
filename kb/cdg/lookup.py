"""The lexical entries that a word may have, guessed from its shape if it is unknown."""

import math
from collections import Counter, defaultdict

from ..corpus.words import fold_word
from ..store.session import Session
from .constraints import Entry

_GUESSES = 5
_SUFFIX_LETTERS = 3

Choices = dict[Entry, float]
"""A word's entries, each with minus the log probability of its features given its category."""


class Lexicon:
    """A stored grammar's lexicon."""

    def __init__(self, session: Session, grammar_id: int) -> None:
        self._known: dict[str, Counter[Entry]] = defaultdict(Counter)
        for word, category, features, frequency in session.rows(
            "SELECT entry, category, features, frequency FROM _store.lexicon"
            " WHERE object_id = ? ORDER BY ALL",
            grammar_id,
        ):
            self._known[word][category, features] += max(1, frequency)
        # Each word counts once, so that open classes outweigh common function words.
        self._by_shape: dict[str, Counter[Entry]] = defaultdict(Counter)
        for word, entries in self._known.items():
            for shape in _shapes(word):
                self._by_shape[shape].update(entries.keys())
        self.categories = {category for category, _ in self._by_shape[""]}

    def __contains__(self, form: str) -> bool:
        return fold_word(form) in self._known

    def choices(self, form: str, category: str | None = None) -> Choices:
        """A word's entries, of one category if that is given."""
        word = fold_word(form)
        known = self._known.get(word, Counter())
        weights = {e: float(n) for e, n in known.items() if category in (None, e[0])}
        if weights:
            totals: defaultdict[str, float] = defaultdict(float)
            for (name, _), weight in weights.items():
                totals[name] += weight
            return {e: -math.log(weight / totals[e[0]]) for e, weight in weights.items()}
        for shape in _shapes(word):
            seen = self._by_shape.get(shape, Counter())
            total = seen.total() + 3
            for entry, count in seen.items():
                if category in (None, entry[0]):
                    weights[entry] = weights.get(entry, 0) + count / total * (1 if shape else 0.2)
        guesses = sorted(weights, key=lambda entry: (-weights[entry], entry))[:_GUESSES]
        if not guesses:
            return {(category or "", ""): 0.0}
        return {entry: -math.log(weights[entry] / weights[guesses[0]]) for entry in guesses}


def _shapes(word: str) -> list[str]:
    """Classes of words, of which '' holds all."""
    if any(letter.isdigit() for letter in word):
        return ["", "digits"]
    if not any(letter.isalpha() for letter in word):
        return ["", "signs"]
    return ["", *(f"-{word[-n:]}" for n in range(1, _SUFFIX_LETTERS + 1) if n < len(word))]
