"""One file to read, plain, compressed or inside an archive."""

import bz2
import copy
import gzip
import hashlib
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, cast

from ...kb.corpus.sentence import InputFile
from ...kb.errors import InputError
from ...kb.reporting import Advance
from ...kb.store.locks import is_held
from ...kb.store.spelling import composed
from .encodings import SNIFFED_BYTES

MOST_EXPANSION = 200
"""How many times its packed size a file may unpack to. Real corpora stay under 30."""
FREE_EXPANSION_BYTES = 16_000_000
"""So much may come out of any archive, however well it was packed."""

_CHUNK_BYTES = 1 << 17
_UTF8_NAME_FLAG = 0x800
_BZIP2_START = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)")
COMPRESSED_SUFFIX = re.compile(r"\.(gz|bz2|xz)$", re.IGNORECASE)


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

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", composed(self.name))

    @property
    def in_archive(self) -> bool:
        """Whether it is a member of a zip archive."""
        return self._member is not None

    @property
    def suffix(self) -> str:
        """The lower-cased extension under any compression: `.conllu` for `a.CONLLU.gz`."""
        return Path(COMPRESSED_SUFFIX.sub("", self.name)).suffix.lower()

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """The content, decompressed. A failure to open or read it is raised as `InputError`."""
        with read_failures(self.name), self._open_stored() as stored:
            stream = _decompressed(stored)
            if stream is not stored:
                # The caller may seek anywhere, so the expansion is measured beforehand.
                for _ in self.chunks():
                    pass
            yield stream

    def chunks(self, advance: Advance | None = None, size: int = _CHUNK_BYTES) -> Iterator[bytes]:
        """The content in pieces. The amounts given to `advance` add up to `self.size`."""
        with read_failures(self.name), self._open_stored() as stored:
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
        with read_failures(self.name), self._open_stored() as stored:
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


def members_of(file: Source) -> list[Source]:
    """The files in a zip archive; any other file is its own only member."""
    if file.path.suffix.lower() != ".zip" or file.name.rpartition("/")[2].startswith("._"):
        return [file]
    with read_failures(file.name), file.path.open("rb") as stream:
        index = zipfile.ZipFile(stream)
    # zipfile gives no more of a member than the index declares.
    declared = sum(entry.file_size for entry in index.infolist())
    if declared > max(FREE_EXPANSION_BYTES, MOST_EXPANSION * file.size):
        raise _expands_too_far(file.name)
    return [
        Source(f"{file.name}/{name}", entry.file_size, file.path, (index, entry))
        for entry in index.infolist()
        if not (name := _member_name(entry).replace("\\", "/").removeprefix("./")).endswith("/")
    ]


def _member_name(entry: zipfile.ZipInfo) -> str:
    """Archivers on macOS and Linux may write UTF-8 without setting the flag that says so."""
    if not entry.flag_bits & _UTF8_NAME_FLAG:
        with suppress(UnicodeError):
            return entry.filename.encode("cp437").decode()
    return entry.filename


def _expands_too_far(name: str) -> InputError:
    cause = f"it unpacks to more than {MOST_EXPANSION} times its size"
    return InputError(name, None, f"{cause}; if you trust it, unpack it first")


def input_files(sources: Iterable[Source]) -> list[InputFile]:
    """The checksum of each file on disk behind the sources; an archive counts once."""
    inputs = []
    for path in dict.fromkeys(source.path for source in sources):
        with read_failures(str(path)), path.open("rb") as stream:
            digest = hashlib.file_digest(stream, "sha256").hexdigest()
            inputs.append(InputFile(printable(str(path.resolve())), path.stat().st_size, digest))
    return inputs


@contextmanager
def read_failures(name: str) -> Iterator[None]:
    """Turn a failure to read into an error that names the file."""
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


def printable(name: str) -> str:
    """File names need not be valid Unicode, but stored text must be."""
    return os.fsencode(name).decode("utf-8", "backslashreplace")
