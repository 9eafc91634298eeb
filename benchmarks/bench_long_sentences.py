"""Long sentences.

The first 60,000 tokens of EWT train are cut into sentences of 30 and into sentences of 3,000, and
the same statements run on both in an open Python session. The figure is the CPU time for the long
sentences as a multiple of that for the short; medians of three. The long ones have more matches,
since fewer are cut by a sentence's end, and their concordance lines are over three times as wide.
"""

from functools import partial
from pathlib import Path

from harness import EWT_TRAIN, Figure, call_cost, figure_table

import gramkb

TOKENS, SHORT, LONG = 60_000, 30, 3_000
CXG = "slots = 'lex,syn', min_freq = 20, replace = true"
STATEMENTS = {
    "LOAD of CoNLL-U": "LOAD '{file}.conllu' AS c WITH replace = true",
    "LOAD of unpunctuated text, with tagging": "LOAD '{file}.txt' AS raw WITH replace = true",
    "INDUCE constituents": "INDUCE constituents FROM c AS k WITH replace = true",
    "INDUCE cxg": f"INDUCE cxg FROM c AS g WITH {CXG}",
    "INDUCE cxg by description length": f"INDUCE cxg FROM c AS m WITH objective = mdl, {CXG}",
    "INDUCE cxg with phrases": f"INDUCE cxg FROM c AS p WITH constituents = k, {CXG}",
    "PARSE with cxg": "PARSE c USING g AS matched WITH replace = true",
    "PARSE with constituents": "PARSE c USING k AS bracketed WITH replace = true",
    "EVALUATE cxg": "EVALUATE g ON c",
    "EVALUATE constituents": "EVALUATE k ON c",
    "FIND examples": "FIND examples OF [DET NOUN] IN c",
    "FIND matches": "FIND matches IN matched",
    "FIND phrases": "FIND phrases IN bracketed",
    "REPORT of cxg": "REPORT g TO '{file}.html'",
}


def run(folder: Path) -> str:
    with gramkb.connect(":memory:") as kb:
        kb.load(EWT_TRAIN, name="ewt")
        tokens = kb.query(f"FIND tokens IN ewt LIMIT {TOKENS}").rows()
    short, long = (_seconds(folder / f"of{n}", tokens, n) for n in (SHORT, LONG))
    return figure_table(
        Figure(what, long[what] / seconds, "{:.1f} times", 3, beside=f"Of {SHORT}: {seconds:.2f} s")
        for what, seconds in short.items()
    )


def _seconds(file: Path, tokens: list[dict[str, str]], length: int) -> dict[str, float]:
    conllu, raw = [], []
    for start in range(0, len(tokens), length):
        sentence = tokens[start : start + length]
        # Each word hangs from the one before it, which is the deepest tree that there can be.
        for head, token in enumerate(sentence):
            tags = f"{token['upos']}\t{token['xpos']}"
            conllu.append(f"{head + 1}\t{token['form']}\t_\t{tags}\t_\t{head}\t_\t_\t_\n")
        conllu.append("\n")
        raw.append(" ".join(token["form"] for token in sentence if token["form"].isalpha()))
    file.with_suffix(".conllu").write_text("".join(conllu), "utf-8")
    file.with_suffix(".txt").write_text("\n\n".join(raw), "utf-8")
    database = file.with_suffix(".duckdb")
    with gramkb.connect(database) as kb:
        works = {what: partial(kb.query, s.format(file=file)) for what, s in STATEMENTS.items()}
        works["`check` of the database"] = partial(kb.check, database)
        return {what: call_cost(work, 3).cpu_seconds for what, work in works.items()}
