"""From a user's path (a file, glob, folder or archive) to the files that it stands for."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fnmatch import fnmatch, fnmatchcase
from itertools import takewhile
from pathlib import Path

from ...kb.errors import InputError, did_you_mean
from ...kb.reporting import Reporter
from ...kb.store.locks import is_held
from ...kb.store.spelling import composed, on_disk, typed_path
from .encodings import is_binary
from .source import COMPRESSED_SUFFIX, Source, members_of, printable, read_failures

BUILTIN_PREFIX = "builtin:"

_BUILTIN_FOLDER = Path(__file__).parents[1] / "builtin"
_WILDCARD = re.compile(r"[*?\[]")
_DOCUMENTATION = re.compile(
    r"""(.*[._-]|\d+)?read_?me([._-].*)?
    | (licen[cs]e|copying|copyright|contents|changelog|changes|contributing|citation|authors
       |manifest|notice|makefile|(md5|sha\d+)sums?)(\.(txt|md|rst|cff|in))?
    | licen[cs]e-(mit|apache|bsd|gpl|cc).* | cats\.txt | thumbs\.db | ~\$.* | .*~
    | .*\.(xml|html?|dtd|css|js|jsonl?|ya?ml|toml|ini|cfg|log|py|pl|sh|bib|pdf|rtf|svg|bak|wal)""",
    re.IGNORECASE | re.VERBOSE,
)


def file_source(path: str | os.PathLike[str]) -> Source:
    """The one file at `path`, with `~` expanded."""
    file = typed_path(_bundled(os.fspath(path)))
    with read_failures(str(path)):
        if not file.exists():
            raise _missing(os.fspath(path))
        if not file.is_file():
            kind = "a folder" if file.is_dir() else "a pipe or a device"
            raise InputError(str(path), None, f"this is {kind}, where a file is needed")
        return Source(printable(file.name), file.stat().st_size, file)


def find_sources(
    path: str, reporter: Reporter, members: str | None = None, *, keep_binary: bool = False
) -> list[Source]:
    """The data files that `path` stands for, sorted by name; never none.

    `members` is a glob for the end of a name. A file that is named outright is always taken.
    """
    if not path.strip():
        raise InputError("''", None, "the path is empty")
    path = _bundled(path)
    with read_failures(path):
        found = [source for file in _files(path) for source in members_of(file)]
        named_outright = typed_path(path).is_file() and not any(s.in_archive for s in found)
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


def list_names(sources: Sequence[Source], most: int = 4) -> str:
    """The first few names, for a message."""
    names = ", ".join(source.name for source in sources[:most])
    return names if len(sources) <= most else f"{names} and {len(sources) - most:,} more"


def _bundled(path: str) -> str:
    """The file of `builtin:NAME`, or of `builtin:NAME.ext` beside it; any other path as it is."""
    if not path.lower().startswith(BUILTIN_PREFIX):
        return path
    name = path[len(BUILTIN_PREFIX) :].lower()
    files = {file.name: file for file in _BUILTIN_FOLDER.glob("*.*")}
    grammars = {file.stem: file for file in files.values() if file.suffix in (".grm", ".cxg")}
    if file := grammars.get(name) or files.get(name):
        return str(file)
    listed = ", ".join(BUILTIN_PREFIX + known for known in sorted(grammars))
    cause = f"no bundled grammar has this name.{did_you_mean(name, grammars)} There are: {listed}."
    raise InputError(path, None, cause)


def _files(path: str) -> list[Source]:
    place = typed_path(path)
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
        Source(printable(file.relative_to(base).as_posix()), file.stat().st_size, file)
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
    search = Path(str(rest).removesuffix(extension) + any_case)
    return base, list(_matches_below(base, search.parts))


def _matches_below(place: Path, parts: Sequence[str]) -> Iterator[Path]:
    """As `glob.glob`, which cannot see that a composed and a decomposed accent are the same."""
    if not parts:
        yield place
        return
    part, *rest = parts
    if not _WILDCARD.search(part):
        if (child := on_disk(place / part)).exists():
            yield from _matches_below(child, rest)
        return
    children = []
    with suppress(OSError):
        children = [c for c in place.iterdir() if part[0] == "." or c.name[0] != "."]
    any_depth = part == "**" and bool(rest)
    if any_depth:
        yield from _matches_below(place, rest)
    for child in children:
        if fnmatch(composed(child.name), composed(part)) and (not rest or child.is_dir()):
            yield from _matches_below(child, parts if any_depth else rest)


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
    pattern = composed(members).lower().replace("\\", "/").strip("/")
    names = {f"/{name.lower()}", f"/{COMPRESSED_SUFFIX.sub('', name).lower()}"}
    return any(
        n.endswith(f"/{pattern}") or fnmatchcase(n, f"*/{pattern}") or f"/{pattern}/" in n
        for n in names
    )


def _is_auxiliary(name: str) -> bool:
    parts = name.split("/")
    hidden = any(part[:1] == "." and part != ".." for part in parts) or "__MACOSX" in parts
    hidden = hidden or any(part.endswith(".duckdb.checkpoints") for part in parts)
    return hidden or bool(_DOCUMENTATION.fullmatch(COMPRESSED_SUFFIX.sub("", parts[-1])))


def _missing(path: str) -> InputError:
    if "://" in path:
        return InputError(path, None, "addresses are not fetched; download the file first")
    file = typed_path(path)
    try:
        hint = did_you_mean(file.name, (sibling.name for sibling in file.parent.iterdir()))
    except (OSError, ValueError):
        hint = ""
    return InputError(path, None, f"there is no such file or folder.{hint}")
