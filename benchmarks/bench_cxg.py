"""Construction grammars by the paper's objective.

Grammars are induced on EWT train with one set of domains, and scored on EWT test; lower is better.
Agreement is the lower of the two directions between halves of Brown that share their domains.
The paper's figures come from a million sentences of ukWaC with another tagger, so they show the
pattern to expect and not the values.
"""

from pathlib import Path

from harness import BROWN, EWT_TEST, EWT_TRAIN, Figure, figure_table, metrics, table

import gramkb

# Each variant's options, and its size and score in the paper's Table 3.
VARIANTS: dict[str, tuple[dict[str, object], str]] = {
    "Rules, low": ({"method": "rules", "thresholds": "low"}, "4,472; 2.763"),
    "Rules, high": ({"method": "rules"}, "821; 2.820"),
    "Search, low": ({"thresholds": "low"}, "17,048; 0.924"),
    "Search, high": ({}, "7,645; 0.846"),
    "Search, high, no constituents": ({"constituents": False}, "7,645; 1.534"),
}


def run(folder: Path) -> str:
    with gramkb.connect(folder / "cxg.duckdb") as kb:
        kb.load(EWT_TRAIN, "train")
        kb.load(EWT_TEST, "test")
        kb.induce("domains", "train", "shared")
        kb.induce("constituents", "train", "phrases")
        found = {}
        for name, (options, _) in VARIANTS.items():
            kb.induce(
                "cxg", "train", name, **{"domains": "shared", "constituents": "phrases"} | options
            )
            found[name] = metrics(kb.evaluate(name, "test"))
        score = {name: figures["score"] for name, figures in found.items()}
        figures = [
            Figure(
                "Score gained by constituents",
                score["Search, high, no constituents"] - score["Search, high"],
                "{:.3f}", at_least=0, beside="Paper: 0.688",
            ),
            Figure(
                "Score gained by search over the better rules",
                min(score["Rules, low"], score["Rules, high"]) - score["Search, high"],
                "{:.3f}", at_least=0, beside="Paper: 1.917",
            ),
            *_agreement(kb),
        ]  # fmt: skip
    rows = [
        (name, f"{m['size']:,.0f}", f"{m['coverage']:.2f}", f"{m['true_coverage']:.1%}",
         f"{m['compression']:.1%}", f"{m['score']:.3f}", VARIANTS[name][1])
        for name, m in found.items()
    ]  # fmt: skip
    header = [
        "Method",
        "Size",
        "Coverage",
        "True coverage",
        "Compression",
        "Score",
        "Paper's size; score",
    ]
    return f"{table(header, rows)}\n\n{figure_table(figures)}"


def _agreement(kb: gramkb.KnowledgeBase) -> list[Figure]:
    kb.load(BROWN, "brown")
    kb.induce("domains", "brown", "brown_domains")
    figures = []
    for split in ("sentences", "documents"):
        rows = kb.stability("cxg", "brown", domains="brown_domains", split=split).rows()
        for kind, target, paper in (("candidate", None, "40.6%"), ("construction", 0.95, "100%")):
            lower = min(row["agreement"] for row in rows if row["kind"] == kind)
            what = f"Agreement on {kind}s, Brown's odd and even {split}"
            figures.append(Figure(what, lower, "{:.1%}", at_least=target, beside=f"Paper: {paper}"))
    return figures
