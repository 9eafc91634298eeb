"""Constituents.

Grammars are learned from the tags of the WSJ sample and scored on its gold trees. The default
was tuned on files 1 to 49 and on EWT train, and the pair threshold on Brown. A quarter of Brown is
every fourth sentence. The paper learned from ukWaC, and judged 500 phrases and 50 sentences.
"""

from itertools import permutations
from pathlib import Path
from statistics import fmean

from harness import (
    BROWN,
    EWT_TRAIN,
    WSJ_DEPENDENCIES,
    WSJ_TREES,
    Figure,
    call_cost,
    figure_table,
    metrics,
    table,
)

import gramkb

_COLUMNS = {
    "non_crossing": "Cross no bracket",
    "true_coverage": "Words in a phrase",
    "precision": "Exact match",
    "head_accuracy": "Right head, if exact",
    "random_non_crossing": "Random: cross none",
    "random_precision": "Random: exact",
}
# Label, corpus learned from, corpus scored on, options.
_VARIANTS = [
    ("Default", "wsj", "wsj", ""),
    ("Default, scored on files 50 to 199", "wsj", "rest", ""),
    ("Default, learned from files 1 to 49, scored on the rest", "tuning", "rest", ""),
    ("Default, learned from EWT train's Penn tags", "ewt", "wsj", ", tags = xpos"),
    ("`tag_roles = distribution`", "wsj", "wsj", ", tag_roles = distribution"),
    ("`method = paper`, iter-prune", "wsj", "wsj", ", method = paper"),
    ("`method = paper`, end-prune", "wsj", "wsj", ", method = paper, prune = 'end'"),
    ("`method = treebank`, from the same sentences' heads", "heads", "wsj", ", method = treebank"),
]
_PAPER = {"`method = paper`, iter-prune": "84.6%", "`method = paper`, end-prune": "80.4%"}
_PARTS = range(4)
_DEALT = "sentence_id % 4"
_CUT = "(sentence_id - 1) // 14335"

Agreements = dict[tuple[int, int], dict[str, float]]


def run(folder: Path) -> str:
    with gramkb.connect(folder / "constituents.duckdb") as kb:
        kb.load(WSJ_TREES, name="wsj", members="*.mrg")
        kb.load(WSJ_DEPENDENCIES, name="heads")
        kb.load(EWT_TRAIN, name="ewt")
        kb.load(BROWN, name="brown")
        early = "regexp_extract(source, 'wsj_[0-9]+') < 'wsj_0050'"
        kb.query(f"CREATE CORPUS tuning FROM wsj WHERE {early}")
        kb.query(f"CREATE CORPUS rest FROM wsj WHERE NOT {early}")
        scores = []
        for _, source, target, options in _VARIANTS:
            kb.query(f"INDUCE constituents FROM {source} AS g WITH replace = true{options}")
            scores.append(metrics(kb.evaluate("g", target)))
        learning = call_cost(lambda: kb.induce("constituents", "ewt", name="web"))
        _split(kb, "dealt", _DEALT)
        _split(kb, "cut", _CUT)
        dealt, cut = _agreements(kb, "dealt", "roles"), _agreements(kb, "cut", "roles")
        paper = _agreements(kb, "dealt", "paper")
        bracketing = call_cost(lambda: kb.query("PARSE brown USING dealt0_roles AS bracketed"))

    def share(what: str, value: float, least: float | None = None, beside: str = "") -> Figure:
        return Figure(what, value, "{:.1%}", at_least=least, beside=beside)

    def agreement(what: str, found: Agreements, kind: str, paper: str = "") -> Figure:
        values = shares(found, kind)
        beside = f"{min(values):.1%} to {max(values):.1%}{paper and f'. Paper: {paper}'}"
        return share(what, fmean(values), beside=beside)

    def shares(found: Agreements, kind: str) -> list[float]:
        return [summary[f"{kind}_agreement_ab"] for summary in found.values()]

    pairs = shares(dealt, "catena_pair")
    figures = [
        share(
            "WSJ phrases that cross no gold bracket", scores[0]["non_crossing"], 0.85, "Paper: 85%"
        ),
        share("WSJ words inside a phrase", scores[0]["true_coverage"], 0.57, "Paper: 57%"),
        share("Catena-pairs shared by quarters of Brown, mean", fmean(pairs), 0.96, "Paper: 97.6%"),
        share("The same, lowest", min(pairs), 0.96, "Paper: 96.1%"),
        agreement("The mean with `method = paper`", paper, "catena_pair", "96.1% to 98.8%"),
        agreement("The mean for consecutive quarters, which differ in genre", cut, "catena_pair"),
        agreement("Phrase rules shared by the quarters, mean", dealt, "phrase_rule"),
        agreement("The same with `method = paper`", paper, "phrase_rule", "61.1% to 72.5%"),
        Figure("Learning from EWT train", learning.cpu_seconds, "{:.1f} CPU s"),
        Figure("Bracketing and storing Brown", bracketing.cpu_seconds, "{:.1f} CPU s"),
    ]
    variants = [
        [label, *(f"{score[metric]:.1%}" for metric in _COLUMNS), _PAPER.get(label, "")]
        for (label, *_), score in zip(_VARIANTS, scores, strict=True)
    ]
    header = ["On the WSJ trees", *_COLUMNS.values(), "Paper: correct"]
    return f"{figure_table(figures)}\n\n{table(header, variants)}"


def _split(kb: gramkb.KnowledgeBase, name: str, part_of: str) -> None:
    for part in _PARTS:
        kb.query(f"CREATE CORPUS {name}{part} FROM brown WHERE {part_of} = {part}")


def _agreements(kb: gramkb.KnowledgeBase, split: str, method: str) -> Agreements:
    names = [f"{split}{part}_{method}" for part in _PARTS]
    for part, name in enumerate(names):
        kb.induce("constituents", f"{split}{part}", name=name, method=method)
    return {
        (a, b): metrics(kb.query(f"DIFF {names[a]}, {names[b]} WITH summary = true"))
        for a, b in permutations(_PARTS, 2)
    }
