"""The interface that each kind of INDUCE offers to the executor."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from .catalog import Stored
from .corpus.stored import Corpus
from .errors import QueryError
from .lifecycle import Draft
from .options import Options
from .session import Session

Metrics = dict[str, float | None]


@dataclass(frozen=True)
class Induction:
    """What one induction reads, and the object that it fills."""

    session: Session
    corpus: Corpus
    draft: Draft
    files: Mapping[str, Any] = field(default_factory=dict)
    """The content of each file named by one of the formalism's `file_options`."""


class Formalism:
    """A kind of learned object. Subclasses override what they support.

    Their modules are imported by every command, so they import heavy libraries only when called.
    """

    name: ClassVar[str]
    summary: ClassVar[str]
    kind: ClassVar[str] = "grammar"
    induce_options: ClassVar[type[Options]] = Options
    evaluate_options: ClassVar[type[Options]] = Options
    file_options: ClassVar[Mapping[str, str]] = {}
    """The induce options that name a file, each with the name of the reader for it."""

    def induce(self, job: Induction, options: Any) -> None:
        """Learn from a corpus: write the rows, and record size, options and metrics."""
        raise QueryError(f"{self.name} cannot be induced; LOAD it from a file.")

    def evaluate(self, session: Session, stored: Stored, corpus: Corpus, options: Any) -> Metrics:
        """Measure a stored object on a corpus."""
        raise QueryError(f"{stored.name} is a {stored.description}, which cannot be evaluated.")
