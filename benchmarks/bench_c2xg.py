"""Against C2xG, from raw text to a grammar.

Both programs get the first 100,000 words of EWT train as plain text, a sentence a line, and a
least frequency of 10. Each runs in one fresh process, and times are CPU time with imports included.
**The two algorithms differ**, so this compares the wait for a grammar and not two codings of one
method. C2xG trains two fastText models, clusters by k-medoids, and makes three grammars in turn by
beam search and description length. gramkb trains one word2vec model, clusters by k-means, counts
every frequent sequence, and searches thresholds. C2xG is asked only for its first round, without
forgetting, examples or clusters of constructions, and is stopped after ten CPU minutes.

C2xG is installed from PyPI into `~/.cache/gramkb/c2xg`, unless `GRAMKB_C2XG` names an environment
that has it. Its process cannot open a socket. One filter of its own, which would drop every pair
of words when `min_count` is above 1, is turned off. Neither side uses a tagger.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from harness import EWT_TRAIN, Figure, figure_table, table
from stage_clock import STAGES

import gramkb

WORDS = 100_000
MIN_COUNT = 10
CAP_SECONDS = 600
REQUIREMENTS = ("c2xg==2.2", "pandas<3")
HERE = Path(__file__).resolve().parent
# Idle threads of the linear algebra libraries spin, which would count as work.
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

Report = dict[str, Any]


def run(folder: Path) -> str:
    python = _c2xg_python()
    _write_text(folder)
    theirs = _side(python, "c2xg", folder, WORDS, MIN_COUNT, CAP_SECONDS)
    ours = _side(Path(sys.executable), "gramkb", folder, MIN_COUNT)
    figures = [_induction_figure(theirs, ours), *_matching_figures(theirs, ours)]
    return "\n\n".join([_stage_table(theirs, ours), figure_table(figures), _remarks(theirs, ours)])


def _c2xg_python() -> Path:
    if named := os.environ.get("GRAMKB_C2XG"):
        python = Path(named).absolute() / "bin" / "python"
        if not python.exists():
            sys.exit(f"GRAMKB_C2XG should name a virtual environment, but there is no {python}.")
        return python
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "gramkb" / "c2xg"
    python, ready = home / "bin" / "python", home / ".installed"
    if not ready.exists():
        subprocess.run([sys.executable, "-m", "venv", "--clear", home], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *REQUIREMENTS], check=True)
        ready.touch()
    return python


def _write_text(folder: Path) -> None:
    with gramkb.connect(folder / "source.duckdb") as kb:
        kb.load(EWT_TRAIN, "train")
        rows = kb.sql("SELECT text FROM sentences ORDER BY sentence_id").rows()
    lines, wanted = [], WORDS
    for row in rows:
        if words := row["text"].split()[:wanted]:
            lines.append(" ".join(words) + "\n")
            wanted -= len(words)
    (folder / "text.txt").write_text("".join(lines), encoding="utf-8")


def _side(python: Path, name: str, folder: Path, *settings: int) -> Report:
    command = [python, HERE / f"versus_{name}.py", folder, *settings]
    subprocess.run(
        list(map(str, command)), env=os.environ | ONE_THREAD, stdout=subprocess.DEVNULL, check=True
    )
    report: Report = json.loads((folder / f"{name}.json").read_text(encoding="utf-8"))
    return report


def _stage_table(theirs: Report, ours: Report) -> str:
    pairs = [(stage, theirs["stages"][stage], ours["stages"][stage]) for stage in STAGES]
    pairs.append(("All", sum(theirs["stages"].values()), sum(ours["stages"].values())))
    until = "" if theirs["finished"] else ", until stopped"
    return table(
        ["Stage", f"C2xG {theirs['version']}{until}", "gramkb", "Ratio"],
        [(stage, f"{a:.1f} s", f"{b:.2f} s", f"{a / b:,.1f}") for stage, a, b in pairs],
    )


def _induction_figure(theirs: Report, ours: Report) -> Figure:
    ratio = sum(theirs["stages"].values()) / sum(ours["stages"].values())
    bound = "" if theirs["finished"] else "A lower bound: C2xG did not finish"
    return Figure("Times as fast, raw text to grammar", ratio, "{:.0f}", at_least=50, beside=bound)


def _matching_figures(theirs: Report, ours: Report) -> list[Figure]:
    if "matching" not in theirs:
        return []
    figures = []
    for what, steps in (
        ("matching raw text", ("reading", "matching")),
        ("matching text that is already read", ("matching",)),
    ):
        a, b = (sum(side[step] for step in steps) for side in (theirs, ours))
        beside = f"C2xG {a:.2f} s, gramkb {b:.2f} s"
        figures.append(Figure(f"Times as fast, {what}", a / b, "{:.1f}", None, 10, beside))
    return figures


def _remarks(theirs: Report, ours: Report) -> str:
    induced = (
        f"gramkb induced {ours['induced']:,} constructions. C2xG finished {theirs['grammars']} of"
        " its 3 grammars (lexical, syntactic, full)."
    )
    if "matching" not in theirs:
        return f"{induced} It had no candidates yet, so matching was **not measured**."
    source = "those grammars" if theirs["grammars"] else "its latest candidates"
    return (
        f"{induced} Matching is timed on the same text with the {theirs['size']:,} constructions of"
        f" {source}, which gramkb is given too, with C2xG's word classes. C2xG counts"
        f" {theirs['matches']:,} matches, and gramkb stores {ours['matches']:,} with their places;"
        " they split words differently, and C2xG joins some pairs of words and cuts lines at 50."
    )
