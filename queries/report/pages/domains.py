"""The page of a dictionary, and the same list on the page of a grammar that uses it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ....kb.store.catalog import Stored
from ..page import Listing, Page, Row, Section, Span, Table, joined, line, some
from ..subject import Subject

_MOST_MEMBERS = 400
_TYPICAL = 12


class Domain(NamedTuple):
    """Its words, the most typical first, with its name and part of speech if it has them."""

    label: str | None
    words: list[str]
    upos: str | None = None

    @property
    def hint(self) -> str:
        """What to show beside its number."""
        return self.label or ", ".join(self.words[:2])


Members = dict[str, Domain]


def page(subject: Subject) -> Page:
    """Each domain with its words."""
    members = read_members(subject, subject.stored)
    headlines = {"domains": len(members), "words": sum(len(d.words) for d in members.values())}
    section = domains_section(subject, members, "sem", {})
    return Page(subject.stored.name, "A dictionary of semantic domains", {**headlines}, [section])


def read_members(subject: Subject, dictionary: Stored | None, prefix: str = "") -> Members:
    """A dictionary's domains, by their value in a slot."""
    members: Members = {}
    for domain, label, word, upos in subject.session.rows(
        "SELECT domain, label, word, upos FROM domains WHERE dictionary = ? ORDER BY domain, rank",
        dictionary and dictionary.name,
    ):
        members.setdefault(f"{prefix}{domain}", Domain(label, [], upos)).words.append(word)
    return members


def domain_link(kind: str, value: str) -> str:
    """The row of a domain, or of a word class that stands in for a tag."""
    return f"{'domains' if kind == 'sem' else 'classes'}/{value}"


def typical(words: Sequence[str]) -> list[str | Span]:
    """A domain's most typical words."""
    return some(words, _TYPICAL)


def domains_section(
    subject: Subject, members: Members, kind: str, users: Mapping[str, Sequence[Span]]
) -> Section:
    """The domains (kind sem) or word classes (syn), with links to the constructions in `users`."""
    rows = []
    for value, (label, words, upos) in list(members.items())[: subject.options.limit]:
        using = users.get(value, [])
        details = [
            line("Members, the most typical first", some(words, _MOST_MEMBERS)),
            Table("Constructions with this slot", (), [[[one]] for one in using[:30]], len(using)),
        ]
        name = Span(
            f"<{value}>" if kind == "sem" else value, f"slot {kind}", note=label or upos or ""
        )
        counts = [len(words), *([len(using)] if users else [])]
        rows.append(
            Row(value, [[name], *counts, joined(words[:_TYPICAL])], (), details, " ".join(words))
        )
    noun = "domains" if kind == "sem" else "classes"
    headings = ["Number", "Words", *["Constructions"] * bool(users), "Typical words"]
    return Section(
        "Domains" if kind == "sem" else "Word classes",
        "Each is a class of words that are used alike. A word belongs to one at most, or a lemma"
        " to one for each part of speech.",
        listing=Listing(noun, noun, headings, rows, len(members), "first"),
    )
