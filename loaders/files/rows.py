"""Write any table as CSV, TSV or JSON."""

import json
import math
import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date, time
from decimal import Decimal
from itertools import count
from typing import Any

import pyarrow as pa

from ...kb.result import holds_json

# Where a formula could begin. A spreadsheet that splits on semicolons takes no notice of quotes
# that stand after a comma, so it also begins a cell after any semicolon, tab or line end.
_FORMULA_START = r"""(?:^{mark}(?='*[\t\r])|(?:^|(?<=[;\t\r\n])){mark}(?=['"]*(?:[=+@-]| +=)))"""
_UNGUARDED = re.compile(_FORMULA_START.format(mark=""))
_GUARD = re.compile(_FORMULA_START.format(mark="'"))


def guarded(text: str) -> str:
    """Text with an apostrophe before whatever a spreadsheet could run as a formula."""
    return _UNGUARDED.sub("'", text)


def unguarded(text: str) -> str:
    """The inverse of `guarded`."""
    return _GUARD.sub("", text)


def iterate_rows(table: pa.Table) -> Iterator[tuple[Any, ...]]:
    """A table's rows as tuples, converted a batch at a time."""
    for batch in table.to_batches(10_000):
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)


def csv_lines(table: pa.Table) -> Iterator[str]:
    """CSV for spreadsheets: text that they would run as a formula gets an apostrophe first."""

    def cell(value: object) -> str:
        text = (
            cell_text(value)
            if isinstance(value, int | float | Decimal)
            else guarded(cell_text(value))
        )
        return _quoted(text) if any(mark in text for mark in ',"\n\r') else text

    return _lines(table, ",", cell)


def tsv_lines(table: pa.Table) -> Iterator[str]:
    """Exact TSV. Only a cell that a reader would get wrong is quoted, so `cut` gives patterns."""

    def cell(value: object) -> str:
        text = cell_text(value)
        ambiguous = text.startswith('"') or any(mark in text for mark in "\t\n\r")
        return _quoted(text) if ambiguous else text

    return _lines(table, "\t", cell)


def json_pieces(table: pa.Table) -> Iterator[str]:
    """One line: an array of row objects."""
    names = distinct_names(table.column_names)
    encode = json.JSONEncoder(ensure_ascii=False).encode
    readers = [json.loads if holds_json(column) else plain for column in table.schema]
    yield "["
    for number, row in enumerate(iterate_rows(table)):
        values = {name: read(cell) for name, read, cell in zip(names, readers, row, strict=True)}
        yield (", " if number else "") + encode(values)
    yield "]\n"


WRITERS = {"csv": csv_lines, "tsv": tsv_lines, "json": json_pieces}


def plain(value: object) -> object:
    """A value in JSON's types. JSON has no NaN or infinity, so they become null."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Decimal):
        return int(value) if value == value.to_integral_value() else float(value)
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value.hex() if isinstance(value, bytes) else str(value)


def _lines(table: pa.Table, separator: str, cell: Callable[[object], str]) -> Iterator[str]:
    if table.num_columns:
        yield separator.join(map(cell, table.column_names)) + "\n"
    for row in iterate_rows(table):
        # Readers skip an empty line, so a lone empty cell needs its quotes.
        yield (separator.join(map(cell, row)) or '""') + "\n"


def cell_text(value: object) -> str:
    """A value in full, with lists and maps as JSON."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    converted = plain(value)
    return converted if isinstance(converted, str) else json.dumps(converted, ensure_ascii=False)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def distinct_names(names: Sequence[str]) -> list[str]:
    """A second x becomes x_1: SQL may name two columns alike, but a row cannot hold both."""
    taken, distinct = set(names), []
    for place, name in enumerate(names):
        if name in names[:place]:
            name = next(new for n in count(1) if (new := f"{name}_{n}") not in taken)
            taken.add(name)
        distinct.append(name)
    return distinct
