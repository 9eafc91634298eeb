"""A million sentences.

The text is synthetic. Brown's tagged sentences are repeated; in each copy a third of the words are
swapped for others with the same tag, and one noun or adjective in thirty gets a new ending, so the
vocabulary keeps growing. Costs are those of whole `gramkb` processes with default options. Domains
are induced beforehand, on the smaller corpus.
"""

from itertools import pairwise
from pathlib import Path

import numpy as np
from harness import BROWN, Figure, command_cost, figure_table

import gramkb

SENTENCES = 1_000_000
SWAPPED, COINED = 1 / 3, 1 / 30


def write_corpora(folder: Path) -> None:
    """large.txt, and small.txt with its first tenth."""
    with gramkb.connect(":memory:") as kb:
        kb.load(BROWN, "brown")
        tokens = kb.sql(
            "SELECT form, xpos, position FROM tokens ORDER BY sentence_id, position"
        ).df()
    forms, tags = tokens["form"].to_numpy(object), ("/" + tokens["xpos"]).to_numpy(object)
    starts = [*np.flatnonzero(tokens["position"] == 1).tolist(), len(tokens)]
    is_open = tokens["xpos"].str.match("nn|jj|np").to_numpy()
    same_tag = list(tokens.groupby("xpos").indices.values())
    rng = np.random.default_rng(1)
    written = 0
    with (folder / "large.txt").open("w") as large, (folder / "small.txt").open("w") as small:
        while written < SENTENCES:
            others = forms.copy()
            for places in same_tag:
                others[places] = forms[rng.permutation(places)]
            words = np.where(rng.random(len(forms)) < SWAPPED, others, forms)
            coined = np.flatnonzero(is_open & (rng.random(len(forms)) < COINED))
            words[coined] += np.array([f"x{n:x}" for n in rng.zipf(1.3, len(coined))], object)
            tagged = (words + tags).tolist()
            for start, stop in pairwise(starts[: SENTENCES - written + 1]):
                line = " ".join(tagged[start:stop]) + "\n"
                large.write(line)
                small.write(line * (written < SENTENCES // 10))
                written += 1


def run(folder: Path) -> str:
    write_corpora(folder)
    database = folder / "million.duckdb"
    sizes = ("small", "large")
    loads = [command_cost(database, "load", str(folder / f"{size}.txt")) for size in sizes]
    command_cost(database, "query", "INDUCE domains FROM small AS shared")
    inductions = [
        command_cost(database, "query", f"INDUCE cxg FROM {size} AS g_{size} WITH domains = shared")
        for size in sizes
    ]
    with gramkb.connect(database) as kb:
        small, large = kb.sql(
            "SELECT count(*) AS tokens, count(DISTINCT form) AS forms FROM tokens"
            " GROUP BY corpus ORDER BY 1"
        )
    figures = [
        Figure("Tokens", large["tokens"], "{:,}", beside=f"The tenth: {small['tokens']:,}"),
        Figure("Distinct forms", large["forms"], "{:,}", beside=f"The tenth: {small['forms']:,}"),
    ]
    for what, (tenth, whole), limit in (("LOAD", loads, 120), ("INDUCE", inductions, 240)):
        figures += [
            Figure(what, whole.seconds, "{:.0f} s", limit, beside=f"{whole.cpu_seconds:.0f} CPU s"),
            Figure("Its peak memory", whole.gigabytes, "{:.2f} GB", 4),
            Figure(
                "Its time against a tenth of the text's",
                whole.seconds / tenth.seconds,
                "{:.1f}×",
                12,
            ),
        ]
    return figure_table(figures)
