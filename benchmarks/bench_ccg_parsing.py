"""Parsing beside NLTK's CCG chart parser.

Both get one lexicon, induced from the WSJ sample and cut to each tag's likelier categories so that
NLTK can finish, and the sample's first distinct tag sequences of 4 to 10 words. Both apply, compose
and raise, but we raise only nouns. NLTK only fills its charts. Our parser also compiles the lexicon
and builds each best derivation; the statement adds dependencies, and opens and writes the database.
"""

from collections import defaultdict
from pathlib import Path
from typing import Any
from unittest.mock import patch

from harness import WSJ_DEPENDENCIES, Figure, call_cost, figure_table

import gramkb
from gramkb.kb.categorial.parser import Parser
from gramkb.kb.categorial.rules import RuleSet
from gramkb.kb.reporting import SilentReporter
from gramkb.loaders.categorial import ccg_text

LEAST_PROBABILITY = 0.05
LENGTHS = range(4, 11)
SENTENCES_OF_A_LENGTH = 20


def run(folder: Path) -> str:
    from nltk.ccg import chart, lexicon

    with gramkb.connect(folder / "ccg_parsing.duckdb") as kb:
        kb.load(WSJ_DEPENDENCIES, name="wsj")
        kb.induce("ccg", "wsj", name="induced", max_length=10)
        path = _likely_lexicon(kb, folder)
        entries = kb.load(path, name="lexicon").rows()[0]["size"]
        sentences = _sentences(kb)
        tagged = "".join(" ".join(f"{t}/{t}" for t in tags) + "\n" for tags in sentences)
        (folder / "tags.txt").write_text(tagged)
        kb.load(folder / "tags.txt", name="tags", format="tagged")
        kb.query("PARSE tags USING lexicon AS parsed")
        names = iter("abc")
        statement = call_cost(lambda: kb.parse("tags", "lexicon", name=next(names)), repeats=3)
        parsed = len(kb.query("FIND derivations IN parsed"))

    written = ccg_text.read(enumerate(path.read_text().splitlines()), path.name, SilentReporter())
    ours = call_cost(
        lambda: Parser(written.categories, RuleSet("free"), None, [written.root]).parse_all(
            sentences
        ),
        repeats=3,
    )

    rules = chart.ApplicationRuleSet + chart.CompositionRuleSet + chart.TypeRaiseRuleSet
    parser = chart.CCGChartParser(lexicon.fromstring(path.read_text()), rules)

    def spans(filled: Any, root: Any) -> bool:
        return any(True for _ in filled.select(start=0, end=filled.num_leaves(), lhs=root))

    # NLTK would otherwise list every derivation, which takes far longer than its parsing.
    accepted: list[bool] = []
    with patch.object(chart.CCGChart, "parses", spans):
        theirs = call_cost(lambda: accepted.extend(parser.parse(tags) for tags in sentences))
    count = len(sentences)
    return figure_table(
        [
            Figure("Lexical entries", entries, "{:.0f}"),
            Figure(
                f"Sentences parsed, of {count}", parsed, "{:.0f}", beside=f"NLTK {sum(accepted)}"
            ),
            Figure(
                "Sentences a CPU second",
                count / ours.cpu_seconds,
                "{:.0f}",
                beside=f"NLTK {count / theirs.cpu_seconds:.1f}",
            ),
            *(
                Figure(
                    f"{what} against NLTK",
                    theirs.cpu_seconds / cost.cpu_seconds,
                    "{:.0f}×",
                    at_least=50,
                )
                for what, cost in (("The parser", ours), ("The whole PARSE statement", statement))
            ),
        ]
    )


def _likely_lexicon(kb: gramkb.KnowledgeBase, folder: Path) -> Path:
    path = folder / "lexicon.ccg"
    kb.export("induced", path)
    rare = kb.query(f"FIND lexicon IN induced WHERE probability < {LEAST_PROBABILITY}")
    dropped = {f"{row['entry']} => {row['category']}" for row in rare}
    kept = (line for line in path.read_text().splitlines() if line not in dropped)
    path.write_text("\n".join(kept) + "\n")
    return path


def _sentences(kb: gramkb.KnowledgeBase) -> list[list[str]]:
    rows = kb.sql(
        "SELECT list(xpos ORDER BY position) AS tags FROM tokens JOIN tag_classes ON tag = xpos"
        " WHERE class <> 'punctuation' GROUP BY sentence_id ORDER BY sentence_id"
    )
    known = {row["entry"] for row in kb.query("FIND lexicon IN lexicon")}
    by_length: defaultdict[int, list[list[str]]] = defaultdict(list)
    for tags in (row["tags"] for row in rows):
        if known.issuperset(tags) and tags not in by_length[len(tags)]:
            by_length[len(tags)].append(tags)
    return [tags for length in LENGTHS for tags in by_length[length][:SENTENCES_OF_A_LENGTH]]
