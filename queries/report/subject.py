"""What each kind of page is given: the object, the options of REPORT, and how it was made."""

from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from ...kb.options import Options, option
from ...kb.store.catalog import Stored, metrics_of, options_of
from ...kb.store.session import Session
from .page import Cell, Section, Table, first_rows


@dataclass(frozen=True)
class ReportOptions(Options):
    """REPORT also takes the options of PARSE, and with two names those of DIFF."""

    sentence: str | None = option(
        None, "sentences to analyse and draw, one a line; for a corpus, their sentence_id"
    )
    limit: int = option(10_000, "the most rows in a list", minimum=1)
    examples: int = option(3, "examples of each construction", minimum=0, maximum=20)
    corpus: str | None = option(None, "where to find those examples (the grammar's own corpus)")


@dataclass(frozen=True)
class Subject:
    """The object that a page shows."""

    session: Session
    stored: Stored
    options: ReportOptions

    def rows(self, view: str, rest: str = "") -> list[dict[str, Any]]:
        """The grammar's rows of a public view. `rest` is SQL to follow that condition."""
        query = f"SELECT * FROM {view} WHERE grammar = ? {rest}"
        return list(self.session.table(query, self.stored.name).to_pylist())

    @property
    def metrics(self) -> dict[str, float | None]:
        """The figures recorded when it was made."""
        return metrics_of(self.session, self.stored.id)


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
