"""Small model-written corpora, and helpers for reading results."""

import json
import random

TOY_CLASSES = """word,class
dog,animal
cat,animal
fox,animal
bread,food
soup,food
gave,transfer
sent,transfer
"""


def toy_text(sentences, seed):
    """word/UPOS text from a tiny phrase-structure grammar."""
    rng = random.Random(seed)

    def pick(tag, words):
        return [f"{rng.choice(words.split())}/{tag}"]

    def noun_phrase():
        if rng.random() < 0.25:
            return pick("PRON", "she it")
        adjectives = pick("ADJ", "old small") if rng.random() < 0.4 else []
        return pick("DET", "the the a") + adjectives + pick("NOUN", "dog cat fox bread soup park")

    def sentence():
        words = noun_phrase()
        if rng.random() < 0.3:
            words += pick("VERB", "gave sent") + pick("PRON", "her him") + noun_phrase()
        else:
            words += pick("VERB", "chased saw ate") + noun_phrase()
        if rng.random() < 0.3:
            words += [",/PUNCT"] * (rng.random() < 0.3) + pick("ADP", "in near") + noun_phrase()
        return " ".join([words[0][0].upper() + words[0][1:], *words[1:], "./PUNCT"])

    return "".join(sentence() + "\n" for _ in range(sentences))


def damage_export(path, table, field, value):
    """Overwrite one field in the first row of a table of a JSON export."""
    document = json.loads(path.read_text())
    stored = document["tables"][table]
    stored["rows"][0][stored["columns"].index(field)] = value
    path.write_text(json.dumps(document))


def metrics(result):
    return {row["metric"]: row["value"] for row in result}


def column(result, name=None):
    return result.arrow()[name or 0].to_pylist()
