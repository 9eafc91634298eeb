"""Run the benchmarks, or those named, and rewrite their sections of the docs.

A benchmark is a module `bench_NAME.py` with `run(folder) -> str`, which returns Markdown. The
first line of its docstring is the section's title, and the rest says how it measures. A section
is rewritten on whichever page holds it; a new one is added to docs/benchmarks.md.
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

DOCS = ROOT / "docs"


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
        publish(name, section, DOCS)


def _run(name: str) -> str:
    module = import_module(f"bench_{name}")
    title, _, method = (module.__doc__ or "").partition("\n")
    with tempfile.TemporaryDirectory() as folder:
        results = module.run(Path(folder))
    return (
        f"### {title.rstrip('.')}\n\n{method.strip()}\n\n{results}\n\n"
        f"`make bench ONLY={name}` on {_machine()}.\n"
    )


def publish(name: str, section: str, docs: Path) -> None:
    """Put a section in the place of the benchmark's earlier one."""
    earlier = re.compile(rf"(?m)^### .*\n(?:(?!#).*\n)*?`make bench ONLY={name}` on .*\n")
    for page in sorted(docs.glob("*.md")):
        text = page.read_text(encoding="utf-8")
        if found := earlier.search(text):
            page.write_text(text[: found.start()] + section + text[found.end() :], encoding="utf-8")
            return
    with (docs / "benchmarks.md").open("a", encoding="utf-8") as page_end:
        page_end.write(f"\n{section}")


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return (
        f"{os.cpu_count()} cores of {model[1] if model else platform.processor()},"
        f" Python {platform.python_version()}, DuckDB {version('duckdb')}"
    )


if __name__ == "__main__":
    main(sys.argv[1:])
