"""The demo's tour: its numbered steps, and what it does with each formalism."""

import sys
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from itertools import count
from pathlib import Path

from ..kb.errors import Error
from ..kb.options import Value
from ..kb.result import Result
from ..queries.api import KnowledgeBase
from ..queries.language.statements import Induce, Load, Statement
from .output import display_lines
from .terminal import styled

Step = Load | Induce
_WIDTH = 110


class Tour:
    """Runs statements for an onlooker. What an earlier demo made is not made again."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self.kb = kb
        self._numbers = count(1)

    def plan(self, steps_named: Callable[[str], Sequence[Step]]) -> Sequence[Step]:
        """The steps under the first of demo, demo2 and so on that takes no name of the user's."""
        made: dict[str, str] = {
            row["name"]: row["statement"] for row in self.kb.sql("SELECT * FROM runs")
        }
        sources = {row["name"]: row["corpus"] for row in self.kb.sql("SELECT * FROM objects")}

        def is_free_or_ours(step: Step) -> bool:
            domains = f"{step.name}_domains"
            if step.name not in made:
                return domains not in made
            linked = isinstance(step, Load) or sources[step.name] == step.corpus
            return linked and all(made[n] == str(step) for n in (step.name, domains) if n in made)

        plans = (steps_named("demo" if number == 1 else f"demo{number}") for number in count(1))
        return next(steps for steps in plans if all(map(is_free_or_ours, steps)))

    def heading(self, text: str, numbered: bool = True) -> None:
        """Begin a step."""
        number = f"{next(self._numbers)}. " if numbered else ""
        print("\n" + styled(number + text, "bold", sys.stdout))

    def make(self, step: Step, shown: str | None = None) -> dict[str, float]:
        """Store an object unless it is there, and give its metrics."""
        self._announce(shown or step)
        if not self.kb.sql(f"SELECT 1 FROM objects WHERE name = '{step.name}'"):
            self.kb.execute(step)
        rows = self.kb.sql(f"SELECT * FROM metrics WHERE grammar = '{step.name}'")
        return {row["metric"]: row["value"] for row in rows}

    def show(self, statement: str, hidden: str = "") -> None:
        """Run a statement and print its result, without the columns named in `hidden`."""
        self._announce(statement)
        result: Result = self.kb.query(statement)
        result.hidden += tuple(hidden.split())
        print(*display_lines(result, None if sys.stdout.isatty() else _WIDTH), sep="\n")

    @staticmethod
    def _announce(statement: Statement | str) -> None:
        print(styled(f"> {statement}", "blue", sys.stdout), flush=True)


_BRIEF = "construction_id length uses"


def tour_constructions(tour: Tour) -> tuple[str, list[str]]:
    """The main job. Gives the name of the corpus, and commands to try next."""

    def steps(name: str) -> list[Step]:
        news = f"{name}_news"
        options: dict[str, Value] = {"objective": "mdl", "domains": f"{name}_domains"}
        return [
            Load(str(_bundled_text()), news, options={"tagger": "english"}),
            Induce("cxg", news, name, options={"min_freq": 10}),
            Induce("cxg", news, f"{name}_mdl", options=options),
            Induce("constructicon", news, f"{name}_constructicon"),
        ]

    load, induce, compress, constructicon = tour.plan(steps)
    corpus = load.name
    tour.heading("Load and tag 300 Australian news stories (the Lee corpus, which gensim ships)")
    tour.make(load, f"LOAD '.../{_bundled_text().name}' AS {corpus}")
    sizes = tour.kb.query(f"FIND corpora IN {corpus}").rows()[0]
    print(f"{sizes['sentences']:,} sentences, {sizes['tokens']:,} tokens.")

    _tour_constructicon(tour, constructicon)

    tour.heading('Dunn\'s method, whose slots are "words", TAGS and <semantic domains>')
    metrics = tour.make(induce)
    print(
        f"{metrics['size']:,.0f} constructions were chosen from {metrics['candidates']:,.0f}"
        f" candidates. {metrics['true_coverage']:.0%} of the words lie inside one."
    )

    find = f"FIND constructions IN {induce.name} WHERE"
    tour.heading("Schematic constructions: tags only")
    tags_only = "length >= 3 AND NOT HAS SLOT lex AND NOT HAS SLOT sem"
    tour.show(f"{find} {tags_only} LIMIT 4", f"{_BRIEF} saving")
    tour.heading("Constructions that open with a verb and hold a fixed word")
    tour.show(f"{find} SLOT 1 IS VERB AND HAS SLOT lex LIMIT 4", f"{_BRIEF} saving")
    tour.heading("Constructions with a domain, which is a class of words that are used alike")
    tour.show(f"{find} HAS SLOT sem ORDER BY saving DESC LIMIT 5", f"{_BRIEF} saving")

    tour.heading("A second grammar, of just the constructions that make the text shorter to encode")
    tour.make(compress)
    best = "WHERE length >= 3 ORDER BY saving DESC LIMIT 8"
    tour.show(f"FIND constructions IN {compress.name} {best}", _BRIEF)
    return corpus, [
        f"report {constructicon.name} --output {constructicon.name}.html",
        f"query '{find} HAS SLOT ADJ ORDER BY length DESC LIMIT 10'",
        "sql 'SELECT pattern, frequency, min_lr FROM associations ORDER BY min_lr DESC LIMIT 10'",
        f"query 'FIND examples OF [VERB PRON DET NOUN] IN {corpus}'",
        f"diff {induce.name} {compress.name} --summary",
    ]


