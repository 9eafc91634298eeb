"""The Python API: a twin for every command."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Self

from ..kb.errors import Error, QueryError
from ..kb.options import Value, show_value
from ..kb.reporting import Reporter
from ..kb.result import Result, rows_result
from ..kb.store.database import CLOSED, Store
from ..kb.store.limits import Limits, show_size
from ..kb.store.spelling import composed
from ..loaders.files.paths import BUILTIN_PREFIX
from .executor import execute, execute_all
from .handlers.show import list_objects, show_object
from .handlers.sql import run_sql
from .language import statements
from .language.statements import Statement

DEFAULT_DATABASE = "grammars.duckdb"
PathLike = str | os.PathLike[str]


class KnowledgeBase:
    """One database of corpora and grammars. Keyword arguments are the statements' WITH options."""

    def __init__(
        self,
        path: PathLike | None = None,
        *,
        reporter: Reporter | None = None,
        threads: int | None = None,
        memory_limit: str | int | None = None,
    ) -> None:
        self._limits = Limits.parse(threads, memory_limit)
        self._store = Store(path or os.environ.get("GRAMKB_DB") or DEFAULT_DATABASE, self._limits)
        self._reporter = reporter or Reporter()
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """End this connection."""
        self._closed = True
        self._store.close()

    @property
    def _open_store(self) -> Store:
        if self._closed:
            raise Error(CLOSED)
        return self._store

    def execute(self, statement: Statement) -> Result:
        """Run one statement object."""
        return execute(self._open_store, statement, self._reporter)

    def query(self, text: str, variables: Mapping[str, object] | None = None) -> Result:
        """Run one or more statements, and return the last one's result."""
        return [*self.results(text, variables)][-1]

    def results(
        self, text: str, variables: Mapping[str, object] | None = None, source: str | None = None
    ) -> Iterator[Result]:
        """Check all the statements' syntax, then run them one by one as they are iterated."""
        from .language.parser import parse_script
        from .language.variables import substitute

        values = {name: show_value(value) for name, value in _settings(variables or {}).items()}
        script = parse_script(substitute(text, values, source), source)
        if not script:
            raise QueryError("There is no statement to run. Try: FIND constructions LIMIT 10")
        return execute_all(self._open_store, script, self._reporter, source)

    def run(
        self, path: PathLike, variables: Mapping[str, object] | None = None, /, **more: object
    ) -> Sequence[Result]:
        """Run a script, with variables from a mapping or keywords, and return every result."""
        return [*self.script_results(path, {**(variables or {}), **more})]

    def script_results(
        self, path: PathLike, variables: Mapping[str, object], encoding: str | None = None
    ) -> Iterator[Result]:
        """Check a script's syntax, then run its statements as they are iterated."""
        from ..loaders.files.text import read_text

        return self.results(read_text(path, encoding, self._reporter), variables, os.fspath(path))

    def sql(self, text: str, *, write: bool = False) -> Result:
        """Run plain SQL, and return the last result. It is read-only unless `write` is set."""
        return self.sql_results(text, write=write)[-1]

    def sql_results(self, text: str, *, write: bool = False) -> Sequence[Result]:
        """Run plain SQL as one transaction, and return every result."""
        with self._open_store.session(self._reporter, write=write, file_access=True) as session:
            return run_sql(session, text, write)

    def load(self, path: PathLike, name: str | None = None, **options: object) -> Result:
        """LOAD. The name defaults to the file's, without its extensions."""
        name = default_name(path) if name is None else name
        return self.execute(statements.Load(os.fspath(path), name, options=_settings(options)))

    def induce(self, kind: str, corpus: str, name: str | None = None, **options: object) -> Result:
        """INDUCE. The name defaults to CORPUS_KIND."""
        return self.execute(statements.Induce.of(kind, corpus, name, _settings(options)))

    def create_corpus(
        self, name: str, corpus: str, where: str | None = None, **options: object
    ) -> Result:
        """CREATE CORPUS."""
        from .language.parser import parse_where

        clause = None if where is None else parse_where(where)
        return self.execute(
            statements.CreateCorpus(name, corpus, clause, options=_settings(options))
        )

    def parse(self, text: str, grammar: str, name: str | None = None, **options: object) -> Result:
        """PARSE a sentence; or, given a `name` to store the parses under, a corpus."""
        settings = _settings(options)
        if name is not None:
            return self.execute(statements.ParseCorpus(text, grammar, name, options=settings))
        return self.execute(statements.ParseSentence(composed(text), grammar, options=settings))

    def diff(
        self, first: PathLike, second: PathLike, limit: int | None = None, **options: object
    ) -> Result:
        """DIFF. Each side is a stored name if there is one, and otherwise a file."""
        a, b = map(_operand, (first, second))
        return self.execute(statements.Diff(a, b, limit, options=_settings(options)))

    def report(
        self,
        subject: PathLike,
        other: PathLike | None = None,
        /,
        *,
        output: PathLike | None = None,
        sentence: str | Sequence[str] | None = None,
        **options: object,
    ) -> Result:
        """REPORT on one object or file, or on the diff of two. `output` defaults to NAME.html."""
        second = None if other is None else _operand(other)
        texts = [sentence] if isinstance(sentence, str | int) else sentence or []
        settings = _settings({"sentence": "\n".join(map(str, texts)) or None, **options})
        path = None if output is None else os.fspath(output)
        return self.execute(statements.Report.of(_operand(subject), second, path, settings))

    def export(self, subject: str | Result, path: PathLike, **options: object) -> Result:
        """EXPORT a stored object by name, the rows of any result, or a parse as SVG."""
        settings = _settings(options)
        if isinstance(subject, str):
            return self.execute(statements.Export(subject, os.fspath(path), options=settings))
        from .handlers.export import export_result

        with self._open_store.session(self._reporter, write=False) as session:
            return export_result(session, subject, os.fspath(path), settings)

    def explain(self, find: str) -> str:
        """The SQL of a FIND."""
        return str(self.query(f"EXPLAIN {find}").drawing)

    def check(self, path: PathLike, **options: object) -> Result:
        """The errors and warnings that loading a file would give. Nothing is stored."""
        from .handlers.check import check_path

        with self._limits.applied():
            return check_path(os.fspath(path), _settings(options))

    def evaluate(self, grammar: str, corpus: str, **options: object) -> Result:
        """EVALUATE."""
        return self.execute(statements.Evaluate(grammar, corpus, options=_settings(options)))

    def stability(self, kind: str, corpus: str, **options: object) -> Result:
        """STABILITY."""
        return self.execute(statements.Stability(kind, corpus, options=_settings(options)))

    def drop(self, name: str, **options: object) -> Result:
        """DROP."""
        return self.execute(statements.Drop(name, options=_settings(options)))

    def compact(self) -> Result:
        """Give back the disk space of dropped objects and of old checkpoints."""
        with self._reporter.task("Compacting"):
            before, after = self._open_store.compact()
        result = rows_result("bytes_before bytes_after", [(before, after)])
        result.drawing = f"Compacted from {show_size(before)} to {show_size(after)}."
        return result

    def show(self, name: str) -> Result:
        """One object and how it was made."""
        with self._open_store.session(self._reporter, write=False) as session:
            return show_object(session, name)

    def list(self) -> Result:
        """Everything that is stored."""
        with self._open_store.session(self._reporter, write=False) as session:
            return list_objects(session)


