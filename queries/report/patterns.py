"""Patterns and their examples as cells, and the filters by slot."""

from collections.abc import Mapping, Sequence

from ...kb.patterns.examples import Example
from ...kb.patterns.model import (
    ANY,
    Cql,
    Named,
    Pattern,
    Regex,
    Slot,
    Tree,
    is_row,
    kind_of,
    slots_of,
    tests_in,
)
from ...kb.patterns.printing import pieces, show_relation, show_slot
from ...kb.patterns.stored import Variants, simple_parts
from .page import Filter, Parts, Span, joined
from .pages.domains import Domain, Members, domain_link

KIND_NAMES = {
    "lex": "word", "lemma": "lemma", "syn": "tag", "sem": "domain", "phrase": "phrase",
    "feature": "feature",
}  # fmt: skip
SLOT_KEY = (
    Span('"give"', "slot lex", note="a word (lex)"),
    Span("~give", "slot lemma", note="any form of a lemma (lemma)"),
    Span("NOUN", "slot syn", note="a tag (syn)"),
    Span("<17>", "slot sem", note="a semantic domain (sem)"),
    Span("NOUN-PHRASE", "slot phrase", note="a phrase with that head (phrase)"),
    Span("Case=Gen", "slot feature", note="a morphological feature (feature)"),
)
_GROUPS = {
    "syn": "Tags", "phrase": "Phrases", "sem": "Domains", "deprel": "Relations",
    "feature": "Features",
}  # fmt: skip
_CHOICES = ("Kinds", *_GROUPS.values())
SLOT_FILTERS = (
    Filter("Has a slot", _CHOICES),
    Filter("And a slot", _CHOICES),
    Filter("Has no slot", _CHOICES, excludes=True),
    Filter("Length", ("Slots",)),
)


def pattern_cell(pattern: Pattern, dictionaries: Mapping[str, Members]) -> Parts:
    """As it is written, with each simple condition in the style of its kind."""
    return [
        slot_span(test, dictionaries)._replace(text=text) if test else text
        for text, test in pieces(pattern)
    ]


def slot_span(test: Slot | Regex, dictionaries: Mapping[str, Members]) -> Span:
    """A simple condition. A domain or a word class has a hint of its members, and links to them."""
    kind = kind_of(test)
    span = Span(show_slot(test), f"slot {kind if kind in KIND_NAMES else 'open'}")
    if isinstance(test, Slot) and (domain := domain_of(test, dictionaries)):
        return span._replace(link=domain_link(test.kind, str(test.value)), note=domain.hint)
    return span


def asked_slots(patterns: Variants) -> list[Slot]:
    """The simple conditions that a construction asks for, as slot tests know them."""
    tests = (test for pattern in patterns for test in tests_in(pattern, negated=False))
    return simple_parts(tests)


def domain_of(slot: Slot, dictionaries: Mapping[str, Members]) -> Domain | None:
    """The domain or word class that a slot stands for, if any."""
    return dictionaries.get(slot.kind, {}).get(str(slot.value))


def slot_tags(patterns: Variants, dictionaries: Mapping[str, Members]) -> list[tuple[str, str]]:
    """What `SLOT_FILTERS` find a construction by."""
    tags = [("Slots", str(len(slots_of(patterns[0]))))]
    for slot in asked_slots(patterns):
        if (kind := kind_of(slot)) in KIND_NAMES:
            tags.append(("Kinds", f"{kind}: any {KIND_NAMES[kind]}"))
        if slot.kind in _GROUPS:
            span = slot_span(slot, dictionaries)
            text = str(slot.value) if slot.kind in ("deprel", "feature") else span.text
            tags.append((_GROUPS[slot.kind], f"{text} {span.note}".rstrip()))
    return tags


def example_cell(patterns: Variants, example: Example) -> Parts:
    """A stretch of a sentence, with each slot's words marked and labelled."""
    pattern = patterns[example.variant - 1]
    parts: Parts = []
    for number, before, words in zip(example.slots, example.before, example.fillers, strict=True):
        kind = kind_of(slots_of(pattern)[number - 1])
        style = f"filler {kind if kind in KIND_NAMES else 'open'}"
        parts += [*[before] * bool(before), Span(words, style, note=_label(pattern, number - 1))]
    return joined([*parts, *[example.after] * bool(example.after)], " ")


def _label(pattern: Pattern, index: int) -> str:
    slot = slots_of(pattern)[index]
    if isinstance(slot, Named):
        return slot.name
    if isinstance(pattern, Tree) and (relation := pattern.nodes[index].relation) != ANY:
        return show_relation(relation)
    return "word" if kind_of(slot) == "lex" else "" if isinstance(pattern, Cql) else show_slot(slot)


def recorded_examples(pattern: Pattern, phrases: Sequence[str]) -> list[Example]:
    """The phrases that a grammar itself records, where each slot of a plain row has one word."""
    split = (phrase.split(" ") for phrase in phrases)
    return [
        Example([""] * len(words), words, "", range(1, len(words) + 1))
        for words in split
        if is_row(pattern) and len(words) == len(pattern)
    ]
