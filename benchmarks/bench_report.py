"""The HTML report.

The page lists 10,000 constructions of EWT train, each with three examples and its links. Opening
is timed in a new headless Chromium, from asking for the file until the first rows are drawn by
script and a frame is painted; medians of five. It needs `chromium` on PATH.
"""

import shutil
from collections.abc import Callable
from pathlib import Path
from statistics import median

from harness import EWT_TRAIN, Figure, call_cost, command_cost, figure_table
from playwright.sync_api import Browser, sync_playwright

import gramkb

_PAINTED = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"


def run(folder: Path) -> str:
    program = shutil.which("chromium")
    if program is None:
        raise RuntimeError("this benchmark needs chromium on PATH")
    database, page = folder / "ewt.duckdb", folder / "page.html"
    with gramkb.connect(database) as kb:
        kb.load(EWT_TRAIN, name="ewt")
        kb.induce("cxg", "ewt", name="g", min_freq=8, method="rules", thresholds="low")
    writing = command_cost(database, "report", "g", "--output", str(page))
    runs = []
    with sync_playwright() as driver:
        for _ in range(5):
            browser = driver.chromium.launch(executable_path=program)
            runs.append(_timings(browser, page))
            browser.close()
    opening, searching, sorting = map(median, zip(*runs, strict=True))
    return figure_table(
        [
            Figure("Opening the page", opening, "{:.2f} s", at_most=2),
            Figure("The first search", searching, "{:.2f} s"),
            Figure("Sorting by pattern", sorting, "{:.2f} s"),
            Figure("Writing it, as a whole process", writing.seconds, "{:.1f} s"),
            Figure("Its size", page.stat().st_size / 1e6, "{:.1f} MB"),
        ]
    )


def _timings(browser: Browser, path: Path) -> list[float]:
    page = browser.new_page()

    def open_it() -> None:
        page.goto(path.as_uri())
        page.get_by_text("1–25 of 10,000 constructions").wait_for()

    def timed(step: Callable[[], object]) -> float:
        return call_cost(lambda: (step(), page.evaluate(_PAINTED))).seconds

    return [
        timed(open_it),
        timed(lambda: page.locator("#constructions input").fill("noun")),
        timed(page.locator("#constructions th").first.click),
    ]
