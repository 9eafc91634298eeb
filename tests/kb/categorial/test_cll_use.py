"""Using a cll grammar: loaded lexicons, PARSE, EVALUATE, FIND, DIFF and the exchange formats."""

import json
import runpy
from collections import Counter
from re import findall

import pytest
from conftest import ROOT
from samples import metrics

import gramkb

FIGURE_1 = r"""
lex(john, np, 1.0).
lex(ate, (np\s)/np, 0.5).
lex(cc(the), np/n, 1.0).
lex(apple, n, 0.8).
"""
COUNTED = r"""word,category,count
john,np,3
ate,(s\np)/np,2
ate,s\np,2
the,np/n,1
apple,n,4
apple,np,1
"""
TREES = """
(S (NP-SBJ (NNP John)) (VP (VBD ran)) (. .))
(S (NP-SBJ (NNP Mary)) (VP (VBD ate) (NP (DT the) (NN apple))) (. .))
(S (NP-SBJ (DT The) (NN dog)) (VP (VBD ran)) (. .))
(S (NP-SBJ (NNP John) (NNP Smith)) (VP (VBD saw) (NP (DT a) (NN dog))) (. .))
(NP (DT The))
"""


def column(result, name):
    return [row[name] for row in result]


def entries(kb, grammar):
    rows = kb.query(f"FIND lexicon IN {grammar}")
    return {(row["entry"], row["category"]): row["frequency"] for row in rows}


@pytest.fixture
def figure(kb, write):
    kb.load(write("figure.pl", FIGURE_1), "g", notation="paper")
    return kb


@pytest.fixture
def learned(kb, write):
    kb.load(write("trees.mrg", TREES), "trees")
    kb.induce("cll", "trees", "g")
    return kb


def test_figure_1(figure):
    result = figure.query("PARSE 'John ate the apple' USING g")
    assert column(result, "category") == ["np", r"(s\np)/np", "np/n", "n"]
    assert column(result, "probability") == pytest.approx([0.4] * 4)
    assert "probability 0.4\n" in result.drawing
    paper = figure.query("PARSE 'John ate the apple' USING g WITH notation = paper")
    assert column(paper, "category")[1] == r"(np\s)/np"
    assert column(paper, "head") == column(result, "head") == [2, 0, 2, 3]
    assert r"s\np" not in paper.drawing


def test_counts_are_smoothed_only_on_request(kb, write):
    path = write("counts.csv", COUNTED)
    kb.load(path, "plain")
    kb.load(path, "smooth", smoothing="paper")
    plain = kb.query("PARSE 'John ate the apple' USING plain WITH best = 5")
    assert column(plain, "probability") == pytest.approx([0.4] * 4)
    smooth = kb.query("PARSE 'John ate the apple' USING smooth WITH best = 3")
    assert set(column(smooth, "rank")) == {1, 2, 3}
    assert column(smooth, "score") == sorted(column(smooth, "score"), reverse=True)


def test_unknown_words_are_guessed_unless_forbidden(figure, tmp_path):
    guessed = figure.query("PARSE 'John ate the aple' USING g")
    assert column(guessed, "category")[-1] == "n"
    assert "guessed: aple" in guessed.notes[0]
    figure.load(tmp_path / "figure.pl", "strict", notation="paper", smoothing="none")
    refused = figure.query("PARSE 'John ate the aple' USING strict")
    assert refused.drawing == "No parse."
    assert "no category for aple" in refused.notes[0]


def test_the_lexicon_counts_the_parsed_corpus(learned):
    found = metrics(learned.query("FIND metrics IN g"))
    assert (found["sentences"], found["skipped"], found["parsed"]) == (5, 1, 0.8)
    rows = learned.query("FIND derivations IN g").rows()
    assert [(row["corpus"], row["sentence_id"]) for row in rows] == [
        ("trees", n) for n in (1, 2, 3, 4)
    ]
    leaves = findall(r"<L (\S+) \S+ \S+ (\S+)", " ".join(column(rows, "derivation")))
    assert Counter((word.lower(), category) for category, word in leaves) == entries(learned, "g")


def test_evaluate_takes_the_grammars_options_unless_given(learned):
    learned.induce("cll", "trees", "clauses", fragments="skip", max_length=3)
    assert metrics(learned.evaluate("clauses", "trees"))["sentences"] == 2
    assert metrics(learned.evaluate("clauses", "trees", max_length=9))["sentences"] == 4
    found = metrics(learned.evaluate("g", "trees", fragments="skip"))
    lexicon = entries(learned, "g")
    assert found["lexicon_size"] == len(lexicon)
    assert found["ambiguity"] == len(lexicon) / len({word for word, _ in lexicon})
    assert (found["parsed"], found["unknown_words"]) == (1, 0)
    with pytest.raises(gramkb.Error, match="Raise max_length"):
        learned.evaluate("clauses", "trees", max_length=1)


