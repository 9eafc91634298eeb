"""The errors that gramkb raises. Each message is written to be shown to a user as it is."""

from collections.abc import Iterable
from difflib import get_close_matches


class Error(Exception):
    """The base of every error that gramkb raises."""

    context: str | None = None
    """Which statement of a script failed."""

    def _message(self) -> str:
        return super().__str__()

    def __str__(self) -> str:
        return self._message() + (f"\n{self.context}" if self.context else "")


class InputError(Error):
    """A file cannot be read: names the file, the line if there is one, and the cause."""

    def __init__(self, source: str, line: int | None, cause: str) -> None:
        super().__init__(source, line, cause)
        self.source = source
        self.line = line
        self.cause = cause
        self.all_errors: list[InputError] = [self]
        """Every fault that was found, where a reader goes on after the first."""

    def _message(self) -> str:
        place = self.source if self.line is None else f"{self.source}, line {self.line}"
        return f"{place}: {self.cause}"


class QueryError(Error):
    """A statement is malformed, or names something that does not exist."""


class StoreError(Error):
    """The database file cannot be opened or written."""


def did_you_mean(given: str, known: Iterable[str]) -> str:
    """A sentence, with a leading space, that offers the nearest known name; or nothing."""
    by_folded = {name.lower(): name for name in known}
    nearest = get_close_matches(given.lower(), by_folded, n=1)
    return f" Did you mean {by_folded[nearest[0]]}?" if nearest else ""
