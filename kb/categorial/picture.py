"""A derivation in SVG, as in the literature: each rule is a line under what it combines."""

from collections.abc import Sequence

from ..pictures.canvas import MARGIN, Canvas, Picture, text_width
from ..pictures.columns import Columns
from ..pictures.visible import is_right_to_left
from .derivation import Derivation
from .notation import node_label, node_spans

_ROW = 28
_CATEGORY = 14


def derivation_picture(caption: str, derivation: Derivation, *headings: Sequence[str]) -> Picture:
    """`headings` are the words, and perhaps their tags."""
    spans = node_spans(derivation)
    room = [
        (first, last, max(text_width(node_label(node), _CATEGORY), text_width(_rule(node)) + 16))
        for node, first, last, _ in spans
    ]
    columns = Columns(headings, room)
    top, mirrored = MARGIN + columns.height + 2, is_right_to_left(headings[0])
    canvas = Canvas(columns.width, top + _ROW * (spans[-1][3] + 1) + MARGIN, mirrored)
    columns.draw(canvas, MARGIN)
    for node, first, last, level in spans:
        y, right = top + _ROW * level, columns.right(last)
        canvas.line([(columns.left(first), y), (right - text_width(_rule(node)), y)])
        if node.children:
            canvas.text((right + 2, y + 4), node.rule, colour="phrase", anchor="end")
        canvas.text((columns.middle(first, last), y + 18), node_label(node), _CATEGORY, "syn")
    return canvas.picture(caption + " (read from the right; / seeks a later word)" * mirrored)


def _rule(node: Derivation) -> str:
    return node.rule if node.children else ""
