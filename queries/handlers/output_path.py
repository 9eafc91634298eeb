"""Where a statement may write: never over the database or an input."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ...kb.errors import Error
from ...kb.result import Result, rows_result
from ...kb.store.file_names import log_files
from ...kb.store.session import Session
from ...kb.store.spelling import composed, expand_home, on_disk, typed_path


def destination(session: Session, name: str) -> Path:
    """The path to write, unless it is the database or something that was loaded into it."""
    path = _output_path(name)
    if "\0" in name or not path.name:
        raise Error(f"{name!r} is not a file name.")
    database = session.value("SELECT path FROM duckdb_databases() WHERE database_name = 'kb'")
    inputs = session.rows(
        "SELECT path, 'an input of ' || name FROM run_inputs"
        " UNION ALL SELECT imported_from, 'an input of ' || name FROM runs ORDER BY 2"
    )
    own = [database, *map(str, log_files(Path(database)))] if database else []
    for kept, what in [*((file, "the database") for file in own), *inputs]:
        if kept and (str(path.resolve()) == kept or _same_file(path, kept)):
            raise Error(f"{name} is {what}, so it will not be overwritten. Name another file.")
    return path


def quoted_texts(statements: str) -> list[str]:
    """Whatever stands between two quotes, and so may name a file that the statements read."""
    return [text for quote in "'\"" for text in re.split(f"{quote}+", statements)[1:-1]]


def protect_named_files(name: str, named: Iterable[str]) -> None:
    """Refuse to write a file that a command reads without storing it, as DIFF and SQL do."""
    path = _output_path(name)
    for text in named:
        # Most quoted texts are no paths at all.
        with suppress(OSError, ValueError):
            pattern = typed_path(text).absolute()
            whole = Path(composed(str(path.absolute())))
            matched = bool(pattern.suffix) and whole.match(composed(str(pattern)))
            if path.exists() and (matched or _same_file(path, str(pattern))):
                raise Error(
                    f"{name} is an input of this command, so it will not be overwritten."
                    " Name another file."
                )


def _output_path(name: str) -> Path:
    """The folder is found however its accents are spelt, and the file is named as typed."""
    path = expand_home(name)
    return on_disk(path.parent) / path.name


def _same_file(path: Path, other: str) -> bool:
    try:
        return path.samefile(other)
    except (OSError, ValueError):
        return False


def written(path: Path, format: str) -> Result:
    """What a statement that wrote a file returns."""
    return rows_result("file format bytes", [(str(path), format, path.stat().st_size)])
