"""Derivations drawn as in the literature, in text and SVG, and in CCGbank's AUTO notation."""

from collections.abc import Sequence
from functools import lru_cache

from ..pictures.canvas import MARGIN, Canvas, Picture, text_width
from ..pictures.columns import Columns
from ..pictures.visible import cell_width, is_right_to_left
from .derivation import CONJUNCT, Derivation

_GAP = 2
_AUTO_ESCAPES = str.maketrans({"(": "-LRB-", ")": "-RRB-", "<": "-LAB-", ">": "-RAB-"})


def node_label(node: Derivation) -> str:
    """A node's category, with [conj] on a conjunct that awaits its partner."""
    return f"{node.category}[conj]" if node.rule == CONJUNCT else str(node.category)


def node_spans(derivation: Derivation) -> list[tuple[Derivation, int, int, int]]:
    """Each node with its first and last word and its height, daughters before mothers."""
    spans: dict[int, tuple[Derivation, int, int, int]] = {}
    for node in reversed(list(derivation.nodes())):
        spans[id(node)] = node, node.position, node.position, 0
        if below := [spans[id(child)] for child in node.children]:
            spans[id(node)] = node, below[0][1], below[-1][2], 1 + max(span[3] for span in below)
    return list(spans.values())


def draw_derivation(derivation: Derivation, *headings: Sequence[str]) -> str:
    """Lines of headings, such as the words and their tags, and each rule as a line under them."""
    spans = node_spans(derivation)
    widths = [max(map(cell_width, cells)) for cells in zip(*headings, strict=True)]

    def width(first: int, last: int) -> int:
        return sum(widths[first : last + 1]) + _GAP * (last - first)

    for node, first, last, _ in spans:
        needed = max(cell_width(node_label(node)), len(node.rule) + 1 if node.children else 1)
        widths[last] += max(0, needed - width(first, last))

    rows = [[(i, i, cell) for i, cell in enumerate(heading)] for heading in headings]
    rows += [[] for _ in range(2 * spans[-1][3] + 2)]
    for node, first, last, level in spans:
        line = (node.rule if node.children else "").rjust(width(first, last), "─")
        rows[len(headings) + 2 * level].append((first, last, line))
        rows[len(headings) + 2 * level + 1].append((first, last, node_label(node)))
    lines = []
    for row in rows:
        line = ""
        for first, last, text in sorted(row):
            start = sum(widths[:first]) + _GAP * first
            start += (width(first, last) - cell_width(text)) // 2
            line += " " * (start - cell_width(line)) + text
        lines.append(line)
    return "\n".join(lines)


def auto_notation(derivation: Derivation, forms: Sequence[str], tags: Sequence[str | None]) -> str:
    """One line of AUTO. A leaf repeats its category where CCGbank gives an indexed one."""
    label = node_label(derivation)
    if not derivation.children:
        tag = _auto_field(tags[derivation.position] or "X")
        return f"(<L {label} {tag} {tag} {_auto_field(forms[derivation.position])} {label}>)"
    children = " ".join(auto_notation(child, forms, tags) for child in derivation.children)
    return f"(<T {label} {derivation.head_child} {len(derivation.children)}> {children} )"


@lru_cache(100_000)
def _auto_field(text: str) -> str:
    return "_".join(text.split()).translate(_AUTO_ESCAPES) or "_"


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