def connect(
    path: PathLike | None = None,
    *,
    reporter: Reporter | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> KnowledgeBase:
    """Open a knowledge base: `path`, else `$GRAMKB_DB`, else `grammars.duckdb`.

    The file is made by the first statement that writes. `":memory:"` keeps everything in memory.
    `memory_limit` is a size such as `"4GB"`, or bytes; work that exceeds it spills to disk.
    """
    return KnowledgeBase(path, reporter=reporter, threads=threads, memory_limit=memory_limit)


def default_name(path: PathLike) -> str:
    """A file's name as an object's."""
    stem = composed(Path(path).name).removeprefix(BUILTIN_PREFIX).split(".")[0]
    name = "_".join("".join(c if c.isalnum() else " " for c in stem).split())
    if not name:
        raise QueryError(f"No name can be made from {path}. Give one (--as NAME).")
    return name


def _operand(side: PathLike) -> statements.Operand:
    """Text may be a name or a file; a Path is a file."""
    return statements.Operand(os.fspath(side), None if isinstance(side, str) else True)


def _settings(options: Mapping[str, object]) -> dict[str, Value]:
    """Python values as a WITH list: None is left out, and a list is joined by commas."""

    def setting(value: object) -> Value:
        if isinstance(value, list | tuple | set | frozenset):
            return ",".join(map(str, value if isinstance(value, Sequence) else sorted(value)))
        return value if isinstance(value, Value) else str(value)

    return {name: setting(value) for name, value in options.items() if value is not None}
