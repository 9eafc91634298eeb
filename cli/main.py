"""The `gramkb` command: global options, the list of commands, and how failures end."""

import gc
import io
import os
import sys
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from ..kb import VERSION
from ..kb.errors import Error
from ..kb.store.limits import MOST_THREADS, Limits
from . import scripts, verbs
from .context import Settings
from .interrupt import exiting_on_interrupt


class OptionListingCommand(TyperCommand):
    """Looks the options up only when help is asked for, since that loads the library."""

    _arguments: tuple[str, ...] = ()

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        self._arguments = tuple(argument.lower() for argument in args)
        return super().parse_args(ctx, args)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        from ..kb.registry import FORMALISMS
        from ..queries.language.vocabulary import option_sets

        named = [kind for kind in FORMALISMS if kind in self._arguments]
        if self.name == "induce" and not named:
            with formatter.section("Kinds (gramkb induce KIND --help lists a kind's options)"):
                formatter.write_dl([(kind, f.summary) for kind, f in FORMALISMS.items()])
            return
        for subject, options in option_sets(self.name or "").items():
            if options.specs() and (self.name != "induce" or subject in named):
                with formatter.section(f"Options for {subject}, with --set NAME=VALUE"):
                    formatter.write_dl(
                        [(name, spec.description) for name, spec in options.specs().items()]
                    )


# Plain help, because rendering it with rich doubles the start-up time.
app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"gramkb {VERSION}")
        raise typer.Exit


@app.callback()
def _global_options(
    context: typer.Context,
    db: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="The database: $GRAMKB_DB, or else grammars.duckdb."),
    ] = None,
    threads: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=MOST_THREADS, help="Threads to use: one per core."),
    ] = None,
    memory_limit: Annotated[
        str | None,
        typer.Option(metavar="SIZE", help="The database's memory, beyond which it spills: 2GB."),
    ] = None,
    debug: Annotated[bool, typer.Option("--debug", help="Show tracebacks.")] = False,
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """A grammar knowledge base: load corpora, induce grammars, and query them.

    New here? Run: gramkb demo
    """
    context.obj.database = db
    context.obj.debug = debug
    try:
        Limits.parse(threads, memory_limit)
    except Error as error:
        raise typer.BadParameter(str(error), param_hint="--memory-limit") from error
    context.obj.threads, context.obj.memory_limit = threads, memory_limit


app.command()(verbs.demo)
app.command()(scripts.query)
app.command()(scripts.run)
app.command()(scripts.shell)
app.command()(scripts.sql)
app.command(cls=OptionListingCommand)(verbs.load)
app.command(cls=OptionListingCommand)(verbs.induce)
app.command(cls=OptionListingCommand)(verbs.evaluate)
app.command(cls=OptionListingCommand)(verbs.parse)
app.command(cls=OptionListingCommand)(verbs.diff)
app.command(cls=OptionListingCommand)(verbs.export)
app.command(cls=OptionListingCommand)(verbs.report)
app.command(cls=OptionListingCommand)(verbs.stability)
app.command()(verbs.drop)
app.command()(verbs.compact)
app.command("list")(verbs.list_objects)
app.command()(verbs.show)
app.command()(verbs.check)


def main(arguments: list[str] | None = None) -> None:
    """Run the command line. Exits 0 on success, 1 on failure, 2 on wrong usage, 130 on Ctrl-C."""
    settings = Settings()
    # Imports and readers make many objects and few cycles; collecting less often saves a fifth.
    gc.set_threshold(100_000)
    # BLAS is held to one thread for repeatable results anyway, and its pool is slow to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        with exiting_on_interrupt():
            # On Windows typer would expand globs, ~ and $names, even in quoted arguments.
            app(arguments, prog_name="gramkb", obj=settings, windows_expand_args=False)
    except BrokenPipeError:
        # The reader has gone, as `head` does.
        _flush_or_discard_output()
        sys.exit(1)
    except Exception as error:
        if settings.debug:
            raise
        from .terminal import print_error

        _flush_or_discard_output()
        print_error(error)
        sys.exit(1)


def _flush_or_discard_output() -> None:
    """Python would complain again, as it exits, of output that cannot be written."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
