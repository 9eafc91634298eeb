"""Bars, curves and scatter plots. Series differ by heading, dashes or mark, and not only colour."""

import math
from collections.abc import Iterable, Mapping, Sequence

from .canvas import MARGIN, Canvas, Picture, Point, text_width

_STYLES = (("syn", ""), ("phrase", "7 4"), ("lex", "2 3"), ("sem", "9 3 2 3"))
_MARKS = (
    ((-3, -3), (3, -3), (3, 3), (-3, 3)),
    ((0, -4.5), (4.5, 3.5), (-4.5, 3.5)),
    ((0, -4.5), (4.5, 0), (0, 4.5), (-4.5, 0)),
    ((0, 4.5), (4.5, -3.5), (-4.5, -3.5)),
)
_WIDTH, _HEIGHT = 520, 290
_HEADING = 22


def bar_chart(
    caption: str,
    heading: str,
    labels: Sequence[str],
    columns: Mapping[str, Sequence[float]],
    colours: Sequence[str] = (),
) -> Picture:
    """A row for each label and a column of bars for each series, all on one scale."""
    left = MARGIN + max(map(text_width, [heading, *labels])) + 12
    largest = max((value for values in columns.values() for value in values), default=0)
    number_room = text_width(f"{largest:,.0f}") + 12
    column_width = max((_WIDTH - left) / len(columns), number_room + 30)
    column_width = max(column_width, *(text_width(name) + 8 for name in columns))
    scale = (column_width - number_room) / (largest or 1)
    top, step = MARGIN + _HEADING, min(max(250 / max(len(labels), 1), 21), 44)
    canvas = Canvas(left + column_width * len(columns), top + step * len(labels) + MARGIN)
    middles = [top + step * (row + 0.5) for row in range(len(labels))]
    canvas.text((left - 12, MARGIN + 12), heading, colour="soft", anchor="end")
    for label, y in zip(labels, middles, strict=True):
        canvas.text((left - 12, y + 4), label, anchor="end")
    for number, (name, values) in enumerate(columns.items()):
        x, colour = left + column_width * number, colours[number] if colours else "syn"
        canvas.text((x, MARGIN + 12), name, colour=colour, anchor="start")
        canvas.line([(x, top), (x, canvas.height - MARGIN)], "faint")
        for value, y in zip(values, middles, strict=True):
            canvas.box((x, y - step * 0.35), value * scale, step * 0.7, colour)
            canvas.text((x + value * scale + 4, y + 4), f"{value:,.0f}", 11, "soft", "start")
    return canvas.picture(caption)


def line_chart(
    caption: str,
    x_title: str,
    y_title: str,
    series: Mapping[str, Sequence[Point]],
    x_labels: Sequence[str] = (),
) -> Picture:
    """Up to four curves. `x_labels` name the places 1, 2 and so on."""
    series = {name: _finite(points) for name, points in series.items()}
    everything = [point for points in series.values() for point in points]
    plot = _Plot(x_title, y_title, everything, list(series), x_labels)
    for number, (name, points) in enumerate(series.items()):
        colour, dashes = _STYLES[number]
        placed = [plot.place(point) for point in points]
        marked = placed[:: math.ceil(len(placed) / 40) or 1]
        if len(series) > 1:
            x, y = plot.key(number, name)
            plot.canvas.line([(x - 14, y), (x + 14, y)], colour, dashes, 1.8)
            marked.append((x, y))
        if len(placed) > 1:
            plot.canvas.line(placed, colour, dashes, 1.8)
        for x, y in marked:
            plot.canvas.polygon([(x + dx, y + dy) for dx, dy in _MARKS[number]], colour)
    return plot.canvas.picture(caption)


def scatter_chart(
    caption: str,
    x_title: str,
    y_title: str,
    background: tuple[str, Sequence[Point]],
    foreground: tuple[str, Sequence[Point]],
) -> Picture:
    """Two named sets of points: small grey dots, under larger coloured ones."""
    sets = [(name, _finite(points)) for name, points in (background, foreground)]
    plot = _Plot(x_title, y_title, sets[0][1] + sets[1][1], [name for name, _ in sets])
    for number, (colour, size) in enumerate((("soft", 1.3), ("syn", 4))):
        name, points = sets[number]
        pixels = [(float(round(x)), float(round(y))) for x, y in map(plot.place, points)]
        plot.canvas.dots([*pixels, plot.key(number, name)], colour, size)
    return plot.canvas.picture(caption)


def ticks(low: float, high: float, whole: bool = False) -> list[float]:
    """About six round numbers, from at most `low` to at least `high`."""
    if high - low <= 1e-9 * max(abs(low), abs(high), 1e-3):
        room = abs(high) / 10 if abs(high) > 1e-6 else 1
        low, high = low - room * (low != 0), high + room
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(power * size for size in (1, 2, 5, 10, 20) if (high - low) / (power * size) <= 6)
    step = max(step, 1) if whole else step
    return [step * n for n in range(math.floor(low / step), math.ceil(high / step) + 1)]


class _Plot:
    """Axes that hold the points, with room for a key above them."""

    def __init__(
        self,
        x_title: str,
        y_title: str,
        points: Sequence[Point],
        names: Sequence[str],
        x_labels: Sequence[str] = (),
    ) -> None:
        xs, ys = ([point[axis] for point in points] or [0] for axis in (0, 1))
        self._xs, self._ys = (
            ticks(min(values), max(values), all(value == int(value) for value in values))
            for values in (xs, ys)
        )
        marks = [(x, _number(x)) for x in self._xs]
        self._keys = [MARGIN + text_width(y_title) + 30]
        for name in names if len(names) > 1 else ():
            self._keys.append(self._keys[-1] + text_width(name) + 46)
        width = max(_WIDTH, self._keys[-1])
        if x_labels:
            self._xs, marks = [0.5, len(x_labels) + 0.5], list(enumerate(x_labels, 1))
            width = max(width, 60 + len(x_labels) * (max(map(text_width, x_labels)) + 8))
        self._left = MARGIN + max(text_width(_number(y)) for y in self._ys) + 8
        self._right, self._top, self._bottom = width - 24, 38, _HEIGHT - 44
        self.canvas = canvas = Canvas(width, _HEIGHT)
        canvas.text((MARGIN, 20), y_title, colour="soft", anchor="start")
        canvas.text(((self._left + self._right) / 2, _HEIGHT - 8), x_title, colour="soft")
        for value in self._ys:
            y = self.place((self._xs[0], value))[1]
            canvas.line([(self._left, y), (self._right, y)], "faint", width=1)
            canvas.text((self._left - 6, y + 4), _number(value), colour="soft", anchor="end")
        for value, label in marks:
            x = self.place((value, self._ys[0]))[0]
            canvas.line([(x, self._bottom), (x, self._bottom + 4)])
            canvas.text((x, self._bottom + 18), label, colour="ink" if x_labels else "soft")

    def place(self, point: Point) -> Point:
        """Where a pair of values is drawn."""
        across = (point[0] - self._xs[0]) / (self._xs[-1] - self._xs[0])
        up = (point[1] - self._ys[0]) / (self._ys[-1] - self._ys[0])
        return (
            self._left + across * (self._right - self._left),
            self._bottom - up * (self._bottom - self._top),
        )

    def key(self, number: int, name: str) -> Point:
        """Write a series' name in the key, and give the place for its mark."""
        self.canvas.text((self._keys[number] + 18, 20), name, anchor="start")
        return self._keys[number], 16


def _finite(points: Iterable[Point]) -> list[Point]:
    return [p for p in points if all(v is not None and math.isfinite(v) for v in p)]


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:z.4g}"
