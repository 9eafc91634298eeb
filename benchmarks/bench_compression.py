"""Construction grammars selected by description length.

All options are the defaults. Compression leaves out the grammar's own bits unless it says "net".
The halves of Brown share one dictionary of domains. Agreement is the share of one half's
constructions that the other has too, in the direction that gives the lower figure; weighted, each
construction counts by its uses in the best parse of its own half.
"""

from pathlib import Path

from harness import BROWN, EWT_DEV, EWT_TEST, EWT_TRAIN, Figure, call_cost, figure_table, metrics

import gramkb


def run(folder: Path) -> str:
    with gramkb.connect(folder / "compression.duckdb") as kb:
        return figure_table(_ewt(kb) + _brown(kb, folder))


def _ewt(kb: gramkb.KnowledgeBase) -> list[Figure]:
    for name, path in (("train", EWT_TRAIN), ("dev", EWT_DEV), ("test", EWT_TEST)):
        kb.load(path, name=name)
    kb.induce("domains", "train", name="web")
    kb.induce("cxg", "train", name="coverage", domains="web")
    cost = call_cost(lambda: kb.induce("cxg", "train", name="mdl", domains="web", objective="mdl"))
    induced = metrics(kb.sql("SELECT metric, value FROM metrics WHERE grammar = 'mdl'"))
    figures = [
        Figure("EWT train: constructions", induced["size"], "{:,.0f}"),
        Figure("EWT train: counting and selection", cost.cpu_seconds, "{:.1f} CPU s"),
        Figure("Net compression of EWT train", induced["net_compression"], "{:.1%}"),
    ]
    for corpus, target in (("dev", None), ("test", 0.05)):
        mdl, coverage = (
            metrics(kb.evaluate(g, corpus))["compression"] for g in ("mdl", "coverage")
        )
        beside = f"The coverage grammar: {coverage:.1%}"
        figures.append(Figure(f"Compression of EWT {corpus}", mdl, "{:.1%}", None, target, beside))
    return figures


def _brown(kb: gramkb.KnowledgeBase, folder: Path) -> list[Figure]:
    kb.load(BROWN, name="brown")
    kb.induce("domains", "brown", name="d")
    cost = call_cost(lambda: kb.induce("cxg", "brown", name="all", domains="d", objective="mdl"))
    figures = [Figure("Brown: counting and selection", cost.cpu_seconds, "{:.0f} CPU s", 60)]
    for split, order in (("sentences", "sentence_id"), ("files", "source")):
        first, second = (_half(kb, folder, order, parity) for parity in (0, 1))
        shared = first.keys() & second.keys()
        plain = min(len(shared) / len(half) for half in (first, second))
        weighted = min(
            sum(half[c] for c in shared) / sum(half.values()) for half in (first, second)
        )
        what, sizes = f"Agreement of Brown's odd and even {split}", (len(first), len(second))
        figures += [
            Figure(what, plain, "{:.1%}", at_least=0.7, beside="Sizes: {} and {}".format(*sizes)),
            Figure("The same, weighted by use", weighted, "{:.1%}", at_least=0.9),
        ]
    return figures


def _half(kb: gramkb.KnowledgeBase, folder: Path, order: str, parity: int) -> dict[str, int]:
    """The uses of each construction induced from every other sentence or file."""
    name = f"{order}_{parity}"
    sentences = kb.sql(
        "SELECT string_agg(form || '/' || xpos, ' ' ORDER BY position) AS line FROM tokens JOIN"
        f" (SELECT sentence_id, dense_rank() OVER (ORDER BY {order}) AS n FROM sentences"
        " WHERE corpus = 'brown') USING (sentence_id)"
        f" WHERE corpus = 'brown' AND n % 2 = {parity} GROUP BY sentence_id ORDER BY sentence_id"
    )
    path = folder / f"{name}.txt"
    path.write_text("\n".join(row["line"] for row in sentences), encoding="utf-8")
    kb.load(path, name=name)
    kb.induce("cxg", name, name=f"of_{name}", domains="d", objective="mdl")
    rows = kb.sql(f"SELECT name, uses FROM constructions WHERE grammar = 'of_{name}'")
    return {row["name"]: row["uses"] for row in rows}
