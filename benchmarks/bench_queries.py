"""Concordances, diffs and matching.

On Brown (1,161,192 tokens) in an open Python session; medians of five. The diffed grammars are
the 10,000 commonest candidates of Brown's odd and of its even sentences, with their frequencies,
and with domains induced on each half. The matched grammar is the 1,000 commonest constructions
induced from Brown with `thresholds = low`. Words are tokens other than punctuation. The
searches by lemma, feature and relation are on EWT train, each against a search by tag with about as
many matches. They show 20 lines, so that the time is that of the search; medians of nine turns.
"""

from functools import partial
from pathlib import Path
from statistics import median

from harness import BROWN, EWT_TRAIN, Figure, call_cost, figure_table, metrics

import gramkb

PATTERNS = (
    "[vb ppo at nn]",
    '["as" rb "as"]',
    '["of" "the" jj nn]',
    '["not" ... "but"]',
    "[at nn]",
)
BY_TAG = "[AUX DET]"
BY_OTHERS = {
    "lemma": "[~be DET]",
    "feature": "[(Tense=Pres) DET]",
    "relation": "[(deprel=cop) DET]",
}


def run(folder: Path) -> str:
    with gramkb.connect(folder / "brown.duckdb") as kb:
        kb.load(BROWN, name="brown")
        figures = []
        for pattern in PATTERNS:
            find = partial(kb.query, f"FIND examples OF {pattern} IN brown")
            what = f"Concordance of `{pattern}`, {len(find()):,} lines"
            figures.append(Figure(what, call_cost(find, 5).seconds * 1000, "{:.0f} ms", 200))

        figures += _against_tags(kb)

        for half in (0, 1):
            kb.create_corpus(f"half{half}", "brown", f"sentence_id % 2 = {half}")
            kb.induce("cxg", f"half{half}", name=f"all{half}", min_freq=50)
            _load_commonest(kb, folder, f"candidates IN all{half}", 10_000, f"g{half}")
        diff = call_cost(lambda: kb.diff("g0", "g1"), 5)
        figures.append(Figure("Diff of 10,000 constructions each", diff.seconds, "{:.2f} s", 1))

        kb.induce("cxg", "brown", name="low", thresholds="low", domains="all0_domains")
        _load_commonest(kb, folder, "candidates IN low WHERE selected", 1000, "thousand")
        parse = partial(kb.parse, "brown", "thousand", name="parses", replace=True)
        stored = metrics(parse())
        for what, work in (
            ("Matching 1,000 constructions (EVALUATE)", partial(kb.evaluate, "thousand", "brown")),
            (f"Matching them and storing the {stored['matches']:,.0f} matches (PARSE)", parse),
        ):
            rate = stored["tokens"] / call_cost(work, 5).cpu_seconds
            figures.append(
                Figure(what, rate, "{:,.0f} words a CPU s", at_least=500_000, beside="C2xG: 37,500")
            )
    return figure_table(figures)


def _against_tags(kb: gramkb.KnowledgeBase) -> list[Figure]:
    kb.load(EWT_TRAIN, name="ewt")

    def seconds(pattern: str) -> float:
        return call_cost(partial(kb.query, f"FIND examples OF {pattern} IN ewt LIMIT 20")).seconds

    return [
        Figure(
            f"Search by {what}, `{pattern}`, against `{BY_TAG}`",
            median(seconds(pattern) / seconds(BY_TAG) for _ in range(9)),
            "{:.2f} times",
            1.3,
        )
        for what, pattern in BY_OTHERS.items()
    ]


def _load_commonest(
    kb: gramkb.KnowledgeBase, folder: Path, rows: str, size: int, name: str
) -> None:
    found = kb.query(f"FIND {rows} LIMIT {size}").rows()
    if len(found) != size:
        raise RuntimeError(f"only {len(found)} {rows}")
    path = folder / f"{name}.cxg"
    path.write_text("".join(f"{row['pattern']} {row['frequency']}\n" for row in found), "utf-8")
    (domains,) = kb.query(f"FIND dependencies IN {found[0]['grammar']} WHERE role = 'domains'")
    kb.load(path, name=name, domains=domains["uses"])
