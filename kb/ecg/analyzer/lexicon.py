"""From text to words, and from each word to the lexical constructions that it can be."""

import re
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from .. import definitions as ecg
from ..definitions import TOKEN_WORD, UNKNOWN_WORD, Assignments, Token, WordForm
from .features import CONSTRUCTION_PREFIX, Template
from .templates import Inconsistent, Templates, unescaped

NUMBER_TYPE = "NumberType"
_WORD = re.compile(r"[,!?]|[^\s,!?]+?(?=\.?(?:[\s,!?]|$))|\.")
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


class Reading(NamedTuple):
    """A lexical construction, as a token and an inflection have filled it in."""

    construction: str
    template: Template


class Lexicon:
    """A grammar's words."""

    def __init__(self, templates: Templates) -> None:
        self._templates = templates
        self._grammar = grammar = templates.grammar
        self._spelled: defaultdict[str, list[str]] = defaultdict(list)
        words = grammar.words()
        for name, word in sorted(words.items()):
            self._spelled[unescaped(word)].append(name)
        number = grammar.constructions.get(NUMBER_TYPE)
        self._has_numbers = number is not None and number.is_lexical
        self._tokens: defaultdict[str, list[Token]] = defaultdict(list)
        for token in grammar.tokens:
            if words.get(token.construction) == TOKEN_WORD:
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
        if self._has_numbers and _NUMBER.fullmatch(word):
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
