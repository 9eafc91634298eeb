"""The options of REPORT, and what each kind of page is given."""

from dataclasses import dataclass
from typing import Any

from ...kb.options import Options, option
from ...kb.store.catalog import Stored, metrics_of
from ...kb.store.session import Session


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
