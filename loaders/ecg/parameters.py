"""Locality, filler and semantic parameters, from sections of a grammar and from tables."""

import os
import re
from collections.abc import Iterable, Iterator

from ...kb.ecg.definitions import (
    DEFAULT_FIT,
    EXPRESSED,
    FILLER,
    FIT,
    LOCAL,
    Grammar,
    Parameter,
    Place,
    Problem,
)
from ...kb.errors import InputError, QueryError
from ...kb.reporting import Reporter
from ...kb.result import Result
from ..files.paths import file_source
from ..files.source import Source
from ..files.tables import decimal_number, read_table
from ..files.text import read_text
from .notation import content_lines, error, quoted, warning, where

COLUMNS = {
    "locality": (["construction"], ["constituent"], ["expressed"], ["local"]),
    "fillers": (["construction"], ["constituent"], ["filler"], ["probability", "p"]),
    "semantics": (["frame", "schema"], ["filler"], ["role"], ["probability", "fit", "p"]),
}
"""For each kind of table, its columns, by the names that a header may give them."""

_DECIMAL_COMMA = re.compile(r"(?<=\s[01]),(?=\d+(?!\S))")

Cells = Iterable[tuple[Place, list[str]]]


def section_cells(text: str, start: Place) -> Cells:
    """The rows of a section or a .sem file."""
    for place, line in content_lines(text, start):
        if cells := re.findall(r"[^\s,]+", re.split("//|#", line)[0]):
            yield place, cells


def file_cells(kind: str, source: Source, encoding: str | None, reporter: Reporter) -> Cells:
    """The rows of a parameter file."""
    if source.suffix == ".sem":
        text = read_text(source, encoding, reporter)
        if kind == "semantics":
            text = _DECIMAL_COMMA.sub(".", text)
        rows = list(section_cells(text, Place(source.name, 1)))
    else:
        table = read_table(source, COLUMNS[kind], encoding, reporter)
        rows = [(Place(source.name, line), cells) for line, cells in table]
    if not rows:
        raise InputError(source.name, None, "it holds no parameters")
    return rows


def read_parameters(
    path: str | os.PathLike[str], kind: str = "semantics", encoding: str | None = None
) -> Result:
    """The rows of an ECG parameter file, whose `kind` is semantics, locality or fillers.

    A .sem file's default fit is left out.
    """
    if kind not in COLUMNS:
        raise QueryError(f"The kinds of parameter file are {', '.join(COLUMNS)}, not {kind}.")
    names = [names[0] for names in COLUMNS[kind]]
    words = 2 if kind == "locality" else 3
    rows = []
    for place, cells in file_cells(kind, file_source(path), encoding, Reporter()):
        try:
            if any(row.kind != DEFAULT_FIT for row in list(_parameters(kind, cells, place))):
                rows.append([*cells[:words], *map(_probability, cells[words:])])
        except ValueError as fault:
            raise InputError(place.source, place.line, str(fault)) from None
    return Result.from_rows(names, rows)


def add_parameters(grammar: Grammar, kind: str, rows: Cells, problems: list[Problem]) -> None:
    """Add one table's rows, which replace any that earlier tables gave for the same things."""
    own: dict[tuple[str, ...], Parameter] = {}
    ontology = {name.lower(): name for name in grammar.ontology}
    for place, cells in rows:
        try:
            found = list(_parameters(kind, cells, place))
        except ValueError as fault:
            problems.append(error(place, str(fault)))
            continue
        for row in found:
            if row.kind == FIT:
                frame, filler = (_type(n, grammar, ontology) for n in (row.owner, row.filler))
                row = row._replace(owner=frame, filler=filler)
            earlier = own.get(row[:4])
            if earlier and earlier.probability != row.probability:
                cause = f"this replaces the probability given at {where(earlier.place)}"
                problems.append(warning(place, cause))
            own[row[:4]] = row
    grammar.parameters = list(({row[:4]: row for row in grammar.parameters} | own).values())


def section_lines(kind: str, parameters: list[Parameter]) -> Iterator[str]:
    """The lines of the section that reads back to this kind of parameters."""
    local = {(row.owner, row.role): row.probability for row in parameters if row.kind == LOCAL}
    for own, owner, role, filler, chance, _ in parameters:
        if (kind, own) == ("locality", EXPRESSED):
            yield f"{owner} {role} {chance!r} {local.get((owner, role), 1.0)!r}"
        elif (kind, own) == ("fillers", FILLER):
            yield f"{owner} {role} {filler} {chance!r}"
        elif (kind, own) == ("semantics", FIT):
            yield f"{owner} {filler} {role} {chance!r}"
        elif (kind, own) == ("semantics", DEFAULT_FIT):
            yield f"default {chance!r}"


def _parameters(kind: str, cells: list[str], place: Place) -> Iterator[Parameter]:
    if kind == "semantics" and len(cells) == 2 and cells[0].lower() == "default":
        yield Parameter(DEFAULT_FIT, "", "", "", _probability(cells[1]), place)
        return
    if len(cells) != len(COLUMNS[kind]):
        layout = ", ".join(names[0] for names in COLUMNS[kind])
        raise ValueError(f"a row of {kind} needs {layout}, but this is {quoted(' '.join(cells))}")
    if odd := next((cell for cell in cells if re.search(r"\s|#|//", cell)), None):
        raise ValueError(f"{quoted(odd)} is neither a name nor a number")
    owner, second, third, last = cells
    if kind == "locality":
        yield Parameter(EXPRESSED, owner, second, "", _probability(third), place)
        yield Parameter(LOCAL, owner, second, "", _probability(last), place)
    elif kind == "fillers":
        yield Parameter(FILLER, owner, second, third, _probability(last), place)
    else:
        yield Parameter(FIT, owner, third, second, _probability(last), place)


def _probability(cell: str) -> float:
    number = decimal_number(cell)
    if not 0 <= number <= 1:
        raise ValueError(f"{quoted(cell)} is not a probability, a number from 0 to 1")
    return number


def _type(name: str, grammar: Grammar, ontology: dict[str, str]) -> str:
    """A schema, or else an ontology type, which a .sem file writes without its @."""
    if name in grammar.schemas or name in grammar.ontology:
        return name
    marked = f"@{name.removeprefix('@')}"
    return marked if marked in grammar.ontology else ontology.get(marked.lower(), name)
