"""From a user's path (a file, glob, folder or archive) to the files that it stands for."""

import bz2
import copy
import glob
import gzip
import hashlib
import lzma
import os
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from itertools import takewhile
from pathlib import Path
from typing import IO, cast

from ..kb.corpus.sentence import InputFile
from ..kb.errors import InputError, did_you_mean
from ..kb.locks import is_held
from ..kb.reporting import Advance, Reporter
from .encodings import SNIFFED_BYTES, is_binary

BUILTIN_PREFIX = "builtin:"
MOST_EXPANSION = 200
"""How many times its packed size a file may unpack to. Real corpora stay under 30."""
FREE_EXPANSION_BYTES = 16_000_000
"""So much may come out of any archive, however well it was packed."""

_BUILTIN_FOLDER = Path(__file__).with_name("builtin")
_CHUNK_BYTES = 1 << 17
_WILDCARD = re.compile(r"[*?\[]")
_BZIP2_START = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)")
_COMPRESSED_SUFFIX = re.compile(r"\.(gz|bz2|xz)$", re.IGNORECASE)
_DOCUMENTATION = re.compile(
    r"""(.*[._-]|\d+)?read_?me([._-].*)?
    | (licen[cs]e|copying|copyright|contents|changelog|changes|contributing|citation|authors
       |manifest|notice|makefile|(md5|sha\d+)sums?)(\.(txt|md|rst|cff|in))?
    | licen[cs]e-(mit|apache|bsd|gpl|cc).* | cats\.txt | thumbs\.db | ~\$.* | .*~
    | .*\.(xml|html?|dtd|css|js|jsonl?|ya?ml|toml|ini|cfg|log|py|pl|sh|bib|pdf|rtf|svg|bak|wal)""",
    re.IGNORECASE | re.VERBOSE,
)


@dataclass(frozen=True)
class Source:
    """One file to read, on disk or inside a zip archive."""

    name: str
    """Short, unique within one load, and independent of where the data lies."""
    size: int
    """In bytes; a .gz file counts as compressed, and a zip member as unpacked."""
    path: Path
    """The file on disk: for a member, its archive."""
    _member: tuple[zipfile.ZipFile, zipfile.ZipInfo] | None = field(default=None, repr=False)

    @property
    def suffix(self) -> str:
        """The lower-cased extension under any compression: `.conllu` for `a.CONLLU.gz`."""
        return Path(_COMPRESSED_SUFFIX.sub("", self.name)).suffix.lower()

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """The content, decompressed. A failure to open or read it is raised as `InputError`."""
        with _read_failures(self.name), self._open_stored() as stored:
            stream = _decompressed(stored)
            if stream is not stored:
                # The caller may seek anywhere, so the expansion is measured beforehand.
                for _ in self.chunks():
                    pass
            yield stream

    def chunks(self, advance: Advance | None = None, size: int = _CHUNK_BYTES) -> Iterator[bytes]:
        """The content in pieces. The amounts given to `advance` add up to `self.size`."""
        with _read_failures(self.name), self._open_stored() as stored:
            stream, done, unpacked = _decompressed(stored), 0, 0
            while chunk := stream.read(size):
                unpacked += len(chunk)
                if stream is not stored:
                    self._check_expansion(stored.tell(), unpacked)
                yield chunk
                if advance:
                    advance(stored.tell() - done)
                    done = stored.tell()
            if advance:
                advance(max(self.size - done, 0))

    def head(self, size: int = SNIFFED_BYTES) -> bytes:
        """The first bytes of the content."""
        with _read_failures(self.name), self._open_stored() as stored:
            return _decompressed(stored).read(size)

    def _check_expansion(self, consumed: int, unpacked: int) -> None:
        """A compressed file inside an archive is held to its share of the archive's allowance."""
        packed, free = consumed, FREE_EXPANSION_BYTES
        if self._member:
            index, entry = self._member
            packed = consumed * entry.compress_size // max(entry.file_size, 1)
            free //= len(index.infolist())
        if unpacked > max(free, MOST_EXPANSION * packed):
            raise _expands_too_far(self.name)

    @contextmanager
    def _open_stored(self) -> Iterator[IO[bytes]]:
        if is_held(self.path):
            raise InputError(self.name, None, "this is the knowledge base itself; name another")
        with ExitStack() as stack:
            stream: IO[bytes] = stack.enter_context(self.path.open("rb"))
            if self._member:
                index, entry = self._member
                if entry.flag_bits & 1:
                    raise InputError(self.name, None, "it needs a password; unpack it first")
                # A new ZipFile would parse the archive's whole index again for each member.
                archive = copy.copy(index)
                archive.fp = stream
                stream = stack.enter_context(archive.open(entry))
            yield stream


