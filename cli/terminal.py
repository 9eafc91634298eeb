"""Standard error: notes, errors and progress bars."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

from ..kb.errors import Error
from ..kb.pictures.visible import harmless, harmless_lines
from ..kb.reporting import Advance, Reporter

if TYPE_CHECKING:
    from rich.progress import Progress


def uses_colour(stream: TextIO) -> bool:
    """Colour goes to terminals, subject to NO_COLOR and FORCE_COLOR."""
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    return bool(os.environ.get("FORCE_COLOR")) or stream.isatty()


def styled(text: str, style: str, stream: TextIO) -> str:
    """Text in one of rich's styles, if the stream takes colour."""
    if not style or not uses_colour(stream):
        return text
    from rich.style import Style

    return Style.parse(style).render(text)


def print_error(error: Exception) -> None:
    """Report a failure without a traceback."""
    if isinstance(error, Error):
        message = str(error)
    elif isinstance(error, OSError):
        message = f"{error.filename or 'output'}: {error.strerror}"
    elif isinstance(error, MemoryError):
        message = "Out of memory; nothing was stored. A lower --memory-limit leaves Python more."
    else:
        message = f"gramkb failed ({type(error).__name__}: {error}). --debug shows where."
    print(styled("Error:", "bold red", sys.stderr), harmless_lines(message), file=sys.stderr)


class TerminalReporter(Reporter):
    """Prints notes, and draws progress bars if standard error is a terminal."""

    def __init__(self) -> None:
        self._progress: Progress | None = None

    def note(self, message: str) -> None:
        if self._progress is not None:
            self._progress.console.out(f"Note: {harmless_lines(message)}", highlight=False)
        else:
            print(styled("Note:", "yellow", sys.stderr), harmless_lines(message), file=sys.stderr)

    @contextmanager
    def task(self, description: str, total: int | None = None) -> Iterator[Advance]:
        if not sys.stderr.isatty():
            yield lambda amount: None
            return
        with self._display() as progress:
            task = progress.add_task(harmless(description), total=total)
            try:
                yield lambda amount: progress.advance(task, amount)
            finally:
                progress.remove_task(task)

    @contextmanager
    def _display(self) -> Iterator["Progress"]:
        if self._progress is not None:
            yield self._progress
            return
        from rich.console import Console
        from rich.progress import Progress, TextColumn

        # A description may hold a file's name, which is not markup.
        columns = (
            TextColumn("{task.description}", markup=False),
            *Progress.get_default_columns()[1:],
        )
        progress = Progress(
            *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
        )
        self._progress = progress
        try:
            with progress:
                yield progress
        finally:
            self._progress = None
