"""Catena-pairs read off a dependency treebank, in place of the paper's gold pairs."""

from collections import Counter, defaultdict

from ...corpus.stored import Corpus, sentence_pages
from ...errors import QueryError
from ...store.session import Session
from ...store.sql import SqlFile
from .matrix import LEFT, RIGHT, Catenae, Pair

SQL = SqlFile(__file__)


def treebank_pairs(
    session: Session, corpus: Corpus, tags: str, min_pair_freq: int, max_words: int
) -> Catenae:
    """Two tags are a catena-pair if they mostly lie in one subtree that is short enough for a rule.

    The pair's head is the end on whose side that subtree's head mostly stands.
    """
    votes: defaultdict[Pair, Counter[str | None]] = defaultdict(Counter)
    for page in sentence_pages(session, corpus):
        for labels, heads, is_word in session.rows(
            SQL("heads", tokens=corpus.tokens, tags=tags, page=page)
        ):
            chains = [ancestors(heads, position) for position in range(1, len(heads) + 1)]
            sizes = Counter(
                node for chain, word in zip(chains, is_word, strict=True) if word for node in chain
            )
            for at in range(len(heads) - 1):
                if not (is_word[at] and is_word[at + 1] and labels[at] and labels[at + 1]):
                    continue
                top = next((node for node in chains[at] if node in chains[at + 1]), None)
                end = None
                if top is not None and heads[top - 1] and sizes[top] <= max_words:
                    end = LEFT if top <= at + 1 else RIGHT
                votes[labels[at], labels[at + 1]][end] += 1
    if not votes:
        raise QueryError(f"{corpus.name} has no dependency heads, which method = treebank needs.")
    return {
        pair: LEFT if ends[LEFT] > ends[RIGHT] else RIGHT
        for pair, ends in votes.items()
        if ends.total() >= min_pair_freq and ends[None] < ends.total() / 2
    }


def ancestors(heads: list[int], position: int) -> dict[int, None]:
    """A word's position and those of the words above it, in that order. Cycles are cut."""
    chain: dict[int, None] = {}
    while 0 < position <= len(heads) and position not in chain:
        chain[position] = None
        position = heads[position - 1]
    return chain
