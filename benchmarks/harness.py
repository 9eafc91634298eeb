"""What benchmarks share: the data, timers, and figures with their targets."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import gramkb

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("GRAMKB_DATA", ROOT.parent / "shared" / "data")).resolve()
EWT_TRAIN = DATA / "ud" / "en_ewt-ud-train.conllu.gz"
EWT_DEV = DATA / "ud" / "en_ewt-ud-dev.conllu"
EWT_TEST = DATA / "ud" / "en_ewt-ud-test.conllu"
BROWN = DATA / "brown" / "brown.zip"
WSJ_TREES = DATA / "wsj" / "treebank.zip"
WSJ_DEPENDENCIES = DATA / "wsj" / "dependency_treebank.zip"

# A child inherits its parent's peak memory, so a small process stands between them.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, kilobytes / 2**20)
"""


@dataclass(frozen=True)
class Figure:
    """A measurement, and the bound it is held to, if any."""

    what: str
    value: float
    shape: str = "{:.3g}"
    """How to print the value and the bound, with the unit."""
    at_most: float | None = None
    at_least: float | None = None
    beside: str = ""
    """A published or baseline figure to read it against."""

    def cells(self) -> list[str]:
        """Its row in the results page."""
        target = ""
        if self.at_most is not None:
            target = f"≤ {self.shape.format(self.at_most)}"
            target += "" if self.value <= self.at_most else " **missed**"
        if self.at_least is not None:
            target = f"≥ {self.shape.format(self.at_least)}"
            target += "" if self.value >= self.at_least else " **missed**"
        return [self.what, self.shape.format(self.value), target, self.beside]


@dataclass(frozen=True)
class Cost:
    """What some work took."""

    seconds: float
    cpu_seconds: float
    gigabytes: float = 0.0


def figure_table(figures: Iterable[Figure]) -> str:
    """Figures as Markdown."""
    return table(["What", "Measured", "Target", "Beside"], [figure.cells() for figure in figures])


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def process_cost(command: Sequence[str | Path]) -> Cost:
    """Run a program, and measure the whole process."""
    done = subprocess.run(
        [sys.executable, "-c", _MEASURE, *command], capture_output=True, text=True
    )
    if done.returncode:
        raise RuntimeError(done.stderr)
    return Cost(*map(float, done.stdout.split()))


def command_cost(database: Path, *arguments: str, repeats: int = 1) -> Cost:
    """The median run of a gramkb command."""
    command = [sys.executable, "-m", "gramkb", "--db", str(database), *arguments]
    costs = sorted((process_cost(command) for _ in range(repeats)), key=lambda cost: cost.seconds)
    return costs[len(costs) // 2]


def call_cost(work: Callable[[], object], repeats: int = 1) -> Cost:
    """The median time of a call in this process. CPU time adds up all threads."""
    walls, cpus = [], []
    for _ in range(repeats):
        wall, cpu = time.perf_counter(), time.process_time()
        work()
        walls.append(time.perf_counter() - wall)
        cpus.append(time.process_time() - cpu)
    return Cost(median(walls), median(cpus))


def metrics(result: gramkb.Result) -> dict[str, float]:
    """Rows of (metric, value) as a dictionary."""
    return {row["metric"]: row["value"] for row in result}
