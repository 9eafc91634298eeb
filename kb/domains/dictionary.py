"""A stored dictionary: writing its members, and describing its domains."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from ..corpus.sentence import UPOS_TAGS
from ..errors import Error, QueryError, did_you_mean
from ..patterns.model import Slot
from ..patterns.printing import show_slot
from ..store.lifecycle import Draft
from ..store.session import Session
from .members import spell_member, split_member
from .membership import holds_lemmas

TYPICAL_WORDS = 5
Key = TypeVar("Key")


@dataclass(frozen=True)
class Member:
    """A word form in a domain, or a lemma if it has a part of speech."""

    word: str
    domain: int
    typicality: float
    frequency: int | None = None
    label: str | None = None
    upos: str | None = None


def number_by_use(groups: Mapping[Key, Hashable], counts: Mapping[Key, int]) -> dict[Hashable, int]:
    """Number groups of words from 1, the one with most tokens first."""
    tokens: Counter[Hashable] = Counter()
    for word, group in groups.items():
        tokens[group] += counts.get(word, 0)
    return {group: number for number, (group, _) in enumerate(tokens.most_common(), 1)}


def members_from_table(classes: Mapping[str, str], counts: Mapping[str, int]) -> list[Member]:
    """A user's classes, by `spell_member`. Numbered ones keep their numbers; others get labels."""
    labels = set(classes.values())
    numbered = all(
        label.isascii() and label.isdigit() and len(label) < 10 and str(int(label)) == label
        for label in labels
    )
    numbers = (
        {label: int(label) for label in labels} if numbered else number_by_use(classes, counts)
    )
    return [
        Member(
            split_member(word)[0],
            numbers[label],
            counts.get(word, 0),
            counts.get(word, 0) if counts else None,
            None if numbered else label,
            split_member(word)[1],
        )
        for word, label in classes.items()
    ]


def store_members(session: Session, draft: Draft, members: list[Member]) -> None:
    """Write a dictionary's rows. Equally typical words keep their order."""
    ranks: Counter[int] = Counter()
    rows = []
    for member in sorted(members, key=lambda member: (member.domain, -member.typicality)):
        ranks[member.domain] += 1
        place = member.domain, ranks[member.domain]
        rows.append((*place, member.word, member.frequency, member.label, member.upos))
    session.insert_rows("_store.domains", draft.id, "domain rank word frequency label upos", rows)
    draft.size = len(ranks)
    draft.metrics |= {"size": len(ranks), "words": len(rows)}


def typical_members(
    session: Session, dictionary_id: int, most: int = TYPICAL_WORDS
) -> dict[int, list[str]]:
    """Each domain's first words, where the most central and frequent come first."""
    return dict(
        session.rows(
            "SELECT domain, list(word ORDER BY rank) FROM _store.domains"
            " WHERE object_id = ? AND rank <= ? GROUP BY domain ORDER BY domain",
            dictionary_id,
            most,
        )
    )


def typical_words(session: Session, dictionary_id: int) -> dict[int, str]:
    """Each domain for a legend: any label, its typical members, and any part of speech."""
    members = typical_members(session, dictionary_id)
    rows = session.rows(
        "SELECT domain, coalesce(any_value(label) || ': ', ''),"
        " coalesce(' (' || string_agg(DISTINCT upos, ', ' ORDER BY upos) || ')', '')"
        " FROM _store.domains WHERE object_id = ? GROUP BY domain ORDER BY domain",
        dictionary_id,
    )
    return {n: label + ", ".join(members.get(n, ())) + tags for n, label, tags in rows}


def domain_number(session: Session, dictionary_id: int, slot: Slot) -> int:
    """The domain that `<17>`, `<label>`, `<like "word">` or `<like "word/NOUN">` means."""
    value, wanted = slot.value or "", None
    if slot.kind == "like":
        column, (value, wanted) = "word", split_member(value)
    else:
        column = "CAST(domain AS VARCHAR)" if value.isdigit() else "label"
    rows = "FROM _store.domains WHERE object_id = ?"
    found = session.rows(
        f"SELECT domain, upos {rows} AND {column} = ? ORDER BY frequency DESC NULLS LAST, domain",
        dictionary_id,
        value,
    )
    if fitting := [row for row in found if wanted is None or row[1] in (wanted, None)]:
        (number, upos), *others = sorted(fitting, key=lambda row: row[1] != wanted)
        if slot.kind == "like" and upos != wanted and others:
            other = show_slot(Slot("like", spell_member(value, others[0][1])))
            session.reporter.note(f"{show_slot(slot)} is taken as {upos}. There is also {other}.")
        return int(number)
    names = session.rows(f"SELECT DISTINCT {column} {rows}", dictionary_id)
    known = {name for (name,) in names if name and not name.isdigit()}
    why = " The word is too rare to have one, or does not occur." if slot.kind == "like" else ""
    if found:
        why, known = f" The word has one as {' and '.join(upos for _, upos in found)}.", set()
    elif why and holds_lemmas(session, dictionary_id):
        why = " Only content lemmas have one, if they are common enough and like some others."
    raise QueryError(f"There is no domain {show_slot(slot)}.{why}{did_you_mean(value, known)}")


def verify_dictionary(session: Session, draft: Draft) -> None:
    """Check that a dictionary gives each member one domain, and a UPOS tag or none."""
    rows = "FROM _store.domains WHERE object_id = ?"
    repeated = session.rows(
        f"SELECT word, upos {rows} GROUP BY ALL HAVING count(*) > 1 ORDER BY ALL LIMIT 1", draft.id
    )
    if repeated:
        raise Error(f"the dictionary lists {spell_member(*repeated[0])!r} more than once")
    tags = session.rows(f"SELECT DISTINCT upos {rows} AND upos IS NOT NULL", draft.id)
    if unknown := {tag for (tag,) in tags} - UPOS_TAGS:
        raise Error(f"the dictionary has the part of speech {min(unknown)!r}, which is no UPOS tag")
