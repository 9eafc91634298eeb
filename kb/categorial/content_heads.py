"""From a tree that functors head to one that content words head, as in Universal Dependencies."""

from collections.abc import Sequence

_FUNCTION_TAGS = frozenset({"ADP", "AUX", "DET", "SCONJ", "PART", "IN", "TO", "MD", "DT", "POS"})


def content_heads(heads: Sequence[int], tags: Sequence[str], forms: Sequence[str]) -> list[int]:
    """The tree in which each function word has given its place to its complement."""
    tree = dict(enumerate(heads, 1))
    for word in reversed(tree):
        below = [other for other, head in tree.items() if head == word]
        if tags[word - 1] in _FUNCTION_TAGS and below:
            heir = next((other for other in below if other > word), below[-1])
            above = tree[word]
            tree.update(dict.fromkeys([word, *below], heir))
            tree[heir] = above
    return list(tree.values())
