"""What a treebank says: its catena-pairs, and its brackets with their heads."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import compress

from ...corpus.stored import Corpus, sentence_pages
from ...corpus.trees import NULL_TAG, Tree, parse_tree
from ...errors import QueryError
from ...store.session import Session
from ...store.sql import SqlFile
from .matrix import LEFT, RIGHT, Catenae, Pair

Bracket = tuple[int, int, int]
"""The positions of the first token, the last and the head."""

# Penn trees mark no heads. For each label: whether to search its children from the right, and
# the labels to look for, best first.
_NOMINAL = (True, ("NN.*|NX|NML", "NP", r"CD|\$|QP", "JJ.*|ADJP", "PRP"))
_CLAUSE = (False, ("VP", "VB.*|MD", "S.*"))
_HEAD_RULES = {
    **dict.fromkeys(("NP", "NX", "NML", "NAC", "WHNP"), _NOMINAL),
    **dict.fromkeys(("S", "SINV", "SQ", "SBARQ"), _CLAUSE),
    **dict.fromkeys(("PP", "WHPP"), (False, ("IN|TO", "VB[GN]|RP", "PP"))),
    **dict.fromkeys(("ADJP", "WHADJP"), (True, ("JJ.*", "VB[GN]", "ADJP", "NN.*|CD|QP"))),
    **dict.fromkeys(("ADVP", "WHADVP"), (True, ("W?RB.?", "ADVP", "JJ.*|IN"))),
    "VP": (False, ("VB.*|MD|TO", "VP")),
    "SBAR": (False, ("IN|WH.*", "S.*")),
    "QP": (True, ("CD", "NN.*")),
}


def tree_brackets(text: str) -> list[Bracket]:
    """A tree's brackets, children first, with null elements left out."""
    nodes = list(parse_tree(text).subtrees())
    words = [node for node in nodes if node.word is not None and node.label != NULL_TAG]
    found: dict[Tree, Bracket] = {node: (at, at, at) for at, node in enumerate(words, 1)}
    for node in reversed(nodes):
        children = [child for child in node.children if isinstance(child, Tree) and child in found]
        if children:
            head = found[_head_child(node, children)][2]
            found[node] = (found[children[0]][0], found[children[-1]][1], head)
    return list(found.values())


def dependency_brackets(heads: list[int]) -> list[Bracket]:
    """The stretch that each word dominates."""
    positions = range(1, len(heads) + 1)
    firsts, lasts = _earliest_below(heads, positions), _earliest_below(heads, reversed(positions))
    return [(first, lasts[node], node) for node, first in firsts.items()]


def _earliest_below(heads: list[int], positions: Iterable[int]) -> dict[int, int]:
    """For each word, the first of these positions that it dominates."""
    earliest: dict[int, int] = {}
    for position in positions:
        for node in ancestors(heads, position):
            if node in earliest:
                break
            earliest[node] = position
    return earliest


def _head_child(node: Tree, children: list[Tree]) -> Tree:
    from_right, wanted = _HEAD_RULES.get(_category(node), (False, ()))
    for labels in wanted:
        # Of several noun phrases, the first is modified by the rest.
        ordered = children[::-1] if from_right and labels != "NP" else children
        for child in ordered:
            if re.fullmatch(labels, _category(child)):
                return child
    return children[-1 if from_right else 0]


def _category(node: Tree) -> str:
    return re.split("[-=]", node.label)[0]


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
            chains = _small_subtrees(heads, is_word, max_words)
            for at in range(len(heads) - 1):
                if not (is_word[at] and is_word[at + 1] and labels[at] and labels[at + 1]):
                    continue
                top = next((node for node in chains[at] if node in chains[at + 1]), None)
                end = None
                if top is not None and heads[top - 1]:
                    end = LEFT if top <= at + 1 else RIGHT
                votes[labels[at], labels[at + 1]][end] += 1
    if not votes:
        raise QueryError(f"{corpus.name} has no dependency heads, which method = treebank needs.")
    return {
        pair: LEFT if ends[LEFT] > ends[RIGHT] else RIGHT
        for pair, ends in votes.items()
        if ends.total() >= min_pair_freq and ends[None] < ends.total() / 2
    }


def _small_subtrees(heads: list[int], is_word: list[bool], max_words: int) -> list[dict[int, None]]:
    """For each word, the subtrees of at most `max_words` words that hold it, smallest first."""
    sizes: Counter[int] = Counter()
    chains: list[list[int]] = [[] for _ in heads]
    for at in compress(range(len(heads)), is_word):
        for node in ancestors(heads, at + 1):
            # Whatever is above a subtree that is too large is too large as well.
            if sizes[node] > max_words:
                break
            sizes[node] += 1
            chains[at].append(node)
    return [{node: None for node in chain if sizes[node] <= max_words} for chain in chains]


def ancestors(heads: list[int], position: int) -> Iterator[int]:
    """A word's position and those of the words above it, in that order. Cycles are cut."""
    seen = set()
    while 0 < position <= len(heads) and position not in seen:
        yield position
        seen.add(position)
        position = heads[position - 1]
