"""The purity of domains.

Dictionaries are induced from EWT train with seeds 1 to 5. Purity is the share of pairs of lemmas in
one domain that have the same commonest supersense in STREUSLE dev, outside multiword expressions:
the mean, with the range for nouns. Chance deals the same lemmas at random into domains of the same
sizes. Small domains are purer, so the last rows give the methods each other's numbers of domains.
On a tagged corpus of this size `lemmas` draws no random numbers, so its seeds agree.
The weights of `lemmas` were chosen by WordNet's classes of lemmas that STREUSLE dev does not label.
The encoder is all-MiniLM-L6-v2, and needs the extra `encoder`. Time is that of a whole process.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from importlib.util import find_spec
from pathlib import Path
from statistics import mean, median

from harness import DATA, EWT_TRAIN, command_cost, table

import gramkb

_SEEDS = range(1, 6)
_ENCODER = "model = 'sentence-transformers/all-MiniLM-L6-v2'"
_SETTINGS = {
    "`word2vec`": "method = word2vec",
    "`lemmas`": "method = lemmas",
    "`lemmas` with the encoder": _ENCODER,
    "`word2vec`, `k = 200`": "method = word2vec, k = 200",
    "`lemmas`, `k = 100`": "method = lemmas, k = 100",
}


def run(folder: Path) -> str:
    database = folder / "domains.duckdb"
    with gramkb.connect(database) as kb:
        kb.load(EWT_TRAIN, name="train")
        kb.load(DATA / "streusle" / "streusle-dev.conllu", name="gold")
    rows = [
        [name, *_measured(database, options)]
        for name, options in _SETTINGS.items()
        if options != _ENCODER or find_spec("sentence_transformers")
    ]
    header = ["Method", "Nouns", "Chance", "Nouns scored", "Verbs", "Chance", "Domains"]
    return table([*header, "Median size", "CPU s"], rows)


def _measured(database: Path, options: str) -> list[str]:
    induce = f"INDUCE domains FROM train AS d WITH replace = true, {options}"
    cost = command_cost(database, "query", induce)
    nouns, verbs, sizes = [], [], []
    with gramkb.connect(database) as kb:
        for seed in _SEEDS:
            kb.query(f"{induce}, seed = {seed}")
            nouns.append(purity(kb, "NOUN"))
            verbs.append(purity(kb, "VERB"))
            sizes.append(Counter(row["domain"] for row in kb.sql("SELECT domain FROM domains")))
    shares, chances, scored = zip(*nouns, strict=True)
    return [
        f"{mean(shares):.2f} ({min(shares):.2f} to {max(shares):.2f})",
        f"{mean(chances):.2f}",
        f"{min(scored)} or more",
        *(f"{mean(scores[i] for scores in verbs):.2f}" for i in (0, 1)),
        f"{mean(map(len, sizes)):.0f}",
        f"{mean(median(own.values()) for own in sizes):.0f}",
        f"{cost.cpu_seconds:.1f}",
    ]


def purity(kb: gramkb.KnowledgeBase, upos: str) -> tuple[float, float, int]:
    """The dictionary's purity for a part of speech, that of chance, and the lemmas scored."""
    members = kb.sql(f"SELECT word, domain FROM domains WHERE coalesce(upos = '{upos}', TRUE)")
    domains = {row["word"]: row["domain"] for row in members}
    senses: defaultdict[str, Counter[str]] = defaultdict(Counter)
    homes: dict[str, int] = {}
    for row in kb.sql(
        "SELECT lower(lemma) AS lemma, lower(form) AS form,"
        " regexp_extract(misc, 'Supersense=([^|]+)', 1) AS sense FROM tokens"
        f" WHERE corpus = 'gold' AND upos = '{upos}' AND sense <> '' AND misc NOT LIKE '%MWE=%'"
        " ORDER BY sentence_id, position"
    ):
        senses[row["lemma"]][row["sense"]] += 1
        if (home := domains.get(row["lemma"], domains.get(row["form"]))) is not None:
            homes.setdefault(row["lemma"], home)
    commonest = [senses[lemma].most_common(1)[0][0] for lemma in homes]
    alike = _pairs(zip(homes.values(), commonest, strict=True))
    chance = _pairs(commonest) / (len(homes) * (len(homes) - 1))
    return alike / _pairs(homes.values()), chance, len(homes)


def _pairs(keys: Iterable[Hashable]) -> int:
    return sum(n * (n - 1) for n in Counter(keys).values())
