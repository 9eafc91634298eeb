"""Statements: what the query language, the command line and the Python API all build.

`str(statement)` is its text in the query language, which is what provenance records.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from ...kb.options import Value, show_value
from ...kb.patterns.model import Condition, Pattern, Reference
from ...kb.patterns.printing import show_pattern

NAME_REGEX = r"\w+(?:-\w+)*"


@dataclass(frozen=True)
class SlotTest:
    """HAS SLOT, or with a position SLOT n IS. A negative position counts from the end."""

    slot: Condition
    position: int | None = None
    negated: bool = False


@dataclass(frozen=True)
class Clause:
    """The body of a WHERE or ORDER BY: SQL in which `slot_test(i)` stands for `tests[i]`."""

    sql: str
    tests: tuple[SlotTest, ...]
    text: str
    """As the user wrote it."""


@dataclass(frozen=True)
class Statement:
    """The base of all statements."""

    options: Mapping[str, Value] = field(default_factory=dict, kw_only=True)
    line: int = field(default=1, kw_only=True, compare=False)
    """Where it begins in its script."""
    verb: ClassVar[str]

    @property
    def writes(self) -> bool:
        """Whether it changes the database."""
        return False

    def _body(self) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        settings = ", ".join(f"{name} = {_value(value)}" for name, value in self.options.items())
        return f"{self.verb} {self._body()}" + (f" WITH {settings}" if settings else "")


class Writing(Statement):
    """A statement that changes the database."""

    @property
    def writes(self) -> bool:
        return True


@dataclass(frozen=True)
class Load(Writing):
    """LOAD 'path' AS name."""

    path: str
    name: str
    verb = "LOAD"

    def _body(self) -> str:
        return f"{quote_text(self.path)} AS {quote_name(self.name)}"


@dataclass(frozen=True)
class Induce(Writing):
    """INDUCE kind FROM corpus AS name."""

    kind: str
    corpus: str
    name: str
    from_file: bool = False
    """Whether `corpus` is a path, to be read where it lies."""
    verb = "INDUCE"

    @classmethod
    def of(cls, kind: str, corpus: str, name: str | None, options: Mapping[str, Value]) -> "Induce":
        """For callers without quotes to tell a path by: it is what ends in .parquet."""
        stem = re.search(r"(?i)([^/\\]*)\.parquet/?$", corpus)
        name = f"{stem[1] if stem else corpus}_{kind}" if name is None else name
        return cls(kind, corpus, name, stem is not None, options=options)

    def _body(self) -> str:
        source = quote_text(self.corpus) if self.from_file else quote_name(self.corpus)
        return f"{self.kind} FROM {source} AS {quote_name(self.name)}"


@dataclass(frozen=True)
class Drop(Writing):
    """DROP name."""

    name: str
    verb = "DROP"

    def _body(self) -> str:
        return quote_name(self.name)


@dataclass(frozen=True)
class Evaluate(Statement):
    """EVALUATE grammar ON corpus."""

    grammar: str
    corpus: str
    verb = "EVALUATE"

    def _body(self) -> str:
        return f"{quote_name(self.grammar)} ON {quote_name(self.corpus)}"


@dataclass(frozen=True)
class Stability(Statement):
    """STABILITY kind ON corpus."""

    kind: str
    corpus: str
    verb = "STABILITY"

    def _body(self) -> str:
        return f"{self.kind} ON {quote_name(self.corpus)}"


@dataclass(frozen=True)
class Find(Statement):
    """FIND view, with any of its clauses."""

    view: str
    of: Pattern | Reference | None = None
    scope: str | None = None
    using: str | None = None
    matching: Pattern | None = None
    where: Clause | None = None
    order: Clause | None = None
    limit: int | None = None
    offset: int | None = None
    verb = "FIND"

    def _body(self) -> str:
        clauses = {
            "OF": self.of and show_pattern(self.of),
            "IN": self.scope and quote_name(self.scope),
            "USING": self.using and quote_name(self.using),
            "MATCHING": self.matching and show_pattern(self.matching),
        }
        return _with_clauses(self.view, clauses | _row_clauses(self))


@dataclass(frozen=True)
class Explain(Statement):
    """EXPLAIN FIND ..."""

    find: Find
    verb = "EXPLAIN"

    def _body(self) -> str:
        return str(self.find)


@dataclass(frozen=True)
class CreateCorpus(Writing):
    """CREATE CORPUS name FROM corpus WHERE ..."""

    name: str
    corpus: str
    where: Clause | None = None
    order: Clause | None = None
    limit: int | None = None
    offset: int | None = None
    verb = "CREATE CORPUS"

    def _body(self) -> str:
        head = f"{quote_name(self.name)} FROM {quote_name(self.corpus)}"
        return _with_clauses(head, _row_clauses(self))


@dataclass(frozen=True)
class ParseSentence(Statement):
    """PARSE 'text' USING grammar."""

    text: str
    grammar: str
    verb = "PARSE"

    def _body(self) -> str:
        return f"{quote_text(self.text)} USING {quote_name(self.grammar)}"


@dataclass(frozen=True)
class ParseCorpus(Writing):
    """PARSE corpus USING grammar AS name."""

    corpus: str
    grammar: str
    name: str
    verb = "PARSE"

    def _body(self) -> str:
        corpus, grammar, name = map(quote_name, (self.corpus, self.grammar, self.name))
        return f"{corpus} USING {grammar} AS {name}"


@dataclass(frozen=True)
class Operand:
    """One side of a DIFF."""

    text: str
    is_file: bool | None = None
    """None means a stored name if there is one, and otherwise a file."""

    def __str__(self) -> str:
        return quote_text(self.text) if self.is_file else quote_name(self.text)


@dataclass(frozen=True)
class Diff(Statement):
    """DIFF first, second."""

    first: Operand
    second: Operand
    limit: int | None = None
    verb = "DIFF"

    def _body(self) -> str:
        return _with_clauses(f"{self.first}, {self.second}", {"LIMIT": self.limit})


@dataclass(frozen=True)
class Export(Statement):
    """EXPORT name TO 'path', or EXPORT (statement) TO 'path'."""

    subject: str | Statement
    path: str
    verb = "EXPORT"

    def _body(self) -> str:
        subject = quote_name(self.subject) if isinstance(self.subject, str) else f"({self.subject})"
        return f"{subject} TO {quote_text(self.path)}"


@dataclass(frozen=True)
class Report(Statement):
    """REPORT name TO 'path', or with two names their diff. The path defaults to the names."""

    subjects: tuple[Operand, ...]
    path: str | None = None
    verb = "REPORT"

    @classmethod
    def of(
        cls, first: Operand, second: Operand | None, path: str | None, options: Mapping[str, Value]
    ) -> "Report":
        """For callers without TO: with no path, a second name that ends in .html is the page."""
        if second is not None and path is None and second.text.lower().endswith(".html"):
            return cls((first,), second.text, options=options)
        return cls((first,) if second is None else (first, second), path, options=options)

    def _body(self) -> str:
        names = ", ".join(map(str, self.subjects))
        return _with_clauses(names, {"TO": self.path and quote_text(self.path)})


def _row_clauses(statement: Find | CreateCorpus) -> dict[str, object]:
    return {
        "WHERE": statement.where and statement.where.text,
        "ORDER BY": statement.order and statement.order.text,
        "LIMIT": statement.limit,
        "OFFSET": statement.offset,
    }


def _with_clauses(head: str, clauses: Mapping[str, object]) -> str:
    return " ".join(
        [head, *(f"{word} {body}" for word, body in clauses.items() if body is not None)]
    )


def quote_name(name: str) -> str:
    """A name as a statement spells it."""
    return name if re.fullmatch(NAME_REGEX, name) else '"' + name.replace('"', '""') + '"'


def quote_text(text: str) -> str:
    """Text as a statement spells it."""
    return "'" + text.replace("'", "''") + "'"


def _value(value: Value) -> str:
    text = show_value(value)
    return quote_text(text) if isinstance(value, str) and not re.fullmatch(r"\w+", text) else text