def test_parsing_a_corpus_covers_every_token(learned, tmp_path):
    learned.query("PARSE trees USING g AS p")
    assert column(learned.query("FIND parse_status IN p"), "status") == [*["parsed"] * 4, "failed"]
    arcs = learned.query("FIND arcs IN p WHERE sentence_id = 4")
    assert column(arcs, "label") == ["compound", "dep", "root", "dep", "dep", "punct"]
    assert column(arcs, "head")[0] == 2
    learned.query(f"EXPORT p TO '{tmp_path}/p.conllu'")
    assert "Cat=np/n" in (tmp_path / "p.conllu").read_text()
    short = metrics(learned.query("PARSE trees USING g AS short WITH max_length = 3"))
    assert short["limited"] == 0.4


def test_find_by_slot_and_diff(figure, write):
    assert column(figure.query("FIND lexicon IN g WHERE HAS SLOT np"), "entry") == ["ate"]
    figure.load(write("counts.csv", COUNTED), "h")
    changes = str(figure.query("DIFF g, h").rows())
    assert "apple := np" in changes
    assert "john" not in changes


@pytest.mark.parametrize("notation", ["steedman", "paper"])
@pytest.mark.parametrize("suffix", ["pl", "tsv", "csv"])
def test_an_exported_lexicon_loads_again(learned, tmp_path, suffix, notation):
    path = tmp_path / f"lexicon.{suffix}"
    learned.query(f"EXPORT g TO '{path}' WITH notation = {notation}")
    assert (r"np\s" in path.read_text().replace(r"np\(s", "")) == (notation == "paper")
    learned.load(path, "again", notation=notation)
    before, after = entries(learned, "g"), entries(learned, "again")
    assert set(before) <= set(after)
    assert all(after[key] == count for key, count in before.items() if key[0] not in ("a", "the"))


def test_json_carries_the_knowledge_and_the_parsed_corpus(kb, write, tmp_path):
    kb.load(write("ex.pl", "ex([john,ran]).\nex([ze,dog,ran]).\n"), "c")
    inventory = write("inventory.txt", "np\nn\nnp\\s\nnp/n\n")
    closed = write("closed.pl", "lex(cc(ze), np/n, 1.0).\nlex(cc(un), np/n, 1.0).\n")
    kb.induce("cll", "c", "g", inventory=inventory, closed_class=closed, notation="paper")
    kb.query(f"EXPORT g TO '{tmp_path}/g.json'")
    inventory.unlink()
    closed.unlink()
    with gramkb.connect(":memory:") as other:
        other.load(tmp_path / "g.json", "g")
        for query in ("PARSE 'un cat ran' USING g WITH best = 3", "FIND initial_knowledge IN g"):
            assert other.query(query).rows() == kb.query(query).rows() != []
        trees = [column(k.query("FIND derivations IN g"), "derivation") for k in (kb, other)]
        assert trees[0] == trees[1] != []


def test_damaged_knowledge_is_refused(figure, tmp_path, write):
    figure.query(f"EXPORT g TO '{tmp_path}/g.json'")
    text = json.dumps(json.loads((tmp_path / "g.json").read_text()))
    figure.load(write("whole.json", text), "whole")
    with pytest.raises(gramkb.Error, match="initial_knowledge"):
        figure.load(write("bad.json", text.replace('"closed"', '"shut"')), "bad")


def test_noun_and_verb_knowledge_needs_marks(kb, write):
    kb.load(write("ex.pl", "ex([john,ran]).\n"), "c", tagger="none")
    with pytest.raises(gramkb.Error, match="no tags for nouns and verbs"):
        kb.induce("cll", "c", "g", knowledge="noun_verb")


def test_the_experiments_script(data, capsys):
    script = runpy.run_path(str(ROOT / "examples" / "cll_experiments.py"))
    script["main"](str(data / "wsj" / "treebank.zip"), "wsj_00[01]?.mrg")
    rows = findall(r"(?m)^\W*(\d)\W+(small|large|noun_verb)\W+(\d)", capsys.readouterr().out)
    assert [(knowledge, int(beam)) for _, knowledge, beam in rows] == list(script["EXPERIMENTS"])


@pytest.mark.parametrize("knowledge", ["combined", "small", "large", "noun_verb"])
def test_built_in_knowledge_survives_json(learned, tmp_path, knowledge):
    learned.induce("cll", "trees", "first", knowledge=knowledge)
    learned.query(f"EXPORT first TO '{tmp_path}/g.json'")
    learned.load(tmp_path / "g.json", "second")
    first, second = (
        learned.query(f"PARSE 'The/DT old/JJ cat/NN ran/VBD' USING {name} WITH best = 3").rows()
        for name in ("first", "second")
    )
    assert first == second != []
