"""Phrase-structure trees in Penn Treebank brackets. Nothing here recurses."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..errors import Error

NULL_TAG = "-NONE-"
DEEPEST_TREE = 20_000
"""Room for the longest sentence, branching to one side all the way."""
_TOKEN = re.compile(r"\(\s*([^\s()]*)|\)|[^\s()]+")


class TreeError(Error):
    """Brackets that are not one tree. `position` is the index of the fault in the text."""

    def __init__(self, cause: str, position: int) -> None:
        super().__init__(cause, position)
        self.cause = cause
        self.position = position

    def __str__(self) -> str:
        return self.cause


@dataclass(slots=True, eq=False, repr=False)
class Tree:
    """A labelled bracket. The treebank's outermost bracket has the label ''."""

    label: str
    children: list["Tree | str"] = field(default_factory=list)

    @property
    def word(self) -> str | None:
        """The word under a part-of-speech tag; None for a phrase."""
        only = self.children[0] if len(self.children) == 1 else None
        return only if isinstance(only, str) else None

    def subtrees(self) -> Iterator["Tree"]:
        """This tree and all below it, parents first and from left to right."""
        stack = [self]
        while stack:
            tree = stack.pop()
            yield tree
            stack += [child for child in reversed(tree.children) if isinstance(child, Tree)]

    def leaves(self) -> Iterator[tuple[str, "Tree"]]:
        """Each leaf with the bracket around it, from left to right, null elements included."""
        stack: list[tuple[Tree | str, Tree]] = [(self, self)]
        while stack:
            node, parent = stack.pop()
            if isinstance(node, str):
                yield node, parent
            else:
                stack += [(child, node) for child in reversed(node.children)]

    def __repr__(self) -> str:
        """The brackets on one line."""
        pieces = []
        stack: list[Tree | str | None] = [self]
        while stack:
            node = stack.pop()
            if isinstance(node, Tree):
                pieces.append(f" ({node.label}")
                stack += [None, *reversed(node.children)]
            else:
                pieces.append(")" if node is None else f" {node}")
        return "".join(pieces)[1:]


def parse_tree(text: str) -> Tree:
    """The one tree that `text` spells. `str(tree)` is the inverse."""
    root: Tree | None = None
    open_trees: list[Tree] = []
    for token in _TOKEN.finditer(text):
        label = token[1]
        if not open_trees and (root is not None or label is None):
            what = "a closing bracket too many" if token[0] == ")" else "text outside the tree"
            raise TreeError(f"there is {what}: {token[0][:40]!r}", token.start())
        if label is not None:
            tree = Tree(label)
            if not open_trees:
                root = tree
            elif label:
                open_trees[-1].children.append(tree)
            else:
                raise TreeError("a bracket inside the tree has no label", token.start())
            open_trees.append(tree)
            if len(open_trees) > DEEPEST_TREE:
                raise TreeError(f"brackets nest more than {DEEPEST_TREE:,} deep", token.start())
        elif token[0] != ")":
            open_trees[-1].children.append(token[0])
        elif not (closed := open_trees.pop()).children:
            raise TreeError(f"the bracket ({closed.label[:40]}) is empty", token.start())
    if root is None:
        raise TreeError("there is no tree", 0)
    if open_trees:
        raise TreeError(f"the tree is never closed: it lacks {len(open_trees)} × ')'", 0)
    return root