def file_source(path: str | os.PathLike[str]) -> Source:
    """The one file at `path`, with `~` expanded."""
    file = _expand_home(_bundled(os.fspath(path)))
    with _read_failures(str(path)):
        if not file.exists():
            raise _missing(os.fspath(path))
        if not file.is_file():
            kind = "a folder" if file.is_dir() else "a pipe or a device"
            raise InputError(str(path), None, f"this is {kind}, where a file is needed")
        return Source(_printable(file.name), file.stat().st_size, file)


def find_sources(
    path: str, reporter: Reporter, members: str | None = None, *, keep_binary: bool = False
) -> list[Source]:
    """The data files that `path` stands for, sorted by name; never none.

    `members` is a glob for the end of a name. A file that is named outright is always taken.
    """
    if not path.strip():
        raise InputError("''", None, "the path is empty")
    path = _bundled(path)
    with _read_failures(path):
        found = [source for file in _files(path) for source in _unpacked(file)]
        named_outright = _expand_home(path).is_file() and not any(s._member for s in found)
    found = _with_unique_names(sorted(found, key=lambda source: source.name))
    if not found:
        raise InputError(path, None, "it holds no files")
    if members is not None:
        matching = [source for source in found if _matches(source.name, members)]
        if not matching:
            cause = f"members = '{members}' matches none of its files: {list_names(found)}"
            raise InputError(path, None, cause)
        found, named_outright = matching, named_outright or not _WILDCARD.search(members)
    if named_outright:
        return found
    kept: list[Source] = []
    skipped: list[Source] = []
    for source in found:
        may_be_binary = keep_binary or source.suffix == ".parquet"
        is_aside = _is_auxiliary(source.name) or is_held(source.path)
        is_data = not is_aside and (may_be_binary or not is_binary(source.head()))
        (kept if is_data else skipped).append(source)
    if not kept:
        cause = f"it holds only documentation, hidden or binary files: {list_names(skipped)}"
        raise InputError(path, None, cause)
    if skipped:
        reporter.note(f"Skipped as documentation, hidden or binary: {list_names(skipped)}.")
    return kept


def input_files(sources: Iterable[Source]) -> list[InputFile]:
    """The checksum of each file on disk behind the sources; an archive counts once."""
    inputs = []
    for path in dict.fromkeys(source.path for source in sources):
        with _read_failures(str(path)), path.open("rb") as stream:
            digest = hashlib.file_digest(stream, "sha256").hexdigest()
            inputs.append(InputFile(_printable(str(path.resolve())), path.stat().st_size, digest))
    return inputs


def list_names(sources: Sequence[Source], most: int = 4) -> str:
    """The first few names, for a message."""
    names = ", ".join(source.name for source in sources[:most])
    return names if len(sources) <= most else f"{names} and {len(sources) - most:,} more"


