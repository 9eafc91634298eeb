"""The statements as commands. Each builds one, hands it to the library, and prints."""

import shlex
from typing import TYPE_CHECKING, Annotated

import typer

from .context import (
    Format,
    FormatOption,
    OutputOption,
    ReplaceOption,
    SetOption,
    deliver,
    open_database,
    protect_inputs,
    show_results,
    with_options,
)

if TYPE_CHECKING:
    from ..kb.result import Result
    from ..queries.language.statements import Statement

Name = Annotated[str, typer.Argument(metavar="NAME")]
CorpusName = Annotated[str, typer.Argument(metavar="CORPUS")]
GrammarName = Annotated[str, typer.Argument(metavar="GRAMMAR")]
AsOption = Annotated[str | None, typer.Option("--as", metavar="NAME", help="The name to store.")]


def load(
    context: typer.Context,
    path: Annotated[str, typer.Argument(help="A file, folder, archive, or glob in quotes.")],
    name: AsOption = None,
    settings: SetOption = None,
    replace: ReplaceOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Load a corpus or a grammar."""
    from ..queries.api import default_name
    from ..queries.language.statements import Load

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
    from ..queries.language.statements import Induce

    options = with_options(settings, replace=replace)
    _run(context, Induce.of(kind, corpus, name or None, options), format)


def evaluate(
    context: typer.Context,
    grammar: GrammarName,
    corpus: CorpusName,
    settings: SetOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Measure a grammar on a corpus."""
    from ..queries.language.statements import Evaluate

    _run(context, Evaluate(grammar, corpus, options=with_options(settings)), format)


def stability(
    context: typer.Context,
    kind: Annotated[str, typer.Argument(help="The kind of grammar, such as cxg.")],
    corpus: CorpusName,
    settings: SetOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Induce on disjoint parts of a corpus, and compare the grammars.

    It takes the options of induce too. Example: gramkb stability cxg brown --set parts=3
    """
    from ..queries.language.statements import Stability

    _run(context, Stability(kind, corpus, options=with_options(settings)), format)


def parse(
    context: typer.Context,
    text: Annotated[str, typer.Argument(help="A sentence; with --as, the name of a corpus.")],
    grammar: Annotated[str | None, typer.Argument(help="The grammar, or give --using.")] = None,
    using: Annotated[str | None, typer.Option("--using", metavar="GRAMMAR")] = None,
    name: AsOption = None,
    settings: SetOption = None,
    replace: ReplaceOption = False,
    output: OutputOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Analyse a sentence, or store the analyses of a corpus.

    Example: gramkb parse 'she gave him a cookie' --using web --output parse.svg
    """
    from ..queries.language.statements import ParseCorpus, ParseSentence

    chosen = using or grammar
    if chosen is None or (using and grammar):
        raise typer.BadParameter("name one grammar", param_hint="--using")
    options = with_options(settings, replace=replace)
    statement: Statement = ParseSentence(text, chosen, options=options)
    if name is not None:
        statement = ParseCorpus(text, chosen, name, options=options)
    protect_inputs(output, "", *options.values())
    deliver(context, [open_database(context).execute(statement)], format, output)


def diff(
    context: typer.Context,
    first: Annotated[str, typer.Argument(help="A stored name or a file.")],
    second: Annotated[str, typer.Argument(help="A stored name or a file.")],
    summary: Annotated[bool, typer.Option("--summary", help="Counts and agreements.")] = False,
    limit: Annotated[int | None, typer.Option(min=0, help="Show only so many changes.")] = None,
    exit_code: Annotated[
        bool, typer.Option("--exit-code", help="Exit with 1 if they differ.")
    ] = False,
    settings: SetOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Show what changed from one grammar to another."""
    from ..queries.language.statements import Diff, Operand

    options = with_options(settings, summary=summary)
    result = _run(context, Diff(Operand(first), Operand(second), limit, options=options), format)
    raise typer.Exit(int(exit_code and bool(result.differences)))


def export(
    context: typer.Context,
    name: Name,
    path: Annotated[str | None, typer.Argument(help="The file, or give --to.")] = None,
    to: Annotated[str | None, typer.Option("--to", "--output", "-o", metavar="FILE")] = None,
    settings: SetOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Write an object to a file, in the format of its extension."""
    from ..queries.language.statements import Export

    chosen = to or path
    if chosen is None or (to and path):
        raise typer.BadParameter("name one file", param_hint="--to")
    _run(context, Export(name, chosen, options=with_options(settings)), format)


def report(
    context: typer.Context,
    name: Annotated[str, typer.Argument(metavar="NAME", help="A corpus, a grammar, or a file.")],
    other: Annotated[
        str | None, typer.Argument(metavar="OTHER", help="A second one, to diff with.")
    ] = None,
    output: Annotated[
        str | None, typer.Option("--output", "-o", metavar="FILE.html", help="The page: NAME.html.")
    ] = None,
    sentences: Annotated[
        list[str] | None,
        typer.Option("--sentence", metavar="TEXT", help="Draw its analysis. Repeat for more."),
    ] = None,
    limit: Annotated[
        int | None, typer.Option(min=1, help="The most rows in a list: 10,000.")
    ] = None,
    settings: SetOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Write a self-contained HTML page.

    With --sentence it takes the options of parse too, and with two names those of diff.

    Example: gramkb report web --output web.html --sentence 'she gave him a cookie'
    """
    from ..queries.language.statements import Operand, Report

    options = with_options(settings)
    options |= {"sentence": "\n".join(sentences)} if sentences else {}
    options |= {"limit": str(limit)} if limit else {}
    second = None if other is None else Operand(other)
    _run(context, Report.of(Operand(name), second, output, options), format)


def check(
    context: typer.Context,
    path: Annotated[str, typer.Argument(help="A database, or anything that load reads.")],
    settings: SetOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Validate a file without storing it. Exits with 1 if it has errors."""
    result = open_database(context).check(path, **with_options(settings))
    if not result:
        result.drawing = f"{path}: no problems found."
    show_results([result], format)
    raise typer.Exit(int(any(row["severity"] == "error" for row in result)))


def drop(
    context: typer.Context,
    name: Name,
    cascade: Annotated[bool, typer.Option("--cascade", help="Drop its dependents too.")] = False,
    format: FormatOption = Format.table,
) -> None:
    """Remove a stored object."""
    from ..queries.language.statements import Drop

    _run(context, Drop(name, options=with_options(None, cascade=cascade)), format)


def compact(context: typer.Context, format: FormatOption = Format.table) -> None:
    """Give back the disk space of dropped objects."""
    show_results([open_database(context).compact()], format)


def list_objects(context: typer.Context, format: FormatOption = Format.table) -> None:
    """List what is stored."""
    show_results([open_database(context).list()], format)


def show(context: typer.Context, name: Name, format: FormatOption = Format.table) -> None:
    """Show one object and how it was made."""
    show_results([open_database(context).show(name)], format)


def _run(context: typer.Context, statement: "Statement", format: Format) -> "Result":
    result = open_database(context).execute(statement)
    show_results([result], format)
    return result


def demo(
    context: typer.Context,
    everything: Annotated[bool, typer.Option("--all", help="Tour all five formalisms.")] = False,
) -> None:
    """Induce a grammar from bundled news text, and tour it."""
    from .tour import Tour, tour_constructions, tour_the_others

    tour = Tour(open_database(context))
    corpus, suggestions = tour_constructions(tour)
    suggestions += tour_the_others(tour, corpus) if everything else ["demo --all"]

    tour.heading("Try next", numbered=False)
    database = context.obj.database
    command = "gramkb" + (f" --db {shlex.quote(database)}" if database else "")
    for arguments in (*suggestions, "load YOUR_TEXT.txt --as mine"):
        print(f"  {command} {arguments}")
