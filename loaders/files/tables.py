"""Small delimited tables, as people and spreadsheets save them. Every cell is text."""

import math
import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, islice, zip_longest

from ...kb.errors import InputError
from ...kb.reporting import Reporter
from .rows import distinct_names, unguarded
from .source import Source
from .text import Line, read_lines

Row = tuple[int, list[str]]

_DELIMITERS = ("\t", ";", ",", "|", " ")
_SAMPLE_ROWS = 200
_MAX_TITLE_ROWS = 10
_MAX_CELL_LINES = 10
_OPEN_CELL = re.compile(r'(^|[\t;,|])"\w[^"\t]*$')
_CLOSED_CELL = re.compile(r'[^"\t]*[^"\t;,| ]"([\t;,|]|$)')
_CODE_FENCE = re.compile(r"```\w*\s*")
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?', re.IGNORECASE)


def read_table(
    source: Source,
    columns: Sequence[Sequence[str]],
    encoding: str | None,
    reporter: Reporter,
    *,
    has_other_columns: bool = False,
    optional: Sequence[str] = (),
) -> Iterator[Row]:
    """Each row's line number and its cells in the order of `columns`, none of them empty.

    Each column is given as the lower-case names that a header may call it, best first. A table
    with no header has them as its first columns. Any other column gets a note, unless the
    format `has_other_columns`. The cells of the `optional` columns, which only a header can name,
    come last and may be empty.
    """
    lines = _records(read_lines(source, encoding, reporter))
    sample = list(islice(lines, _SAMPLE_ROWS))
    if sample and (declared := _DECLARED_DELIMITER.fullmatch(sample[0][1].strip(" "))):
        delimiter, sample = declared[1], sample[1:]
    else:
        delimiter = max(_DELIMITERS, key=lambda d: _fit(sample, d, columns))
    rows = list(_rows(iter(sample), delimiter))
    if not rows:
        return
    header, places, start = _find_layout(rows, columns, source, reporter)
    headings = [_name(cell) for cell in header or ()]
    places += [headings.index(name) if name in headings else -1 for name in optional]
    unread = [name for place, name in enumerate(header or ()) if name and place not in places]
    if unread and not has_other_columns:
        reporter.note(
            f"{source.name}: only the columns {', '.join(names[0] for names in columns)} are "
            f"read, and not {', '.join(repr(name[:30]) for name in unread[:10])}."
        )
    width = len(header) if header else max(_usual_width(rows), len(columns))
    for number, cells in chain(rows[start:], _rows(lines, delimiter)):
        if cells == header:
            continue
        if len(cells) > width and (header or delimiter != "\t"):
            raise _too_wide(source.name, number, width, cells, delimiter)
        chosen = [cells[place] if 0 <= place < len(cells) else "" for place in places]
        if "" in chosen[: len(columns)]:
            layout = ", ".join(names[0] for names in columns)
            cause = f"the row has no {columns[chosen.index('')][0]}; each row needs: {layout}"
            raise InputError(source.name, number, cause)
        yield number, _as_written(chosen, delimiter)


