"""What the learner knows before it sees an example (section 4.2), and what it sees of one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import Error
from ..categories import Category, atom, parse_category
from . import english
from .options import CllOptions

SENTENCE, NOUN_PHRASE = atom("s"), atom("np")
_UNSEEN, _UNSEEN_NOUN_PHRASE = 1.0, 10.0
# Our weights are kept below 1, the count of a reading that has been seen once.
_WEIGHT_SCALE, _UNLISTED_WEIGHT = 0.5, 0.05


NOUN, VERB = "N", "V"


class Example(NamedTuple):
    """Lower-cased words, each marked NOUN, VERB or not at all ('')."""

    words: tuple[str, ...]
    marks: tuple[str, ...]


@dataclass(frozen=True)
class Knowledge:
    """The categories, and what limits and weighs a word's choice among them."""

    inventory: list[Category]
    closed: dict[str, dict[Category, float]]
    """The closed-class words, with fixed probabilities."""
    marked: dict[str, list[Category]]
    """The categories for words with each mark; a mark that is not listed allows all."""
    prior: dict[Category, float]
    """The frequency given to a category that a word has not had. Empty means no smoothing."""


def built_in_knowledge(
    options: CllOptions,
    inventory: Sequence[Category] | None = None,
    closed: Mapping[str, Mapping[Category, float]] | None = None,
) -> Knowledge:
    """The knowledge that the options ask for, with a user's inventory or lexicon if given."""
    rows = [line.split() for line in english.INVENTORY.strip().splitlines()]
    ours = {_category(text): (float(weight), marks) for text, weight, marks in rows}
    categories = list(dict.fromkeys(ours if inventory is None else inventory))
    if closed is None:
        closed = _closed_class(options.knowledge, categories)
    categories += sorted({c for readings in closed.values() for c in readings} - set(categories))
    if not any(category.target is SENTENCE for category in categories):
        raise Error("No category of the inventory gives s, so no sentence could be parsed.")
    marked = {}
    if options.knowledge in ("combined", "noun_verb"):
        letters = {NOUN: "N", VERB: "V"} | ({"": "O"} if options.knowledge == "combined" else {})
        marked = {
            mark: [c for c in categories if letter in (ours[c][1] if c in ours else _marks(c))]
            for mark, letter in letters.items()
        }
    if options.smoothing == "paper":
        prior = {c: _UNSEEN_NOUN_PHRASE if c is NOUN_PHRASE else _UNSEEN for c in categories}
    else:
        prior = {c: _WEIGHT_SCALE * ours.get(c, (_UNLISTED_WEIGHT,))[0] for c in categories}
    fixed = {
        word: {category: weight / sum(readings.values()) for category, weight in readings.items()}
        for word, readings in closed.items()
        if sum(readings.values()) > 0
    }
    return Knowledge(categories, fixed, marked, prior)


def _category(text: str) -> Category:
    return parse_category(text.replace("VP", r"(s\np)"))


def _marks(category: Category) -> str:
    """Which words may have a category that our inventory lacks."""
    return "VO" if category.target is SENTENCE else "NO"


def _closed_class(knowledge: str, inventory: list[Category]) -> dict[str, dict[Category, float]]:
    """The built-in entries that the inventory has categories for."""
    listed = {"small": english.SMALL, "noun_verb": {}}.get(knowledge, english.LARGE)
    lexicon = {}
    for words, readings in listed.items():
        pairs = (reading.split() for reading in readings.split(","))
        weights = {_category(text): float(weight) for text, weight in pairs}
        for word in words.split():
            lexicon[word] = {c: weight for c, weight in weights.items() if c in inventory}
    return lexicon
