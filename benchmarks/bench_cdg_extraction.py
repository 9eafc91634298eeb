"""Extraction.

Costs are those of the whole process. Counts are from ATIS train with `roles = governor`, against a
plain Python count. The paper's are from its naval corpus, with all roles and 4,508 ARVs.
"""

from pathlib import Path

from harness import DATA, EWT_TRAIN, Figure, command_cost, figure_table, metrics, table

import gramkb

SETTINGS = {
    "the defaults": "",
    "`full_mod`, governor only": " WITH method = full_mod, roles = governor",
    "`full_mod`, all roles": " WITH method = full_mod",
}
REFERENCE = {
    "full_mod": (999, 32_021, 372),
    "full": (999, 14_622, 434),
    "feature_mod": (999, 13_248, 419),
    "feature": (999, 10_768, 451),
    "direct_mod": (999, 7_009, 433),
    "direct": (999, 4_529, 472),
}
PAPER_ARVPS = dict(zip(REFERENCE, (143_033, 84_921, 25_648, 18_639, 21_468, 14_459), strict=True))


def run(folder: Path) -> str:
    database = folder / "ewt.duckdb"
    with gramkb.connect(database) as kb:
        kb.load(EWT_TRAIN, name="train")
    figures = []
    for number, (what, settings) in enumerate(SETTINGS.items()):
        cost = command_cost(database, "query", f"INDUCE cdg FROM train AS g{number}{settings}")
        cpu = f"{cost.cpu_seconds:.1f} CPU s"
        figures += [
            Figure(f"EWT train, {what}", cost.seconds, "{:.1f} s", at_most=10, beside=cpu),
            Figure("Its peak memory", cost.gigabytes, "{:.2f} GB", at_most=2),
        ]
    return f"{figure_table(figures)}\n\n{_reference_table()}"


def _reference_table() -> str:
    rows = []
    with gramkb.connect(":memory:") as kb:
        for part in ("train", "test"):
            kb.load(DATA / "ud" / f"en_atis-ud-{part}.conllu", name=part)
        (test,) = kb.sql("SELECT sentences FROM corpora WHERE corpus = 'test'")
        for method, reference in REFERENCE.items():
            counts = metrics(kb.induce("cdg", "train", method, method=method, roles="governor"))
            share = metrics(kb.evaluate(method, "test", run_parser=False))["gold_licensed"]
            found = (
                round(counts["arvs"]),
                round(counts["arvps"]),
                round(share * test["sentences"]),
            )
            verdict = "equal" if found == reference else f"**missed**: {reference}"
            counts_shown = (f"{count:,}" for count in found)
            rows.append([f"`{method}`", *counts_shown, verdict, f"{PAPER_ARVPS[method]:,}"])
    licensed = f"Gold licensed, of {test['sentences']} test sentences"
    return table(
        ["Method", "ARVs", "ARVPs", licensed, "Against the reference", "Paper's ARVPs"], rows
    )
