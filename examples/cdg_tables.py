"""Our Tables 1 to 3, and the data of Figures 2 to 6, of the paper on learning CDGs from corpora.

Usage: python examples/cdg_tables.py TRAIN TEST [SUBGRAMMARS]

TRAIN and TEST are dependency treebanks, such as ATIS, which stands in for the paper's naval
corpus. SUBGRAMMARS says what to cut out for the "expanded" columns (atis_subgrammars.txt).
Treebanks have no semantic feature, so Number is the feature that is ignored. TEST is parsed with
60 grammars, which takes some minutes and 2 GB on ATIS. Where the search reaches its limit
(`limited` in Table 2), a looser grammar may parse fewer sentences than a stricter one.
"""

import sys
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from statistics import mean
from typing import Any

import gramkb

METHODS = ("full_mod", "full", "feature_mod", "feature", "direct_mod", "direct")
ANNOTATIONS = ("sentence", "expanded")
RELAXATIONS: dict[str, dict[str, object]] = {
    "original": {},
    "governor": {"roles": "governor"},
    "no_number": {"ignore_features": "Number"},
    "no_number_governor": {"ignore_features": "Number", "roles": "governor"},
    "no_shared_modifiee": {"shared_modifiee": False},
}

Figures = dict[tuple[str, str, str], dict[str, Any]]
"""Each grammar's metrics and curves, by relaxation, method and annotation."""
Table = tuple[str, Sequence[str], list[list[Any]]]


def measure(kb: gramkb.KnowledgeBase, subgrammars: str) -> Figures:
    """Induce and evaluate every grammar."""
    figures: Figures = {}
    for relaxation, method, annotation in product(RELAXATIONS, METHODS, ANNOTATIONS):
        print(relaxation, method, annotation, file=sys.stderr)
        options = {"method": method, "roles": "all", "curves": relaxation == "original"}
        cut = {"subgrammars": subgrammars} if annotation == "expanded" else {}
        counts = kb.induce("cdg", "train", "g", **(options | cut | RELAXATIONS[relaxation]))
        # Backing off would hide how much each grammar covers.
        scores = kb.evaluate("g", "test", back_off=False)
        found = {row["metric"]: row["value"] for row in (*counts, *scores)}
        found["curves"] = kb.query("FIND learning_curves IN g").rows()
        figures[relaxation, method, annotation] = found
        kb.drop("g")
    return figures


def tables(figures: Figures) -> Iterator[Table]:
    """The paper's three tables."""

    def both(metric: str, method: str = "full", relaxation: str = "original") -> list[Any]:
        return [figures[relaxation, method, annotation][metric] for annotation in ANNOTATIONS]

    sizes = {method: both("arvps", method) for method in METHODS} | {"ARVs": both("arvs")}
    yield (
        "Table 1: ARVPs of each method, and ARVs",
        ["extraction", *ANNOTATIONS, "increase"],
        [[name, int(a), int(b), f"{b / a - 1:.2%}"] for name, (a, b) in sizes.items()],
    )
    shown = ("gold_licensed", "parsed", "ambiguity", "capped", "limited")
    for metrics in (shown[:2], shown[2:4], shown[4:]):
        yield (
            f"Table 2: {' and '.join(metrics)} on the test sentences",
            ["extraction", *map("_".join, product(metrics, ANNOTATIONS))],
            [[m, *(value for metric in metrics for value in both(metric, m))] for m in METHODS],
        )
    yield (
        "Table 3: ARVs under each relaxation",
        ["relaxation", *ANNOTATIONS],
        [[name, *map(int, both("arvs", relaxation=name))] for name in RELAXATIONS],
    )


def plots(figures: Figures) -> Iterator[Table]:
    """The points of the paper's five plots, with a column for each method."""

    def point(annotation: str, method: str, percent: int, column: str) -> float | None:
        curves = figures["original", method, annotation]["curves"]
        values = [row[column] for row in curves if row["percent"] == percent]
        return None if None in values else mean(values)

    for title, column, last in (
        ("Figure 2: the share of the grammar learned", "learned", 100),
        ("Figure 3: unseen training sentences licensed", "unseen_licensed", 90),
    ):
        points = product(ANNOTATIONS, range(10, last + 1, 10))
        rows = [[a, p, *(point(a, m, p, column) for m in METHODS)] for a, p in points]
        yield title, ["annotation", "percent", *METHODS], rows
    for title, metric in (
        ("Figure 4: ARVPs", "arvps"),
        ("Figure 5: test sentences parsed", "parsed"),
        ("Figure 6: ambiguity", "ambiguity"),
    ):
        lines = product(ANNOTATIONS, RELAXATIONS)
        rows = [[a, r, *(figures[r, m, a][metric] for m in METHODS)] for a, r in lines]
        yield title, ["annotation", "relaxation", *METHODS], rows


def main(train: str, test: str, subgrammars: str | None = None) -> None:
    """Print the tables, and then the figures' data."""
    with gramkb.connect(":memory:") as kb:
        kb.load(train, "train")
        kb.load(test, "test")
        figures = measure(kb, subgrammars or str(Path(__file__).with_name("atis_subgrammars.txt")))
    for title, columns, rows in (*tables(figures), *plots(figures)):
        print(f"\n{title}\n", gramkb.as_text(gramkb.Result.from_rows(columns, rows)), sep="\n")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
