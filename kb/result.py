"""The table that every statement returns."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from typing import Any

import pyarrow as pa

from .corpus.sentence import Sentence
from .errors import QueryError
from .pictures.canvas import Picture, stacked
from .pictures.visible import harmless

_NOTEBOOK_ROWS = 100
_HOLDS_JSON = {b"gramkb.type": b"json"}


@dataclass(repr=False)
class Result:
    """A statement's rows, with what a person needs in order to read them."""

    table: pa.Table
    notes: list[str] = field(default_factory=list)
    """Caveats raised while the statement ran."""
    legend: dict[str, str] = field(default_factory=dict)
    """The typical words of each domain or word class that the rows mention."""
    hidden: tuple[str, ...] = ()
    """Columns that a table for people leaves out, because they repeat the question."""
    drawing: str | None = None
    """Text that a terminal shows instead of the table."""
    sentences: list[Sentence] | None = None
    """Parsed sentences, which PARSE turns into a drawing in CoNLL-U."""
    differences: int | None = None
    """For a DIFF, the number of changes, whatever rows were asked for."""
    pictures: Callable[[], list[Picture]] | None = None
    """Draws the analyses of a parsed sentence, when they are wanted."""
    leading: tuple[str, ...] = ()
    """Columns that a table for people shows first."""

    @classmethod
    def from_rows(cls, columns: Sequence[str], rows: Sequence[Sequence[object]]) -> "Result":
        """A table of your own, to print or export as any other result."""
        if any(len(row) != len(columns) for row in rows):
            raise QueryError(f"Each row needs {len(columns)} values: {', '.join(columns)}.")
        return cls(pa.table({name: [row[i] for row in rows] for i, name in enumerate(columns)}))

    @property
    def columns(self) -> list[str]:
        """The column names, in order."""
        return list(self.table.column_names)

    def rows(self) -> list[dict[str, Any]]:
        """The rows as dictionaries."""
        rows: list[dict[str, Any]] = self.table.to_pylist()
        for column in filter(holds_json, self.table.schema):
            for row in rows:
                row[column.name] = json.loads(row[column.name])
        return rows

    def arrow(self) -> pa.Table:
        """The rows as an Arrow table. Values that Arrow has no type for are JSON text."""
        return self.table

    def df(self) -> Any:
        """The rows as a pandas DataFrame."""
        frame = self.table.to_pandas()
        for column in filter(holds_json, self.table.schema):
            frame[column.name] = frame[column.name].astype(object).map(json.loads)
        return frame

    def svg(self) -> str:
        """The analyses of a parsed sentence, as one SVG picture."""
        if self.pictures is None:
            raise QueryError("Only the PARSE of a sentence in quotes can be drawn as SVG.")
        if self._drawn is None:
            raise QueryError("The sentence has no analysis, so there is nothing to draw.")
        return self._drawn

    def __len__(self) -> int:
        return int(self.table.num_rows)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return iter(self.rows())

    def __repr__(self) -> str:
        return f"<gramkb.Result: {len(self)} rows of {', '.join(self.columns)}>"

    def _repr_svg_(self) -> str | None:
        return self._drawn

    @cached_property
    def _drawn(self) -> str | None:
        pictures = self.pictures() if self.pictures else []
        return stacked(pictures).svg() if pictures else None

    def _repr_html_(self) -> str:
        def line(cell: str, values: Sequence[object]) -> str:
            cells = (f"<{cell}>{_html(show_cell(value))}</{cell}>" for value in values)
            return f"<tr>{''.join(cells)}</tr>"

        columns = [column.to_pylist() for column in self.table.slice(0, _NOTEBOOK_ROWS).columns]
        body = "".join(line("td", row) for row in zip(*columns, strict=True))
        footer = [f"{label}: {words}" for label, words in self.legend.items()]
        if len(self) > _NOTEBOOK_ROWS:
            footer.insert(0, f"The first {_NOTEBOOK_ROWS} of {len(self):,} rows.")
        shown = f"<table><thead>{line('th', self.columns)}</thead><tbody>{body}</tbody></table>"
        # Notebooks prefer HTML to SVG, so the picture must be in here too.
        if drawn := self._drawn:
            rows = f"<details><summary>Rows</summary>{shown}</details>"
            shown = f'<div style="overflow-x:auto">{drawn}</div>{rows}'
        # The class keeps MathJax from reading tags such as PRP$ as formulas.
        return f'<div class="tex2jax_ignore">{shown}{"<br>".join(map(_html, footer))}</div>'


def _html(text: str) -> str:
    return escape(harmless(text))


def with_json_columns(table: pa.Table, *names: str) -> pa.Table:
    """Mark text columns as JSON, since Arrow has no type for lists of mixed values."""
    for name in names:
        marked = table.field(name).with_metadata(_HOLDS_JSON)
        table = table.set_column(table.column_names.index(name), marked, table[name])
    return table


def holds_json(column: pa.Field) -> bool:
    """Whether `with_json_columns` marked this column."""
    return bool(column.metadata == _HOLDS_JSON)


def show_cell(value: object) -> str:
    """A value as people read it: nothing for NULL, and at most six significant digits."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:.6g}"
    return str(value)


def metric_result(metrics: Mapping[str, float | None]) -> Result:
    """Rows of (metric, value)."""
    values = [None if value is None else float(value) for value in metrics.values()]
    return Result(pa.table({"metric": list(metrics), "value": pa.array(values, pa.float64())}))


def rows_result(names: str, rows: Sequence[Sequence[object]]) -> Result:
    """A small result from tuples, whose fields `names` lists with spaces between."""
    return Result.from_rows(names.split(), [row[: len(names.split())] for row in rows])
