"""Names and paths as people type them: with `~`, and with accents composed or not."""

import os
import unicodedata
from contextlib import suppress
from pathlib import Path


def composed(text: str) -> str:
    """Text in NFC, the form in which all text is stored."""
    return unicodedata.normalize("NFC", text)


def expand_home(path: str | os.PathLike[str]) -> Path:
    """The path with a leading `~` or `~user` expanded. `~draft.csv` is an ordinary name."""
    with suppress(RuntimeError, ValueError):
        return Path(path).expanduser()
    return Path(path)


def on_disk(path: Path) -> Path:
    """The path with its accents as the disk spells them. An exact match comes first."""
    if str(path).isascii() or os.path.lexists(path):
        return path
    found = Path()
    for part in path.parts:
        spellings = []
        if not os.path.lexists(found / part):
            with suppress(OSError, ValueError):
                spellings = [p for p in found.iterdir() if composed(p.name) == composed(part)]
        found = min(spellings, default=found / part)
    return found


def typed_path(path: str | os.PathLike[str]) -> Path:
    """The place that a user means by a path."""
    return on_disk(expand_home(path))
