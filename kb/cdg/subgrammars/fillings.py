"""What a call can look like from outside, which is all that a pair of role values can see.

Only a phrase's head is linked to the words around it. So to a role value outside, one inside is
known by its own fields and by whether its word and its modifiee stand before, at or after that
head. A subgrammar has few such views, however many expansions it has.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..native import Phrase, Word, head_position
from .inventory import Inventory

Entry = tuple[str | None, str]
"""A category with its features; or None with the name of a subgrammar."""


class Shape(NamedTuple):
    """A role value of a template, whose word or modifiee may be a call."""

    entry: Entry
    role: str | None
    """None stands for all the role values inside a call."""
    label: str
    px_mx: int
    modifiee_entry: Entry


class Filling(NamedTuple):
    """A role value that a shape becomes in some expansion."""

    shape: Shape
    """Its fields, with no call left in them."""
    px_head: Entry
    """The entry that heads the place of its word; likewise `mx_head` for its modifiee."""
    mx_head: Entry
    px_side: int = 0
    """Whether its word is before (-1), at (0) or after (1) that head; likewise `mx_side`."""
    mx_side: int = 0


def sign(difference: int) -> int:
    """-1, 0 or 1."""
    return (difference > 0) - (difference < 0)


def entry_of(word: Word) -> Entry:
    """A word's lexical entry, or the subgrammar that it calls."""
    return word.category, word.call or word.features


def shapes_of(words: Phrase) -> Iterator[tuple[int, int, Shape]]:
    """The position, modifiee and shape of each role value of a template."""
    for position, word in enumerate(words, 1):
        entry = entry_of(word)
        for role, label, modifiee in word.values:
            modified = entry_of(words[modifiee - 1])
            yield position, modifiee, Shape(entry, role, label, sign(position - modifiee), modified)
        if word.call:
            yield position, position, Shape(entry, None, "", 0, entry)


class Fillings:
    """Each subgrammar's heads and outside views, built from those of the ones that it calls."""

    def __init__(self, inventory: Inventory) -> None:
        self._heads: dict[str, dict[Entry, float]] = {}
        self._views: dict[str, dict[Filling, float]] = {}
        for name in inventory.order():
            self._heads[name], self._views[name] = defaultdict(float), defaultdict(float)
            for phrase, share in inventory.shares(name).items():
                self._add(name, phrase, share)

    def heads(self, entry: Entry) -> dict[Entry, float]:
        """The entries that can head a place, with their probabilities."""
        return self._heads[entry[1]] if entry[0] is None else {entry: 1.0}

    def of(self, shape: Shape) -> dict[Filling, float]:
        """What a shape can become, and how many times in an average expansion."""
        if shape.role is None:
            return self._views[shape.entry[1]]
        found = {}
        for own, share in self.heads(shape.entry).items():
            modifiees = self.heads(shape.modifiee_entry) if shape.px_mx else {own: 1.0}
            for other, other_share in modifiees.items():
                filled = shape._replace(entry=own, modifiee_entry=other)
                found[Filling(filled, own, other)] = share * other_share
        return found

    def _add(self, name: str, phrase: Phrase, share: float) -> None:
        head = head_position(phrase)
        heads = self.heads(entry_of(phrase[head - 1]))
        for entry, chance in heads.items():
            self._heads[name][entry] += share * chance
        for position, modifiee, shape in shapes_of(phrase):
            for filling, weight in self.of(shape).items():
                px_side = sign(position - head) or filling.px_side
                mx_side = sign(modifiee - head) or filling.mx_side
                # A role value that touches the head has already chosen its entry.
                chosen = {position: filling.px_head, modifiee: filling.mx_head}.get(head)
                for entry, chance in ({chosen: 1.0} if chosen else heads).items():
                    view = Filling(filling.shape, entry, entry, px_side, mx_side)
                    self._views[name][view] += share * weight * chance
