"""The constructicon against what linguists describe.

Grammars are induced from EWT train. For each of twelve textbook constructions, the one induced
construction that best finds its sentences in train is scored by F1 on dev; three are EWT's own
marks, and nine are tree patterns. Expression recall is the share of STREUSLE dev's strong multiword
expressions, of those that train has five times and that hold no name or number, whose words are
just the fixed words of some match. A twin shares 90% of its sentences with a smaller construction.
Connected is EVALUATE's, on dev. Halves agree on a construction if both have just its pattern.
The commonest pieces are the method switched off: the same counts, with no test and no refinement.
The selection's weights were set by reading these grammars and their misses on dev.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import mean
from typing import Any
from unittest.mock import patch

from harness import DATA, EWT_DEV, EWT_TRAIN, command_cost, metrics, table

import gramkb
from gramkb.kb.cxg.constructicon import induction
from gramkb.kb.cxg.constructicon.counting import Piece
from gramkb.kb.cxg.constructicon.selection import Choice

_MARKED = ("Existential-CopPred", "Conditional", "Interrogative-Polar-Direct")
_TREES = (
    "{_, aux:pass=_}",
    "{_, obl:agent=_}",
    "{_, iobj=_, obj=_}",
    "{_, compound:prt=_}",
    "{_, expl=~it, csubj=_}",
    "{(~go & xpos=VBG), xcomp={_, mark=~to}}",
    "{_, aux=~have}",
    "{_, advmod=~as, obl|advcl={_, _=~as}}",
    "{(deprel=acl:relcl), nsubj|nsubj:pass=(~who | ~which)}",
)
_GRAMMARS = {
    "constructicon": "constructicon FROM train AS g WITH",
    "`structure = sequence`": "constructicon FROM train AS g WITH structure = sequence,",
    "the commonest pieces": "constructicon FROM train AS g WITH",
    "`INDUCE cxg`": "cxg FROM train AS g WITH",
}
Sentences = set[int]


def run(folder: Path) -> str:
    database = folder / "constructicon.duckdb"
    with gramkb.connect(database) as kb:
        kb.load(EWT_TRAIN, name="train")
        kb.load(EWT_DEV, name="dev")
        kb.load(DATA / "streusle" / "streusle-dev.conllu", name="gold")
        probes = list(zip(_probes(kb, "train"), _probes(kb, "dev"), strict=True))
        expressions = _expressions(kb)
        everything = set(range(1, len(kb.query("FIND sentences IN dev")) + 1))
        halves = kb.query("STABILITY constructicon ON train").rows()
    rows = []
    for name, statement in _GRAMMARS.items():
        induce, cost = f"INDUCE {statement} replace = true", ["", ""]
        if name != "the commonest pieces":
            taken = command_cost(database, "query", induce)
            cost = [f"{taken.cpu_seconds:.0f}", f"{taken.gigabytes:.1f}"]
        with gramkb.connect(database) as kb:
            if not cost[0]:
                with _by_frequency():
                    kb.query(induce)
            rows.append([name, *_scored(kb, probes, expressions), *cost])
    trivial = mean(_f1(everything, dev) for _, dev in probes)
    header = ["Grammar", "Size", "Textbook F1", "Expression recall", "Twins", "Connected (chance)"]
    return (
        f"{table([*header, 'CPU s', 'GB'], rows)}\n\nMatching every sentence gives an F1 of"
        f" {trivial:.2f}. There are {len(expressions)} expressions. The halves of train agree on"
        f" {mean(row['agreement'] for row in halves):.0%} of their constructions, or"
        f" {mean(row['weighted_agreement'] for row in halves):.0%} weighted by frequency."
    )


@contextmanager
def _by_frequency() -> Iterator[None]:
    def commonest(session: Any, _: Any) -> list[Piece]:
        rows = session.rows(
            "SELECT shape, [u1, u2, u3, u4], frequency, stretches FROM pieces WHERE shape <> ''"
            " ORDER BY frequency DESC, shape, u1, u2, u3, u4 LIMIT 2000"
        )
        return [
            Piece(s, tuple(u[: len(s) + 1]), n, m, None, None, None, 0, 0) for s, u, n, m in rows
        ]

    def unrefined(structure: Any, pieces: list[Piece], *_: Any) -> list[Choice]:
        return [Choice(piece, 0, structure.matched(piece)) for piece in pieces]

    with patch.multiple(induction, weigh_pieces=commonest, select=unrefined):
        yield


def _probes(kb: gramkb.KnowledgeBase, corpus: str) -> list[Sentences]:
    marked = (
        kb.sql(
            f"SELECT sentence_id FROM tokens WHERE corpus = '{corpus}'"
            f" AND regexp_matches(misc, '(^|\\|)Cxn=([^|]*,)?{name}')"
        )
        for name in _MARKED
    )
    trees = (kb.query(f"FIND examples OF {tree} IN {corpus}") for tree in _TREES)
    return [{row["sentence_id"] for row in rows} for rows in (*marked, *trees)]


def _expressions(kb: gramkb.KnowledgeBase) -> list[tuple[int, tuple[int, ...]]]:
    following = defaultdict(list)
    for row in kb.sql(
        "SELECT list(lower(lemma) ORDER BY position) AS lemmas FROM tokens"
        " WHERE corpus = 'train' GROUP BY sentence_id"
    ):
        for at, lemma in enumerate(row["lemmas"]):
            following[lemma].append(row["lemmas"][at + 1 : at + 9])

    def count(first: str, *rest: str) -> int:
        windows = (iter(words[: len(rest) + 2]) for words in following[first])
        return sum(all(lemma in window for lemma in rest) for window in windows)

    rows = kb.sql(
        "SELECT sentence_id, list(position ORDER BY position) AS places,"
        " list(lower(lemma) ORDER BY position) AS lemmas FROM tokens WHERE corpus = 'gold'"
        " AND regexp_matches(misc, '(^|\\|)MWE=')"
        " GROUP BY sentence_id, regexp_extract(misc, '(^|\\|)MWE=([^|]*)', 2)"
        " HAVING NOT bool_or(upos IN ('PROPN', 'NUM', 'SYM', 'X', 'PUNCT'))"
    )
    return [
        (row["sentence_id"], tuple(row["places"])) for row in rows if count(*row["lemmas"]) >= 5
    ]


def _scored(
    kb: gramkb.KnowledgeBase,
    probes: list[tuple[Sentences, Sentences]],
    expressions: list[tuple[int, tuple[int, ...]]],
) -> list[str]:
    train, dev, _ = (_matched(kb, corpus) for corpus in ("train", "dev", "gold"))
    scores = []
    for seen, unseen in probes:
        by_fit = {number: _f1(sentences, seen) for number, sentences in train.items()}
        scores.append(_f1(dev.get(max(by_fit, key=by_fit.__getitem__), set()), unseen))
    fixed = {
        (row["sentence_id"], tuple(row["places"]))
        for row in kb.sql(
            "SELECT sentence_id, list(position ORDER BY position) AS places FROM match_slots"
            " WHERE kind IN ('lex', 'lemma') GROUP BY sentence_id, match_id"
        )
    }
    kb.query("DROP found")
    sets = sorted(train.values(), key=len)
    twins = sum(
        any(len(a) >= 0.9 * len(b) and len(a & b) >= 0.9 * len(a | b) for a in sets[:at])
        for at, b in enumerate(sets)
    )
    evaluated = metrics(kb.query("EVALUATE g ON dev"))
    return [
        f"{evaluated['size']:,.0f}",
        f"{mean(scores):.2f}",
        f"{mean(expression in fixed for expression in expressions):.2f}",
        f"{twins / len(sets):.1%}",
        f"{evaluated['connected']:.0%} ({evaluated['connected_by_chance']:.0%})",
    ]


def _matched(kb: gramkb.KnowledgeBase, corpus: str) -> dict[int, Sentences]:
    kb.query(f"PARSE {corpus} USING g AS found WITH replace = true")
    rows = kb.sql(
        "SELECT construction_id, list(sentence_id) AS ids FROM matches GROUP BY 1 ORDER BY 1"
    )
    return {row["construction_id"]: set(row["ids"]) for row in rows}


def _f1(found: Sentences, wanted: Sentences) -> float:
    return 2 * len(found & wanted) / (len(found) + len(wanted))
