"""Write a file whole or not at all."""

import gzip
import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from ...kb.errors import Error
from ...kb.store import temporary
from ...kb.store.database import is_read_only


@contextmanager
def whole_file(path: Path) -> Iterator[IO[bytes]]:
    """A stream whose content takes the path's place only when the block ends normally."""
    target = path.resolve()
    if not target.parent.is_dir():
        raise Error(f"Cannot write {path}: there is no folder {path.parent}.")
    if target.exists() and not target.is_file():
        raise Error(f"Cannot write {path}: it is a folder or a device. Name a file.")
    if target.exists() and is_read_only(target):
        raise Error(f"Cannot write {path}: it is read-only.")
    draft = temporary.register(target.with_name(f".gramkb-{secrets.token_hex(6)}.part"))
    try:
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise Error(f"Cannot write {path}: {error.strerror or error}.") from error
    finally:
        temporary.remove(draft)


def write_text(path: Path, pieces: Iterable[str]) -> None:
    """Write UTF-8 with LF line ends, compressed if the name ends in .gz."""
    with whole_file(path) as stream:
        encoded = (piece.encode() for piece in pieces)
        if path.suffix.lower() == ".gz":
            # No name or time in the header, so that equal content gives equal bytes.
            with gzip.GzipFile("", "wb", fileobj=stream, mtime=0) as packed:
                packed.writelines(encoded)
        else:
            stream.writelines(encoded)
