"""A sentence laid out as one column for each word, and labelled stretches under its words."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

from .canvas import LABEL, MARGIN, WORD, Canvas, Picture, text_width
from .visible import is_right_to_left

GAP = 16
HEADING_HEIGHT = 19


class Columns:
    """Wide enough for the words, for lines such as tags under them, and for whatever spans them.

    `spanning` gives (first, last, width) with places from 0.
    """

    def __init__(
        self, headings: Sequence[Sequence[str]], spanning: Iterable[tuple[int, int, float]] = ()
    ) -> None:
        self._headings = [line for line in headings if any(line)]
        widths = [
            max(text_width(cell, LABEL if line else WORD) for line, cell in enumerate(cells))
            for cells in zip(*headings, strict=True)
        ]
        for first, last, needed in sorted(spanning, key=lambda span: span[1] - span[0]):
            lacking = needed - sum(widths[first : last + 1]) - GAP * (last - first)
            if lacking > 0:
                for place in range(first, last + 1):
                    widths[place] += lacking / (last - first + 1)
        self._edges = list(accumulate((width + GAP for width in widths), initial=float(MARGIN)))
        self.width = self._edges[-1] - GAP + MARGIN
        self.height = HEADING_HEIGHT * len(self._headings) + 4

    def left(self, place: int) -> float:
        """Where a column begins."""
        return self._edges[place]

    def right(self, place: int) -> float:
        """Where it ends."""
        return self._edges[place + 1] - GAP

    def middle(self, first: int, last: int | None = None) -> float:
        """The centre of one column, or of a run of them."""
        return (self.left(first) + self.right(first if last is None else last)) / 2

    def draw(self, canvas: Canvas, top: float) -> None:
        """Write the words, and the other lines under them."""
        for number, line in enumerate(self._headings):
            size, colour = (LABEL, "soft") if number else (WORD, "ink")
            for place, cell in enumerate(line):
                at = (self.middle(place), top + WORD + HEADING_HEIGHT * number)
                canvas.text(at, cell, size, colour)


def levels(spans: Sequence[tuple[int, int]]) -> list[int]:
    """For each range [start, stop), a level from 1 above all shorter ranges that it overlaps."""
    heights = [0] * max((stop for _, stop in spans), default=0)
    found = [0] * len(spans)
    for number in sorted(range(len(spans)), key=lambda n: spans[n][1] - spans[n][0]):
        start, stop = spans[number]
        found[number] = 1 + max(heights[start:stop], default=0)
        heights[start:stop] = [found[number]] * (stop - start)
    return found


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
