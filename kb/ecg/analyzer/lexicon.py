"""From text to words, and from each word to the lexical constructions that it can be."""

import re
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from .. import definitions as ecg
from ..definitions import Assignments, Definition, Token, WordForm
from .features import CONSTRUCTION_PREFIX, Template
from .templates import Inconsistent, Templates

UNKNOWN_WORD, TOKEN_WORD, NUMBER_TYPE = "UNKNOWN-ITEM", "*", "NumberType"
_WORD = re.compile(r"[,!?]|[^\s,!?]+?(?=\.?(?:[\s,!?]|$))|\.")
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


class Reading(NamedTuple):
    """A lexical construction, as a token and an inflection have filled it in."""

    construction: str
    template: Template


def word_of(construction: Definition) -> str | None:
    """The word of a lexical construction; None for any other."""
    if construction.general or any(m.kind == ecg.CONSTITUENT for m in construction.members):
        return None
    words = (
        c.right[1:-1].replace('\\"', '"')
        for c in construction.constraints
        if c.operator == ecg.ASSIGN and c.left.rpartition(".")[2] == "orth"
    )
    return next(words, None)


class Lexicon:
    """A grammar's words."""

    def __init__(self, templates: Templates) -> None:
        self._templates = templates
        self._grammar = grammar = templates.grammar
        self._spelled: defaultdict[str, list[str]] = defaultdict(list)
        for name in sorted(grammar.constructions):
            if (word := word_of(grammar.constructions[name])) is not None:
                self._spelled[word].append(name)
        self._tokens: defaultdict[str, list[Token]] = defaultdict(list)
        for token in grammar.tokens:
            self._tokens[token.lemma].append(token)
        self._forms: defaultdict[str, list[WordForm]] = defaultdict(list)
        for form in grammar.word_forms:
            self._forms[form.form].append(form)
        self.readings = cache(self._readings)

    @property
    def known_words(self) -> list[str]:
        """The words that have, or may have, a reading."""
        inflected = (
            word
            for word, forms in self._forms.items()
            if any(f.lemma in self._tokens for f in forms)
        )
        return [*self._spelled, *inflected]

    def split(self, text: str) -> list[str]:
        """Words, with final marks apart, and two joined where `first_second` is a word form."""
        words: list[str] = []
        joined = False
        for word in _WORD.findall(text):
            joined = bool(words) and not joined and f"{words[-1]}_{word}" in self._forms
            words.append(f"{words.pop()}_{word}" if joined else word)
        return words

    def unknown_readings(self) -> list[Reading]:
        """The grammar's constructions for unknown words."""
        return self._built([(name, ()) for name in self._spelled.get(UNKNOWN_WORD, ())])

    def _readings(self, word: str) -> list[Reading]:
        found: list[tuple[str, Assignments]] = []
        for form in sorted(self._forms.get(word, ())):
            for token in self._tokens.get(form.lemma, ()):
                found += self._inflected(token.construction, form.key, token.assignments)
        if _NUMBER.fullmatch(word) and NUMBER_TYPE in self._grammar.constructions:
            value = (("self.m.value", f'"{word}"'),)
            key = "Singular" if float(word) == 1 else "Plural"
            inflection = self._grammar.inflections.get(key, ecg.Inflection(key))
            found.append((NUMBER_TYPE, inflection.meaning + inflection.constructional + value))
        if word not in (TOKEN_WORD, UNKNOWN_WORD):
            found += [(name, ()) for name in self._spelled.get(word, ())]
        return self._built(found)

    def _inflected(self, name: str, key: str, own: Assignments) -> list[tuple[str, Assignments]]:
        inflection = self._grammar.inflections.get(key)
        above = self._templates.ancestors.get(CONSTRUCTION_PREFIX + name, frozenset())
        if inflection is None or not any(
            CONSTRUCTION_PREFIX + t in above for t in inflection.types
        ):
            return []
        return [(name, inflection.meaning + inflection.constructional + own)]

    def _built(self, found: list[tuple[str, Assignments]]) -> list[Reading]:
        """Inflections that come to the same structure are one reading."""
        readings: list[Reading] = []
        for name, assignments in found:
            try:
                reading = Reading(name, self._templates.of(name, assignments))
            except Inconsistent:
                continue
            if reading not in readings:
                readings.append(reading)
        return readings
