"""Learning from the WSJ sample.

Sentences of up to 15 words, with every fifth held out; the built-in knowledge was adjusted on the
rest. The paper's figures are against its own gold categories, on other sentences. Brown's costs are
those of the whole process.
"""

from pathlib import Path

from harness import BROWN, WSJ_TREES, Figure, command_cost, figure_table, metrics, table

import gramkb

PAPER: dict[str, object] = {"smoothing": "paper"}
VARIANTS: dict[str, dict[str, object]] = {
    "Defaults": {},
    "`reparse = end`": {"reparse": "end"},
    "`knowledge = large`": {"knowledge": "large"},
    **{
        f"The paper's smoothing, `{knowledge}`": PAPER | {"knowledge": knowledge}
        for knowledge in ("small", "large", "noun_verb")
    },
}
# Experiments 1, 2 and 5 of Table 2, on the test corpus.
PUBLISHED = {
    "The paper's smoothing, `small`": "1.21, 47.5%, 4.70",
    "The paper's smoothing, `large`": "1.24, 51.9%, 4.86",
    "The paper's smoothing, `noun_verb`": "1.12, 35.5%, 4.40",
}


def run(folder: Path) -> str:
    database = folder / "cll.duckdb"
    with gramkb.connect(database) as kb:
        kb.load(WSJ_TREES, "wsj")
        kb.create_corpus("train", "wsj", "sentence_id % 5 <> 0")
        kb.create_corpus("test", "wsj", "sentence_id % 5 = 0")
        found = {}
        for name, options in VARIANTS.items():
            kb.induce("cll", "train", "g", replace=True, **options)
            found[name] = metrics(kb.evaluate("g", "test", max_length=15))
        kb.load(BROWN, "brown")
        short = (
            "sentence_id IN (SELECT sentence_id FROM tokens WHERE corpus = 'brown'"
            " AND NOT is_punctuation GROUP BY sentence_id HAVING count(*) <= 15)"
        )
        for size in (500, 5000):
            kb.query(f"CREATE CORPUS brown{size} FROM brown WHERE {short} LIMIT {size}")
    best = found["Defaults"]
    figures = [
        Figure("Parsed", best["parsed"], "{:.1%}", at_least=0.95),
        Figure(
            "Lexical accuracy", best["lexical_accuracy"], "{:.1%}", at_least=0.52,
            beside=f"Paper: 51.9%; the commonest category: {best['commonest_category']:.1%}",
        ),
        Figure(
            "Crossing brackets, against right branching", best["crossing_brackets"], "{:.2f}",
            at_most=min(4.38, best["right_branching"]), beside="Paper: 4.38",
        ),
        Figure("Trees that translate", best["translated"], "{:.1%}"),
    ]  # fmt: skip
    for label, settings in (
        ("defaults", ""),
        ("the paper's smoothing", ", knowledge = large, smoothing = paper"),
    ):
        few, many = (
            command_cost(
                database, "query", f"INDUCE cll FROM brown{n} AS b WITH replace = true{settings}"
            )
            for n in (500, 5000)
        )
        growth = f"500 sentences: {few.seconds:.1f} s"
        figures += [
            Figure(f"5,000 Brown sentences, {label}", many.seconds, "{:.1f} s", 60, beside=growth),
            Figure("Its peak memory", many.gigabytes, "{:.2f} GB", 1),
        ]
    rows = [
        (name, f"{m['lexicon_size']:,.0f}", f"{m['ambiguity']:.2f}", f"{m['parsed']:.1%}",
         f"{m['lexical_accuracy']:.1%}", f"{m['crossing_brackets']:.2f}", PUBLISHED.get(name, ""))
        for name, m in found.items()
    ]  # fmt: skip
    header = [
        "Settings",
        "Entries",
        "Ambiguity",
        "Parsed",
        "Lexical accuracy",
        "Crossing brackets",
        "Paper's ambiguity, accuracy, crossing",
    ]
    return f"{figure_table(figures)}\n\n{table(header, rows)}"
