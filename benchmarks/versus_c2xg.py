"""C2xG's side of bench_c2xg.py, run by the Python of C2xG's own environment.

Arguments: a folder that holds text.txt, the number of words, min_count, and the cap in CPU seconds.
It leaves c2xg.json (the times) and grammar.json (the grammar that it matched) in the folder.
"""

import json
import multiprocessing
import signal
import sys
import time
from collections.abc import Callable, Iterable
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

from stage_clock import CANDIDATES, CLASSES, READING, SELECTION, VECTORS, StageClock

Chunk = tuple[tuple[int, int], ...]


class Stop(BaseException):
    """Ends the induction from inside; `except Exception` does not catch it."""


class InlinePool:
    """Does a pool's work in this process, where its CPU time is counted and nothing is pickled."""

    def __init__(self, **settings: object) -> None:
        pass

    def map(self, work: Callable[[Any], Any], items: Iterable[Any], chunksize: int) -> list[Any]:
        return [work(item) for item in items]

    def close(self) -> None:
        pass

    join = close


class Progress:
    """What the induction has made so far."""

    def __init__(self) -> None:
        self.grammars: list[list[Chunk]] = []
        self.candidates: list[Chunk] = []
        self.finished = False
        self.learner: Any = None

    def add_grammar(self, made: Any) -> None:
        self.grammars.append(list(made[0]["Chunk"]))

    def add_candidates(self, made: dict[Chunk, int]) -> None:
        self.candidates = list(made)

    def finish(self, made: object) -> None:
        """The later rounds need further text, so the first is all that is asked."""
        self.finished = True
        raise Stop


def main(folder: Path, words: int, min_count: int, cap: float) -> None:
    sys.addaudithook(_refuse_sockets)
    vars(multiprocessing).update(Pool=InlinePool, cpu_count=lambda: 1)
    c2xg = import_module("c2xg.c2xg")
    clock, progress = StageClock(), Progress()
    _keep_pairs(c2xg)
    _watch(c2xg, clock, progress)
    settings = {"in_dir": str(folder), "out_dir": str(folder / "out"), "max_words": words}
    signal.signal(signal.SIGPROF, _stop)
    # The alarm repeats, since a bare `except` in C2xG may swallow it.
    signal.setitimer(signal.ITIMER_PROF, cap, 1)
    try:
        with clock.stage(VECTORS):
            c2xg.C2xG(language="eng", **settings).learn_embeddings("text.txt", name="text")
            progress.learner = c2xg.C2xG(
                language="eng", cbow_file="text.cbow.bin", sg_file="text.sg.bin", **settings
            )
        progress.learner.learn(
            "text.txt", min_count=min_count, get_examples=False, increments=False, learning_rounds=1
        )
    except Stop:
        pass
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    report = {
        "version": version("c2xg"),
        "stages": clock.totals(),
        "finished": progress.finished,
        "grammars": len(progress.grammars),
    }
    chunks = sorted({chunk for made in progress.grammars for chunk in made}) or progress.candidates
    if chunks:
        report |= _match(c2xg, progress.learner, chunks)
        _write_grammar(folder / "grammar.json", progress.learner.Load, chunks)
    (folder / "c2xg.json").write_text(json.dumps(report), encoding="utf-8")


def _refuse_sockets(event: str, arguments: tuple[object, ...]) -> None:
    if event.startswith("socket."):
        raise OSError(f"C2xG may not use the network ({event})")


def _stop(*signalled: object) -> None:
    raise Stop


def _keep_pairs(c2xg: Any) -> None:
    """C2xG tests a pair's length, not its frequency, against min_count, so above 1 it keeps none.

    Its beam search applies min_count to the pairs afterwards.
    """
    associate = c2xg.C2xG.get_association

    def with_all_pairs(learner: object, **keywords: object) -> object:
        return associate(learner, **keywords | {"freq_threshold": 1})

    c2xg.C2xG.get_association = with_all_pairs


def _watch(c2xg: Any, clock: StageClock, progress: Progress) -> None:
    """Charge C2xG's methods to stages, and keep what some of them return."""

    def wrap(owner: Any, name: str, stage: str, keep: Callable[[Any], None] | None = None) -> None:
        method = getattr(owner, name)

        def timed(*arguments: object, **keywords: object) -> object:
            with clock.stage(stage):
                made = method(*arguments, **keywords)
            if keep:
                keep(made)
            return made

        setattr(owner, name, timed)

    wrap(c2xg.Loader, "load", READING)
    wrap(c2xg.Loader, "get_lexicon", READING)
    wrap(c2xg.Word_Classes, "learn_categories", CLASSES)
    wrap(c2xg.Loader, "add_categories", CLASSES)
    wrap(c2xg.C2xG, "get_association", CANDIDATES)
    wrap(c2xg.Candidates, "get_candidates", CANDIDATES, progress.add_candidates)
    wrap(c2xg.C2xG, "process_grammar", SELECTION, progress.add_grammar)
    wrap(c2xg.C2xG, "learn_streaming", SELECTION, progress.finish)


def _match(c2xg: Any, learner: Any, chunks: list[Chunk]) -> dict[str, float]:
    """Time the two steps of its Parser.parse apart."""
    parse_fast = import_module("c2xg.Parser").parse_fast
    start = time.process_time()
    lines = learner.Load.load("text.txt")
    read = time.process_time()
    model = c2xg.detail_model(chunks)
    counts = [parse_fast(line, model, len(chunks)) for line in lines]
    return {
        "reading": read - start,
        "matching": time.process_time() - read,
        "size": len(chunks),
        "matches": sum(map(sum, counts)),
    }


def _write_grammar(path: Path, loader: Any, chunks: list[Chunk]) -> None:
    grammar = {
        "chunks": [[(int(kind), int(value)) for kind, value in chunk] for chunk in chunks],
        "words": {int(number): word for number, word in loader.lex_decode.items()},
        "classes": {word: int(number) for word, number in loader.cbow_encode.items()},
        "domains": {word: int(number) for word, number in loader.sg_encode.items()},
    }
    path.write_text(json.dumps(grammar), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]), float(sys.argv[4]))
