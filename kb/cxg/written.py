"""A construction grammar as a file gives it, and its way into and out of the store."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..corpus.sentence import UPOS_TAGS
from ..domains.alignment import read_entries
from ..domains.dictionary import domain_number, members_from_table, store_members
from ..errors import Error, InputError, QueryError
from ..patterns.matching import stored_patterns
from ..patterns.model import KINDS, Pattern, Slot, fold_word, show_pattern, show_slot
from ..patterns.phrases import require_constituents
from ..patterns.units import UnitScheme
from ..store.catalog import Stored, options_of, require
from ..store.lifecycle import Draft, creating_helper
from ..store.session import Session
from .options import CxgOptions


class WrittenConstruction(NamedTuple):
    """One construction, and where it stands."""

    pattern: Pattern
    frequency: int | None = None
    source: str = ""
    line: int | None = None


@dataclass
class WrittenGrammar:
    """Constructions, with the settings and word classes that their slots refer to."""

    constructions: list[WrittenConstruction] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)
    """tags and punctuation, where the file gives them."""
    domains: dict[str, str] = field(default_factory=dict)
    """Each word's domain, by number or name, the most typical words first."""
    classes: dict[str, str] = field(default_factory=dict)
    """The same for the word classes that fill syn slots."""
    relisted: list[str] = field(default_factory=list)
    """The words that the file puts in a second domain or class."""


def store_written(
    session: Session,
    draft: Draft,
    grammar: WrittenGrammar,
    domains: str | None = None,
    constituents: str | None = None,
) -> None:
    """Fill a draft. `domains` names a stored dictionary to use instead of the file's own."""
    if grammar.relisted:
        session.reporter.note(
            f"Words with several classes keep their first: {len(grammar.relisted):,} in all,"
            f" such as {grammar.relisted[0]!r}."
        )
    if domains is not None:
        draft.uses["domains"] = require(session, domains, "dictionary").id
    for role, table in (("domains", grammar.domains), ("classes", grammar.classes)):
        if table and role not in draft.uses:
            with creating_helper(session, draft, role, "dictionary", "domains") as helper:
                store_members(session, helper, members_from_table(table, {}))
    frequencies = _resolve(session, grammar, draft.uses.get("domains"))
    numbered = list(enumerate(frequencies, 1))
    session.insert_rows(
        "_store.constructions", draft.id, "construction_id name length frequency",
        [(n, show_pattern(pattern), len(pattern), frequencies[pattern]) for n, pattern in numbered],
    )  # fmt: skip
    slots = [(n, at, s.kind, s.value) for n, pattern in numbered for at, s in enumerate(pattern, 1)]
    session.insert_rows("_store.slots", draft.id, "construction_id position kind value", slots)
    draft.size = len(numbered)
    draft.metrics = {"size": draft.size}
    tags = {value for _, _, kind, value in slots if kind in ("syn", "phrase")}
    if tags or grammar.classes:
        column = "upos" if tags <= UPOS_TAGS else "xpos"
        draft.options["tags"] = "classes" if grammar.classes else column
    draft.options |= grammar.settings
    if constituents is not None:
        phrases = require_constituents(session, constituents)
        draft.uses["constituents"] = phrases.id
        draft.options["tags"] = options_of(session, phrases.id)["tags"]
    elif any(kind == "phrase" for _, _, kind, _ in slots):
        session.reporter.note(
            "The grammar has phrase slots, which only lone words will fill unless you load it"
            " WITH constituents = NAME."
        )
    if "domains" not in draft.uses and any(kind == "sem" for _, _, kind, _ in slots):
        session.reporter.note(
            "The grammar has <domain> slots but no dictionary, so they match nothing. Load it"
            " WITH domains = NAME."
        )


def _resolve(
    session: Session, grammar: WrittenGrammar, dictionary_id: int | None
) -> dict[Pattern, int | None]:
    """The distinct patterns, with words in lower case and domains by number."""
    resolved: dict[Slot, Slot] = {}
    frequencies: dict[Pattern, int | None] = {}
    for construction in grammar.constructions:
        try:
            for slot in construction.pattern:
                if slot not in resolved:
                    resolved[slot] = _resolve_slot(session, slot, dictionary_id)
        except QueryError as error:
            raise InputError(construction.source, construction.line, str(error)) from None
        pattern = tuple(resolved[slot] for slot in construction.pattern)
        frequencies.setdefault(pattern, construction.frequency)
    if repeated := len(grammar.constructions) - len(frequencies):
        session.reporter.note(f"Constructions listed again were kept once: {repeated:,}.")
    return frequencies


def _resolve_slot(session: Session, slot: Slot, dictionary_id: int | None) -> Slot:
    if slot.value is None:
        raise QueryError(f"{show_slot(slot)} is a wildcard, which only queries can have")
    if slot.kind == "lex":
        return Slot("lex", fold_word(slot.value))
    if slot.kind == "sem" and slot.value.isascii() and slot.value.isdigit():
        return Slot("sem", slot.value.lstrip("0") or "0")
    if slot.kind not in ("sem", "like"):
        return slot
    if dictionary_id is None:
        raise QueryError(f"{show_slot(slot)} needs a dictionary; load WITH domains = NAME")
    return Slot("sem", str(domain_number(session, dictionary_id, slot)))


def read_written(session: Session, stored: Stored) -> WrittenGrammar:
    """A stored grammar, for a file."""
    scheme = UnitScheme.of_grammar(session, stored)
    patterns = stored_patterns(session, stored.id)
    rows = session.rows(
        "SELECT construction_id, frequency FROM _store.constructions WHERE object_id = ?"
        " ORDER BY 1",
        stored.id,
    )
    settings = {"tags": scheme.tags} if scheme.tags else {}
    settings |= {"punctuation": "keep"} if scheme.keep_punctuation else {}
    domains, classes = (
        {
            word: str(e.domain)
            for word, e in sorted(read_entries(session, i).items(), key=lambda p: p[1][:2])
        }
        for i in (scheme.domains_id, scheme.classes_id)
    )
    constructions = [WrittenConstruction(patterns[number], frequency) for number, frequency in rows]
    return WrittenGrammar(constructions, settings, domains, classes)


def verify_grammar(session: Session, draft: Draft) -> None:
    """Check that an imported grammar's names, slots and options agree with each other."""
    CxgOptions.parse(draft.options, "cxg")
    patterns = stored_patterns(session, draft.id)
    rows = session.rows(
        "SELECT construction_id, name, length FROM _store.constructions WHERE object_id = ?",
        draft.id,
    )
    for number, name, length in rows:
        slots = patterns.pop(number, ())
        known = all(slot.kind in KINDS for slot in slots)
        if not slots or not known or (show_pattern(slots), len(slots)) != (name, length):
            raise Error(f"construction {number}, {name}, does not agree with its slots")
    if patterns or len({name for _, name, _ in rows}) != len(rows) or len(rows) != draft.size:
        raise Error("the constructions, their slots and the grammar's size do not agree")