@contextmanager
def _read_failures(name: str) -> Iterator[None]:
    try:
        yield
    except (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, gzip.BadGzipFile) as error:
        cause = f"the compressed data is damaged or cut short ({error})"
        raise InputError(name, None, cause) from error
    except (OSError, ValueError, NotImplementedError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(name, None, f"it cannot be read ({reason})") from error


def _decompressed(stored: IO[bytes]) -> IO[bytes]:
    # By content, because browsers unpack a download and leave its name as it was.
    start = stored.read(10)
    stored.seek(0)
    if start.startswith(b"\x1f\x8b"):
        return cast(IO[bytes], gzip.GzipFile(fileobj=stored, mode="rb"))
    if start.startswith(b"\xfd7zXZ\0"):
        return lzma.LZMAFile(stored)
    return bz2.BZ2File(stored) if _BZIP2_START.match(start) else stored


def _bundled(path: str) -> str:
    """The file of `builtin:NAME`, or of `builtin:NAME.ext` beside it; any other path as it is."""
    if not path.lower().startswith(BUILTIN_PREFIX):
        return path
    name = path[len(BUILTIN_PREFIX) :].lower()
    files = {file.name: file for file in _BUILTIN_FOLDER.glob("*.*")}
    grammars = {file.stem: file for file in files.values() if file.suffix == ".grm"}
    if file := grammars.get(name) or files.get(name):
        return str(file)
    listed = ", ".join(BUILTIN_PREFIX + known for known in sorted(grammars))
    cause = f"no bundled grammar has this name.{did_you_mean(name, grammars)} There are: {listed}."
    raise InputError(path, None, cause)


def _expand_home(path: str) -> Path:
    # Path.expanduser raises on a name such as `~draft.txt`.
    return Path(os.path.expanduser(path))  # noqa: PTH111


def _files(path: str) -> list[Source]:
    place = _expand_home(path)
    if place.is_dir():
        base, files = place, list(_walk(place))
    elif place.exists() or not _WILDCARD.search(path):
        return [file_source(path)]
    else:
        base, matches = _glob(place)
        if not matches:
            raise InputError(path, None, "no file matches this pattern")
        files = [
            file for match in matches for file in (_walk(match) if match.is_dir() else [match])
        ]
    return [
        Source(_printable(file.relative_to(base).as_posix()), file.stat().st_size, file)
        for file in dict.fromkeys(files)
        if file.is_file()
    ]


def _glob(pattern: Path) -> tuple[Path, list[Path]]:
    """The folder above the first wildcard, and the matches. `data [2024]/` may be that folder."""
    folders = list(takewhile(Path.is_dir, reversed(pattern.parents)))
    base = folders[-1] if folders else Path(pattern.anchor)
    rest = pattern.relative_to(base)
    extension = rest.suffix if rest.suffix[1:].isalnum() else ""
    any_case = "".join(f"[{c.lower()}{c.upper()}]" if c.isalpha() else c for c in extension)
    search = str(rest).removesuffix(extension) + any_case
    # Path.glob would also match hidden files, and treats `**` differently between versions.
    return base, [base / m for m in glob.glob(search, root_dir=base, recursive=True)]  # noqa: PTH207


def _walk(folder: Path) -> Iterator[Path]:
    def fail(error: OSError) -> None:
        raise InputError(str(error.filename), None, f"it cannot be read ({error.strerror})")

    seen = set()
    for parent, folders, files in os.walk(folder, onerror=fail, followlinks=True):
        real = Path(parent).resolve()
        if real in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (Path(parent, name) for name in files)


def _unpacked(file: Source) -> list[Source]:
    if file.path.suffix.lower() != ".zip" or file.name.rpartition("/")[2].startswith("._"):
        return [file]
    with _read_failures(file.name), file.path.open("rb") as stream:
        index = zipfile.ZipFile(stream)
    # zipfile gives no more of a member than the index declares.
    declared = sum(entry.file_size for entry in index.infolist())
    if declared > max(FREE_EXPANSION_BYTES, MOST_EXPANSION * file.size):
        raise _expands_too_far(file.name)
    return [
        Source(f"{file.name}/{name}", entry.file_size, file.path, (index, entry))
        for entry in index.infolist()
        if not (name := entry.filename.replace("\\", "/").removeprefix("./")).endswith("/")
    ]


def _expands_too_far(name: str) -> InputError:
    cause = f"it unpacks to more than {MOST_EXPANSION} times its size"
    return InputError(name, None, f"{cause}; if you trust it, unpack it first")


def _with_unique_names(sources: list[Source]) -> list[Source]:
    """A zip archive can hold one name twice."""
    seen: Counter[str] = Counter()
    unique = []
    for source in sources:
        seen[source.name] += 1
        count = seen[source.name]
        unique.append(source if count == 1 else replace(source, name=f"{source.name} ({count})"))
    return unique


def _matches(name: str, members: str) -> bool:
    pattern = members.lower().replace("\\", "/").strip("/")
    names = {f"/{name.lower()}", f"/{_COMPRESSED_SUFFIX.sub('', name).lower()}"}
    return any(
        n.endswith(f"/{pattern}") or fnmatchcase(n, f"*/{pattern}") or f"/{pattern}/" in n
        for n in names
    )


def _is_auxiliary(name: str) -> bool:
    parts = name.split("/")
    hidden = any(part[:1] == "." and part != ".." for part in parts) or "__MACOSX" in parts
    hidden = hidden or any(part.endswith(".duckdb.checkpoints") for part in parts)
    return hidden or bool(_DOCUMENTATION.fullmatch(_COMPRESSED_SUFFIX.sub("", parts[-1])))


def _printable(name: str) -> str:
    """File names need not be valid Unicode, but stored text must be."""
    return os.fsencode(name).decode("utf-8", "backslashreplace")


def _missing(path: str) -> InputError:
    if "://" in path:
        return InputError(path, None, "addresses are not fetched; download the file first")
    file = _expand_home(path)
    try:
        hint = did_you_mean(file.name, (sibling.name for sibling in file.parent.iterdir()))
    except (OSError, ValueError):
        hint = ""
    return InputError(path, None, f"there is no such file or folder.{hint}")
