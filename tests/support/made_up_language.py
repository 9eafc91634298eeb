"""A model-written language with planted constructions, among words that are drawn at random."""

import random

NOUNS = [f"n{a}{b}" for a in "aeiou" for b in "klmrst"]
VERBS = [f"v{a}{b}" for a in "aeiou" for b in "klmr"]
GIVERS = VERBS[:4]
PLANTED = {
    "idiom": "{~vuk, obj=~zib}",
    "frame with an adposition": '{~vol, obl={_, case="pe"}}',
    "case frame": "{~vom, obl=(Case=Abl)}",
    "verb of giving": "{~vak, iobj=_, obj=_}",
    "schema": "{VERB, iobj=_, obj=_}",
}


def sentence(draw):
    """Words as [lemma, upos, feats, head, deprel], with the verb last. A head is a word's list."""
    verb = [draw.choice(VERBS), "VERB", "_", None, "root"]
    words = []

    def noun(relation, lemma=None, case="Nom", adposition=None):
        own = [lemma or draw.choice(NOUNS), "NOUN", f"Case={case}", verb, relation]
        words.extend([[draw.choice(["ti", "ta"]), "DET", "_", own, "det"]] * (draw.random() < 0.3))
        words.append(own)
        words.extend([[adposition, "ADP", "_", own, "case"]] * bool(adposition))

    noun("nsubj")
    if verb[0] == "vol":
        noun("obl", adposition="pe")
    elif verb[0] == "vom":
        noun("obl", case="Abl")
    elif draw.random() < 0.5:
        noun(
            "obl",
            case=draw.choice(["Nom", "Nom", "Loc"]),
            adposition=draw.choice(["su", "ga", "ro"]),
        )
    gives = verb[0] in GIVERS and draw.random() < 0.8
    if gives:
        noun("iobj")
    if verb[0] == "vuk" and draw.random() < 0.6:
        noun("obj", "zib")
    elif (gives and draw.random() < 0.8) or draw.random() < 0.3:
        noun("obj")
    return [*words, verb, [".", "PUNCT", "_", verb, "punct"]]


def treebank(sentences=1500, seed=1, shuffled=False, lacking=()):
    """CoNLL-U. To shuffle is to deal all the words anew; `lacking` names columns to leave empty."""
    draw = random.Random(seed)
    trees = [sentence(draw) for _ in range(sentences)]
    if shuffled:
        places = [word for tree in trees for word in tree[:-1]]
        for place, word in zip(
            places, draw.sample([w[:3] for w in places], len(places)), strict=True
        ):
            place[:3] = word
    lines = []
    for tree in trees:
        numbers = {id(word): number for number, word in enumerate(tree, 1)}
        for number, (lemma, upos, feats, head, deprel) in enumerate(tree, 1):
            columns = {
                "id": number, "form": lemma, "lemma": lemma, "upos": upos, "xpos": upos[:3].lower(),
                "feats": feats, "head": numbers.get(id(head), 0), "deprel": deprel, "deps": "_",
                "misc": "_",
            }  # fmt: skip
            lines.append("\t".join("_" if n in lacking else str(v) for n, v in columns.items()))
        lines.append("")
    return "\n".join(lines) + "\n"
