"""The text that a constructicon is learned from, and what can be told of its words.

No language is known here. Universal Dependencies' tags and features are used where the corpus has
them, and frequencies stand in for them where it has not.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from ...corpus.sentence import UPOS_TAGS
from ...corpus.stored import Corpus
from ...patterns.meaning import text_of
from ...patterns.model import ANY, Condition, Not, Regex, Slot, Tree, tests_in
from ...patterns.pages import Page, Vocabulary
from ...patterns.trie import Flags, Ints
from ...patterns.units import UnitScheme
from ...store.session import Session
from ...store.sql import SqlFile

SQL = SqlFile(__file__)
STRETCHES = 62
"""The corpus is cut into so many, each a bit of a BIGINT."""
CONTENT, FUNCTION, NAME, MARK = "content", "function", "name", "mark"
T = TypeVar("T", bound=Hashable)

_CLASS_OF_UPOS = (
    dict.fromkeys(("NOUN", "VERB", "ADJ", "ADV", "INTJ"), CONTENT)
    | dict.fromkeys(("PROPN", "NUM", "SYM", "X"), NAME)
    | {"PUNCT": MARK}
)
# Agreement follows from the fillers, and the rest is about spelling or word formation.
_IDLE_FEATURES = frozenset(
    "Number Person Gender Animacy NounClass Clusivity Polite InflClass Typo Abbr Foreign Style"  # noqa: SIM905
    " NumForm NumType ExtPos Derivation Form Variant Hyph".split()
)
_CLOSED_FEATURES = ("PronType=Rel", "PronType=Int", "PronType=Rcp", "Reflex=Yes")
_LEMMAS_OF_AN_INFLECTION = 5
_MOST_FINE_TAGS = 200


class Word(NamedTuple):
    """A token type, as the slots that it fits."""

    form: str
    word: Slot | None
    lemma: Slot | None
    """The word itself, in a corpus with no lemmas."""
    tag: Slot
    domain: Slot | None
    features: tuple[Slot, ...]
    """Its fine tag is among them."""
    role: str
    """CONTENT, FUNCTION, NAME (numbers too) or MARK."""


class Sample:
    """Evenly spaced sentences of a corpus, or all of them, as one page."""

    def __init__(self, session: Session, corpus: Corpus, scheme: UnitScheme, most: int) -> None:
        self.every = math.ceil(text_of(session, corpus, scheme).tokens / most)
        if self.every > 1:
            corpus = replace(
                corpus, condition=SQL("sampled", sentences=corpus.sentences, every=self.every)
            )
        self.text = text_of(session, corpus, scheme)
        columns = session.arrays(SQL("page", codes=corpus.codes))
        self.type_id: Ints = columns["type_id"]
        self.relation_id: Ints = columns["relation_id"]
        self.size = len(self.type_id)
        self.counts: list[int] = np.bincount(self.type_id).tolist()
        """By token type."""
        self.words = _words(session, corpus, scheme, self.counts)
        names = session.rows(f"SELECT deprel FROM {corpus.relations} ORDER BY relation_id")
        self.relations = [Slot("deprel", name) if name else ANY for (name,) in names]
        self.sentence = np.cumsum(columns["position"] == 1) - 1
        """For each token, its sentence's index here."""
        sentences = int(self.sentence[-1]) + 1
        self.stretch = self.sentence * min(STRETCHES, sentences) // sentences
        tests = {test for w in self.words for test in (w.word, w.lemma, w.tag, w.domain) if test}
        tests |= {*self.features, *self.relations}
        self.page = Page(columns, Vocabulary(session, self.text, [*tests, *tests_in(self.no_mark)]))

    def of_tokens(self, by_type: Sequence[object]) -> Flags:
        """Which tokens are of a type whose entry is true."""
        return np.array([bool(entry) for entry in by_type]).take(self.type_id)

    def tally(self, by_type: Iterable[T]) -> Counter[T]:
        """The tokens that have each of the types' values."""
        tally: Counter[T] = Counter()
        for value, count in zip(by_type, self.counts, strict=True):
            tally[value] += count
        return tally

    def meets(self, condition: Condition) -> Flags:
        """Which tokens meet a condition. `position` is read as in a tree."""
        return self.page.meets(condition, np.arange(self.size), self.text.edges(Tree(())))

    def word(self, token: int) -> Word:
        """The type of a token."""
        return self.words[self.type_id.item(token)]

    @cached_property
    def is_mark(self) -> Flags:
        """Which tokens are punctuation."""
        return self.of_tokens([word.role == MARK for word in self.words])

    @cached_property
    def no_mark(self) -> Condition:
        """The plainest way to ask for a token that is not punctuation."""
        tags = {word.tag for word in self.words if word.role == MARK}
        is_one_tag = len(tags) == 1 and all(w.role == MARK for w in self.words if w.tag in tags)
        return Not(tags.pop()) if is_one_tag and ANY not in tags else Regex("word", r".*\w.*")

    @cached_property
    def roles(self) -> dict[Slot | None, str]:
        """The usual role of each lemma and word."""
        pairs = self.tally((w.word, w.role) for w in self.words)
        pairs.update(self.tally((w.lemma, w.role) for w in self.words))
        return {lemma: role for (lemma, role), _ in reversed(pairs.most_common())}

    @cached_property
    def invariable(self) -> set[Slot]:
        """The lemmas of function words and marks that have but one form, typos aside."""
        spelled = self.tally(
            (w.lemma, bool(w.word and w.lemma and w.word.value == w.lemma.value))
            for w in self.words
        )
        return {
            lemma
            for (lemma, is_same), count in spelled.items()
            if lemma and is_same and self.roles[lemma] in (FUNCTION, MARK)
            and count >= 20 * spelled[lemma, False]
        }  # fmt: skip

    @cached_property
    def features(self) -> dict[Slot, Flags]:
        """The features and fine tags that can say something, each with the tokens that have it."""
        types = defaultdict(list)
        for number, word in enumerate(self.words):
            for feature in word.features:
                types[feature].append(number)
        content = [word.role == CONTENT for word in self.words]
        found = {}
        for feature, own in sorted(types.items()):
            lemmas = {self.words[number].lemma for number in own if content[number]}
            is_wanted = feature.kind == "xpos" or feature.value in _CLOSED_FEATURES
            if any(self.counts[n] for n in own) and (
                is_wanted or len(lemmas) >= _LEMMAS_OF_AN_INFLECTION
            ):
                has = np.zeros(len(self.words), bool)
                has[own] = True
                found[feature] = has[self.type_id]
        return found

    @cached_property
    def unmarked(self) -> set[Slot]:
        """The commonest value of each feature that has several, and any tense."""
        by_name = defaultdict(list)
        for feature, has in self.features.items():
            if feature.kind == "feature" and feature.value not in _CLOSED_FEATURES:
                by_name[str(feature.value).partition("=")[0]].append((int(has.sum()), feature))
        defaults = {max(values)[1] for values in by_name.values() if len(values) > 1}
        return defaults | {feature for _, feature in by_name["Tense"]}

    @cached_property
    def wording(self) -> Ints:
        """For each token, a number that only sentences of the same words share."""
        keys = np.random.default_rng(0).integers(1, 2**62, len(self.words))[self.type_id]
        starts = np.flatnonzero(self.page.position == 1)
        sums: Ints = np.add.reduceat(keys * self.page.position, starts)
        return np.repeat(sums, np.diff(starts, append=self.size))


