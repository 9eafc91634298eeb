"""A dependency parse drawn for a terminal, and in SVG with need roles below the words."""

from collections import defaultdict
from collections.abc import Sequence

from ...pictures.canvas import MARGIN, Canvas, Picture, text_width
from ...pictures.columns import Columns, levels
from ...pictures.visible import cell_width, is_right_to_left
from .model import GOVERNOR, Arc

DEEPEST_DRAWING = 100
"""The levels of indentation that are shown. Further ones are cut on the left, and marked."""


def draw_tree(arcs: Sequence[Arc]) -> str:
    """One line for each word, under its head, so that crossing links need no special care."""
    dependents, others = defaultdict(list), defaultdict(list)
    for arc in arcs:
        if arc.role == GOVERNOR:
            dependents[arc.head].append(arc)
        elif arc.head:
            others[arc.position].append(f"{arc.role}={arc.label}:{arc.head}")
    lines = []
    pending = [(root, "", "") for root in reversed(dependents[0])]
    while pending:
        arc, branch, indent = pending.pop()
        word = f"{branch}{arc.form} ({arc.position})"
        needs = " ".join(others[arc.position])
        lines.append([word, arc.label or "", arc.category or "", needs, arc.features or ""])
        if len(indent) >= 3 * DEEPEST_DRAWING:
            indent = f"…{indent[4:]}"
        for number, dependent in enumerate(reversed(dependents[arc.position])):
            fork, below = ("├─ ", "│  ") if number else ("└─ ", "   ")
            pending.append((dependent, indent + fork, indent + below))
    widths = [max(map(cell_width, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(
            cell + " " * (width - cell_width(cell))
            for cell, width in zip(line, widths, strict=True)
            if width
        ).rstrip()
        for line in lines
    )


_STEP = 24
_SLOPE = 9


def arcs_picture(caption: str, arcs: Sequence[Arc]) -> Picture:
    """Arrows run from a head to its dependent, and from a word to what fills its need."""
    words = [arc for arc in arcs if arc.role == GOVERNOR]
    forms = [arc.form for arc in words]
    above = [(a.head - 1, a.position - 1, a.label or "") for a in words if a.head]
    below = [
        (arc.position - 1, arc.head - 1, f"{arc.role}: {arc.label}")
        for arc in arcs
        if arc.role != GOVERNOR and arc.head
    ]
    # A link between neighbours has only the inner half of each column.
    room = [(min(a, b), max(a, b), 2 * text_width(label) + 44) for a, b, label in above + below]
    columns = Columns([forms, [arc.category or "" for arc in words]], room)
    heights = [levels([(min(a, b), max(a, b)) for a, b, _ in links]) for links in (above, below)]
    top = MARGIN + _STEP * (max(heights[0], default=0) + 1) + 8
    bottom = top + columns.height + 4
    height = bottom + _STEP * max(heights[1], default=0) + 2 * MARGIN
    canvas = Canvas(columns.width, height, is_right_to_left(forms))
    columns.draw(canvas, top)
    for root in (arc for arc in words if not arc.head):
        x = columns.middle(root.position - 1)
        canvas.line([(x, MARGIN + 14), (x, top)], "syn")
        _arrowhead(canvas, x, top, -1, "syn")
        canvas.text((x, MARGIN + 9), root.label or "root", colour="syn")
    labels = []
    sides = ((above, top, -1, "syn", ""), (below, bottom, 1, "phrase", "4 3"))
    for (links, base, sign, colour, dashes), found in zip(sides, heights, strict=True):
        for (source, target, label), level in zip(links, found, strict=True):
            toward = 1 if target > source else -1
            # Longer links leave nearer the word's centre, so that they cross no shorter one.
            start = columns.middle(source) + toward * (4 + 9 / level)
            end, y = columns.middle(target), base + sign * _STEP * level
            path = [(start, base), (start + toward * _SLOPE, y), (end - toward * _SLOPE, y)]
            canvas.line([*path, (end, base + sign * 6)], colour, dashes)
            _arrowhead(canvas, end, base, sign, colour)
            labels += [((start + end) / 2, y, label, colour)] * bool(label)
    for x, y, label, colour in labels:
        canvas.box((x - text_width(label) / 2 - 1, y - 7), text_width(label) + 2, 14, "paper")
        canvas.text((x, y + 4), label, colour=colour)
    return canvas.picture(caption)


def _arrowhead(canvas: Canvas, x: float, tip: float, sign: int, colour: str) -> None:
    canvas.polygon([(x, tip), (x - 3.5, tip + sign * 8), (x + 3.5, tip + sign * 8)], colour)
