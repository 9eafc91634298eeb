"""Spark against DuckDB.

Both induce from EWT train with the same domains and constituents, at `min_freq = 25`. Spark runs in
local mode, where so small a corpus shows only its overhead. Rows must be equal to the last bit.
Rows and bytes are those of all Spark's steps together. The last column scales the run without
constituents in proportion to the words; see [Spark](scale.md#two-billion-words) for its limits.
"""

from functools import partial
from pathlib import Path
from typing import Any

from harness import EWT_TRAIN, Figure, call_cost, figure_table, table

import gramkb
from gramkb.kb.store.spark import check_spark, spark_session

WORDS = 2_000_000_000
# Spark's name for each total over its stages, and how to show it.
TOTALS = {
    "outputRecords": ("Rows written to staging, millions", 1e6),
    "outputBytes": ("Parquet written to staging, MB", 1e6),
    "shuffleWriteRecords": ("Rows shuffled, millions", 1e6),
    "shuffleWriteBytes": ("Shuffle, MB", 1e6),
}
# A small corpus's tables would be broadcast, which hides the shuffles that a large one needs.
NO_BROADCAST = "spark.sql.autoBroadcastJoinThreshold"


def stage_totals(spark: Any) -> dict[str, int]:
    """What Spark has written and shuffled so far."""
    context = spark.sparkContext._jsc.sc()
    context.listenerBus().waitUntilEmpty()
    store = context.statusStore()
    defaults = [getattr(store, f"stageList$default${n}")() for n in range(2, 6)]
    found = store.stageList(None, *defaults)
    stages = [found.apply(n) for n in range(found.size())]
    return {name: sum(getattr(stage, name)() for stage in stages) for name in TOTALS}


def differing(kb: gramkb.KnowledgeBase, view: str) -> int:
    here, there = (
        set(map(repr, kb.sql(f"SELECT * EXCLUDE (grammar) FROM {view} WHERE grammar = '{name}'")))
        for name in ("duckdb", "spark")
    )
    return len(here ^ there)


def run(folder: Path) -> str:
    try:
        check_spark(None, None)
    except gramkb.Error as error:
        return f"Not measured: {error}"
    figures, runs = [], []
    with gramkb.connect(folder / "spark.duckdb") as kb:
        kb.load(EWT_TRAIN, "train")
        kb.induce("domains", "train", "shared")
        kb.induce("constituents", "train", "phrases")
        words = len(kb.sql("SELECT 1 FROM tokens WHERE NOT is_punctuation"))
        for label, constituents in (("without", "false"), ("with", "phrases")):
            options: dict[str, Any] = {
                "domains": "shared",
                "constituents": constituents,
                "min_freq": 25,
            }
            induce = partial(kb.induce, "cxg", "train", replace=True, **options)
            duckdb = call_cost(partial(induce, "duckdb"))
            with spark_session(None) as spark:
                spark.sparkContext._jsc.sc().conf().set(NO_BROADCAST, "-1")
                cost = call_cost(partial(induce, "spark", engine="spark"))
                runs.append(stage_totals(spark))
            for view in ("candidates", "constructions"):
                size = len(kb.sql(f"SELECT 1 FROM {view} WHERE grammar = 'spark'"))
                what = f"{view.capitalize()} that differ, {label} constituents"
                figures.append(
                    Figure(what, differing(kb, view), "{:.0f}", at_most=0, beside=f"of {size:,}")
                )
            beside = f"DuckDB {duckdb.seconds:.1f} s"
            what = f"INDUCE on Spark, {label} constituents"
            figures.append(Figure(what, cost.seconds, "{:.0f} s", beside=beside))
    sizes = [
        [
            what,
            *(f"{totals[name] / unit:,.1f}" for totals in runs),
            f"{float(f'{runs[0][name] / unit * WORDS / words:.2g}'):,.0f}",
        ]
        for name, (what, unit) in TOTALS.items()
    ]
    header = [f"{words:,} words", "Without constituents", "With", "Two billion words, estimated"]
    return f"{figure_table(figures)}\n\n{table(header, sizes)}"
