import os
import subprocess
import sys

import pytest
from samples import column, metrics, toy_text

import gramkb
from gramkb.kb.corpus.sentence import MOST_WORDS

FINNISH_LIKE = "".join(
    f"{subject} {verb} {thing} talossa.\n"
    for subject in ("koira", "kissa", "kettu")
    for verb in ("söi", "näki", "vei")
    for thing in ("leivän", "kalan", "luun")
)


def test_own_domains_are_repeatable_and_go_with_their_grammar(toy):
    def members(dictionary):
        return toy.sql(f"FROM domains SELECT domain, word WHERE dictionary = '{dictionary}'").rows()

    toy.query("INDUCE cxg FROM toy AS a; INDUCE cxg FROM toy AS b")
    assert members("a_domains") == members("b_domains") != []
    assert column(toy.query("FIND constructions IN a"), "name") == column(
        toy.query("FIND constructions IN b"), "name"
    )
    assert len(toy.query("FIND constructions IN a WHERE HAS SLOT sem")) > 0
    assert column(toy.drop("a")) == ["a", "a_domains"]


def test_domains_do_not_depend_on_pythons_hash_seed(toy_file):
    script = (
        "import sys, gramkb; kb = gramkb.connect(':memory:'); kb.load(sys.argv[1], 'c');"
        " kb.induce('domains', 'c', 'd', k=9, iterations=1);"
        " print(kb.query('FIND domains').rows())"
    )
    command = [sys.executable, "-c", script, toy_file.parent / "toy.txt"]
    first, second = (
        subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12"
    )
    assert first == second
    assert b"dog" in first


def test_gensim_cuts_no_sentence_short():
    from gensim.models.word2vec import MAX_WORDS_IN_BATCH

    assert MOST_WORDS <= MAX_WORDS_IN_BATCH


def test_every_pass_of_word2vec_reads_the_whole_corpus(toy, caplog):
    words = len(toy.sql("FROM tokens WHERE corpus = 'toy' AND NOT is_punctuation"))
    with caplog.at_level("INFO", "gensim"):
        toy.induce("domains", "toy", name="d", iterations=3)
    assert f"training on {3 * words} raw words" in caplog.text


def test_options_answer_to_their_earlier_names(toy):
    toy.induce("domains", "toy", name="d", epochs=2, min_count=4)
    toy.induce("constituents", "toy", name="c", max_length=3, stability=0, roles="names")
    stored = {(row["option"], row["value"]) for row in toy.sql("FROM run_options")}
    assert stored >= {
        ("iterations", "2"), ("min_freq", "4"),
        ("max_words", "3"), ("tolerance", "0.0"), ("tag_roles", "names"),
    }  # fmt: skip


def test_domains_group_words_that_are_used_alike(toy):
    for method in ("word2vec", "neighbours"):
        toy.induce("domains", "toy", name=method, method=method, k=7)
        domain = {row["word"]: row["domain"] for row in toy.query(f"FIND domains IN {method}")}
        assert domain["dog"] == domain["cat"] != domain["chased"] == domain["saw"]


def test_domains_from_vectors(toy, write):
    path = write("v.txt", "4 2\ndog 1 0\ncat 0.9 0.1\nsaw 0 1\nabsent 0 1\n")
    toy.induce("domains", "toy", name="v", vectors=path, k=2)
    domain = {row["word"]: row["domain"] for row in toy.query("FIND domains IN v")}
    assert domain.keys() == {"dog", "cat", "saw"}
    assert domain["dog"] == domain["cat"] != domain["saw"]
    assert any(p.endswith("v.txt") for p in column(toy.query("FIND run_inputs IN v"), "path"))


def test_numbered_classes_keep_their_numbers(toy, write):
    toy.induce("domains", "toy", name="n", table=write("n.tsv", "dog\t17\ncat\t17\nsoup\t0\n"))
    assert column(toy.query("FIND domains IN n"), "domain") == [0, 17, 17]


def test_untagged_text_uses_word_classes_and_says_so(kb, write):
    loaded = kb.load(write("fi.txt", FINNISH_LIKE), name="fi", format="lines")
    assert "untagged" in loaded.notes[0]
    induced = kb.induce("cxg", "fi", name="g", slots="lex,syn", thresholds="low")
    assert "induced word classes" in induced.notes[0]
    found = kb.query("FIND candidates IN g WHERE HAS SLOT syn")
    assert found.legend
    assert all(label.startswith("C") for label in found.legend)
    assert metrics(kb.evaluate("g", "fi"))["coverage"] == metrics(induced)["coverage"]


def test_a_learned_tagger_tags_at_load(toy, write):
    toy.induce("tagger", "toy", name="t")
    assert metrics(toy.evaluate("t", "other"))["accuracy"] == 1
    toy.load(write("raw.txt", "The old fox sent her soup."), name="raw", tagger="t")
    tags = column(toy.query("FIND tokens IN raw"), "upos")
    assert tags == ["DET", "ADJ", "NOUN", "VERB", "PRON", "NOUN", "PUNCT"]


def test_raw_english_is_tagged(kb, write):
    kb.load(write("raw.txt", "She gave the dog a bone. It was not hungry."), name="raw")
    tags = column(kb.query("FIND tokens IN raw WHERE sentence_id = 1"), "upos")
    assert tags == ["PRON", "VERB", "DET", "NOUN", "DET", "NOUN", "PUNCT"]


@pytest.mark.parametrize("text", [toy_text(1, 1), "./PUNCT !/PUNCT\n", "a/X\n" * 20])
def test_a_tiny_corpus_is_told_what_to_change(kb, write, text):
    kb.load(write("tiny.txt", text), name="tiny", format="tagged")
    with pytest.raises(gramkb.Error, match="Lower min_freq"):
        kb.induce("cxg", "tiny", name="g")
    assert column(kb.list()) == ["tiny"]


def test_an_empty_file_is_refused(kb, write):
    with pytest.raises(gramkb.InputError, match=r"empty\.conllu: no sentences"):
        kb.load(write("empty.conllu", "\n"))


def test_evaluating_on_other_tags_is_refused(toy, write):
    toy.load(write("penn.txt", "The/DT dog/NN ran/VBD ./.\n"), name="penn")
    with pytest.raises(gramkb.Error, match="penn has no upos tags"):
        toy.evaluate("g", "penn")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("min_frq = 5", "Did you mean min_freq"),
        ("min_freq = 0", "whole number from 1"),
        ("min_freq = 2.5", "whole number"),
        ("thresholds = hihg", "Did you mean high"),
        ("slots = 'lex,sin'", "Did you mean syn"),
        ("domains = toy", "toy is a corpus"),
        ("domains = kind", "Did you mean kinds"),
    ],
)
def test_bad_options_are_named(toy, options, message):
    with pytest.raises(gramkb.QueryError, match=message):
        toy.query(f"INDUCE cxg FROM toy AS h WITH {options}")


@pytest.mark.parametrize(
    ("path", "sentences", "tokens"),
    [
        ("ud/en_atis-*", 4274 + 572 + 586, 48_655 + 6644 + 6580),
        ("wsj/treebank.zip", 3914, 94_084),
    ],
)
def test_real_corpora_are_stored_whole(kb, data, path, sentences, tokens):
    kb.load(data / path, name="c")
    assert kb.query("FIND corpora").rows() == [
        {"corpus": "c", "sentences": sentences, "tokens": tokens}
    ]
    assert column(kb.sql("SELECT count(*) FROM tokens")) == [tokens]
