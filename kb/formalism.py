"""The interface that each kind of INDUCE offers to the executor."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import pyarrow as pa

from .comparison.diff import Comparison, DiffOptions, Side
from .corpus.arcs.stored import arcs_table
from .corpus.stored import Corpus, ExternalCorpus
from .errors import QueryError
from .options import Options
from .result import Result
from .store.catalog import Stored
from .store.lifecycle import Draft
from .store.session import Session

Metrics = dict[str, float | None]


@dataclass(frozen=True)
class Induction:
    """What one induction reads, and the object that it fills."""

    session: Session
    corpus: Corpus
    draft: Draft
    external: ExternalCorpus | None = None
    """The files to count in, where `corpus` is only a sample of them."""


class Formalism:
    """A kind of learned object. A subclass names its own function for each job that it supports.

    Help imports all of them, so they import gensim, scikit-learn and numba only on use.
    """

    name: ClassVar[str]
    summary: ClassVar[str]
    kind: ClassVar[str] = "grammar"
    family: ClassVar[str | None] = None
    """The formalism that its objects count as in searches, DIFF and exports, if not its own."""
    induce_options: ClassVar[type[Options]] = Options
    evaluate_options: ClassVar[type[Options]] = Options
    parse_options: ClassVar[type[Options]] = Options
    parses_table_options: ClassVar[type[Options]] = Options
    tables: ClassVar[tuple[str, ...]] = ()
    """The tables that hold one of its objects, and so make up its JSON export."""
    needs: ClassVar[Mapping[str, str]] = {}
    """The formalism of each other object that it may need, by role. They are exported with it."""
    main_view: ClassVar[str] = "constructions"
    """The view that EXPORT writes when it is asked for a table."""
    main_view_options: ClassVar[type[Options]] = Options
    """How its rows are then `spelled`."""

    def induce(self, job: Induction, options: Any, /) -> None:
        """Learn from a corpus: write the rows, and record size, options and metrics."""
        raise QueryError(f"{self.name} cannot be induced; LOAD it from a file.")

    def sample_size(self, options: Any, /) -> int:
        """For INDUCE from files where they lie: check the options, and give the tokens to store."""
        raise QueryError(
            f"INDUCE {self.name} cannot read a file where it lies. LOAD it, and give its name."
        )

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: Any, /
    ) -> Metrics:
        """Measure a stored object on a corpus."""
        raise QueryError(f"{stored.name} is a {stored.description}, which cannot be evaluated.")

    def parse_sentence(
        self, session: Session, grammar: Stored, text: str, options: Any, /
    ) -> Result:
        """Analyse one typed sentence."""
        raise QueryError(f"{grammar.name} is a {grammar.description}, which cannot parse.")

    def parse_corpus(
        self, session: Session, grammar: Stored, corpus: Corpus, draft: Draft, options: Any, /
    ) -> None:
        """Store the analyses of a corpus under the draft."""
        raise QueryError(f"{grammar.name} is a {grammar.description}, which cannot parse.")

    def parses_table(self, session: Session, parses: Stored, options: Any, /) -> pa.Table:
        """Stored parses as the table that EXPORT writes: by default, their dependencies."""
        return arcs_table(session, parses)

    def spelled(self, table: pa.Table, options: Any, /) -> pa.Table:
        """Rows of its main view as EXPORT writes them."""
        return table

    def compare(self, first: Side, second: Side, options: DiffOptions, /) -> Comparison:
        """Two objects' items, under the keys by which they are diffed."""
        raise QueryError(f"A {first.stored.description} cannot be diffed.")

    def verify(self, session: Session, draft: Draft, /) -> None:
        """Raise an error unless rows and options agree with each other. Stores nothing."""

    def finish_import(self, session: Session, draft: Draft, /) -> None:
        """Store whatever is derived from imported rows, once they are verified."""

    def shared_by_parts(self, job: Induction, options: Any, /) -> Mapping[str, Options]:
        """For STABILITY: the `needs` that all parts must share, and how to induce each."""
        return {}

    def weighted_items(self, side: Side, /) -> dict[str, dict[Hashable, float]]:
        """For STABILITY: by kind, the keys of an object's items with how much each is used."""
        items: dict[str, dict[Hashable, float]] = {}
        for key, item in self.compare(side, side, DiffOptions()).first.items():
            items.setdefault(item.kind, {})[key] = 1 if item.frequency is None else item.frequency
        return items
