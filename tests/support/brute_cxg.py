"""Construction induction by its definitions, with no care for speed."""

import itertools
import statistics
from collections import Counter

from hypothesis import strategies as st

from gramkb.kb.patterns.model import Slot

DOMAINS = {"a": "1", "b": "1", "c": "2"}
tokens = st.sampled_from(["a/X", "A/NOUN", "b/NOUN", "b/VERB", "c/VERB", "d/X", ",/PUNCT"])
corpora = st.lists(st.lists(tokens, min_size=1, max_size=8), min_size=3, max_size=12).map(
    lambda sentences: [*sentences, ["a/X", "b/VERB"] * 4]
)


def load(kb, folder, sentences):
    """Store the sentences as corpus c, and DOMAINS as dictionary d."""
    (folder / "c.txt").write_text("".join(" ".join(sentence) + "\n" for sentence in sentences))
    (folder / "d.csv").write_text(
        "word,class\n" + "".join(f"{w},{d}\n" for w, d in DOMAINS.items())
    )
    kb.load(folder / "c.txt", name="c", format="tagged")
    kb.induce("domains", "c", name="d", table=folder / "d.csv")


def units(sentences, keep_punctuation=False):
    """Each sentence as the set of units that each of its tokens offers."""

    def offered(token):
        word, tag = token.lower().split("/")
        domain = [Slot("sem", DOMAINS[word])] if word in DOMAINS else []
        return [Slot("lex", word), Slot("syn", tag.upper()), *domain]

    return [
        [offered(token) for token in sentence if keep_punctuation or "PUNCT" not in token]
        for sentence in sentences
    ]


def count(unit_sentences, max_slots):
    return Counter(
        pattern
        for sentence in unit_sentences
        for length in range(1, max_slots + 1)
        for start in range(len(sentence) - length + 1)
        for pattern in itertools.product(*sentence[start : start + length])
    )


def delta_p(together, left, right, total):
    def given(other, condition):
        absent = (other - together) / (total - condition) if total > condition else 0
        return together / condition - absent

    return {"lr": given(left, right), "rl": given(right, left)}


def measures(pattern, counts, total):
    def between(left, right):
        return delta_p(counts[left + right], counts[left], counts[right], total)

    def links(slots):
        return [between((x,), (y,)) for x, y in itertools.pairwise(slots)]

    def mean(slots, way):
        return statistics.fmean(link[way] for link in links(slots))

    long = len(pattern) > 2
    ends = (pattern[0],), (pattern[-1],)
    found = {}
    for way in ("lr", "rl"):
        whole = mean(pattern, way)
        found |= {
            f"mean_{way}": whole,
            f"sum_{way}": sum(link[way] for link in links(pattern)),
            f"min_{way}": min(link[way] for link in links(pattern)),
            f"reduced_beginning_{way}": whole - mean(pattern[1:], way) if long else 0,
            f"reduced_end_{way}": whole - mean(pattern[:-1], way) if long else 0,
            f"divided_beginning_{way}": between(pattern[:1], pattern[1:])[way] if long else 0,
            f"divided_end_{way}": between(pattern[:-1], pattern[-1:])[way] if long else 0,
            f"endpoint_{way}": between(*ends)[way] if counts[ends[0] + ends[1]] else 0,
        }
    rightward = sum(link["lr"] > link["rl"] + 1e-12 for link in links(pattern))
    return found | {
        "direction_scalar": found["sum_lr"] - found["sum_rl"] if long else 0,
        "direction_categorical": min(rightward, len(pattern) - 1 - rightward),
    }


def fills(slot, offered):
    if slot.kind == "any":
        return True
    return any(unit.kind == slot.kind and slot.value in (None, unit.value) for unit in offered)


def matches_whole(pattern, sequence):
    """Whether a pattern with wildcards describes the whole sequence of unit sets."""
    if not pattern:
        return not sequence
    if pattern[0].kind == "gap":
        return any(matches_whole(pattern[1:], sequence[n:]) for n in range(len(sequence) + 1))
    return (
        bool(sequence)
        and fills(pattern[0], sequence[0])
        and matches_whole(pattern[1:], sequence[1:])
    )


def spans(pattern, unit_sentences):
    """(sentence number, start, stop) of each match."""
    return [
        (number, start, stop)
        for number, sentence in enumerate(unit_sentences, 1)
        for start in range(len(sentence))
        for stop in range(start + 1, len(sentence) + 1)
        if matches_whole(pattern, sentence[start:stop])
    ]
