"""The command `demo`."""

import shlex
from typing import Annotated

import typer

from .context import open_database


def demo(
    context: typer.Context,
    everything: Annotated[bool, typer.Option("--all", help="Tour all five formalisms.")] = False,
) -> None:
    """Induce a grammar from bundled news text, and tour it."""
    from .demo_steps import tour_constructions, tour_the_others
    from .tour import Tour

    tour = Tour(open_database(context))
    corpus, suggestions = tour_constructions(tour)
    suggestions += tour_the_others(tour, corpus) if everything else ["demo --all"]

    tour.heading("Try next", numbered=False)
    database = context.obj.database
    command = "gramkb" + (f" --db {shlex.quote(database)}" if database else "")
    for arguments in (*suggestions, "load YOUR_TEXT.txt --as mine"):
        print(f"  {command} {arguments}")
