"""Unsupervised CCG induction.

Directed accuracy on sentences of at most 10 words. The WSJ sample is scored on its training text,
whose heads the learner never sees; defaults were chosen on its longer sentences and on EWT dev.
Costs are those of the whole process. "Authors" is their Java system on the same data, on another
machine. The paper prints no accuracy, so the last column is from their AAAI 2012 paper, on the
whole WSJ. Much of the gain on EWT comes from the rules of `heads = ud`.
"""

from pathlib import Path

from harness import (
    EWT_DEV,
    EWT_TEST,
    WSJ_DEPENDENCIES,
    Figure,
    command_cost,
    figure_table,
    metrics,
    table,
)

import gramkb

VARIANTS: dict[str, dict[str, object]] = {
    "Defaults": {},
    "Without the curriculum": {"curriculum": False},
    "Without the prior": {"prior": False},
    "`model = arguments`": {"model": "arguments", "floor": 0},
    "`preset = paper`": {"preset": "paper"},
    "The same, `em = kbest`": {"preset": "paper", "em": "kbest"},
    "The same, `em = viterbi`": {"preset": "paper", "em": "viterbi"},
    "The same, `composition = free`": {"preset": "paper", "composition": "free"},
}
PUBLISHED = {
    "`preset = paper`": "about 55%",
    "The same, `em = kbest`": "71.5%",
    "The same, `em = viterbi`": "about 61%",
}


def run(folder: Path) -> str:
    database = folder / "ccg.duckdb"
    with gramkb.connect(database) as kb:
        for name, path in (("wsj", WSJ_DEPENDENCIES), ("dev", EWT_DEV), ("test", EWT_TEST)):
            kb.load(path, name)

        def scores(
            train: str, test: str, options: dict[str, object], **reading: str
        ) -> dict[str, float]:
            kb.induce("ccg", train, "g", replace=True, max_length=15, **options)
            return metrics(kb.evaluate("g", test, max_length=10, **reading))

        wsj = {name: scores("wsj", "wsj", options) for name, options in VARIANTS.items()}
        ewt = {tags: scores("dev", "test", {"tags": tags}, heads="ud") for tags in ("upos", "xpos")}
        wsj["EWT, xpos, functors as heads, UD coordination"] = scores(
            "dev", "test", {"tags": "xpos"}, coordination="ud"
        )
        chained = wsj["WSJ, `preset = paper`, the paper's coordination"] = scores(
            "wsj", "wsj", {"preset": "paper"}, coordination="chain"
        )
    induce = "INDUCE ccg FROM wsj AS g WITH replace = true, max_length = "
    short, long = (command_cost(database, "query", induce + n, repeats=3) for n in ("15", "20"))
    best = wsj["Defaults"]
    baselines = f"head = next word {best['left_branching']:.1%}"
    figures = [
        Figure(
            f"WSJ, {best['sentences']:,.0f} sentences and {best['tokens']:,.0f} tokens",
            best["directed"], "{:.1%}", at_least=0.65, beside=f"Authors: 61.9%; {baselines}",
        ),
        *(
            Figure(f"EWT test, {tags}, `heads = ud`", found["directed"], "{:.1%}", at_least=0.52,
                   beside="Authors, xpos: 44.1%")
            for tags, found in ewt.items()
        ),
        Figure("Errors in coordination, with the paper's settings", chained["coordination_errors"],
               "{:.1%}", beside="Paper: 18.1%"),
        Figure("Training on WSJ up to 15 words", short.cpu_seconds, "{:.1f} CPU s", 8,
               beside="Authors: 78"),
        Figure("Up to 20 words", long.cpu_seconds, "{:.1f} CPU s", 35, beside="Authors: 334"),
        Figure("Its peak memory", long.gigabytes, "{:.2f} GB", 1.5, beside="Authors: 5.7 GB"),
    ]  # fmt: skip
    rows = [
        (name, f"{m['directed']:.1%}", f"{m['undirected']:.1%}", PUBLISHED.get(name, ""))
        for name, m in wsj.items()
    ]
    header = ["Variant (WSJ unless named)", "Directed", "Undirected", "Published"]
    return f"{figure_table(figures)}\n\n{table(header, rows)}"
