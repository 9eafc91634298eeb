"""Subgrammars cut from ATIS train, measured on ATIS test with `roles = governor`.

The conditions are those of `examples/atis_subgrammars.txt`, which were chosen on ATIS dev. Times
are CPU seconds of the induction. Parses are counted up to the default `cap`, which about half the
sentences reach with subgrammars, so ambiguity is a lower bound.
"""

from functools import partial
from pathlib import Path

from harness import DATA, ROOT, Figure, call_cost, figure_table, metrics, table

import gramkb

CONDITIONS = ROOT / "examples" / "atis_subgrammars.txt"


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
                        f"{cost.cpu_seconds:.1f} s",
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
    header = ["Method", "Annotation", "ARVPs", "gold_licensed", "parsed", "ambiguity", "Induction"]
    return f"{figure_table([gain])}\n\n{table(header, rows)}"
