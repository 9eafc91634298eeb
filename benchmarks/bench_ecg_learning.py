"""Learning parameters from synthetic utterances, beside Tables 8.1 and 8.2.

`examples/sample_utterances.py` draws utterances of a small ambiguous grammar from known, skewed
parameters: 520 to learn from, a fifth of them for validation, and 250 others to test on. Bryant's
figures are for real Mandarin and another grammar, so only their direction can be compared. Our
iteration 0 is his -1, with uniform parameters. The search is for the single best analysis; better
parameters let the agenda stop early, while a beam keeps its width.
"""

import runpy
from pathlib import Path

from harness import ROOT, Figure, figure_table, metrics, table

import gramkb

SAMPLER = runpy.run_path(str(ROOT / "examples" / "sample_utterances.py"))
TRAINING_SEED, TEST_SEED = 11, 12
VALIDATION = {
    "syntax": ("8.1", [(0.805, 0.669, 0.731), (0.859, 0.770, 0.812), (0.866, 0.797, 0.830)]),
    "learned": ("8.2", [(0.805, 0.669, 0.731), (0.870, 0.768, 0.816), (0.879, 0.787, 0.831)]),
}
"""The dissertation's table, and its precision, recall and F at each iteration."""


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
            for what, after in (
                ("constructional parameters", syntax),
                ("semantic ones too", learned),
            ):
                is_published = search == "agenda" and after is syntax
                paper = "; Bryant, in training: over 31,000 to 14,500" * is_published
                figures += [
                    Figure(
                        f"Held-out F, {search}, {what}", after["f1"], "{:.3f}",
                        at_least=before["f1"] + 0.001,
                        beside=f"uniform: {before['f1']:.3f}",
                    ),
                    Figure(
                        "Its states for an utterance", after["states"], "{:.1f}",
                        at_most=before["states"] - 0.1 if search == "agenda" else None,
                        beside=f"uniform: {before['states']:.1f}" + paper,
                    ),
                ]  # fmt: skip
        rows = kb.sql(
            'SELECT grammar, iteration, "precision", recall, f1 FROM learning_iterations'
            " WHERE part = 'validation' ORDER BY grammar DESC, iteration"
        )
    beside = []
    for grammar, iteration, *ours in (row.values() for row in rows):
        number, published = VALIDATION[grammar]
        pairs = zip(ours, published[iteration], strict=True)
        beside.append([number, iteration, *(f"{own:.3f} ({his:.3f})" for own, his in pairs)])
    header = ["As in Table", "Iteration", "Validation precision (Bryant's)", "Recall", "F"]
    return f"{figure_table(figures)}\n\n{table(header, beside)}"
