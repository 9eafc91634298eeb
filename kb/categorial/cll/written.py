r"""Categories, inventories and lexicons as users' files spell them, in either notation.

The paper writes np\s, argument first, where Steedman and the database write s\np.
"""

from collections.abc import Iterable
from typing import NamedTuple

from ...corpus.words import fold_word
from ...errors import InputError, QueryError
from ..categories import BACKWARD, Category, functor, parse_category

PAPER = "paper"


def from_paper(text: str) -> Category:
    r"""The category that the paper writes as `text`. np\s/np is (np\s)/np."""
    return _mirrored(parse_category(text))


def to_paper(category: Category) -> str:
    """The category as the paper writes it."""
    return _mirrored(category).text


def read_category(text: str, notation: str) -> Category:
    """The category written as `text` in the notation `steedman` or `paper`."""
    return from_paper(text) if notation == PAPER else parse_category(text)


def show_category(category: Category, notation: str) -> str:
    """The inverse of `read_category`."""
    return to_paper(category) if notation == PAPER else category.text


def _mirrored(category: Category) -> Category:
    if category.is_atom:
        return category
    left, right = map(_mirrored, category.parts)
    if category.slash == BACKWARD:
        left, right = right, left
    return functor(left, category.slash, right)


class WrittenCategory(NamedTuple):
    """A category's text, and where it stands."""

    text: str
    source: str
    line: int

    def read(self, notation: str) -> Category:
        """The category, with its atoms in lower case."""
        try:
            return read_category(self.text.lower(), notation)
        except QueryError as error:
            raise InputError(self.source, self.line, str(error)) from None


class WrittenEntry(NamedTuple):
    """A fact or a row of a lexicon file."""

    word: str
    category: WrittenCategory
    frequency: float
    is_closed: bool


class Entry(NamedTuple):
    """A word's category, with a count; or with a probability, for a closed-class word."""

    word: str
    category: Category
    frequency: float
    is_closed: bool = False


def inventory_of(written: Iterable[WrittenCategory], notation: str) -> list[Category]:
    """The distinct categories in order."""
    return list(dict.fromkeys(category.read(notation) for category in written))


def entries_of(written: Iterable[WrittenEntry], notation: str) -> list[Entry]:
    """The entries, lower-cased. Repeated ones add up, and one cc(word) makes the word closed."""
    frequencies: dict[tuple[str, Category], float] = {}
    closed = set()
    for entry in written:
        key = fold_word(entry.word), entry.category.read(notation)
        frequencies[key] = frequencies.get(key, 0) + entry.frequency
        if entry.is_closed:
            closed.add(key[0])
    return [Entry(w, c, frequency, w in closed) for (w, c), frequency in frequencies.items()]


def closed_class_of(
    written: Iterable[WrittenEntry], notation: str
) -> dict[str, dict[Category, float]]:
    """Every word of the file as a closed-class word, its frequencies made probabilities."""
    words: dict[str, dict[Category, float]] = {}
    for entry in entries_of(written, notation):
        words.setdefault(entry.word, {})[entry.category] = entry.frequency
    return {
        word: {category: weight / sum(weights.values()) for category, weight in weights.items()}
        for word, weights in words.items()
    }
