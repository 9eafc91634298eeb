"""Phrase rules, and their way into the store."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ...corpus.excerpts import with_excerpts
from ...corpus.stored import Corpus, sentence_pages
from ...patterns.model import Slot
from ...patterns.phrases import ruled_phrases_sql
from ...patterns.printing import show_pattern
from ...store.session import Row, Session
from ...store.sql import SqlFile
from .matrix import Tags

SQL = SqlFile(__file__)


class Rule(NamedTuple):
    """The structure of a sequence of tags."""

    head: int
    """The head's index, from 0."""
    nested: tuple[int, int] | None = None
    """The slice of the tags that is a phrase too, if the grammar has a rule for it."""


Rules = Mapping[Tags, Rule]


def show_tags(tags: Tags) -> str:
    """Tags as a pattern."""
    return show_pattern(tuple(Slot("syn", tag) for tag in tags))


def store_rules(session: Session, grammar_id: int, rules: Rules, corpus: Corpus, tags: str) -> None:
    """Write the rules, numbered by how many phrases they give in the corpus.

    Leaves those phrases in the temporary table `found_phrases`.
    """
    listed = sorted(rules)
    _store_structure(session, grammar_id, rules, listed)
    session.step("found_phrases", ruled_phrases_sql(grammar_id, corpus, tags))
    usage = {
        listed[number - 1]: (frequency, examples)
        for number, frequency, examples in _usage(session, corpus)
    }
    for table in ("slots", "rule_brackets"):
        session.execute(f"DELETE FROM _store.{table} WHERE object_id = ?", grammar_id)
    listed.sort(key=lambda rule: -usage.get(rule, (0, None))[0])
    _store_structure(session, grammar_id, rules, listed)
    session.insert_rows(
        "_store.constructions", grammar_id, "construction_id name length frequency examples",
        [(n, show_tags(r), len(r), *usage.get(r, (0, None))) for n, r in enumerate(listed, 1)],
    )  # fmt: skip


def stored_tags(session: Session, grammar_id: int) -> dict[int, Tags]:
    """Each rule's tags, by its number."""
    rows = session.rows(
        "SELECT construction_id, list(value ORDER BY position) FROM _store.slots"
        " WHERE object_id = ? GROUP BY 1 ORDER BY 1",
        grammar_id,
    )
    return {number: tuple(tags) for number, tags in rows}


def _usage(session: Session, corpus: Corpus) -> list[Row]:
    """The number, frequency and commonest wordings of each rule in `found_phrases`."""

    def wordings(page: str) -> str:
        part = replace(corpus, condition=page)
        return SQL("wordings", phrases=with_excerpts(f"FROM found_phrases WHERE {page}", part))

    session.step("wordings", wordings("false"))
    # DuckDB cannot spill the lists that excerpts are cut from.
    for page in sentence_pages(session, corpus):
        session.execute(f"INSERT INTO wordings {wordings(page)}")
    usage = session.rows(SQL("usage"))
    session.discard("wordings")
    return usage


def _store_structure(session: Session, grammar_id: int, rules: Rules, listed: list[Tags]) -> None:
    numbers = {tags: number for number, tags in enumerate(listed, 1)}
    session.insert_rows(
        "_store.slots", grammar_id, "construction_id position kind value",
        [(n, at, "syn", tag) for tags, n in numbers.items() for at, tag in enumerate(tags, 1)],
    )  # fmt: skip
    brackets = [
        (number, start + 1, start + len(part), start + rules[part].head + 1, numbers[part])
        for tags, number in numbers.items()
        for start, part in _phrases_of(tags, rules)
    ]
    names = "construction_id first_slot last_slot head_slot phrase_id"
    session.insert_rows("_store.rule_brackets", grammar_id, names, brackets)


def _phrases_of(tags: Tags, rules: Rules) -> Iterator[tuple[int, Tags]]:
    """A rule and those nested in it, each with the index at which it starts."""
    start = 0
    while tags in rules:
        yield start, tags
        first, stop = rules[tags].nested or (0, 0)
        start, tags = start + first, tags[first:stop]