def _words(session: Session, corpus: Corpus, scheme: UnitScheme, counts: list[int]) -> list[Word]:
    rows = session.rows(SQL("words", typed=scheme.type_units(corpus), types=corpus.types))
    rows = rows[: len(counts)]
    has_lemmas = 2 * sum(n for n, row in zip(counts, rows, strict=True) if row[2]) > sum(counts)
    has_fine_tags = scheme.tags == "upos" and len({row[5] for row in rows}) <= _MOST_FINE_TAGS
    words = []
    for form, word, lemma, tag, domain, xpos, feats, is_mark in rows:
        features = [Slot("xpos", xpos)] * bool(xpos and has_fine_tags)
        for name, _, values in (feature.partition("=") for feature in (feats or "").split("|")):
            if values and name not in _IDLE_FEATURES and name.isalnum():
                features += (Slot("feature", f"{name}={value}") for value in values.split(","))
        lex = word and Slot("lex", word)
        words.append(
            Word(
                form, lex, (lemma and Slot("lemma", lemma)) if has_lemmas else lex,
                Slot("syn", tag) if tag else ANY, domain and Slot("sem", domain), tuple(features),
                MARK if is_mark else _CLASS_OF_UPOS.get(tag, FUNCTION),
            )
        )  # fmt: skip
    is_universal = {word.tag.value for word in words} <= UPOS_TAGS | {None}
    return words if is_universal and scheme.tag_column else _guessed(words, counts, scheme)


def _guessed(words: list[Word], counts: list[int], scheme: UnitScheme) -> list[Word]:
    """Roles without universal tags: a closed class gains few new words, and a name a capital."""
    lemmas: Counter[Slot | None] = Counter()
    in_lower_case: Counter[Slot | None] = Counter()
    for word, count in zip(words, counts, strict=True):
        lemmas[word.lemma] += count
        in_lower_case[word.lemma] += count * (word.form[0].isalpha() and not word.form[0].isupper())
    tokens: Counter[Slot] = Counter()
    rare: Counter[Slot] = Counter()
    for word, count in zip(words, counts, strict=True):
        tokens[word.tag] += count
        rare[word.tag] += count * (lemmas[word.lemma] <= 2)
    total, usual = sum(counts), rare.total() / sum(counts)
    capitalised = {lemma for lemma, n in lemmas.items() if in_lower_case[lemma] < 0.1 * n}
    # German nouns have capitals too, and some corpora have nothing else.
    has_names = sum(lemmas[w] for w in capitalised if w and str(w.value)[0].isalpha()) < total / 6

    def role(word: Word) -> str:
        if word.role == MARK:
            return MARK
        is_closed = scheme.tag_column and rare[word.tag] < usual / 6 * tokens[word.tag]
        if is_closed or lemmas[word.lemma] > max(total / 300, 30):
            return FUNCTION
        is_name = word.lemma in capitalised if has_names else word.form[0].isdigit()
        return NAME if is_name else CONTENT

    return [word._replace(role=role(word)) for word in words]
