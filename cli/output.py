"""Standard output: results as tables for people, or in a format for programs.

rich measures and wraps the cells, but its own tables are too slow for thousands of rows.
"""

import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import zip_longest

import pyarrow as pa
from rich.cells import cell_len, chop_cells

from ..kb.errors import QueryError
from ..kb.patterns.model import kind_of
from ..kb.patterns.printing import pieces
from ..kb.pictures.visible import harmless, harmless_layout
from ..kb.result import Result, show_cell
from ..loaders.files.rows import WRITERS
from .terminal import styled, uses_colour

_GAP = "  "
_NARROWEST = 12
_SLOT_STYLES = {
    "lex": "green",
    "lemma": "green",
    "feature": "blue",
    "syn": "cyan",
    "sem": "magenta",
    "phrase": "yellow",
}
_CHANGE_STYLES = {"added": "green", "removed": "red", "changed": "yellow"}
_PATTERN_COLUMNS = ("name", "pattern", "item", "construction", "parent", "child")


def print_results(results: Iterable[Result], format: str) -> None:
    """Print each result as soon as it is ready."""
    for number, result in enumerate(results):
        if number and format != "json":
            print()
        if format == "table":
            sys.stdout.writelines(f"{line}\n" for line in display_lines(result))
        else:
            written = WRITERS[format](result.table)
            # Files and pipes get the exact text.
            sys.stdout.writelines(map(harmless_layout, written) if sys.stdout.isatty() else written)
        sys.stdout.flush()


def as_text(result: Result, width: int | None = None) -> str:
    """A result as the command line prints it, wrapped to `width` or else to the terminal."""
    return "\n".join(display_lines(result, width))


def display_lines(result: Result, width: int | None = None) -> Iterator[str]:
    """A result for people. Cells wrap to fit a terminal; only a concordance's context is cut."""
    if width is None and sys.stdout.isatty():
        width = shutil.get_terminal_size().columns
    if result.drawing is not None:
        # Tabs stay, since a drawing may be CoNLL-U.
        yield harmless_layout(result.drawing)
    elif result.table.num_columns:
        yield from _table_lines(result, width)
    if result.legend:
        yield ""
        label_width = max(map(cell_len, result.legend))
        for label, words in result.legend.items():
            padded = harmless(label).ljust(label_width)
            yield styled(padded, _SLOT_STYLES["sem"], sys.stdout) + _GAP + harmless(words)


def _table_lines(result: Result, width: int | None) -> Iterator[str]:
    shown = [
        (name, column)
        for name, column in zip(result.columns, result.table.columns, strict=True)
        if name not in result.hidden
        and not (result.hidden and 0 < len(column) == column.null_count)
    ]
    shown.sort(key=lambda pair: (*result.leading, pair[0]).index(pair[0]))
    names = [name for name, _ in shown]
    cells = [
        [harmless(show_cell(v)) for v in [name, *column.to_pylist()]] for name, column in shown
    ]
    numeric = [_is_numeric(column.type) for _, column in shown]
    # A concordance reads best with its left context against the match.
    flush_right = [
        is_number or name == "left" for name, is_number in zip(names, numeric, strict=True)
    ]
    widths = _fit([max(map(cell_len, column)) for column in cells], numeric, width)
    if "match" in names or "marked" in names:
        for name, column, size in zip(names, cells, widths, strict=True):
            if name in ("left", "right"):
                column[:] = [_cropped(cell, size, keep_end=name == "left") for cell in column]
    colour = uses_colour(sys.stdout)
    for number, row in enumerate(zip(*cells, strict=True)):
        wrapped = [_wrap(cell, size) for cell, size in zip(row, widths, strict=True)]
        for parts in zip_longest(*wrapped, fillvalue=""):
            texts = [
                _aligned(part, _paint(part, name, row, number) if colour else part, size, right)
                for part, name, size, right in zip(parts, names, widths, flush_right, strict=True)
            ]
            yield _GAP.join(texts).rstrip()
        if number == 0:
            yield styled(_GAP.join("─" * size for size in widths), "dim", sys.stdout)
    if not len(result):
        yield "(no rows)"


def _is_numeric(column_type: pa.DataType) -> bool:
    tests = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal)
    return any(test(column_type) for test in tests)


def _fit(widths: list[int], numeric: list[bool], available: int | None) -> list[int]:
    """Narrow the widest text columns until the row fits; if it cannot, leave it whole."""
    if available is None:
        return widths
    room = available - len(_GAP) * (len(widths) - 1)
    for cap in range(min(max(widths, default=0), available), _NARROWEST - 1, -1):
        capped = [w if fixed else min(w, cap) for w, fixed in zip(widths, numeric, strict=True)]
        if sum(capped) <= room:
            return capped
    return widths


def _cropped(context: str, width: int, keep_end: bool) -> str:
    """As much of a concordance's context as fits beside the match."""
    if cell_len(context) <= width:
        return context
    if keep_end:
        return "…" + chop_cells(context[::-1], width - 1)[0][::-1]
    return chop_cells(context, width - 1)[0] + "…"


def _wrap(cell: str, width: int) -> list[str]:
    if cell_len(cell) <= width:
        return [cell]
    lines = [""]
    for word in cell.split(" "):
        joined = f"{lines[-1]} {word}" if lines[-1] else word
        if cell_len(joined) <= width:
            lines[-1] = joined
        else:
            lines[-1:] = [*filter(None, lines[-1:]), *chop_cells(word, width)]
    return lines


def _aligned(plain: str, painted: str, width: int, flush_right: bool) -> str:
    padding = " " * (width - cell_len(plain))
    return padding + painted if flush_right else painted + padding


def _paint(text: str, column: str, row: Sequence[str], number: int) -> str:
    if number == 0 or column in ("match", "marked"):
        return styled(text, "bold", sys.stdout)
    if row[0] in _CHANGE_STYLES:
        return styled(text, _CHANGE_STYLES[row[0]], sys.stdout)
    if column in _PATTERN_COLUMNS and text[:1] + text[-1:] in ("[]", "{}"):
        from ..kb.patterns.parser import parse_pattern

        with suppress(QueryError):
            parts = list(pieces(parse_pattern(text)))
            if "".join(part.text for part in parts) == text:
                return "".join(
                    styled(shown, _SLOT_STYLES.get(kind_of(test), "") if test else "", sys.stdout)
                    for shown, test in parts
                )
    return text
