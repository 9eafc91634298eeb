"""Patterns and their examples as cells, and the filters by slot."""

from collections.abc import Mapping, Sequence

from ...kb.patterns.examples import Example
from ...kb.patterns.model import Pattern, Slot, show_slot
from .page import Filter, Parts, Span, joined
from .pages.domains import Domain, Members, domain_link

KIND_NAMES = {"lex": "word", "syn": "tag", "sem": "domain", "phrase": "phrase"}
SLOT_KEY = (
    Span('"give"', "slot lex", note="a word (lex)"),
    Span("NOUN", "slot syn", note="a tag (syn)"),
    Span("<17>", "slot sem", note="a semantic domain (sem)"),
    Span("NOUN-PHRASE", "slot phrase", note="a phrase with that head (phrase)"),
)
_TYPES = ("Tags", "Phrases", "Domains")
SLOT_FILTERS = (
    Filter("Has a slot", ("Kinds", *_TYPES)),
    Filter("And a slot", ("Kinds", *_TYPES)),
    Filter("Has no slot", ("Kinds", *_TYPES), excludes=True),
    Filter("Length", ("Slots",)),
)
_GROUPS = {"syn": "Tags", "phrase": "Phrases", "sem": "Domains"}


def pattern_cell(pattern: Pattern, dictionaries: Mapping[str, Members]) -> Parts:
    """Its slots in brackets."""
    return ["[", *joined((slot_span(slot, dictionaries) for slot in pattern), " "), "]"]


def slot_span(slot: Slot, dictionaries: Mapping[str, Members]) -> Span:
    """A slot. A domain or a word class has a hint of its members, and links to them."""
    span = Span(show_slot(slot), f"slot {'sem' if slot.kind == 'like' else slot.kind}")
    if domain := domain_of(slot, dictionaries):
        return span._replace(link=domain_link(slot.kind, str(slot.value)), note=domain.hint)
    return span


def domain_of(slot: Slot, dictionaries: Mapping[str, Members]) -> Domain | None:
    """The domain or word class that a slot stands for, if any."""
    return dictionaries.get(slot.kind, {}).get(str(slot.value))


def slot_tags(pattern: Pattern, dictionaries: Mapping[str, Members]) -> list[tuple[str, str]]:
    """What `SLOT_FILTERS` find a pattern by."""
    tags = [("Slots", str(len(pattern)))]
    for slot in pattern:
        tags.append(("Kinds", f"{slot.kind}: any {KIND_NAMES.get(slot.kind, 'domain')}"))
        if slot.kind in _GROUPS:
            span = slot_span(slot, dictionaries)
            tags.append((_GROUPS[slot.kind], f"{span.text} {span.note}".rstrip()))
    return tags


def example_cell(pattern: Pattern, example: Example) -> Parts:
    """A stretch of a sentence, with each slot's words marked and labelled."""
    parts: Parts = []
    for slot, before, words in zip(pattern, example.before, example.fillers, strict=True):
        label = "word" if slot.kind == "lex" else show_slot(slot)
        parts += [*[before] * bool(before), Span(words, f"filler {slot.kind}", note=label)]
    return joined([*parts, *[example.after] * bool(example.after)], " ")


def recorded_examples(pattern: Pattern, phrases: Sequence[str]) -> list[Example]:
    """The phrases that a grammar itself records, where each slot has one word."""
    split = (phrase.split(" ") for phrase in phrases)
    return [Example([""] * len(words), words, "") for words in split if len(words) == len(pattern)]
