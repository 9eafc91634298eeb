"""A stored dictionary: writing its members, and describing its domains."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass

from ..corpus.stored import Corpus
from ..corpus.words import fold_word
from ..errors import Error, QueryError, did_you_mean
from ..patterns.model import Slot
from ..patterns.printing import show_slot
from ..store.lifecycle import Draft
from ..store.session import Session

TYPICAL_WORDS = 5


@dataclass(frozen=True)
class Member:
    """A word in a domain."""

    word: str
    domain: int
    typicality: float
    frequency: int | None = None
    label: str | None = None


def number_by_use(groups: Mapping[str, Hashable], counts: Mapping[str, int]) -> dict[Hashable, int]:
    """Number groups of words from 1, the one with most tokens first."""
    tokens: Counter[Hashable] = Counter()
    for word, group in groups.items():
        tokens[group] += counts.get(word, 0)
    return {group: number for number, (group, _) in enumerate(tokens.most_common(), 1)}


def members_from_table(classes: Mapping[str, str], counts: Mapping[str, int]) -> list[Member]:
    """A user's word classes. Numbered classes keep their numbers; named ones get labels."""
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
            word,
            numbers[label],
            counts.get(word, 0),
            counts.get(word, 0) if counts else None,
            None if numbered else label,
        )
        for word, label in classes.items()
    ]


def store_members(session: Session, draft: Draft, members: list[Member]) -> None:
    """Write a dictionary's rows. Equally typical words keep their order."""
    ranks: Counter[int] = Counter()
    rows = []
    for member in sorted(members, key=lambda member: (member.domain, -member.typicality)):
        ranks[member.domain] += 1
        rows.append(
            (member.domain, ranks[member.domain], member.word, member.frequency, member.label)
        )
    session.insert_rows("_store.domains", draft.id, "domain rank word frequency label", rows)
    draft.size = len(ranks)
    draft.metrics |= {"size": len(ranks), "words": len(rows)}


def typical_words(session: Session, dictionary_id: int) -> dict[int, str]:
    """Each domain's label, if any, and its most typical words."""
    return dict(
        session.rows(
            "SELECT domain, coalesce(any_value(label) || ': ', '')"
            " || string_agg(word, ', ' ORDER BY rank)"
            " FROM _store.domains WHERE object_id = ? AND rank <= ? GROUP BY domain",
            dictionary_id,
            TYPICAL_WORDS,
        )
    )


def token_coverage(session: Session, dictionary_id: int, corpus: Corpus) -> float:
    """The share of a corpus's words that have a domain."""
    share = session.value(
        "SELECT sum(t.frequency) FILTER (d.domain IS NOT NULL) / sum(t.frequency)"
        f" FROM {corpus.types} t LEFT JOIN _store.domains d"
        " ON d.object_id = ? AND d.word = t.word WHERE NOT t.is_punctuation",
        dictionary_id,
    )
    return float(share or 0)


def domain_number(session: Session, dictionary_id: int, slot: Slot) -> int:
    """The domain that `<17>`, `<label>` or `<like "word">` means."""
    value = slot.value or ""
    if slot.kind == "like":
        column, value = "word", fold_word(value)
    else:
        column = "CAST(domain AS VARCHAR)" if value.isdigit() else "label"
    query = f"SELECT {column}, domain FROM _store.domains WHERE object_id = ?"
    if found := session.rows(f"{query} AND {column} = ? LIMIT 1", dictionary_id, value):
        return int(found[0][1])
    known = {name for name, _ in session.rows(query, dictionary_id) if name and not name.isdigit()}
    why = " The word is too rare to have one, or does not occur." if slot.kind == "like" else ""
    raise QueryError(f"There is no domain {show_slot(slot)}.{why}{did_you_mean(value, known)}")


def verify_dictionary(session: Session, draft: Draft) -> None:
    """Check that an imported dictionary gives each word one domain."""
    repeated = session.value(
        "SELECT word FROM _store.domains WHERE object_id = ? GROUP BY word HAVING count(*) > 1",
        draft.id,
    )
    if repeated is not None:
        raise Error(f"the dictionary lists {repeated!r} more than once")
