"""Replaces the subtrees of a treebank by calls, where their heads meet a condition."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import duckdb

from ...corpus.stored import Corpus
from ...errors import QueryError
from ...store.session import Session
from ..native import Phrase, Word
from .inventory import Inventory


class Condition(NamedTuple):
    """A subgrammar's name, and checked SQL over the columns of the view `tokens`."""

    name: str
    sql: str


def cut_subgrammars(
    session: Session,
    corpus: Corpus,
    conditions: Sequence[Condition],
    sentences: dict[int, Phrase],
    inventory: Inventory,
) -> None:
    """Move the phrases from `sentences` to `inventory`.

    A head goes to the first condition that it meets. A phrase calls only subgrammars that are
    listed before its own, which rules out recursion.
    """
    names = list(dict.fromkeys(condition.name for condition in conditions))
    ranks: dict[int, dict[int, int]] = defaultdict(dict)
    for condition in conditions:
        for sentence_id, position in _heads(session, corpus, condition):
            ranks[sentence_id].setdefault(position, names.index(condition.name))
    cutter = _Cutter(names, inventory)
    for sentence_id, words in sentences.items():
        if sentence_id in ranks:
            sentences[sentence_id] = cutter.cut(sentence_id, words, ranks[sentence_id])
    if empty := [name for name in names if not cutter.cut_counts[name]]:
        session.reporter.note(f"Nothing in {corpus.name} was cut for: {', '.join(empty)}.")
    if cutter.entangled:
        session.reporter.note(
            f"Subtrees left uncut, as they have a gap or a need role that crosses their edge:"
            f" {cutter.entangled:,}."
        )


def _heads(session: Session, corpus: Corpus, condition: Condition) -> list[tuple[int, int]]:
    tokens = f"(SELECT *, word_no IS NULL AS is_punctuation FROM {corpus.tokens}) AS tokens"
    try:
        return session.rows(f"SELECT sentence_id, position FROM {tokens} WHERE {condition.sql}")
    except (duckdb.ProgrammingError, duckdb.DataError) as error:
        cause = str(error).partition("\n")[0]
        raise QueryError(f"The condition of subgrammar {condition.name} failed: {cause}") from None


class _Cutter:
    def __init__(self, names: list[str], inventory: Inventory) -> None:
        self._names = names
        self._inventory = inventory
        self.cut_counts: Counter[str] = Counter()
        self.entangled = 0

    def cut(self, sentence_id: int, words: Phrase, ranks: dict[int, int]) -> Phrase:
        subtrees = _subtrees(words)
        # Outer phrases first; `owner` is the head of the innermost phrase around each word.
        owner = dict.fromkeys(range(1, len(words) + 1), 0)
        members: dict[int, list[int]] = {0: list(owner)}
        for head in sorted(ranks, key=lambda head: (-len(subtrees[head]), head)):
            outer = owner[head]
            if words[head - 1].call or (outer and ranks[head] >= ranks[outer]):
                continue
            if not _is_separable(words, head, subtrees[head]):
                self.entangled += 1
                continue
            members[head] = subtrees[head]
            members[outer] = [p for p in members[outer] if p == head or p not in subtrees[head]]
            owner.update(dict.fromkeys(subtrees[head], head))

        def piece(head: int) -> Phrase:
            places = {old: new for new, old in enumerate(members[head], 1)}
            kept = []
            for position in members[head]:
                word = words[position - 1]
                if position == head:
                    word = word._replace(values=word.values[1:])
                elif position in members:
                    word = Word(f"@{self._names[ranks[position]]}", None, "", word.values[:1])
                values = tuple(v._replace(modifiee=places[v.modifiee]) for v in word.values)
                kept.append(word._replace(values=values))
            return tuple(kept)

        for head in filter(None, members):
            name = self._names[ranks[head]]
            self._inventory.add(name, piece(head), sentence_id)
            self.cut_counts[name] += 1
        return piece(0)


def _subtrees(words: Phrase) -> dict[int, list[int]]:
    """The positions under each word, its own included, in order."""
    below: dict[int, list[int]] = defaultdict(list)
    for position in range(1, len(words) + 1):
        above = position
        while position not in below[above][-1:]:
            below[above].append(position)
            above = words[above - 1].values[0].modifiee
    return below


def _is_separable(words: Phrase, head: int, subtree: list[int]) -> bool:
    """Whether it has no gap, and only its head's G and links to its head cross its edge."""
    span = range(subtree[0], subtree[-1] + 1)
    return len(span) == len(subtree) and all(
        value.modifiee in span or (position, value.role) == (head, "G")
        if position in span
        else value.modifiee == head or value.modifiee not in span
        for position, word in enumerate(words, 1)
        for value in word.values
    )
