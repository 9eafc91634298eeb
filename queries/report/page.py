"""What a report holds, as plain data. No text in it is markup."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ...kb.pictures.canvas import Picture


class Span(NamedTuple):
    """A piece of a cell. With a `link` and no text, it shows the linked row's first cell."""

    text: str
    style: str = ""
    """CSS classes."""
    link: str = ""
    """LISTING/KEY. It is plain text if the page lacks that row."""
    note: str = ""
    """Small print that goes with it."""


Parts = list[str | Span]
Cell = str | float | Parts | None


class Table(NamedTuple):
    """A small table. Without headings, its rows are lines; without rows, it is not shown."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    total: int = 0
    """How many rows there would be, if some are left out."""


class Row(NamedTuple):
    """One item of a listing."""

    key: str
    cells: Sequence[Cell]
    tags: Iterable[tuple[str, str]] = ()
    """The (group, value) pairs by which filters find it."""
    details: Sequence[Table] = ()
    keywords: str = ""
    """Text that a search finds it by, beyond its cells."""


class Filter(NamedTuple):
    """A menu of the values in some groups of tags."""

    label: str
    groups: Sequence[str]
    excludes: bool = False


@dataclass
class Listing:
    """A list to search, filter and sort, whose rows open to show their details."""

    id: str
    noun: str
    """What its rows are, in the plural."""
    headings: Sequence[str]
    rows: Sequence[Row]
    total: int = 0
    """How many rows there would be, if some are left out."""
    kept: str = "commonest"
    filters: Sequence[Filter] = ()

    def numeric(self) -> list[bool]:
        """Which columns hold numbers."""
        columns = range(len(self.headings))
        return [any(isinstance(r.cells[n], int | float) for r in self.rows) for n in columns]

    def menus(self) -> list[tuple[Filter, dict[str, list[tuple[int, str, int]]]]]:
        """Each filter that offers a choice, with (code, value, rows) by group."""
        counts = self._tag_counts
        choices: dict[str, list[tuple[int, str, int]]] = {}
        for code, ((group, value), count) in enumerate(counts.items()):
            choices.setdefault(group, []).append((code, value, count))
        menus = []
        for one in self.filters:
            groups = {g: sorted(choices[g], key=_natural) for g in one.groups if g in choices}
            if any(count < len(self.rows) for group in groups.values() for _, _, count in group):
                menus.append((one, groups))
        return menus

    def embedded(self) -> dict[str, Any]:
        """The rows, as the page's script reads them."""
        codes = {tag: code for code, tag in enumerate(self._tag_counts)}
        rows = [
            [
                row.key,
                _packed(row.cells),
                [codes[tag] for tag in dict.fromkeys(row.tags)],
                [
                    [table.title, table.headings, list(map(_packed, table.rows)), table.total]
                    for table in row.details
                    if table.rows
                ],
                row.keywords,
            ]
            for row in self.rows
        ]
        return {"noun": self.noun, "headings": self.headings, "rows": rows}

    @cached_property
    def _tag_counts(self) -> Counter[tuple[str, str]]:
        return Counter(tag for row in self.rows for tag in dict.fromkeys(row.tags))


class Figure(NamedTuple):
    """A picture, and for a chart its numbers."""

    picture: Picture
    numbers: Table | None = None


class Branch(NamedTuple):
    """One line of a lattice, in the order of a walk from the top."""

    depth: int
    label: Span
    others: Sequence[Span]
    """Its other supertypes."""
    repeated: bool
    """Whether it is spelled out under another supertype."""


@dataclass
class Section:
    """One heading of the page. Its parts are shown in this order."""

    title: str
    text: str = ""
    notes: Sequence[str] = ()
    key: Sequence[Span] = ()
    """What the styles in its listing mean."""
    figures: Sequence[Figure] = ()
    lattice: Sequence[Branch] = ()
    listing: Listing | None = None
    tables: Sequence[Table] = ()


@dataclass
class Page:
    """A whole report."""

    title: str
    subtitle: str
    headlines: dict[str, Cell] = field(default_factory=dict)
    sections: list[Section] = field(default_factory=list)


def joined(items: Iterable[str | Span], separator: str = ", ") -> Parts:
    """Items with a separator between them."""
    return [part for item in items for part in (separator, item)][1:]


def line(title: str, cell: Cell) -> Table:
    """A titled line, which is not shown if it is empty."""
    return Table(title, (), [[cell]] if cell else [])


def first_rows(
    title: str, headings: Sequence[str], rows: Sequence[Sequence[Cell]], most: int
) -> Table:
    """A table cut to so many rows, which says so."""
    return Table(title, headings, rows[:most], len(rows))


def some(items: Sequence[str | Span], most: int) -> Parts:
    """The first items of a list, and how many more there are."""
    more = [Span(f"and {len(items) - most:,} more", "soft")] if len(items) > most else []
    return joined([*items[:most], *more])


def _packed(cells: Sequence[Cell]) -> list[Any]:
    """Without empty trailing fields or needless digits, which would double the page's size."""
    packed: list[Any] = []
    for cell in cells:
        if isinstance(cell, float):
            packed.append(float(f"{cell:.7g}") if math.isfinite(cell) else None)
        elif isinstance(cell, list):
            packed.append([part if isinstance(part, str) else _trimmed(part) for part in cell])
        else:
            packed.append(cell)
    return packed


def _trimmed(span: Span) -> Sequence[str]:
    return span[: 4 if span.note else 3 if span.link else 2]


def _natural(choice: tuple[int, str, int]) -> tuple[int, str]:
    value = choice[1]
    return len(value) if value.strip("<>").split(">")[0].isdigit() else 99, value.casefold()
