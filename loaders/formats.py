"""File formats: how one describes itself, how all are found, and which one a file is in.

A format is a `Format` at the top level of any module in a folder below this one.
"""

import pkgutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import IO, Any, TypeVar

from ..kb.corpus.sentence import Rejected, Sentence
from ..kb.errors import InputError
from ..kb.options import Options, option
from ..kb.reporting import Advance, Reporter, SilentReporter
from ..kb.store.catalog import Stored
from ..kb.store.lifecycle import Draft
from ..kb.store.session import Session
from .files.source import Source
from .files.tables import read_records
from .files.text import Line, read_lines

SAMPLE_LINES = 200
_SAMPLE_WIDTH = 2000

# How sure a format can be of a file. Between equals, the first by name wins.
SIGNATURE = 1.0
"""The file holds a mark that only this format has."""
OWN_EXTENSION = 0.9
SURE = 0.8
"""Its lines or its header have a shape that only this format has."""
LIKELY = 0.6
POSSIBLE = 0.4
SHARED_EXTENSION = 0.2
LAST_RESORT = 0.1

Reject = Callable[[Rejected], None]
"""Takes each malformed sentence. Reading goes on unless it raises."""
Problem = tuple[str, str, int | None, str]
"""Its severity, file, line and message."""


class Sample:
    """What a format is shown of a path: its files, and the beginning of a lone one."""

    def __init__(self, files: Sequence[Source], encoding: str | None) -> None:
        self.files = files
        self.suffix = files[0].suffix if len(files) == 1 else ""
        self.lines: list[str] = []
        """Its first lines that have text."""
        self.fault: InputError | None = None
        """Why it could not be read as text."""
        if len(files) == 1:
            lines = (text for _, text in read_lines(files[0], encoding, SilentReporter()))
            try:
                first = islice(filter(str.strip, lines), SAMPLE_LINES)
                self.lines = [line[:_SAMPLE_WIDTH] for line in first]
            except InputError as error:
                self.fault = error

    @cached_property
    def head(self) -> bytes:
        """Its first bytes."""
        return self.files[0].head() if len(self.files) == 1 else b""

    @cached_property
    def body(self) -> list[str]:
        """Those of `lines` that are not comments."""
        return [line for line in self.lines if not line.startswith(("#", "*x*"))]

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Whether half of `body` passes, so that a damaged file still reaches its own reader."""
        return bool(self.body) and 2 * sum(map(bool, map(test, self.body))) >= len(self.body)


@dataclass(frozen=True)
class Writer:
    """One way to EXPORT a stored object as text."""

    names: tuple[str, ...]
    """The extensions, and values of the option format, that ask for it."""
    kind: str
    formalisms: tuple[str, ...]
    """Those whose objects it takes; none for all."""
    pieces: Callable[[Session, Stored, Any], Iterable[str]]
    options: type[Options] = Options

    def takes(self, stored: Stored) -> bool:
        """Whether it can write this object."""
        return stored.kind == self.kind and stored.formalism in (
            self.formalisms or [stored.formalism]
        )


@dataclass(frozen=True, kw_only=True)
class Format:
    """A format that is only written, and the base of those that are read."""

    name: str
    extensions: tuple[str, ...] = ()
    """Those that no other format uses."""
    recognises: Callable[[Sample], float] = lambda sample: 0.0
    """How sure it is of a sample apart from these, from 0 to 1."""
    writers: tuple[Writer, ...] = ()

    def sureness(self, sample: Sample) -> float:
        """How sure it is that the sample is in this format."""
        return max(OWN_EXTENSION * (sample.suffix in self.extensions), self.recognises(sample))


@dataclass(frozen=True)
class CorpusFile:
    """One file of a corpus, which a reader takes as lines, as bytes or as records."""

    source: Source
    encoding: str | None
    reporter: Reporter
    reject: Reject
    advance: Advance
    """Takes the bytes that were read. `lines` and `records` call it themselves."""

    @property
    def name(self) -> str:
        """The file's name in messages, and the source of its sentences."""
        return self.source.name

    def lines(self) -> Iterator[Line]:
        """Its text, decoded."""
        return read_lines(self.source, self.encoding, self.reporter, self.advance)

    def open(self) -> AbstractContextManager[IO[bytes]]:
        """Its bytes, decompressed."""
        return self.source.open()

    def records(self) -> Iterator[tuple[int, dict[str, str]]]:
        """The rows of a table with a header, each with its line and by its columns' names."""
        return read_records(self.lines(), self.name)

    def quietly(self) -> "CorpusFile":
        """The same file for a look ahead, which reports no fault, note or progress."""
        return CorpusFile(
            self.source, self.encoding, SilentReporter(), lambda bad: None, lambda done: None
        )


@dataclass(frozen=True, kw_only=True)
class CorpusFormat(Format):
    """A format that LOAD reads as a corpus."""

    read: Callable[[CorpusFile], Iterable[Sentence]]
    richness: int | Callable[[Sample], int] = 3
    """Of one text in several formats, the richest is read: 1 is prose, and 6 is CoNLL-U."""
    looks_like: str | None = None
    """For a format that must be asked for, the one that its files are taken for."""

    def richness_of(self, sample: Sample) -> int:
        """How much annotation this file holds."""
        return self.richness if isinstance(self.richness, int) else self.richness(sample)


@dataclass(frozen=True)
class FileOptions(Options):
    """The options of LOAD for any grammar file."""

    format: str = option("auto", "the file's format")
    encoding: str | None = option(None, "the file's encoding (detected)")


@dataclass(frozen=True)
class Loading:
    """One LOAD of a grammar file."""

    session: Session
    path: str
    create: Callable[[str], AbstractContextManager[Draft]]
    """Begins the object, given its formalism."""


@dataclass(frozen=True, kw_only=True)
class GrammarFormat(Format):
    """A format that LOAD reads as a grammar or a dictionary."""

    load: Callable[[Loading, Any], Draft]
    options: type[FileOptions] = FileOptions
    check: Callable[[str, Any, Reporter], list[Problem]] | None = None
    """Lists a path's problems, if it can say more than a trial LOAD would."""


Kind = TypeVar("Kind", bound=Format)


def formats(kind: type[Kind]) -> dict[str, Kind]:
    """The formats of one kind, by name."""
    return {format.name: format for format in _described() if isinstance(format, kind)}


def writers() -> list[Writer]:
    """The writers of every format."""
    return [writer for format in _described() for writer in format.writers]


def detect(sample: Sample, kind: type[Kind]) -> Kind | None:
    """The format of this kind that is surest of the sample, if any claims it."""
    claims = [(format.sureness(sample), format) for format in formats(kind).values()]
    sureness, format = max(claims, key=lambda claim: claim[0])
    return format if sureness > 0 else None


@cache
def _described() -> list[Format]:
    root = Path(__file__).parent
    modules = (
        import_module(f"{__package__}.{folder.name}.{module.name}")
        for folder in pkgutil.iter_modules([str(root)])
        if folder.ispkg
        for module in pkgutil.iter_modules([str(root / folder.name)])
    )
    found: dict[str, Format] = {}
    for format in (value for module in modules for value in vars(module).values()):
        if isinstance(format, Format) and found.setdefault(format.name, format) is not format:
            raise TypeError(f"Two formats are named {format.name}.")
    return [found[name] for name in sorted(found)]
