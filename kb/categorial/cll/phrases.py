"""A Penn tree cut down to an example's words, for evaluation only."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...corpus.trees import NULL_TAG, Tree, parse_tree
from .preparation import Prepared, label_parts

Bracket = tuple[int, int]
"""The place of its first word, and the place after its last."""


@dataclass(frozen=True, slots=True)
class Phrase:
    """A constituent over the words from `start` up to `end`. A word's label is its tag."""

    label: str
    functions: frozenset[str]
    children: tuple["Phrase", ...]
    start: int
    end: int

    def over(self, children: Sequence["Phrase"]) -> "Phrase":
        """A phrase of the same kind with these children."""
        start, end = children[0].start, children[-1].end
        return Phrase(self.label, self.functions, tuple(children), start, end)

    def phrases(self) -> Iterator["Phrase"]:
        """Itself and all below it."""
        yield self
        for child in self.children:
            yield from child.phrases()


def scored_words(prepared: Prepared) -> list[int]:
    """The places of the words that are not punctuation. Phrases count only these."""
    return [place for place in range(len(prepared.spans)) if place not in prepared.punctuation]


def token_parents(tree: Tree) -> list[Tree]:
    """The bracket around each token."""
    return [parent for _, parent in tree.leaves() if parent.label != NULL_TAG]


def phrase_of(prepared: Prepared) -> Phrase | None:
    """The tree without null elements and punctuation. A merged word stands at its last token."""
    if prepared.tree is None:
        return None
    places = {prepared.spans[word][-1]: i for i, word in enumerate(scored_words(prepared))}
    tree = parse_tree(prepared.tree)
    words: dict[Tree, list[Phrase]] = {}
    for position, parent in enumerate(token_parents(tree), 1):
        if (place := places.get(position)) is not None:
            word = Phrase(label_parts(parent.label)[0], frozenset(), (), place, place + 1)
            words.setdefault(parent, []).append(word)
    built: dict[Tree, Phrase] = {}
    for node in reversed(list(tree.subtrees())):
        below = [built[c] for c in node.children if isinstance(c, Tree) and c in built]
        children = sorted([*below, *words.get(node, ())], key=lambda child: child.start)
        label, *functions = label_parts(node.label)
        if len(children) == 1 and (node.word is not None or children[0].label == label):
            only = children[0]
            merged = only.functions | frozenset(functions)
            built[node] = Phrase(only.label, merged, only.children, only.start, only.end)
        elif children:
            built[node] = Phrase(label, frozenset(functions), (), 0, 0).over(children)
    return built.get(tree)
