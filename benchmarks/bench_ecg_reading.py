"""Reading times with builtin:reading: Table 7.3 of Bryant (2008).

The mean size of the change in entropy, in bits, over the 40 items of McRae et al., from
`examples/reading_times.py`. The filler probabilities were fitted to the dissertation's traces of
one item, "arrested"; nothing was fitted to this table.
"""

import runpy
from pathlib import Path

from harness import DATA, Figure, figure_table

import gramkb

PUBLISHED = {
    ("good agent", "verb"): 0.14, ("good agent", "by"): 0.28, ("good agent", "was"): 0.24,
    ("good patient", "verb"): 0.79, ("good patient", "by"): 0.75, ("good patient", "was"): 0.02,
}  # fmt: skip


def run(folder: Path) -> str:
    script = runpy.run_path(str(Path(__file__).parents[1] / "examples" / "reading_times.py"))
    with gramkb.connect(folder / "reading.duckdb") as kb:
        items = script["load_items"](kb, DATA / "ecg" / "mcraeparams.sem", folder / "items.grm")
        changes = script["mean_changes"](kb, items)
    figures = [
        Figure(f"{kind.capitalize()}s, at {at}", changes[kind, at], "{:.3f}", beside=f"{value}")
        for (kind, at), value in PUBLISHED.items()
    ]
    worst = max(abs(changes[key] - value) for key, value in PUBLISHED.items())
    what = f"The largest difference from the table, with {len(items)} items"
    return figure_table([*figures, Figure(what, worst, "{:.3f}", at_most=0.03)])
