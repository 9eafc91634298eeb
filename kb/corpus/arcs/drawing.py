"""A dependency tree for a terminal."""

from collections import defaultdict
from collections.abc import Sequence

from ...pictures.visible import cell_width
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
