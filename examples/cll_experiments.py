"""The six experiments of Table 1 of the paper on the categorial lexicon learner.

Usage: python examples/cll_experiments.py TREEBANK [MEMBERS]

TREEBANK holds Penn trees, such as the WSJ sample; MEMBERS is a glob for the files to take from
it. Every fifth sentence is held out. The settings are the paper's: its smoothing, and sentences
of up to 15 words without null elements or fragments.
"""

import sys
from collections.abc import Iterator
from typing import Any

import gramkb

EXPERIMENTS = (
    ("small", 2), ("large", 2), ("small", 1), ("small", 4), ("noun_verb", 2), ("noun_verb", 1),
)  # fmt: skip
SETTINGS = {"smoothing": "paper", "max_length": 15, "null_elements": "skip", "fragments": "skip"}
METRICS = (
    "lexicon_size", "ambiguity", "parsed", "lexical_accuracy", "commonest_category",
    "crossing_brackets", "right_branching",
)  # fmt: skip


def experiments(kb: gramkb.KnowledgeBase) -> Iterator[list[Any]]:
    """Learn from the corpus `train` with each setting, and give its scores on `test`."""
    for number, (knowledge, beam) in enumerate(EXPERIMENTS, 1):
        kb.induce("cll", "train", "g", **SETTINGS, knowledge=knowledge, beam=beam)
        found = {row["metric"]: row["value"] for row in kb.evaluate("g", "test")}
        found["lexicon_size"] = int(found["lexicon_size"])
        yield [number, knowledge, beam, *(found[metric] for metric in METRICS)]
        kb.drop("g")


def main(treebank: str, members: str | None = None) -> None:
    """Print a row for each experiment."""
    with gramkb.connect(":memory:") as kb:
        kb.load(treebank, "treebank", **({"members": members} if members else {}))
        kb.query("CREATE CORPUS train FROM treebank WHERE sentence_id % 5 <> 0")
        kb.query("CREATE CORPUS test FROM treebank WHERE sentence_id % 5 = 0")
        rows = list(experiments(kb))
    columns = ("experiment", "knowledge", "beam", *METRICS)
    print(gramkb.as_text(gramkb.Result.from_rows(columns, rows)))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