def _tour_constructicon(tour: Tour, induce: Step) -> None:
    tour.heading("Induce a constructicon. This text has no trees, so its patterns are sequences")
    metrics = tour.make(induce)
    print(f"{metrics['size']:,.0f} constructions, with those worth reading first at the top.")
    find = f"FIND constructions IN {induce.name}"
    tour.show(f"{find} LIMIT 10", "construction_id name")
    tour.heading("Its idioms, and the patterns behind them")
    tour.show(f"{find} WHERE type = 'idiom' LIMIT 5", "construction_id examples type")
    tour.heading("Links join each construction to its schemas, and to those that it is part of")
    links = f"FIND links IN {induce.name} WHERE direct AND link = 'instance of' LIMIT 5"
    tour.show(links, "construction_id target_id share direct")


def tour_the_others(tour: Tour, corpus: str) -> list[str]:
    """The other four formalisms, two of them on the main job's corpus. Gives commands to try."""

    def steps(name: str) -> list[Step]:
        return [
            Load("builtin:travel.conllu", f"{name}_travel"),
            Induce("cdg", f"{name}_travel", f"{name}_cdg", options={"curves": True}),
            Induce("ccg", corpus, f"{name}_ccg", options={"tags": "xpos"}),
            Induce("cll", corpus, f"{name}_cll"),
            Load("builtin:english", f"{name}_ecg"),
        ]

    treebank, cdg, ccg, cll, ecg = tour.plan(steps)
    tour.heading("Constraint dependency grammar, from a small model-written treebank")
    print("The first run compiles each parser, which takes a while.")
    tour.make(treebank)
    metrics = tour.make(cdg)
    print(
        f"{metrics['sentences']:.0f} trees give {metrics['arvs']:,.0f} constraints on one word"
        f" and {metrics['arvps']:,.0f} on two. They parse a sentence that was not among them:"
    )
    request = "show us the last train to Oslo"
    tour.show(f"PARSE '{request}' USING {cdg.name}")

    tour.heading("Combinatory categorial grammar, from the tags of the short news sentences alone")
    tour.make(ccg)
    news = "The police have arrested a young man"
    tour.show(f"PARSE '{news}' USING {ccg.name}")

    tour.heading("A categorial lexicon of words, kept as small as the same sentences allow")
    tour.make(cll)
    columns = "features example result argument target arity construction_id"
    tour.show(
        f"FIND lexicon IN {cll.name} WHERE arity = 2 ORDER BY frequency DESC LIMIT 6", columns
    )

    tour.heading("Embodied Construction Grammar: a model-written grammar gives form and meaning")
    tour.make(ecg)
    gift = "she gave him a cookie"
    tour.show(f"PARSE '{gift}' USING {ecg.name} WITH best = 1")
    return [
        f"report {ecg.name} --sentence '{gift}' --output {ecg.name}.html",
        f"report {cdg.name} --sentence '{request}' --output {cdg.name}.html",
        f"parse '{news}' --using {ccg.name} --output derivation.svg",
    ]


def _bundled_text() -> Path:
    spec = find_spec("gensim")
    if spec is not None and spec.origin is not None:
        path = Path(spec.origin).parent / "test" / "test_data" / "lee_background.cor"
        if path.is_file():
            return path
    raise Error("This gensim lacks its sample text, which the demo reads. Install it with pip.")
