"""The section that says how an object was made."""

from pathlib import PurePath

from ...kb.store.catalog import options_of
from .options import Subject
from .page import Cell, Section, Table, first_rows

_MOST_INPUTS = 10


def provenance(subject: Subject, title: str) -> Section:
    """Its statement, options, metrics and inputs. Of an input's path only the name is given."""
    session, stored = subject.session, subject.stored
    statement, version, created = session.rows(
        "SELECT statement, version, created FROM runs WHERE name = ?", stored.name
    )[0]
    made: list[list[Cell]] = [
        ["statement", statement],
        ["gramkb", version],
        ["on", f"{created:%Y-%m-%d}"],
    ]
    inputs = session.rows(
        "SELECT path, sha256 FROM run_inputs WHERE name = ? ORDER BY path", stored.name
    )
    files = [[PurePath(path).name, digest[:12]] for path, digest in inputs]
    tables = [
        Table("Made by", ("What", "Value"), made),
        Table("Options", ("Option", "Value"), [*options_of(session, stored.id).items()]),
        Table("Metrics", ("Metric", "Value"), [*subject.metrics.items()]),
        first_rows("Input files", ("File", "SHA-256 begins"), files, _MOST_INPUTS),
    ]
    return Section(title, tables=tables)
