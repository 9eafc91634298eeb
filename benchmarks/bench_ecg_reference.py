"""ECG analyses against the original analyzer's.

150 sentences recorded from the ICSI analyzer, with four grammars and our default options. An
analysis is the same if its constructions and all its bindings equal those of the original's best,
or of a recorded tie; where a wider beam gave the original a better analysis, that one counts. The
analyzer was developed against these same records, so this is agreement and not held-out accuracy.
"""

import json
from collections import Counter
from pathlib import Path

from harness import DATA, Figure, figure_table

import gramkb

FAULTS = ("agreement", "verb_form", "type", "order", "gap")


def run(folder: Path) -> str:
    lines = (DATA / "ecg" / "reference" / "analyses.jsonl").read_text("utf-8").splitlines()
    records = [json.loads(line) for line in lines]
    seen: Counter[str] = Counter()
    right: Counter[str] = Counter()
    with gramkb.connect(folder / "ecg.duckdb") as kb:
        for name in sorted({record["grammar"] for record in records}):
            kb.load(DATA / "ecg" / "icsi" / name, name)
        for record in records:
            rows = kb.parse(record["sentence"], record["grammar"]).rows()
            if record["parses"]:
                best = record["wide"] if "constructions" in (record.get("wide") or {}) else record
                accepted = [
                    (one["constructions"], one["bindings"] or record["bindings"])
                    for one in (best, *record["tied"])
                ]
                tests = {
                    "same": bool(rows)
                    and (rows[0]["constructions"], rows[0]["bindings"]) in accepted,
                    "cost": bool(rows) and abs(rows[0]["cost"] - best["cost"]) < 1e-3,
                }
            elif record["why"] == "beam":
                tests = {"beam": bool(rows)}
            else:
                tests = {"fault" if record["why"] in FAULTS else "other": not rows}
            seen.update(tests.keys())
            right.update(name for name, passed in tests.items() if passed)
    measures = {
        "same": ("The same constructions and bindings", 0.97),
        "cost": ("The same cost, within 0.001", None),
        "fault": ("Ill-formed sentences rejected", 1.0),
        "beam": ("Sentences that fell out of the original's beam, parsed", 1.0),
        "other": ("Its other rejections, rejected", None),
    }
    return figure_table(
        Figure(f"{what}, of {seen[name]}", right[name] / seen[name], "{:.1%}", at_least=target)
        for name, (what, target) in measures.items()
    )
