"""Where a command's results go: to standard output, or to the file of --output."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import typer

from .context import Format, open_database

if TYPE_CHECKING:
    from ..kb.result import Result


def protect_inputs(output: str | None, statements: str, *paths: str) -> None:
    """Refuse an output file that the command would read."""
    if output is not None:
        from ..queries.handlers.output_path import protect_named_files, quoted_texts

        protect_named_files(output, [*quoted_texts(statements), *paths])


def deliver(
    context: typer.Context, results: Iterable["Result"], format: Format, output: str | None
) -> None:
    """Print all the results, or write the last."""
    if output is not None:
        results = [open_database(context).export([*results][-1], output)]
    show_results(results, format)


def show_results(results: Iterable["Result"], format: Format) -> None:
    """Print them. The library is loaded only now, to keep --help quick."""
    from .output import print_results

    print_results(results, format)
