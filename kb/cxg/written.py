"""A construction grammar as a file gives it, and its way into and out of the store."""

from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from ..corpus.sentence import UPOS_TAGS
from ..corpus.words import fold_word
from ..domains.alignment import read_entries
from ..domains.dictionary import domain_number, members_from_table, store_members
from ..errors import Error, InputError, QueryError
from ..patterns.mistakes import check_regex
from ..patterns.model import ANY, GAP, Regex, Slot, is_row, rewritten, slots_of, tests_in
from ..patterns.phrases import require_constituents
from ..patterns.printing import show_pattern, show_slot
from ..patterns.stored import (
    Construction,
    is_printed,
    store_patterns,
    stored_constructions,
    stored_patterns,
    stored_rows,
)
from ..patterns.units import UnitScheme
from ..store.catalog import Stored, options_of, require
from ..store.lifecycle import Draft, creating_helper
from ..store.session import Session


class WrittenConstruction(NamedTuple):
    """One construction, and where it stands."""

    construction: Construction
    source: str = ""
    line: int | None = None


@dataclass
class WrittenGrammar:
    """Constructions, with the settings and word classes that their slots refer to."""

    constructions: list[WrittenConstruction] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)
    """tags and punctuation, where the file gives them."""
    domains: dict[str, str] = field(default_factory=dict)
    """By `spell_member`, each member's domain (a number or name), the most typical first."""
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
    numbered = dict(enumerate(_resolve(session, grammar, draft.uses.get("domains")), 1))
    session.insert_rows(
        "_store.constructions", draft.id, "construction_id name length frequency",
        [(n, c.label, len(slots_of(c.patterns[0])), c.frequency) for n, c in numbered.items()],
    )  # fmt: skip
    store_patterns(session, draft.id, numbered)
    draft.size = len(numbered)
    draft.metrics = {"size": draft.size}
    tests = {t for c in numbered.values() for pattern in c.patterns for t in tests_in(pattern)}
    slots = [test for test in tests if isinstance(test, Slot)]
    tags = {slot.value for slot in slots if slot.kind in ("syn", "phrase") and slot.value}
    if tags or grammar.classes:
        column = "upos" if tags <= UPOS_TAGS else "xpos"
        draft.options["tags"] = "classes" if grammar.classes else column
        # Other tagsets have some of the short names, such as X and SYM, for their own.
        universal = sorted(tags & UPOS_TAGS - {"X", "SYM"})
        if universal and draft.options["tags"] == "xpos" and "tags" not in grammar.settings:
            other = min(tags - UPOS_TAGS)
            session.reporter.note(
                f"{other} is not a universal tag, so all tags are read as xpos, {universal[0]} too."
                f" Mend it, write (xpos={other}), or begin the file with # tags = upos or xpos."
            )
    draft.options |= grammar.settings
    if constituents is not None:
        phrases = require_constituents(session, constituents)
        draft.uses["constituents"] = phrases.id
        draft.options["tags"] = options_of(session, phrases.id)["tags"]
    elif any(slot.kind == "phrase" for slot in slots):
        session.reporter.note(
            "The grammar has phrase slots, which only lone words will fill unless you load it"
            " WITH constituents = NAME."
        )
    if "domains" not in draft.uses and any(slot.kind == "sem" for slot in slots):
        session.reporter.note(
            "The grammar has <domain> slots but no dictionary, so they match nothing. Load it"
            " WITH domains = NAME."
        )


def _resolve(
    session: Session, grammar: WrittenGrammar, dictionary_id: int | None
) -> list[Construction]:
    """The distinct constructions, with words in lower case and domains by number."""

    @cache
    def resolved(test: Slot | Regex, may_be_several: bool) -> Slot | Regex:
        if isinstance(test, Slot):
            return _resolve_slot(session, test, dictionary_id)
        check_regex(session, test)
        return test

    distinct: dict[str, Construction] = {}
    for construction, source, line in grammar.constructions:
        try:
            patterns = (rewritten(pattern, resolved) for pattern in construction.patterns)
            construction = construction._replace(patterns=tuple(dict.fromkeys(patterns)))
            if any(set(slots_of(pattern)) == {GAP} for pattern in construction.patterns):
                raise QueryError("a pattern needs at least one slot other than `...`")
            if construction.name in distinct:
                raise QueryError(
                    f"there is already a construction {construction.name}; list all its patterns"
                    " under one heading"
                )
        except QueryError as error:
            raise InputError(source, line, str(error)) from None
        distinct.setdefault(construction.label, construction)
    if repeated := len(grammar.constructions) - len(distinct):
        session.reporter.note(f"Constructions listed again were kept once: {repeated:,}.")
    return list(distinct.values())


def _resolve_slot(session: Session, slot: Slot, dictionary_id: int | None) -> Slot:
    if slot in (ANY, GAP):
        return slot
    if slot.value is None:
        raise QueryError(f"{show_slot(slot)} is a wildcard, which only queries can have")
    if slot.kind in ("lex", "lemma"):
        return Slot(slot.kind, fold_word(slot.value))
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
    settings = {"tags": scheme.tags} if scheme.tags else {}
    settings |= {"punctuation": "keep"} if scheme.keep_punctuation else {}
    domains, classes = (
        {
            word: str(e.domain)
            for word, e in sorted(read_entries(session, i).items(), key=lambda p: p[1][:2])
        }
        for i in (scheme.domains_id, scheme.classes_id)
    )
    constructions = [*map(WrittenConstruction, stored_constructions(session, stored.id).values())]
    return WrittenGrammar(constructions, settings, domains, classes)


def verify_constructions(session: Session, draft: Draft) -> None:
    """Check that an imported grammar's names and slots agree with each other."""
    patterns = stored_patterns(session, draft.id)
    written = patterns.keys() - stored_rows(session, draft.id).keys()
    rows = session.rows(
        "SELECT construction_id, name, length FROM _store.constructions WHERE object_id = ?",
        draft.id,
    )
    for number, name, length in rows:
        first, *others = patterns.pop(number, [()])
        is_sound = number in written or is_row(first)
        if (
            not first
            or not is_sound
            or len(slots_of(first)) != length
            or (
                (others or show_pattern(first) != name)
                and (is_printed(name) or number not in written)
            )
        ):
            raise Error(f"construction {number}, {name}, does not agree with its slots")
    for table, key in (("patterns", "construction_id, variant"), ("glosses", "construction_id")):
        keys = session.rows(f"SELECT {key} FROM _store.{table} WHERE object_id = ?", draft.id)
        if len(set(keys)) != len(keys) or not written.issuperset(row[0] for row in keys):
            raise Error(f"a row of {table} is repeated, or belongs to no written construction")
    if patterns or len({name for _, name, _ in rows}) != len(rows) or len(rows) != draft.size:
        raise Error("the constructions, their slots and the grammar's size do not agree")
