"""How library code tells the user about progress and caveats without printing."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Advance = Callable[[int], None]


class Reporter:
    """Sends notes to the `gramkb` logger and ignores progress. The CLI overrides both."""

    def note(self, message: str) -> None:
        """Tell the user something that bears on how the result should be read."""
        logging.getLogger("gramkb").warning(message)

    @contextmanager
    def task(self, description: str, total: int | None = None) -> Iterator[Advance]:
        """Mark a stretch of long work. Call the yielded function with each amount done."""
        yield lambda amount: None


class SilentReporter(Reporter):
    """Keeps notes to itself."""

    def __init__(self) -> None:
        self.notes: list[str] = []

    def note(self, message: str) -> None:
        self.notes.append(message)
