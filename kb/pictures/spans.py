"""Labelled stretches of a sentence, as brackets under its words."""

from collections.abc import Sequence

from .canvas import MARGIN, Canvas, Picture, text_width
from .columns import Columns
from .visible import is_right_to_left

MOST_SPANS = 60
_ROW = 27


def spans_picture(
    what: str, forms: Sequence[str], spans: Sequence[tuple[int, int, str]]
) -> list[Picture]:
    """`spans` are (first position, last position, label). Of too many, the longest are drawn."""
    longest = sorted(spans, key=lambda span: span[0] - span[1])[:MOST_SPANS]
    shown = sorted(((first - 1, last - 1, label) for first, last, label in longest), key=_length)
    columns = Columns([forms], [(first, last, text_width(label)) for first, last, label in shown])
    rows: list[set[int]] = []
    placed = []
    for first, last, _ in shown:
        places = set(range(first, last + 1))
        free = next((n for n, taken in enumerate(rows) if not taken & places), len(rows))
        rows += [set()] * (free == len(rows))
        rows[free] |= places
        placed.append(free)
    top = MARGIN + columns.height + 6
    mirrored = is_right_to_left(forms)
    canvas = Canvas(columns.width, top + _ROW * len(rows) + MARGIN, mirrored)
    columns.draw(canvas, MARGIN)
    for (first, last, label), row in zip(shown, placed, strict=True):
        left, right, y = columns.left(first), columns.right(last), top + _ROW * row
        canvas.line([(left, y - 4), (left, y + 1), (right, y + 1), (right, y - 4)], "syn")
        canvas.text((columns.middle(first, last), y + 15), _in_order(label, mirrored))
    cut = f", of which the {len(shown)} longest are drawn" if len(shown) < len(spans) else ""
    return [canvas.picture(f"{what}: {len(spans):,}{cut}")]


def _in_order(label: str, mirrored: bool) -> str:
    """Marks make a pattern's slots run as the sentence does, whatever script each is in."""
    if label.isascii() and not mirrored:
        return label
    mark = "\u200f" if mirrored else "\u200e"
    return mark + label.replace(" ", f"{mark} {mark}")


def _length(span: tuple[int, int, str]) -> tuple[int, int]:
    return span[1] - span[0], span[0]
