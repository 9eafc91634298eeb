"""What the three dependency-giving formalisms share: names, totals, CoNLL-U and word look-up."""

import json
import unicodedata

import pytest
from samples import metrics

TREES = """\
1 ΟΔΟΣ NOUN _ G=nsubj-2
2 sees VERB _ G=root-2 N1=subject-1
3 café NOUN _ G=obj-2
4 . PUNCT _ G=punct-2

1 café NOUN _ G=nsubj-2
2 opens VERB _ G=root-2 N1=subject-1
"""


@pytest.fixture
def trees(kb, write):
    kb.load(write("trees.cdg", unicodedata.normalize("NFD", TREES)), name="trees")
    return kb


@pytest.mark.parametrize(("formalism", "tokens"), [("cdg", 6), ("ccg", 5), ("cll", 5)])
def test_every_statement_counts_sentences_and_tokens(trees, formalism, tokens):
    induced = metrics(trees.induce(formalism, "trees", "g"))
    scores = metrics(trees.evaluate("g", "trees"))
    stored = metrics(trees.parse("trees", "g", name="p", max_length=2))
    for found in (induced, scores, stored):
        assert (found["sentences"], found["tokens"]) == (2, tokens)
    assert induced["lexicon_size"] == len(trees.query("FIND lexicon IN g"))
    assert (scores["parsed"], stored["parsed"], stored["limited"]) == (1, 0.5, 0.5)


@pytest.mark.parametrize("formalism", ["cdg", "cll"])
def test_a_typed_word_is_found_however_the_corpus_spelled_it(trees, formalism, caplog):
    trees.induce(formalism, "trees", "g")
    assert trees.parse("ΟΔΟΣ/NOUN sees/VERB café/NOUN", "g").rows()
    assert "guessed" not in caplog.text


@pytest.mark.parametrize(("formalism", "own"), [("cdg", "N1=subject:1"), ("ccg", r"Cat=S\N")])
def test_an_export_holds_only_its_own_analysis(trees, tmp_path, formalism, own):
    trees.induce(formalism, "trees", "g")
    for corpus, again in (("trees", "once"), ("once", "twice")):
        trees.parse(corpus, "g", name=f"{again}_parsed")
        trees.export(f"{again}_parsed", tmp_path / f"{again}.conllu")
        trees.load(tmp_path / f"{again}.conllu", name=again)
    rows = trees.sql("SELECT misc FROM tokens WHERE corpus <> 'trees' AND form = 'opens'")
    assert [row["misc"] for row in rows] == [own, own]


def test_an_export_with_the_option_k_loads(trees, tmp_path):
    path = tmp_path / "g.json"
    trees.induce("ccg", "trees", "g", em="kbest", k=7)
    trees.export("g", path)
    document = json.loads(path.read_text())
    document["options"]["k"] = document["options"].pop("best")
    path.write_text(json.dumps(document))
    trees.load(path, name="old")
    trees.export("old", tmp_path / "old.json")
    assert json.loads((tmp_path / "old.json").read_text())["options"]["best"] == "7"
