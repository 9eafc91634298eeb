"""Annotations with several roles and subgrammar calls, and how they ride in a stored corpus.

G is the head and deprel; need roles and the mark of a call are in MISC. A sentence carries the
subgrammars that it needs in its comments, so that any part of a corpus is complete.
"""

import json
from collections.abc import Iterable, Mapping, Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

from ..corpus.sentence import Sentence
from ..errors import QueryError

WORD_MARK = "Cdg=word"
CALL_MARK = "Cdg=call"
DEFINITION = "# cdg_subgrammar = "


class RoleValue(NamedTuple):
    """A label and a modifiee, assigned to one role. Positions count from 1."""

    role: str
    label: str
    modifiee: int


class Word(NamedTuple):
    """An annotated word; or a call, which has no category and the form `@name`."""

    form: str
    category: str | None
    features: str
    values: tuple[RoleValue, ...]
    """In role order. The head of a subgrammar's phrase has no G, since each call supplies it."""
    lemma: str | None = None

    @property
    def call(self) -> str | None:
        """The subgrammar that it calls."""
        return self.form[1:] if self.category is None else None

    @property
    def governor(self) -> RoleValue | None:
        """Its G role value."""
        return self.values[0] if self.values and self.values[0].role == "G" else None


Phrase = tuple[Word, ...]
Definitions = dict[str, list[Phrase]]


def head_position(phrase: Phrase) -> int:
    """The word of a subgrammar's phrase that stands where the call stood."""
    return next(position for position, word in enumerate(phrase, 1) if word.governor is None)


def calls_in(phrases: Iterable[Phrase]) -> list[str]:
    """The names called, each once."""
    return list(dict.fromkeys(word.call for phrase in phrases for word in phrase if word.call))


def callees_first(definitions: Mapping[str, Iterable[Phrase]]) -> list[str]:
    """Every name, after those that it calls. Raises graphlib.CycleError on recursion."""
    graph = {name: calls_in(phrases) for name, phrases in definitions.items()}
    return list(TopologicalSorter(graph).static_order())


def as_sentence(words: Phrase, comments: list[str]) -> Sentence:
    """The sentence to store. Categories are its XPOS, and a call has the tag X."""
    governors = [word.values[0] for word in words]
    return Sentence(
        [word.form for word in words],
        lemmas=[word.lemma for word in words],
        xpos=[word.category or "X" for word in words],
        feats=[word.features or None for word in words],
        heads=[0 if g.modifiee == place else g.modifiee for place, g in enumerate(governors, 1)],
        deprels=[g.label for g in governors],
        misc=[
            "|".join([CALL_MARK if word.call else WORD_MARK, *map(spell, word.values[1:])])
            for word in words
        ],
        comments=comments,
    )


def spell(value: RoleValue) -> str:
    """A role value as in the paper's Figure 1: `G=det-3`."""
    return f"{value.role}={value.label}-{value.modifiee}"


def definition_comment(name: str, phrases: Sequence[Phrase]) -> str:
    """One subgrammar as a comment line."""
    return DEFINITION + json.dumps([name, phrases], separators=(",", ":"))


def definitions_in(comments: Iterable[str]) -> Definitions:
    """The subgrammars in comment lines. Different definitions of one name pool their phrases."""
    found: Definitions = {}
    for line in sorted({line for line in comments if line.startswith(DEFINITION)}):
        try:
            name, listed = json.loads(line.removeprefix(DEFINITION))
            phrases = [tuple(_word(*word) for word in phrase) for phrase in listed]
            if not phrases or not all(map(_is_whole, phrases)):
                raise ValueError
            found.setdefault(name, []).extend(phrases)
        except (ValueError, TypeError):
            raise QueryError(
                f"The corpus has a damaged subgrammar: {line[:60]}… Load its .cdg file again."
            ) from None
    return found


def _word(
    form: str, category: str | None, features: str, values: list[tuple[str, str, int]], lemma: str
) -> Word:
    return Word(form, category, features, tuple(RoleValue(*value) for value in values), lemma)


def _is_whole(phrase: Phrase) -> bool:
    inside = all(1 <= value.modifiee <= len(phrase) for word in phrase for value in word.values)
    return inside and sum(word.governor is None for word in phrase) == 1
