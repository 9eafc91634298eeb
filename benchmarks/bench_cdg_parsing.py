"""Parsing ATIS test with grammars from ATIS train.

Options are the defaults unless given, and the ranking's weights were chosen on ATIS dev. Speed is
that of the whole command, once the loops have been compiled. The paper measures no accuracy.
"""

from pathlib import Path

from harness import DATA, Figure, command_cost, figure_table, metrics, table

import gramkb

SHARES = ("gold_licensed", "parsed", "capped", "limited", "with_tree", "directed", "labelled")
SETTINGS = (("all", "gold"), ("governor", "gold"), ("all", "lexicon"))


def run(folder: Path) -> str:
    database = folder / "cdg_parsing.duckdb"
    with gramkb.connect(database) as kb:
        for part in ("train", "test"):
            kb.load(DATA / "ud" / f"en_atis-ud-{part}.conllu", name=part)
        for roles in ("all", "governor"):
            kb.induce("cdg", "train", name=f"g_{roles}", method="feature_mod", roles=roles)
        scores = {
            (roles, entries): metrics(
                kb.query(f"EVALUATE g_{roles} ON test WITH entries = {entries}")
            )
            for roles, entries in SETTINGS
        }
    figures = []
    for roles in ("all", "governor"):
        found, what = scores[roles, "gold"], f"roles = {roles}"
        cost = command_cost(database, "query", f"PARSE test USING g_{roles} AS p_{roles}")
        figures += [
            Figure(f"{what}: sentences with a tree", found["with_tree"], "{:.1%}", at_least=1),
            Figure(f"{what}: directed accuracy", found["directed"], "{:.1%}", at_least=0.88),
            Figure(
                f"{what}: sentences a CPU second",
                found["sentences"] / cost.cpu_seconds,
                "{:.0f}",
                at_least=100,
                beside=f"{found['sentences'] / cost.seconds:.0f} by the clock",
            ),
            Figure(f"{what}: memory", cost.gigabytes, "{:.2f} GB", at_most=2),
        ]
    rows = [
        [*setting, *(f"{found[name]:.1%}" for name in SHARES), f"{found['ambiguity']:.0f}"]
        for setting, found in scores.items()
    ]
    return f"{figure_table(figures)}\n\n{table(['roles', 'entries', *SHARES, 'ambiguity'], rows)}"
