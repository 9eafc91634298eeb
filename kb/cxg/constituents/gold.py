"""Gold brackets with their heads, from a phrase-structure tree or from dependency heads."""

import re

from ...corpus.trees import NULL_TAG, Tree, parse_tree
from .treebank import ancestors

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
    below: dict[int, list[int]] = {}
    for position in range(1, len(heads) + 1):
        for node in ancestors(heads, position):
            below.setdefault(node, []).append(position)
    return [(positions[0], positions[-1], node) for node, positions in below.items()]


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
