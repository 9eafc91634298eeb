"""A constituent grammar in use: bracketing, evaluation, diff and exchange."""

from itertools import combinations

import pytest
from samples import damage_export, metrics
from test_constituents import rules, tagged

import gramkb


def brute_phrases(tags, heads, nested, open_tags, adpositions):
    """Walk a sentence from left to right, taking the longest rule."""

    def longest(start):
        stops = range(len(tags), start + 1, -1)
        return next((tags[start:stop] for stop in stops if tags[start:stop] in heads), None)

    start = 0
    while start < len(tags):
        rule, following = longest(start), longest(start + 1)
        cuts_short = rule and following and len(following) >= len(rule) and heads[following] != 1
        if not rule or (heads[rule] == 1 and cuts_short):
            start += 1
            continue
        for first, last, head in nested[rule]:
            beyond = set(tags[start + last : start + last + 1])
            if not (tags[start + head - 1] in adpositions and beyond & open_tags):
                yield start + first, start + last, start + head
        start += len(rule)


@pytest.mark.parametrize("method", ["roles", "paper", "treebank"])
def test_bracketing_equals_a_plain_walk_and_never_crosses(kb, data, method):
    kb.load(data / "ud" / "en_ewt-ud-dev.conllu", name="ewt")
    kb.induce("constituents", "ewt", name="g", method=method, min_freq=3)
    kb.query("PARSE ewt USING g AS p")
    listed = kb.sql("SELECT construction_id, list(value ORDER BY position) t FROM slots GROUP BY 1")
    tags_of = {row["construction_id"]: tuple(row["t"]) for row in listed}
    heads = {tags_of[r["construction_id"]]: r["head_slot"] for r in kb.sql("FROM phrase_rules")}
    nested = {rule: [] for rule in heads}
    for r in kb.sql("FROM _store.rule_brackets"):
        bracket = (r["first_slot"], r["last_slot"], r["head_slot"])
        nested[tags_of[r["construction_id"]]].append(bracket)
    adpositions = {"ADP"} if method == "roles" else set()
    expected = []
    for row in kb.sql("SELECT sentence_id, list(upos ORDER BY position) t FROM tokens GROUP BY 1"):
        found = list(brute_phrases(tuple(row["t"]), heads, nested, {"ADP", "CCONJ"}, adpositions))
        for (a, b, _), (c, d, _) in combinations(sorted(found), 2):
            assert (a, b) != (c, d) and not a < c <= b < d
        expected += [(row["sentence_id"], *phrase) for phrase in found]
    stored = kb.sql("SELECT sentence_id, first_position, last_position, head_position FROM phrases")
    assert len(expected) > 1000
    assert sorted(tuple(row.values()) for row in stored) == sorted(expected)
    assert kb.sql("SELECT sum(frequency) n FROM phrase_rules").rows()[0]["n"] == len(expected)


def test_scores_against_a_tree(kb, write):
    tree = """( (S (NP (DT the) (NN dog)) (VP (VBD gave) (NP (NNS cats)) (NP (NN food))
        (PP (IN in) (NP (NP (DT a) (NN bowl)) (VP (VBN left) (RB out))))) (. .)))"""
    kb.load(write("t.mrg", tree), name="c")
    kb.induce("constituents", "c", name="g")
    scores = metrics(kb.evaluate("g", "c"))
    # "cats food" is no constituent, and "in a bowl" crosses "a bowl left out".
    expected = {"phrases": 4, "true_coverage": 0.7, "non_crossing": 0.75, "precision": 0.5}
    assert {name: scores[name] for name in expected} == expected
    assert (scores["head_accuracy"], scores["recall"]) == (1, 2 / 7)


@pytest.fixture
def small(kb, write):
    kb.load(write("a.txt", tagged("DET NOUN VERB ADP DET NOUN", "ADJ NOUN VERB")), name="a")
    kb.induce("constituents", "a", name="g")
    return kb


def test_without_gold_only_coverage_is_given(small):
    assert metrics(small.evaluate("g", "a")) == {
        "size": 3,
        "sentences": 2,
        "tokens": 9,
        "phrases": 4,
        "true_coverage": 7 / 9,
    }


def test_punctuation_ends_a_phrase_and_an_open_object_ends_none(small):
    assert small.parse("a/DET ,/PUNCT b/NOUN", "g").drawing == "a , b"
    parsed = small.parse("in/ADP a/DET b/NOUN in/ADP a/DET b/NOUN", "g")
    assert parsed.drawing == "in [NOUN a b] [ADP in [NOUN a b]]"


def test_rules_answer_slot_tests(small):
    found = small.query("FIND constructions IN g WHERE SLOT 1 IS ADP")
    assert [row["name"] for row in found] == ["[ADP DET NOUN]"]


def test_diff_lists_pairs_and_rules(small, write):
    small.load(write("b.txt", tagged("DET NOUN VERB ADP DET NOUN", "NUM NOUN VERB")), name="b")
    small.induce("constituents", "b", name="h")
    assert {(r["change"], r["kind"], r["item"]) for r in small.query("DIFF g, h")} == {
        (change, kind, item)
        for change, item in (("removed", "[ADJ NOUN]"), ("added", "[NUM NOUN]"))
        for kind in ("catena_pair", "phrase_rule")
    }
    summary = metrics(small.query("DIFF g, h WITH summary = true"))
    assert summary["catena_pair_agreement_ab"] == 2 / 3


def test_json_round_trip_and_damage(small, tmp_path):
    path = tmp_path / "g.json"
    small.export("g", path)
    small.load(path, name="copy")
    assert len(small.query("DIFF g, copy")) == 0
    assert small.evaluate("copy", "a").rows() == small.evaluate("g", "a").rows()
    damage_export(path, "rule_brackets", "last_slot", 9)
    with pytest.raises(gramkb.Error, match="does not fit"):
        small.load(path, name="damaged")


def test_exported_pairs_are_a_table_of_pairs(small, tmp_path):
    small.query(f"EXPORT (FIND catena_pairs IN g) TO '{tmp_path / 'p.csv'}'")
    small.induce("constituents", "a", name="h", table=tmp_path / "p.csv")
    assert {row["kind"] for row in small.query("DIFF g, h")} <= {"phrase_rule"}
    assert len(small.query("FIND catena_pairs IN h")) == 3


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("left,right,head\nDET,NOUN,up\n", "line 2.*must be left, right"),
        ("DET,NOUN,left\nDET,NOUN,NOUN\n", "line 2.*other head"),
        ("left,right,head\n", "no rows"),
        ("DT,NN,right\n", "not among the upos tags"),
    ],
)
def test_bad_tables(small, write, table, message):
    with pytest.raises(gramkb.Error, match=message):
        small.induce("constituents", "a", name="h", table=write("p.csv", table))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "table"}, "needs a file"),
        ({"prune": "end"}, "applies to method"),
        ({"method": "treebank"}, "no dependency heads"),
    ],
)
def test_options_that_cannot_work(small, options, message):
    with pytest.raises(gramkb.Error, match=message):
        small.induce("constituents", "a", name="h", **options)


@pytest.mark.parametrize("method", ["roles", "paper"])
def test_a_corpus_of_one_word_gives_an_empty_grammar(kb, write, method):
    kb.load(write("c.txt", "dog/NOUN\n"), name="c", format="tagged")
    assert "No phrase rules" in kb.induce("constituents", "c", name="g", method=method).notes[0]
    assert rules(kb) == {}
    assert kb.parse("a/DET dog/NOUN", "g").drawing == "a dog"
