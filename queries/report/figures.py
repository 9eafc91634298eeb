"""Charts, each with its numbers as a table for those who cannot see it."""

from collections.abc import Mapping, Sequence

from ...kb.pictures.canvas import Point
from ...kb.pictures.charts import bar_chart, line_chart
from .page import Cell, Figure, Table

_MOST_BARS = 18
_LONGEST_LABEL = 28


def bars(
    caption: str,
    heading: str,
    labels: Sequence[str],
    columns: Mapping[str, Sequence[float]],
    colours: Sequence[str] = (),
) -> Figure:
    """Bars for the first labels; the caption says if there are more."""
    if len(labels) > _MOST_BARS:
        caption += f" (the first {_MOST_BARS} of {len(labels):,})"
    labels = labels[:_MOST_BARS]
    columns = {name: values[:_MOST_BARS] for name, values in columns.items()}
    short = [text[:_LONGEST_LABEL] + "…" * (len(text) > _LONGEST_LABEL) for text in labels]
    rows = list(zip(labels, *columns.values(), strict=True))
    picture = bar_chart(caption, heading, short, columns, colours)
    return Figure(picture, Table(caption, [heading, *columns], rows))


def curves(
    caption: str, x_title: str, y_title: str, series: Mapping[str, Sequence[Point]]
) -> Figure:
    """One to four curves over the same axis."""
    values = [dict(points) for points in series.values()]
    places = sorted({x for one in values for x in one})
    rows: list[list[Cell]] = [[x, *(one.get(x) for one in values)] for x in places]
    picture = line_chart(caption, x_title, y_title, series)
    return Figure(picture, Table(caption, [x_title, *series], rows))


def percent(share: float | None) -> str | None:
    """A share as a headline shows it."""
    return None if share is None else f"{share:.1%}"
