"""What all commands share: the global settings, the common options, and where results go."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from ..queries.api import KnowledgeBase


@dataclass
class Settings:
    """The options that stand before the command."""

    database: str | None = None
    debug: bool = False
    threads: int | None = None
    memory_limit: str | None = None


class Format(StrEnum):
    """How rows are printed."""

    table = "table"
    csv = "csv"
    tsv = "tsv"
    json = "json"


FormatOption = Annotated[Format, typer.Option("--format", "-f", help="How to print the rows.")]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="An option, as after WITH. Repeat for more."),
]
VarOption = Annotated[
    list[str] | None,
    typer.Option("--var", metavar="NAME=VALUE", help="The value of $NAME. Repeat for more."),
]
OutputOption = Annotated[
    str | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write the last result as .csv .tsv .xlsx .json or .parquet, or a parse as .svg.",
    ),
]
ReplaceOption = Annotated[bool, typer.Option("--replace", help="Take a name that is in use.")]


def open_database(context: typer.Context) -> "KnowledgeBase":
    """The knowledge base that the command line names, reporting to the terminal."""
    from ..queries.api import connect
    from .terminal import TerminalReporter

    settings: Settings = context.obj
    return connect(
        settings.database,
        reporter=TerminalReporter(),
        threads=settings.threads,
        memory_limit=settings.memory_limit,
    )


def assignments(pairs: list[str] | None, flag: str) -> dict[str, str]:
    """NAME=VALUE arguments as a dictionary."""
    found = {}
    for pair in pairs or []:
        name, equals, value = pair.partition("=")
        if not equals or not name.strip():
            raise typer.BadParameter(f"expected NAME=VALUE, not {pair!r}", param_hint=flag)
        found[name.strip()] = value
    return found


def with_options(pairs: list[str] | None, **flags: bool) -> dict[str, str]:
    """The WITH list that --set and flags such as --replace stand for."""

    def unquoted(value: str) -> str:
        quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
        return value[1:-1] if quoted else value

    given = assignments(pairs, "--set")
    return {name.lower().replace("-", "_"): unquoted(v.strip()) for name, v in given.items()} | {
        name: "true" for name, is_set in flags.items() if is_set
    }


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
