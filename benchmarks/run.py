"""Run the benchmarks, or those named, and rewrite their sections of docs/benchmarks.md.

A benchmark is a module `bench_NAME.py` with `run(folder) -> str`, which returns Markdown. The
first line of its docstring is the section's title, and the rest says how it measures.
"""

import logging
import os
import platform
import re
import sys
import tempfile
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from harness import DATA, ROOT

PAGE = ROOT / "docs" / "benchmarks.md"
INTRODUCTION = """# Benchmarks

`make bench` rewrites this page, and `make bench ONLY=name` one section of it. The benchmarks read
public corpora from `GRAMKB_DATA`; [data.md](data.md) says where to get them. Times are wall-clock
unless they say CPU, and vary by a fifth or so from run to run.
"""


def main(names: list[str]) -> None:
    """Run the named benchmarks, or all."""
    known = sorted(path.stem.removeprefix("bench_") for path in ROOT.glob("benchmarks/bench_*.py"))
    if not set(names) <= set(known):
        sys.exit(f"The benchmarks are: {' '.join(known)}")
    if not DATA.is_dir():
        sys.exit(f"There is no data at {DATA}. Set GRAMKB_DATA; see docs/data.md.")
    logging.getLogger("gramkb").setLevel(logging.ERROR)
    for name in names or known:
        section = _run(name)
        print(section, flush=True)
        sections = _sections() | {name: section}
        kept = [sections[name] for name in known if name in sections]
        PAGE.write_text("\n".join([INTRODUCTION, *kept]), encoding="utf-8")


def _run(name: str) -> str:
    module = import_module(f"bench_{name}")
    title, _, method = (module.__doc__ or "").partition("\n")
    with tempfile.TemporaryDirectory() as folder:
        results = module.run(Path(folder))
    return (
        f"## {title.rstrip('.')}\n\n{method.strip()}\n\n{results}\n\n"
        f"`make bench ONLY={name}` on {_machine()}.\n"
    )


def _sections() -> dict[str, str]:
    text = PAGE.read_text(encoding="utf-8") if PAGE.exists() else ""
    pattern = r"(?ms)^## .*?^`make bench ONLY=(\w+)` on [^\n]*\n"
    return {found[1]: found[0] for found in re.finditer(pattern, text)}


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return (
        f"{os.cpu_count()} cores of {model[1] if model else platform.processor()},"
        f" Python {platform.python_version()}, DuckDB {version('duckdb')}"
    )


if __name__ == "__main__":
    main(sys.argv[1:])
