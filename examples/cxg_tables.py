"""Our versions of Tables 3, 4, 5, 11 and 12 of Dunn (2017).

Usage: python examples/cxg_tables.py TRAIN TEST TREES

TRAIN and TEST are tagged corpora, such as EWT's. TREES is a Penn-style treebank, which stands in
for the paper's manual judgements in Table 11. The paper's data is ukWaC, so figures will differ.
"""

import sys

import gramkb

METHODS: dict[str, dict[str, object]] = {
    "Rule-based, low": {"method": "rules", "thresholds": "low"},
    "Rule-based, high": {"method": "rules", "thresholds": "high"},
    "Learning-based, low": {"thresholds": "low"},
    "Learning-based, high": {"thresholds": "high"},
    "No constituents": {"thresholds": "high", "constituents": False},
}
VARIANTS: dict[str, dict[str, object]] = {
    "Learned pairs, end-prune": {"method": "paper", "prune": "end"},
    "Learned pairs, iter-prune": {"method": "paper", "prune": "iter"},
    "Pairs by roles (our default)": {},
}
LENGTHS = (2, 3, 4, 5)


def show(title: str, result: gramkb.Result) -> None:
    """Print one table."""
    print(f"\n{title}\n", gramkb.as_text(result), sep="\n")


def metrics(result: gramkb.Result) -> dict[str, float]:
    """Rows of (metric, value) as a dictionary."""
    return {row["metric"]: row["value"] for row in result}


def table_3(kb: gramkb.KnowledgeBase) -> gramkb.Result:
    """Each selection method, scored on the held-out corpus."""
    rows = []
    for name, options in METHODS.items():
        kb.induce(
            "cxg", "train", name, **{"domains": "shared", "constituents": "phrases"} | options
        )
        lengths = [row["length"] for row in kb.query(f'FIND constructions IN "{name}"')]
        once, squared = (metrics(kb.evaluate(name, "test", penalty=p)) for p in (1, 2))
        scores = (once["coverage"], once["true_coverage"], once["score"], squared["score"])
        rows.append((name, len(lengths), *map(lengths.count, LENGTHS), *scores))
    columns = ("method", "total", *map(str, LENGTHS), "coverage", "true_coverage", "C2/S", "C2/S2")
    return gramkb.Result.from_rows(columns, rows)


def table_4(kb: gramkb.KnowledgeBase) -> gramkb.Result:
    """The optimum grammar by length and kind of slot. Phrase slots count as syntactic."""
    return kb.sql(
        """WITH shapes AS (
            SELECT count(*) AS length, list(DISTINCT replace(kind, 'phrase', 'syn')) AS kinds
            FROM slots WHERE grammar = 'Learning-based, high' GROUP BY construction_id)
        SELECT kind, length, count(*) AS "in", count(*) FILTER (len(kinds) = 1) AS "all",
            count(*) FILTER (len(kinds) > 1) AS mixed
        FROM shapes, unnest(kinds) AS t(kind) GROUP BY ALL ORDER BY kind DESC, length"""
    )


def table_11(kb: gramkb.KnowledgeBase) -> gramkb.Result:
    """The phrases of each variant against gold trees."""
    rows = []
    for name, options in VARIANTS.items():
        kb.induce("constituents", "trees", name, **options)
        rows.append({"variant": name, **metrics(kb.evaluate(name, "trees"))})
    return gramkb.Result.from_rows(list(rows[0]), [list(row.values()) for row in rows])


def main(train: str, test: str, trees: str) -> None:
    """Print all five tables."""
    with gramkb.connect(":memory:") as kb:
        for name, path in (("train", train), ("test", test), ("trees", trees)):
            kb.load(path, name)
        kb.induce("domains", "train", "shared")
        kb.induce("constituents", "train", "phrases")
        show("Table 3: grammar learning methods", table_3(kb))
        show("Table 4: the optimum grammar", table_4(kb))
        for title, method in (("baseline", "rules"), ("optimum", "search")):
            parts = kb.stability("cxg", "train", parts=3, domains="shared", method=method)
            show(f"Table 5: stability of the {title} grammar", parts)
        show("Table 11: constituents", table_11(kb))
        show("Table 12: stability of constituents", kb.stability("constituents", "train", parts=4))


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
