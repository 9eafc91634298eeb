"""The commands that run statements. Each builds one, hands it to the library, and prints."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

import typer

from .context import Format, FormatOption, ReplaceOption, SetOption, open_database, with_options

if TYPE_CHECKING:
    from ..kb.result import Result
    from ..queries.statements import Statement

Name = Annotated[str, typer.Argument(metavar="NAME")]
CorpusName = Annotated[str, typer.Argument(metavar="CORPUS")]
GrammarName = Annotated[str, typer.Argument(metavar="GRAMMAR")]
AsOption = Annotated[str | None, typer.Option("--as", metavar="NAME", help="The name to store.")]


def query(
    context: typer.Context,
    statements: Annotated[str, typer.Argument(help="Separated by ';'. '-' reads standard input.")],
    format: FormatOption = Format.table,
) -> None:
    """Run statements in the query language.

    Example: gramkb query 'FIND constructions IN web WHERE HAS SLOT lex LIMIT 10'
    """
    _print(open_database(context).results(_text(statements)), format)


def sql(
    context: typer.Context,
    text: Annotated[str, typer.Argument(metavar="SQL", help="'-' reads standard input.")],
    write: Annotated[bool, typer.Option("--write", help="Allow changes.")] = False,
    format: FormatOption = Format.table,
) -> None:
    """Run plain SQL over the views, read-only unless --write."""
    _print(open_database(context).sql_results(_text(text), write=write), format)


def load(
    context: typer.Context,
    path: Annotated[str, typer.Argument(help="A file, folder, archive, or glob in quotes.")],
    name: AsOption = None,
    settings: SetOption = None,
    replace: ReplaceOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Load a corpus."""
    from ..queries.api import default_name
    from ..queries.statements import Load

    options = with_options(settings, replace=replace)
    _run(context, Load(path, name or default_name(path), options=options), format)


def induce(
    context: typer.Context,
    kind: Annotated[str, typer.Argument(help="What to learn, such as cxg.")],
    corpus: CorpusName,
    name: AsOption = None,
    settings: SetOption = None,
    replace: ReplaceOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Learn a grammar, dictionary or tagger from a corpus.

    Example: gramkb induce cxg ewt --as web --set min_freq=25
    """
    from ..queries.statements import Induce

    options = with_options(settings, replace=replace)
    _run(context, Induce(kind, corpus, name or f"{corpus}_{kind}", options=options), format)


def evaluate(
    context: typer.Context,
    grammar: GrammarName,
    corpus: CorpusName,
    settings: SetOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Measure a grammar on a corpus."""
    from ..queries.statements import Evaluate

    _run(context, Evaluate(grammar, corpus, options=with_options(settings)), format)


def drop(
    context: typer.Context,
    name: Name,
    cascade: Annotated[bool, typer.Option("--cascade", help="Drop its dependents too.")] = False,
    format: FormatOption = Format.table,
) -> None:
    """Remove a stored object."""
    from ..queries.statements import Drop

    _run(context, Drop(name, options=with_options(None, cascade=cascade)), format)


def list_objects(context: typer.Context, format: FormatOption = Format.table) -> None:
    """List what is stored."""
    _print([open_database(context).list()], format)


def show(context: typer.Context, name: Name, format: FormatOption = Format.table) -> None:
    """Show one object and how it was made."""
    _print([open_database(context).show(name)], format)


def _text(argument: str) -> str:
    return sys.stdin.read().removeprefix("\ufeff") if argument == "-" else argument


def _run(context: typer.Context, statement: "Statement", format: Format) -> None:
    _print([open_database(context).execute(statement)], format)


def _print(results: Iterable["Result"], format: Format) -> None:
    from .output import print_results

    print_results(results, format)
