"""Subgrammars cut from ATIS train, on ATIS test.

With `roles = governor` and `examples/atis_subgrammars.txt`, which was chosen on ATIS dev. About
half the sentences then reach `cap`, so ambiguity is a lower bound. The paper's naval corpus has
semantic features and subcategories, which ATIS lacks. Times are CPU seconds.
"""

from functools import partial
from pathlib import Path

from harness import DATA, ROOT, Figure, call_cost, figure_table, metrics, table

import gramkb

CONDITIONS = ROOT / "examples" / "atis_subgrammars.txt"
PAPER = {
    "full_mod_sentences": "33.8%, 1.00",
    "full_mod_expanded": "94.7%, 1.01",
    "feature_mod_sentences": "64.7%, 1.02",
    "feature_mod_expanded": "97.9%, 1.05",
}


def run(folder: Path) -> str:
    rows, scores = [], {}
    with gramkb.connect(folder / "atis.duckdb") as kb:
        for part in ("train", "test"):
            kb.load(DATA / "ud" / f"en_atis-ud-{part}.conllu", name=part)
        for method in ("full_mod", "feature_mod"):
            for annotation, conditions in (("sentences", ""), ("expanded", str(CONDITIONS))):
                name = f"{method}_{annotation}"
                induce = partial(kb.induce, "cdg", "train", name=name, method=method)
                cost = call_cost(partial(induce, roles="governor", subgrammars=conditions))
                (size,) = kb.sql(f"SELECT count(*) AS arvps FROM arvps WHERE grammar = '{name}'")
                scores[name] = found = metrics(kb.evaluate(name, "test"))
                rows.append(
                    [
                        method, annotation, f"{size['arvps']:,}", f"{found['gold_licensed']:.1%}",
                        f"{found['parsed']:.1%}", f"{found['ambiguity']:.2f}",
                        PAPER[name], f"{cost.cpu_seconds:.1f} s",
                    ]
                )  # fmt: skip
    plain, expanded = scores["full_mod_sentences"], scores["full_mod_expanded"]
    gain = Figure(
        "Gain in full_mod's gold_licensed",
        100 * (expanded["gold_licensed"] - plain["gold_licensed"]),
        "{:.1f} points",
        at_least=5,
        beside=f"ambiguity goes from {plain['ambiguity']:.2f} to {expanded['ambiguity']:.2f}",
    )
    header = [
        "Method",
        "Annotation",
        "ARVPs",
        "gold_licensed",
        "parsed",
        "ambiguity",
        "Paper's parsed, ambiguity",
        "Induction",
    ]
    return f"{figure_table([gain])}\n\n{table(header, rows)}"
