"""A constituent tree, with its words on one line at the bottom."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .canvas import MARGIN, Canvas, Picture, text_width
from .columns import Columns
from .visible import is_right_to_left

_LEVEL = 54
_NAME = 13


@dataclass(frozen=True, eq=False)
class Node:
    """A labelled node. `role` is what it is to its mother; a leaf may have words."""

    label: str
    role: str = ""
    words: str = ""
    daughters: Sequence["Node"] = ()


def tree_picture(caption: str, root: Node) -> Picture:
    """Each node stands over the middle of its leaves, so no two can collide."""
    nodes = list(_top_down(root))
    leaves = [node for node, _ in nodes if not node.daughters]
    spans = {leaf: (place, place) for place, leaf in enumerate(leaves)}
    for node, _ in reversed(nodes):
        if node.daughters:
            spans[node] = spans[node.daughters[0]][0], spans[node.daughters[-1]][1]
    words = [leaf.words or "∅" for leaf in leaves]
    room = [(*spans[n], max(text_width(n.label, _NAME), text_width(n.role))) for n, _ in nodes]
    columns = Columns([words], room)
    floor = MARGIN + _LEVEL * max(depth for _, depth in nodes) + 40
    canvas = Canvas(columns.width, floor + columns.height + MARGIN, is_right_to_left(words))
    for node, depth in nodes:
        x, y = columns.middle(*spans[node]), MARGIN + _NAME + _LEVEL * depth
        canvas.text((x, y), node.label, _NAME, "syn")
        if node.role:
            canvas.text((x, y - 15), node.role, colour="soft", style="italic")
        for daughter in node.daughters:
            end = y + _LEVEL - (28 if daughter.role else 15)
            canvas.line([(x, y + 5), (columns.middle(*spans[daughter]), end)])
        if not node.daughters:
            canvas.line([(x, y + 5), (x, floor)], dashes="2 3")
    columns.draw(canvas, floor)
    return canvas.picture(caption)


def _top_down(root: Node) -> Iterator[tuple[Node, int]]:
    pending = [(root, 0)]
    while pending:
        node, depth = pending.pop()
        yield node, depth
        pending += [(daughter, depth + 1) for daughter in reversed(node.daughters)]
