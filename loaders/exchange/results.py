"""Any table as a file: CSV, TSV, JSON, Parquet, or a workbook for Excel."""

import math
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import IO

import pyarrow as pa

from ...kb.errors import QueryError
from ...kb.options import Options, option
from ...kb.store.temporary import temporary_folder
from ..files.rows import WRITERS, cell_text, iterate_rows
from ..files.writing import whole_file, write_text

TABLE_FORMATS = (*WRITERS, "parquet", "xlsx")
_SHEET_ROWS, _SHEET_COLUMNS, _CELL_CHARACTERS = 1_048_576, 16_384, 32_767
# Excel keeps 15 digits of a number.
_EXACT_INTEGERS = 10**15


@dataclass(frozen=True)
class TableOptions(Options):
    """The options of EXPORT for any table."""

    bom: bool = option(False, "begin CSV or TSV with a byte-order mark, so that Excel reads UTF-8")


def write_table(table: pa.Table, path: Path, format: str, options: TableOptions) -> None:
    """Write the rows in one of `TABLE_FORMATS`."""
    if options.bom and format not in ("csv", "tsv"):
        raise QueryError(f"Option bom is for CSV and TSV, not {format}.")
    if format in WRITERS:
        write_text(path, chain(["\ufeff"] * options.bom, WRITERS[format](table)))
        return
    with whole_file(path) as stream:
        if format == "xlsx":
            _write_workbook(table, stream)
        else:
            import pyarrow.parquet

            pyarrow.parquet.write_table(table, stream)


def _write_workbook(table: pa.Table, stream: IO[bytes]) -> None:
    """One sheet. Text is stored as text, so that nothing becomes a formula, a date or a link."""
    from xlsxwriter import Workbook

    if len(table) >= _SHEET_ROWS or table.num_columns > _SHEET_COLUMNS:
        raise QueryError(
            f"A sheet holds {_SHEET_ROWS - 1:,} rows of {_SHEET_COLUMNS:,} columns, and this is"
            f" {len(table):,} of {table.num_columns:,}. Export it as .csv or .parquet."
        )
    with temporary_folder() as folder, Workbook(stream, {"tmpdir": str(folder)}) as book:
        # A fixed date, so that equal content gives equal bytes.
        book.set_properties({"created": datetime(2000, 1, 1)})
        sheet, bold = book.add_worksheet(), book.add_format({"bold": True})
        sheet.freeze_panes(1, 0)
        for row, values in enumerate(chain([table.column_names], iterate_rows(table))):
            for column, value in enumerate(values):
                if isinstance(value, bool):
                    sheet.write_boolean(row, column, value)
                elif _is_number(value):
                    sheet.write_number(row, column, value)
                elif len(text := cell_text(value)) > _CELL_CHARACTERS:
                    raise QueryError(
                        f"A cell holds {_CELL_CHARACTERS:,} characters, and row {row} has"
                        f" {len(text):,} in {table.column_names[column]}. Export it as .csv."
                    )
                elif text.startswith("<r>") and text.endswith("</r>"):
                    # XlsxWriter would take this for markup of its own.
                    sheet.write_rich_string(row, column, text[0], text[1], text[2:])
                elif text:
                    sheet.write_string(row, column, text, None if row else bold)


def _is_number(value: object) -> bool:
    if isinstance(value, int):
        return abs(value) < _EXACT_INTEGERS
    return isinstance(value, float | Decimal) and math.isfinite(value)
