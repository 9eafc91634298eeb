"""gramkb's side of bench_c2xg.py, in a fresh process as C2xG's is.

Arguments: the folder in which C2xG ran, and min_freq. It leaves gramkb.json there.
"""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from harness import call_cost
from stage_clock import CANDIDATES, CLASSES, READING, SELECTION, VECTORS, StageClock

import gramkb
from gramkb.kb.cxg.written import WrittenConstruction, WrittenGrammar
from gramkb.kb.patterns.model import Slot
from gramkb.kb.patterns.stored import Construction
from gramkb.kb.patterns.units import CLASS_PREFIX
from gramkb.kb.reporting import Advance, SilentReporter
from gramkb.loaders.cxg import cxg_text

TASK_STAGES = {
    "Learning word vectors": VECTORS,
    "Counting candidates": CANDIDATES,
    "Measuring candidates": CANDIDATES,
}


class StageReporter(SilentReporter):
    """Charges the tasks inside a statement to their stages."""

    def __init__(self, clock: StageClock) -> None:
        super().__init__()
        self._clock = clock

    @contextmanager
    def task(self, description: str, total: int | None = None) -> Iterator[Advance]:
        with self._clock.stage(TASK_STAGES.get(description, self._clock.current)):
            yield lambda amount: None


def main(folder: Path, min_freq: int) -> None:
    clock = StageClock()
    with gramkb.connect(folder / "gramkb.duckdb", reporter=StageReporter(clock)) as kb:
        # Imported here, or their time would fall in whichever stage first needs them.
        import gensim.models  # noqa: F401
        import sklearn.cluster  # noqa: F401

        with clock.stage(READING):
            kb.load(folder / "text.txt", "text", format="lines", tagger="none")
        # INDUCE cxg would make the same two dictionaries itself; apart, they can be timed.
        with clock.stage(CLASSES):
            kb.induce("domains", "text", "meanings")
            kb.induce("domains", "text", "kinds", method="neighbours")
        with clock.stage(SELECTION):
            kb.induce("cxg", "text", "ours", domains="meanings", classes="kinds", min_freq=min_freq)
        report = {"stages": clock.totals(), "induced": _count(kb, "constructions")}
        if (folder / "grammar.json").exists():
            report |= _match(kb, folder)
    (folder / "gramkb.json").write_text(json.dumps(report), encoding="utf-8")


def _match(kb: gramkb.KnowledgeBase, folder: Path) -> dict[str, float]:
    lines = cxg_text.write(_their_grammar(folder / "grammar.json"), frequencies=False)
    (folder / "theirs.cxg").write_text("".join(lines), encoding="utf-8")
    kb.load(folder / "theirs.cxg", "theirs")
    reading = call_cost(
        lambda: kb.load(folder / "text.txt", "again", format="lines", tagger="none")
    )
    matching = call_cost(lambda: kb.parse("again", "theirs", "found"))
    return {
        "reading": reading.cpu_seconds,
        "matching": matching.cpu_seconds,
        "size": _count(kb, "constructions WHERE grammar = 'theirs'"),
        "matches": _count(kb, "matches"),
    }


def _their_grammar(path: Path) -> WrittenGrammar:
    """C2xG's slots are (1, word), (2, word class) and (3, domain), each by number."""
    theirs = json.loads(path.read_text(encoding="utf-8"))

    def slot(kind: int, number: int) -> Slot:
        if kind == 1:
            return Slot("lex", theirs["words"][str(number)])
        return (
            Slot("syn", f"{CLASS_PREFIX}{number + 1}")
            if kind == 2
            else Slot("sem", f"{number + 1}")
        )

    patterns = [tuple(slot(*pair) for pair in chunk) for chunk in theirs["chunks"]]
    domains, classes = (
        {word: str(number + 1) for word, number in theirs[role].items()}
        for role in ("domains", "classes")
    )
    return WrittenGrammar(
        [WrittenConstruction(Construction((p,))) for p in patterns], {}, domains, classes
    )


def _count(kb: gramkb.KnowledgeBase, rows: str) -> int:
    return int(kb.sql(f"SELECT count(*) AS n FROM {rows}").rows()[0]["n"])


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
