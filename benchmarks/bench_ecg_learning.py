"""Embodied Construction Grammar: learning parameters from synthetic utterances.

`examples/sample_utterances.py` draws utterances of a small ambiguous grammar from known, skewed
parameters: 520 to learn from, of which a fifth are for validation, and 250 others to test on.
Learning starts from uniform parameters, with two iterations. Bryant's Table 8.1 is for real
Mandarin and another grammar, so only its direction can be compared. As there, the search is for
the single best analysis. The agenda can stop early; the beam keeps its width regardless.
"""

import runpy
from pathlib import Path

from harness import ROOT, Figure, figure_table, metrics, table

import gramkb

SAMPLER = runpy.run_path(str(ROOT / "examples" / "sample_utterances.py"))
TRAINING_SEED, TEST_SEED = 11, 12


def run(folder: Path) -> str:
    text, frames = SAMPLER["write_sample"](folder / "train", 520, TRAINING_SEED)
    test, test_frames = SAMPLER["write_sample"](folder / "test", 250, TEST_SEED)
    figures = []
    with gramkb.connect(":memory:") as kb:
        kb.load(SAMPLER["GRAMMAR"], name="uniform")
        kb.load(text, name="train", format="lines", tagger="none")
        kb.load(test, name="test", format="lines", tagger="none")
        for name, semantics in (("syntax", "off"), ("learned", "backoff")):
            kb.induce(
                "ecg", "train", name=name, grammar="uniform", annotations=str(frames),
                semantics=semantics, iterations=2,
            )  # fmt: skip
        for search in ("agenda", "beam"):
            before, syntax, learned = (
                metrics(
                    kb.evaluate(name, "test", annotations=str(test_frames), search=search, best=1)
                )
                for name in ("uniform", "syntax", "learned")
            )
            for what, after, paper in (
                ("constructional parameters", syntax, "Table 8.1"),
                ("semantic ones too", learned, "Table 8.2"),
            ):
                figures += [
                    Figure(
                        f"Held-out F, {search}, {what}", after["f1"], "{:.3f}",
                        at_least=before["f1"] + 0.001,
                        beside=f"uniform: {before['f1']:.3f}; {paper}: 0.731 to 0.830",
                    ),
                    Figure(
                        "Its states for an utterance", after["states"], "{:.1f}",
                        at_most=before["states"] - 0.1 if search == "agenda" else None,
                        beside=f"uniform: {before['states']:.1f}",
                    ),
                ]  # fmt: skip
        rows = kb.sql(
            'SELECT iteration, part, round("precision", 3), round(recall, 3), round(f1, 3),'
            " round(states, 1), kept FROM learning_iterations WHERE grammar = 'learned'"
            " ORDER BY 1, 2"
        )
    header = ["Iteration", "Part", "Precision", "Recall", "F", "States", "Kept"]
    return f"{figure_table(figures)}\n\n{table(header, [list(row.values()) for row in rows])}"
