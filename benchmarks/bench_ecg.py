"""Speed, with compRobots.

The sentences are all those of the reference analyses for that grammar, rejected ones included. A
sentence's time is the median of three runs, with default options, and no result is cached. The
whole statement includes opening the database file and drawing the analyses. The original's times
are the CPU times of its parsing thread that the reference records.
"""

import json
import logging
from functools import partial
from pathlib import Path

import numpy as np
from harness import DATA, Figure, call_cost, command_cost, figure_table

import gramkb
from gramkb.kb.ecg.analyzer.analyzer import Analyzer
from gramkb.kb.ecg.analyzer.options import SearchOptions
from gramkb.kb.ecg.analyzers import analyzer_of
from gramkb.kb.reporting import SilentReporter
from gramkb.kb.store.catalog import require
from gramkb.kb.store.database import Store
from gramkb.kb.store.sql import literal

PREFS = DATA / "ecg" / "icsi" / "compRobots.prefs"
REFERENCE = DATA / "ecg" / "reference" / "analyses.jsonl"
REPEATS = 3


def run(folder: Path) -> str:
    records = map(json.loads, REFERENCE.read_text(encoding="utf-8").splitlines())
    reference = [record for record in records if record["grammar"] == PREFS.name]
    sentences = [record["sentence"] for record in reference]
    statements = [f"PARSE {literal(sentence)} USING robots" for sentence in sentences]
    database = folder / "robots.duckdb"
    load = command_cost(database, "load", str(PREFS), "--as", "robots")
    first = command_cost(database, "query", statements[0], repeats=5)
    everything = command_cost(database, "query", "; ".join(statements))

    logging.disable(logging.WARNING)
    with gramkb.connect(database) as kb:
        kb.query(statements[0])
        whole = [call_cost(partial(kb.query, text), REPEATS).seconds for text in statements]
    logging.disable(logging.NOTSET)
    analyzer = _analyzer(database)
    alone = [
        call_cost(partial(analyzer.analyze, text, SearchOptions()), REPEATS).cpu_seconds
        for text in sentences
    ]
    original = [record["cpu_ms"] for record in reference]

    figures = [
        Figure("LOAD, as a whole process", load.seconds, "{:.1f} s", at_most=10),
        Figure(
            "A first PARSE, as a whole process",
            first.seconds,
            "{:.2f} s",
            at_most=2,
            beside="the original takes 36 s to start",
        ),
    ]
    for name, percentile, target in (("median", 50, 50), ("95th percentile", 95, 250)):
        figures += [
            Figure(
                f"A further PARSE statement, {name} of {len(sentences)} sentences",
                1000 * float(np.percentile(whole, percentile)),
                "{:.0f} ms",
                at_most=target,
            ),
            Figure(
                f"The analyzer alone, {name}",
                1000 * float(np.percentile(alone, percentile)),
                "{:.0f} ms of CPU",
                beside=f"the original: {np.percentile(original, percentile):,.0f} ms",
            ),
        ]
    peak = max(load.gigabytes, everything.gigabytes)
    figures.append(Figure("Peak memory, of LOAD or of parsing them all", peak, "{:.2f} GB", 1))
    return figure_table(figures)


def _analyzer(database: Path) -> Analyzer:
    with Store(database).session(SilentReporter(), write=False) as session:
        return analyzer_of(session, require(session, "robots"))
