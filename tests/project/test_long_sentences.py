"""One sentence of 9,000 words gives right answers in little memory."""

import random

import numpy as np
import pytest

import gramkb
from gramkb.kb.cxg.compression import lattice
from gramkb.kb.cxg.constituents.gold import dependency_brackets

pytestmark = pytest.mark.slow

LENGTH = 9_000
CXG = "slots = 'lex,syn', min_freq = 100, max_slots = 3, thresholds = low"
CLAUSE = ["DET", "NOUN", "VERB", "ADP", "DET", "ADJ", "NOUN", "PUNCT", "ADV", "VERB"]
TAGS = CLAUSE * (LENGTH // len(CLAUSE))
_random = random.Random(1)
FORMS = ["," if tag == "PUNCT" else f"{tag.lower()}{_random.randrange(40)}" for tag in TAGS]


def conllu(forms, tags):
    """A sentence in which each word hangs from the one before it."""
    rows = enumerate(zip(forms, tags, strict=True))
    lines = (f"{n + 1}\t{form}\t_\t{tag}\t_\t_\t{n}\t_\t_\t_\n" for n, (form, tag) in rows)
    return "".join(lines) + "\n"


def words(first, last):
    return " ".join(FORMS[max(first, 1) - 1 : last])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("long")


@pytest.fixture(scope="module")
def long(folder):
    (folder / "long.conllu").write_text(conllu(FORMS, TAGS))
    with gramkb.connect(folder / "long.duckdb", threads=1, memory_limit="150MB") as kb:
        kb.load(folder / "long.conllu", name="c")
        kb.query(f"INDUCE constituents FROM c AS k; INDUCE cxg FROM c AS g WITH {CXG}")
        yield kb


def test_examples_of_constructions_and_rules_are_in_the_text(long):
    rows = long.query("FIND constructions").rows()
    assert {row["grammar"] for row in rows} == {"g", "k"}
    text = f" {words(1, LENGTH)} "
    for row in filter(lambda row: row["frequency"], rows):
        for example in row["examples"].split(" | "):
            assert f" {example} " in text
            assert len(example.replace(",", "").split()) == row["length"]


@pytest.mark.parametrize(
    ("grammar", "view", "column"), [("g", "matches", "match"), ("k", "phrases", "phrase")]
)
def test_stored_and_typed_parses_spell_their_spans(long, grammar, view, column):
    long.parse("c", grammar, name=f"by_{grammar}")
    stored = long.query(f"FIND {view} IN by_{grammar}").rows()
    typed = long.parse(" ".join(map("/".join, zip(FORMS, TAGS, strict=True))), grammar).rows()
    assert len(stored) == len(typed) >= LENGTH // 5
    for row in stored + typed:
        assert row[column] == words(row["first_position"], row["last_position"])
        assert view == "matches" or row["head"] == FORMS[row["head_position"] - 1]


def test_a_concordance_line_has_fifty_tokens_on_either_side(long):
    rows = long.query("FIND examples OF [NOUN ADV] IN c").rows()
    assert [row["position"] for row in rows] == list(range(7, LENGTH, 10))
    for row in rows:
        at = row["position"]
        assert (row["left"], row["right"]) == (words(at - 50, at - 1), words(at + 3, at + 52))
        assert (row["slot_1"], row["slot_2"]) == (FORMS[at - 1], FORMS[at + 1])
        assert (row["match"], row["sentence"]) == (words(at, at + 2), words(at - 50, at + 52))


def test_a_sentence_of_300_tokens_is_shown_whole(kb, write):
    kb.load(write("c.conllu", conllu(FORMS[:300], TAGS[:300]) + conllu(FORMS[:301], TAGS[:301])))
    whole, cut = kb.query("FIND examples OF [DET NOUN] IN c WHERE position = 1")
    assert (whole["right"], whole["sentence"]) == (words(3, 300), words(1, 300))
    assert (cut["right"], cut["sentence"]) == (words(3, 52), words(1, 52))


def test_the_other_statements_answer(long, folder):
    long.induce("cxg", "c", name="p", slots="syn", constituents="k", objective="mdl", max_slots=2)
    long.query("INDUCE constituents FROM c AS t WITH method = treebank")
    long.report("g", folder / "g.html")
    assert len(long.query("FIND examples OF [_ _] IN c")) == LENGTH * 9 // 10 - 1
    scores = {row["metric"]: row["value"] for row in long.evaluate("k", "c")}
    # Every gold bracket runs to the end, so it crosses each phrase that it opens inside.
    assert (scores["gold_sentences"], scores["non_crossing"]) == (1, 0)
    assert not long.check(folder / "long.duckdb").rows()


def test_one_unbroken_run_of_tags_is_bracketed_from_the_left(long, write):
    long.load(write("nouns.conllu", conllu(["a"] * 3, ["NOUN"] * 3)), name="three")
    long.load(write("run.conllu", conllu(FORMS, ["NOUN"] * LENGTH).replace(",", "a")), name="run")
    table = write("pairs.csv", "left,right,head\nNOUN,NOUN,right\n")
    long.induce("constituents", "three", name="nouns", table=table)
    long.parse("run", "nouns", name="compounds")
    rows = long.query("FIND phrases IN compounds")
    spans = [(row["first_position"], row["last_position"]) for row in rows]
    assert spans == [(first, first + 2) for first in range(1, LENGTH, 3)]


def test_cutting_the_lattice_changes_no_result(kb, write, monkeypatch):
    kb.load(write("c.conllu", conllu(FORMS[:600], _random.sample(TAGS, 600)) * 2))
    cuts, found, results = lattice._cuts, [], []
    monkeypatch.setattr(lattice, "_cuts", lambda *given: found.append(cuts(*given)) or cuts(*given))
    for longest in (LENGTH, 10):
        monkeypatch.setattr(lattice, "_LONGEST_UNCUT", longest)
        kb.induce("cxg", "c", name="g", slots="syn", min_freq=20, replace=True)
        rows = kb.query("FIND constructions IN g").rows()
        scores = {row["metric"]: row["value"] for row in kb.evaluate("g", "c")}
        results.append([scores["compression"], *(r[c] for r in rows for c in ("saving", "uses"))])
        assert np.count_nonzero(found[-1]) > 100 or longest == LENGTH
    assert results[1] == pytest.approx(results[0])


def test_the_brackets_of_a_deep_tree():
    brackets = dependency_brackets(list(range(LENGTH)))
    assert brackets == [(at, LENGTH, at) for at in range(1, LENGTH + 1)]