def read_records(lines: Iterator[Line], source: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line number and its cells by the names in the first row. Cells may be empty."""
    lines = _records(lines)
    sample = list(islice(lines, _SAMPLE_ROWS))
    delimiter = max("\t;,|", key=lambda d: len(_split(sample[0][1], d)) if sample else 0)
    rows = _rows(chain(sample, lines), delimiter)
    header = distinct_names(next(rows, (0, []))[1])
    for number, cells in rows:
        if len(cells) > len(header):
            raise _too_wide(source, number, len(header), cells, delimiter)
        yield number, dict(zip_longest(header, _as_written(cells, delimiter), fillvalue=""))


def _too_wide(source: str, line: int, width: int, cells: list[str], delimiter: str) -> InputError:
    cause = f"expected {width} cells, found {len(cells)}; quote a cell with {delimiter!r} in it"
    return InputError(source, line, cause)


def shows_header(lines: Sequence[str], columns: Sequence[Sequence[str]]) -> bool:
    """Whether a file's first lines hold a header with these columns, perhaps below a title."""
    return any(
        _header_places(_split(text, delimiter), columns)
        for text in lines[:_MAX_TITLE_ROWS]
        for delimiter in "\t;,"
    )


def decimal_number(cell: str) -> float:
    """A number with a decimal point or comma, or else NaN, which fails every test of range."""
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return math.nan


def _as_written(cells: list[str], delimiter: str) -> list[str]:
    return [*map(unguarded, cells)] if delimiter in ",;" else cells


def _records(lines: Iterator[Line]) -> Iterator[Line]:
    """The lines that have text, with a quoted cell that runs over several made into one."""
    ahead: deque[Line] = deque()
    while True:
        ahead.extend(islice(lines, _MAX_CELL_LINES - len(ahead)))
        if not ahead:
            return
        number, text = ahead.popleft()
        if text.count('"') % 2 and _OPEN_CELL.search(text):
            end = next((i for i, (_, later) in enumerate(ahead) if '"' in later), None)
            if end is not None and _CLOSED_CELL.match(ahead[end][1]):
                text = " ".join([text, *(ahead.popleft()[1] for _ in range(end + 1))])
        if text.strip() and not _CODE_FENCE.fullmatch(text):
            yield number, text


def _rows(lines: Iterator[Line], delimiter: str) -> Iterator[Row]:
    for number, text in lines:
        cells = _split(text, delimiter)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells


def _split(text: str, delimiter: str) -> list[str]:
    """Unlike in the csv module, a quote that is never closed is a character: `"` is a word."""
    if '"' not in text:
        return text.split() if delimiter == " " else [c.strip() for c in text.split(delimiter)]
    line = " ".join(text.split()) if delimiter == " " else text
    return [
        (cell[2] if cell[1] is None else cell[1].replace('""', '"')).strip()
        for cell in _cell_pattern(delimiter).finditer(line + delimiter)
    ]


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    end = re.escape(delimiter)
    return re.compile(rf'(?: *"(?!\t)((?:[^"]|"")*)" *|([^{end}]*)){end}')


def _fit(sample: list[Line], delimiter: str, columns: Sequence[Sequence[str]]) -> tuple[bool, int]:
    """Whether the delimiter reveals a header, and how many rows it cuts alike."""
    rows = list(_rows(iter(sample), delimiter))
    has_header = any(_header_places(cells, columns) for _, cells in rows[:_MAX_TITLE_ROWS])
    widths = Counter(len(cells) for _, cells in rows if len(cells) >= len(columns))
    is_plausible = widths.total() > 0 and widths.total() >= (len(sample) - _MAX_TITLE_ROWS) / 2
    # Spaces also occur inside cells and titles, so they must do clearly better than the rest.
    alike = max(widths.values(), default=0)
    return (
        has_header and is_plausible and delimiter != " ",
        alike if delimiter == " " else 2 * alike,
    )


def _usual_width(rows: list[Row]) -> int:
    return Counter(len(cells) for _, cells in reversed(rows)).most_common(1)[0][0]


def _name(cell: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", cell.lower()))


def _header_places(cells: list[str], columns: Sequence[Sequence[str]]) -> list[int]:
    """Where a header has each column; nothing if the row is not a header."""
    found = [_name(cell) for cell in cells]
    places = [
        next((found.index(form) for n in names for form in (n, f"{n}s") if form in found), -1)
        for names in columns
    ]
    return places if -1 not in places and len(set(places)) == len(places) else []


def _find_layout(
    rows: list[Row], columns: Sequence[Sequence[str]], source: Source, reporter: Reporter
) -> tuple[list[str] | None, list[int], int]:
    """The header if there is one, the columns' places, and the index of the first row of data."""
    width = _usual_width(rows)
    for index, (_, cells) in enumerate(rows[:_MAX_TITLE_ROWS]):
        places = _header_places(cells, columns)
        # Further down a table with no header, `word,category` is just a row.
        is_below_data = sum(len(above) == len(cells) for _, above in rows[:index]) > 2
        if places and not is_below_data:
            return cells, places, index + 1
    start = next(i for i, (_, cells) in enumerate(rows) if len(cells) == width)
    start = start if start <= _MAX_TITLE_ROWS else 0
    if _is_unfamiliar_header(rows[start:], columns):
        start += 1
    if start:
        first = " ".join(rows[0][1])[:60]
        reporter.note(
            f"{source.name}: the table was read from line {rows[start][0]}; the text above "
            f"({first!r}) was taken for a heading."
        )
    return None, list(range(len(columns))), start


def _is_unfamiliar_header(rows: list[Row], columns: Sequence[Sequence[str]]) -> bool:
    """One cell of the first row names its column, and none comes again in the rows below."""
    first = rows[0][1]
    names_column = any(_name(cell) in names for cell, names in zip(first, columns, strict=False))
    recurs = any(a == b for _, cells in rows[1:] for a, b in zip(first, cells, strict=False))
    return len(rows) > 1 and names_column and not recurs
