"""Loading, inducing and starting up.

Each time is that of a whole `gramkb` process; the short ones are medians of five. Taggers are
scored on EWT test with its own tokens.
"""

from pathlib import Path

from harness import EWT_TEST, EWT_TRAIN, Figure, command_cost, figure_table, metrics

import gramkb


def run(folder: Path) -> str:
    database = folder / "ewt.duckdb"
    script = f"LOAD '{EWT_TRAIN}' AS train; INDUCE cxg FROM train AS web"
    induction = command_cost(database, "query", script)
    find = "FIND constructions IN web WHERE HAS SLOT sem AND length >= 3 ORDER BY frequency DESC"
    find_cost = command_cost(database, "query", find, repeats=5)
    with gramkb.connect(database) as kb:
        kb.load(EWT_TEST, name="test")
        kb.load(EWT_TEST, name="retagged", tagger="english")
        kb.induce("tagger", "train", name="tagger")
        learned = metrics(kb.evaluate("tagger", "test"))["accuracy"]
        (bundled,) = kb.sql(
            "SELECT avg((a.upos = b.upos)::INT) AS accuracy FROM tokens a JOIN tokens b"
            " USING (sentence_id, position) WHERE a.corpus = 'test' AND b.corpus = 'retagged'"
        )
    c2xg = "C2xG 2.02 had not finished half as many words after"
    return figure_table(
        [
            Figure(
                "EWT train: load, embeddings and induction, with defaults",
                induction.seconds,
                "{:.1f} s",
                at_most=30,
                beside=f"{c2xg} 650 CPU s",
            ),
            Figure("Its peak memory", induction.gigabytes, "{:.2f} GB", 1.5, beside="C2xG: 2.6 GB"),
            Figure(
                "`gramkb --help`",
                command_cost(database, "--help", repeats=5).seconds,
                "{:.2f} s",
                0.3,
            ),
            Figure("A FIND with a slot test", find_cost.seconds, "{:.2f} s", at_most=1),
            Figure(
                "`gramkb demo`",
                command_cost(folder / "demo.duckdb", "demo").seconds,
                "{:.0f} s",
                60,
            ),
            Figure(
                "UPOS accuracy of a tagger induced from EWT train", learned, "{:.1%}", at_least=0.93
            ),
            Figure("UPOS accuracy of the bundled English tagger", bundled["accuracy"], "{:.1%}"),
        ]
    )
