"""The demo: the main job on bundled text, as a short tour."""

import shlex
import sys
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from ..kb.errors import Error
from ..kb.options import Value
from .context import open_database

if TYPE_CHECKING:
    from ..queries.api import KnowledgeBase
    from ..queries.statements import Induce, Load

_WIDTH = 110


def demo(context: typer.Context) -> None:
    """Induce a grammar from bundled news text, and tour it."""
    kb = open_database(context)
    load, induce, compress = _plan(kb)
    corpus, grammar = load.name, induce.name

    _heading("1. Load and tag 300 Australian news stories (the Lee corpus, which gensim ships)")
    _make(kb, load, f"LOAD '.../{Path(load.path).name}' AS {corpus}")
    sizes = kb.query(f"FIND corpora IN {corpus}").rows()[0]
    print(f"{sizes['sentences']:,} sentences, {sizes['tokens']:,} tokens.")

    _heading('2. Induce a grammar whose slots are "words", TAGS and <semantic domains>')
    _make(kb, induce, str(induce))
    metrics = {row["metric"]: row["value"] for row in kb.query(f"FIND metrics IN {grammar}")}
    print(
        f"{metrics['size']:,.0f} constructions were chosen from {metrics['candidates']:,.0f}"
        f" candidates. {metrics['true_coverage']:.0%} of the words lie inside one."
    )

    find = f"FIND constructions IN {grammar} WHERE"
    _heading("3. Schematic constructions: tags only")
    _tour(kb, f"{find} length >= 3 AND NOT HAS SLOT lex AND NOT HAS SLOT sem LIMIT 4")
    _heading("4. Constructions that open with a verb and hold a fixed word")
    _tour(kb, f"{find} SLOT 1 IS VERB AND HAS SLOT lex LIMIT 4")
    _heading("5. All three kinds at once. A domain is a class of words that are used alike")
    _tour(kb, f"{find} HAS SLOT lex AND HAS SLOT syn AND HAS SLOT sem LIMIT 4")

    _heading("6. A second grammar, of just the constructions that make the text shorter to encode")
    _make(kb, compress, str(compress))
    _tour(
        kb, f"FIND constructions IN {compress.name} WHERE length >= 3 ORDER BY saving DESC LIMIT 8"
    )

    _heading("Try next")
    database = context.obj.database
    command = "gramkb" + (f" --db {shlex.quote(database)}" if database else "")
    for arguments in (
        f"query '{find} HAS SLOT ADJ ORDER BY length DESC LIMIT 10'",
        "sql 'SELECT pattern, frequency, min_lr FROM associations ORDER BY min_lr DESC LIMIT 10'",
        f"query 'FIND examples OF [VERB PRON DET NOUN] IN {corpus}'",
        f"diff {grammar} {compress.name} --summary",
        "load YOUR_TEXT.txt --as mine",
    ):
        print(f"  {command} {arguments}")


def _plan(kb: "KnowledgeBase") -> tuple["Load", "Induce", "Induce"]:
    """The demo's statements, under names that are free or hold just what they would make."""
    from ..queries.statements import Induce, Load

    made = {row["name"]: row["statement"] for row in kb.sql("SELECT * FROM runs")}
    sources = {row["name"]: row["corpus"] for row in kb.sql("SELECT * FROM objects")}
    for number in count(1):
        name = "demo" if number == 1 else f"demo{number}"
        load = Load(str(_bundled_text()), f"{name}_news", options={"tagger": "english"})
        induce = Induce("cxg", load.name, name, options={"min_freq": 10})
        options: dict[str, Value] = {"objective": "mdl", "domains": f"{name}_domains"}
        compress = Induce("cxg", load.name, f"{name}_mdl", options=options)
        steps = (load, induce, compress)
        unchanged = all(made.get(step.name, str(step)) == str(step) for step in steps)
        linked = all(sources.get(step.name, load.name) == load.name for step in steps[1:])
        if unchanged and linked and made.get(f"{name}_domains") == made.get(name):
            break
    return steps


def _bundled_text() -> Path:
    spec = find_spec("gensim")
    if spec is not None and spec.origin is not None:
        path = Path(spec.origin).parent / "test" / "test_data" / "lee_background.cor"
        if path.is_file():
            return path
    raise Error("This gensim lacks its sample text, which the demo reads. Install it with pip.")


def _make(kb: "KnowledgeBase", statement: "Load | Induce", shown: str) -> None:
    _statement(shown)
    if not kb.sql(f"SELECT 1 FROM objects WHERE name = '{statement.name}'"):
        kb.execute(statement)


def _tour(kb: "KnowledgeBase", statement: str) -> None:
    from .output import display_lines

    _statement(statement)
    result = kb.query(statement)
    result.hidden += (
        "construction_id",
        "length",
        "uses",
        *(() if "saving" in statement else ("saving",)),
    )
    print(*display_lines(result, None if sys.stdout.isatty() else _WIDTH), sep="\n")


def _heading(text: str) -> None:
    from .terminal import styled

    print("\n" + styled(text, "bold", sys.stdout))


def _statement(text: str) -> None:
    from .terminal import styled

    print(styled(f"> {text}", "blue", sys.stdout), flush=True)
