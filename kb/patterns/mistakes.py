"""Conditions that cannot be what was meant. A mistake is an error, and never an empty result."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from functools import cached_property

import duckdb

from ..corpus.sentence import UPOS_TAGS
from ..corpus.stored import Corpus
from ..corpus.tags import PENN_TAGS, UD_FEATURES, UD_RELATIONS
from ..errors import QueryError, did_you_mean
from ..store.session import Session
from ..store.sql import literal
from .conditions import REGEX_COLUMNS, escaped, in_re2, value_test
from .model import Item, Pattern, Regex, Slot, Tree, tests_in
from .printing import quoted, show_slot
from .units import UnitScheme

_NAMES = (*REGEX_COLUMNS, "pos", "position")
_NEEDS_TREEBANK = "LOAD a treebank, such as a CoNLL-U file"


def operator_hint(tag: str, known: Collection[str] = (*UPOS_TAGS, *PENN_TAGS)) -> str | None:
    """The right spelling, for a tag that seems to be written with an operator in it."""
    if found := re.fullmatch(r"([\w:]+)(!?=)(.*)", tag):
        name, sign, value = found.groups()
        if name.split(":")[0] in UD_RELATIONS:
            return f"A relation stands in a tree, as in {{VERB, {name}={value or '_'}}}."
        short = f", or ~{value or 'give'}" if name == "lemma" else ""
        value = value or '"..."'
        return f"A test stands in round brackets: write ({name}{sign}{value}){short}."
    if re.search(r"\w[|&]\w|^[|&]$|^!\w", tag):
        spaced = re.sub(r"\s*([|&])\s*", r" \1 ", tag) if len(tag) > 1 else f"NOUN {tag} PROPN"
        return f"Operators stand in round brackets: write ({spaced})."
    if found := re.fullmatch(r"(.*?)([?*+]|\{[\d,]*\}?)", tag):
        stem, quantifier = found[1], found[2] if len(found[2]) == 1 else "{1,3}"
        longer = [other for other in known if other.startswith(stem) and other != stem]
        repeat = f"To repeat a slot, write ({stem or 'ADJ'}){quantifier}, with no space."
        column = "upos" if UPOS_TAGS.issuperset(longer) else "xpos"
        expression = quoted(f"{escaped(stem)}.*", '"')
        prefix = f"For the tags that begin so, write ({column} ~ {expression})."
        if stem and longer and quantifier == "*":
            return f"{prefix} {repeat}" if stem in known else prefix
        return repeat if not stem or stem in known or stem in UPOS_TAGS or stem == "_" else None
    return None


def check_tags(part: Pattern | Item) -> None:
    """With no corpus at hand, refuse a tag that reads as an operator on the well-known tagsets."""
    for test in tests_in(part):
        is_tag = isinstance(test, Slot) and test.kind == "syn"
        if is_tag and isinstance(test, Slot) and (hint := _evident_hint(test.value or "")):
            raise QueryError(f"{test.value} is not a tag. {hint}")


def _evident_hint(tag: str) -> str | None:
    # Brown has * and MD*, and its parts of speech may be written in capitals.
    has_own_star = re.fullmatch(r"(?i)(|do[dz]?|be\w*|hv\w*|md)\*", tag)
    is_joined = "|" in tag and not (UPOS_TAGS | {""}).issuperset(tag.split("|"))
    return None if has_own_star or is_joined or tag in ("?", "+") else operator_hint(tag)


def check_regex(session: Session, test: Regex) -> None:
    """Refuse an expression that the engine cannot read."""
    if escaped(test.expression) == test.expression:
        return
    try:
        session.rows(f"SELECT regexp_full_match('', {literal(in_re2(test.expression))})")
    except duckdb.InvalidInputException as error:
        cause = str(error).removeprefix("Invalid Input Error: ").splitlines()[0][:200]
        raise QueryError(
            f"The regular expression {test.expression[:80]!r} cannot be used: {cause}. Any"
            " text is written .*; look-around and back-references are not supported."
        ) from None


class Annotation:
    """What a corpus has for conditions to test. Each part is looked up when it is first needed."""

    def __init__(self, session: Session, corpus: Corpus, scheme: UnitScheme) -> None:
        self._session, self._corpus, self._scheme = session, corpus, scheme

    def check(self, pattern: Pattern, strict: bool = True) -> None:
        """Raise an error for a pattern that asks for what the corpus lacks, or is misspelt.

        A grammar may come from a larger corpus, so unless `strict` an unknown value passes.
        """
        name = self._corpus.name
        if isinstance(pattern, Tree) and len(pattern.members) > 1 and not self.has_heads:
            raise QueryError(
                f"{name} has no dependency trees. {_NEEDS_TREEBANK}, or write a [sequence]."
            )
        for test in dict.fromkeys(tests_in(pattern)):
            kind = test.kind if isinstance(test, Slot) else test.column
            if isinstance(test, Regex):
                check_regex(self._session, test)
            if kind == "lemma" and not self._has_lemmas:
                raise QueryError(
                    f"{name} has no lemmas. {_NEEDS_TREEBANK}, or list the forms, as in"
                    ' ("give" | "gives" | "gave").'
                )
            if kind == "deprel" and not self.relations:
                raise QueryError(
                    f"{name} has no relations. {_NEEDS_TREEBANK}; in a tree, _= is any dependent."
                )
            if kind in ("upos", "xpos") and not self._tags[kind]:
                other = "xpos" if kind == "upos" else "upos"
                remedy = f"Use {other}." if self._tags[other] else "LOAD it WITH tagger = NAME."
                raise QueryError(f"{name} has no {kind} tags. {remedy}")
            if kind in ("feature", "feats") or (isinstance(test, Regex) and kind not in _NAMES):
                self._check_feature(test, strict)
            elif isinstance(test, Regex):
                self._check_closed_class(test, strict)
            elif test.value is not None:
                if kind in ("syn", "phrase", "upos", "xpos"):
                    self._check_tag(test, test.value, strict)
                elif kind == "deprel" and strict:
                    self._check_relation(test.value)

    @cached_property
    def relations(self) -> set[str]:
        """Its dependency relations."""
        return self._distinct("deprel", self._corpus.relations)

    @cached_property
    def features(self) -> dict[str, set[str]]:
        """The values of each of its features."""
        found = defaultdict(set)
        for feats in self._distinct("feats", self._corpus.types):
            for name, _, values in (feature.partition("=") for feature in feats.split("|")):
                found[name].update(values.split(","))
        return dict(found)

    @cached_property
    def _tags(self) -> dict[str, set[str]]:
        pairs = self._session.rows(f"SELECT DISTINCT upos, xpos FROM {self._corpus.types}")
        return {name: {p[at] for p in pairs} - {None} for at, name in enumerate(("upos", "xpos"))}

    @cached_property
    def _has_lemmas(self) -> bool:
        return self._exists(f"{self._corpus.types} WHERE lemma IS NOT NULL")

    @cached_property
    def has_heads(self) -> bool:
        """Whether it has dependency trees."""
        return bool(self.relations) or self._exists(f"{self._corpus.codes} WHERE head IS NOT NULL")

    def _distinct(self, column: str, relation: str) -> set[str]:
        return {v for (v,) in self._session.rows(f"SELECT DISTINCT {column} FROM {relation}") if v}

    def _exists(self, rows: str) -> bool:
        return bool(self._session.rows(f"SELECT 1 FROM {rows} LIMIT 1"))

    def _check_closed_class(self, test: Regex, strict: bool) -> None:
        """Tags and relations are few, so an expression that matches none of them is a mistake."""
        column = self._scheme.tag_column if test.column == "tag" else test.column
        if not strict or column not in ("upos", "xpos", "deprel"):
            return
        known = self.relations if column == "deprel" else self._tags[column]
        standard = {"upos": UPOS_TAGS, "xpos": PENN_TAGS, "deprel": UD_RELATIONS}[column]
        if self._matches_any(test, {"_", *known, *(standard if known & standard else ())}):
            return
        other = {"upos": "xpos", "xpos": "upos"}.get(column)
        hint = did_you_mean(test.expression, known)
        if other and self._matches_any(test, self._tags[other]):
            hint = f" It matches a tag of the other tagset: write {other} for its column."
        raise QueryError(
            f"No {column} of {self._corpus.name} matches {test.expression[:80]!r}.{hint} They are:"
            f" {_some(known)}."
        )

    def _matches_any(self, test: Regex, values: set[str]) -> bool:
        as_form = value_test(replace(test, column="form"))
        rows = f"SELECT 1 FROM (SELECT unnest(CAST(? AS VARCHAR[])) AS form) WHERE {as_form}"
        return bool(self._session.rows(rows, sorted(values)))

    def _check_tag(self, slot: Slot, tag: str, strict: bool) -> None:
        column = slot.kind if slot.kind in self._tags else self._scheme.tag_column
        if column is None or tag in (known := self._tags[column]):
            return
        other, name = "xpos" if column == "upos" else "upos", self._corpus.name
        # A small corpus may simply lack a tag of a well-known set.
        if tag in (UPOS_TAGS if column == "upos" else PENN_TAGS if known & PENN_TAGS else ()):
            return
        hint = operator_hint(tag, known | self._tags[other])
        if hint is None and not strict:
            return
        if tag in self._tags[other]:
            raise QueryError(
                f"{tag} is one of the {other} tags of {name}, and this slot reads {column}. Write"
                f" {show_slot(Slot(other, tag))}, or add WITH tags = {other}."
            )
        if hint is None and tag in UPOS_TAGS | PENN_TAGS:
            hint = "That is from another tagset; LOAD it WITH tagger = a tagger that gives it."
        hint = hint or did_you_mean(tag, known).strip() or f'A word stands in quotes: "{tag}".'
        raise QueryError(f"{name} has no tag {tag}. {hint} Its tags are: {_some(known)}.")

    def _check_relation(self, written: str) -> None:
        relation, known = written.removesuffix("*"), self.relations
        bases = {name.split(":")[0] for name in known}
        if relation in known or (written != relation and relation in bases):
            return
        hint = did_you_mean(relation, known)
        is_ud = relation in UD_RELATIONS and len(bases - UD_RELATIONS) < len(bases & UD_RELATIONS)
        if not is_ud:
            if relation in self.features:
                hint = f" A feature stands in round brackets: ({relation}=...)."
            raise QueryError(
                f"{self._corpus.name} has no relation {relation}.{hint} Its relations are:"
                f" {_some(known)}."
            )

    def _check_feature(self, test: Slot | Regex, strict: bool) -> None:
        written = (test.value or "feats") if isinstance(test, Slot) else test.column
        name, _, value = written.partition("=")
        corpus, features = self._corpus.name, self.features
        if name not in (*features, *UD_FEATURES, "feats") and (strict or not features):
            hint = did_you_mean(name, [*_NAMES, *features])
            if name in self.relations:
                hint = f" A relation is written (deprel={name}), or in a tree {{VERB, {name}=_}}."
            raise QueryError(f"{corpus} has no column or feature {name}.{hint}")
        if not features:
            raise QueryError(f"{corpus} has no morphological features. {_NEEDS_TREEBANK}.")
        known = features.get(name, set())
        if strict and value and value not in known | UD_FEATURES.get(name, frozenset()):
            listed = f" Its values are: {_some(known)}." if known else ""
            raise QueryError(f"{corpus} has no {written}.{did_you_mean(value, known)}{listed}")


def _some(names: Collection[str], most: int = 60) -> str:
    return ", ".join(sorted(names)[:most]) + " and more" * (len(names) > most)
