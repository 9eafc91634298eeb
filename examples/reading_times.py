"""Table 7.3 of Bryant (2008): change in entropy over the items of McRae et al. (1998).

Usage: python examples/reading_times.py mcraeparams.sem [GRAMMAR.grm]

The .sem file names each verb's good agent, its good patient, and the noun after "by". Their words
are added to builtin:reading, and the whole is kept as GRAMMAR.grm if that is given.
"""

import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import gramkb

POSITIONS = {"verb": 3, "by": 4, "was": 7}
IRREGULAR = {"shoot": "shot", "teach": "taught", "worship": "worshipped"}


class Item(NamedTuple):
    """A verb and its three nouns, as the .sem file names them."""

    verb: str
    good_agent: str
    good_patient: str
    by_noun: str


def read_items(path: Path) -> list[Item]:
    """Of a verb's nouns, the one with no patient fit follows "by"."""
    fits: defaultdict[str, defaultdict[str, dict[str, float]]] = defaultdict(
        lambda: defaultdict(dict)
    )
    for row in gramkb.read_parameters(path):
        if row["role"] in ("agent", "patient"):
            fits[row["frame"]][row["filler"]][row["role"]] = row["probability"]
    items = []
    for verb, nouns in fits.items():
        subjects = sorted((own["patient"], noun) for noun, own in nouns.items() if "patient" in own)
        others = [noun for noun, own in nouns.items() if "patient" not in own]
        if (len(subjects), len(others)) != (2, 1):
            raise gramkb.Error(f"{path}: {verb} needs three nouns, two with a patient fit")
        items.append(Item(verb, subjects[0][1], subjects[1][1], others[0]))
    return items


def past(verb: str) -> str:
    """The form that is both past tense and participle."""
    stem = verb.lower()
    if stem in IRREGULAR:
        return IRREGULAR[stem]
    if stem.endswith("y") and stem[-2] not in "aeiou":
        return f"{stem[:-1]}ied"
    return f"{stem.removesuffix('e')}ed"


def lexicon(items: list[Item], known: set[str]) -> Iterator[str]:
    """The schemas, constructions and ontology types of the words that are not yet known."""

    def word(form: str, tag: str, meaning: str) -> str:
        return (
            f"construction {form.title()}-{tag}\n  subcase of {tag}\n"
            f'  form constraints self.f.orth <-- "{form}"\n  meaning: {meaning}\n'
        )

    for verb in (item.verb for item in items if past(item.verb) not in known):
        yield f"schema {verb}\n  subcase of Transitive\n"
        yield from (word(past(verb), tag, verb) for tag in ("VBD", "VBN"))
    nouns = sorted({noun.lower() for item in items for noun in item[1:]} - known)
    yield from (word(noun, "NN", f"@{noun}") for noun in nouns)
    yield from ("/*@ontology", *(f"(type {noun} sub entity)" for noun in nouns), "*/\n")


def load_items(kb: gramkb.KnowledgeBase, semantics: Path, grammar: Path) -> list[Item]:
    """Write the grammar of all the items, and load it with their fits as `items`."""
    items = read_items(semantics)
    kb.load("builtin:reading", "reading")
    kb.export("reading", grammar)
    known = {row["entry"] for row in kb.query("FIND lexicon IN reading").rows()}
    with grammar.open("a", encoding="utf-8") as file:
        file.write("\n".join(["", *lexicon(items, known)]))
    kb.load(grammar, "items", semantics=str(semantics))
    return items


def mean_changes(kb: gramkb.KnowledgeBase, items: list[Item]) -> dict[tuple[str, str], float]:
    """The mean of equation 7.4, for each kind of subject at each position."""
    changes = defaultdict(list)
    for verb, agent, patient, by_noun in items:
        for kind, subject in (("good agent", agent), ("good patient", patient)):
            text = f"the {subject} {past(verb)} by the {by_noun} was".lower()
            rows = kb.parse(text, "items", trace=True).rows()
            change = {row["position"]: abs(row["entropy_change"]) for row in rows}
            for name, position in POSITIONS.items():
                changes[kind, name].append(change[position])
    return {key: mean(values) for key, values in changes.items()}


def main(semantics: str, grammar: str | None = None) -> None:
    """Print the table."""
    with tempfile.TemporaryDirectory() as folder, gramkb.connect(Path(folder, "kb.duckdb")) as kb:
        items = load_items(kb, Path(semantics), Path(grammar or Path(folder, "items.grm")))
        print(f"Mean change in entropy over {len(items)} items, in bits")
        for (kind, position), change in mean_changes(kb, items).items():
            print(f"{kind:<14}{position:<6}{change:.3f}")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except gramkb.Error as error:
        sys.exit(str(error))
