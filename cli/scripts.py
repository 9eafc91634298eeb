"""The commands that run what the user wrote: statements, scripts, SQL and the shell."""

import sys
from typing import Annotated

import typer

from ..kb.store.spelling import typed_path
from .context import (
    Format,
    FormatOption,
    OutputOption,
    VarOption,
    assignments,
    deliver,
    open_database,
    protect_inputs,
)


def query(
    context: typer.Context,
    statements: Annotated[str, typer.Argument(help="Separated by ';'. '-' reads standard input.")],
    variables: VarOption = None,
    output: OutputOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Run statements in the query language.

    Example: gramkb query 'FIND constructions IN web WHERE HAS SLOT lex LIMIT 10'
    """
    text, values = _text(statements), assignments(variables, "--var")
    protect_inputs(output, text, *values.values())
    results = open_database(context).results(text, values)
    deliver(context, results, format, output)


def run(
    context: typer.Context,
    script: Annotated[str, typer.Argument(metavar="FILE.gkq")],
    variables: VarOption = None,
    output: OutputOption = None,
    format: FormatOption = Format.table,
    encoding: Annotated[str | None, typer.Option(help="The script's, if it is misread.")] = None,
) -> None:
    """Run a script, having checked all its syntax first."""
    values = assignments(variables, "--var")
    results = open_database(context).script_results(script, values, encoding)
    if output is not None and (file := typed_path(script)).is_file():
        protect_inputs(output, file.read_text("utf-8", "replace"), script, *values.values())
    deliver(context, results, format, output)


def shell(context: typer.Context, format: FormatOption = Format.table) -> None:
    """Type statements, with history and completion."""
    from .shell import Shell

    session = Shell(open_database(context), format)
    if sys.stdin.isatty():
        session.interact()
    else:
        session.read_piped()
        raise typer.Exit(int(session.failed))


def sql(
    context: typer.Context,
    text: Annotated[str, typer.Argument(metavar="SQL", help="'-' reads standard input.")],
    write: Annotated[bool, typer.Option("--write", help="Allow changes.")] = False,
    output: OutputOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Run plain SQL over the views, read-only unless --write."""
    text = _text(text)
    protect_inputs(output, text)
    deliver(context, open_database(context).sql_results(text, write=write), format, output)


def _text(argument: str) -> str:
    return sys.stdin.read().removeprefix("\ufeff") if argument == "-" else argument
