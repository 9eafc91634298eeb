"""The CDG parser, against a listing of all trees and on the statements that use it."""

import itertools
import random

import numpy as np
import pytest
from samples import metrics

import gramkb
from gramkb.kb.cdg.options import METHODS
from gramkb.kb.cdg.projective import cheapest_tree

# A word is form/category/head/label.
FLIGHTS = """
show/VERB/0/root the/DET/3/det flights/NOUN/1/obj
book/VERB/0/root the/DET/3/det flight/NOUN/1/obj
show/VERB/0/root the/DET/3/det book/NOUN/1/obj
we/PRON/2/nsubj book/VERB/0/root flights/NOUN/2/obj
show/VERB/0/root flights/NOUN/1/obj to/ADP/4/case boston/PROPN/2/nmod
show/VERB/0/root flights/NOUN/1/obj to/ADP/4/case boston/PROPN/2/nmod
send/VERB/0/root flights/NOUN/1/obj to/ADP/4/case denver/PROPN/1/obl
send/VERB/0/root flights/NOUN/1/obj to/ADP/4/case denver/PROPN/1/obl
flights/NOUN/2/nsubj leave/VERB/0/root to/ADP/4/case boston/PROPN/1/nmod
"""


def conllu(sentences):
    return "".join(
        "".join(
            f"{position}\t{form}\t_\t{tag}\t_\t{feats or '_'}\t{head}\t{label}\t_\t_\n"
            for position, (form, tag, feats, head, label) in enumerate(sentence, 1)
        )
        + "\n"
        for sentence in sentences
    )


@pytest.fixture
def flights(kb, write):
    words = [[word.split("/") for word in line.split()] for line in FLIGHTS.strip().split("\n")]
    sentences = [[(f, tag, "", head, label) for f, tag, head, label in line] for line in words]
    kb.load(write("flights.conllu", conllu(sentences)), name="train")
    kb.induce("cdg", "train", name="g")
    return kb


def is_tree(heads):
    """Heads count from 0, and a root is its own."""
    tops = list(range(len(heads)))
    for _ in heads:
        tops = [heads[top] for top in tops]
    return len(set(tops)) == 1


def trees(size):
    return [heads for heads in itertools.product(range(size), repeat=size) if is_tree(heads)]


WORDS = {"a": [("NOUN", "N=1"), ("NOUN", "N=2")], "b": [("VERB", "")], "c": [("NOUN", "N=1")]}
WORDS["d"] = [("VERB", ""), ("ADJ", "")]


def random_sentences(rng, count):
    for _ in range(count):
        forms = rng.choices(list(WORDS), k=rng.randint(1, 4))
        heads = rng.choice(trees(len(forms)))
        yield [
            (form, *rng.choice(WORDS[form]), 0 if head == p else head + 1, label)
            for p, (form, head) in enumerate(zip(forms, heads, strict=True))
            for label in ["root" if head == p else rng.choice(["obj", "obj", "amod"])]
        ]


def constraints(entries, heads, labels, method, shared):
    """The ARVs and ARVPs of one annotation, straight from their definitions."""
    words = list(enumerate(zip(entries, heads, labels, strict=True)))
    for p, (entry, m, label) in words:
        yield entry, label, np.sign(p - m), entries[m]
    for (p, (e, m, one)), (q, (f, n, two)) in itertools.combinations(words, 2):
        order = tuple((a > b) - (a < b) for a, b in ((p, m), (q, n), (m, n), (p, n), (m, q)))
        if p == n or q == m or (shared and m == n) or method.startswith("full"):
            yield e, one, f, two, order, method.endswith("mod") and (entries[m], entries[n])
        elif method.startswith("feature"):
            yield e[0], one, f[0], two, order


def annotation(sentence):
    heads = tuple(word[3] - 1 if word[3] else p for p, word in enumerate(sentence))
    return tuple(word[1:3] for word in sentence), heads, tuple(word[4] for word in sentence)


def stored_parses(kb, name):
    rows = kb.sql(f"SELECT * FROM arcs WHERE parses = '{name}' AND role = 'G' ORDER BY ALL")
    parses = {}
    for (number, _), arcs in itertools.groupby(rows, lambda r: (r["sentence_id"], r["rank"])):
        arcs = list(arcs)
        words = [(a["form"], a["category"], a["features"], a["head"], a["label"]) for a in arcs]
        parses.setdefault(number, []).append((annotation(words), arcs[0]["score"]))
    return parses


@pytest.mark.parametrize(
    ("method", "shared"), [*((m, True) for m in METHODS), ("feature_mod", False), ("direct", False)]
)
def test_the_parser_equals_brute_force(kb, write, method, shared):
    rng = random.Random(method)
    train, test = list(random_sentences(rng, 120)), list(random_sentences(rng, 14))
    kb.load(write("train.conllu", conllu(train)), name="train")
    kb.load(write("test.conllu", conllu(test)), name="test")
    kb.induce("cdg", "train", name="g", method=method, roles="governor", shared_modifiee=shared)
    allowed = {c for s in train for c in constraints(*annotation(s), method, shared)}
    common = "entries = lexicon, back_off = false"
    kb.query(f"PARSE test USING g AS every WITH {common}, best = 1000")
    kb.query(f"PARSE test USING g AS few WITH {common}, best = 3, cap = 2")
    every, few = stored_parses(kb, "every"), stored_parses(kb, "few")
    counts = kb.query("FIND parse_status IN every").rows()
    assert max(map(len, every.values())) > 3
    for number, sentence in enumerate(test, 1):
        expected = {
            (entries, heads, labels)
            for entries in itertools.product(*(WORDS[word[0]] for word in sentence))
            for heads in trees(len(sentence))
            for labels in itertools.product(
                *(["root"] if head == p else ["obj", "amod"] for p, head in enumerate(heads))
            )
            if allowed.issuperset(constraints(entries, heads, labels, method, shared))
        }
        found = every.get(number, [])
        assert counts[number - 1]["parse_count"] == min(1000, len(expected))
        assert len(expected & {parse for parse, _ in found}) == min(1000, len(expected))
        scores = [score for _, score in found]
        assert scores == sorted(scores, reverse=True)
        assert [score for _, score in few.get(number, [])] == scores[:3]


@pytest.mark.parametrize("method", METHODS)
def test_training_sentences_parse_to_their_annotation_with_need_roles(kb, write, method):
    train = list(random_sentences(random.Random(1), 25))
    kb.load(write("train.conllu", conllu(train)), name="train")
    kb.induce("cdg", "train", name="g", method=method, ignore_features="N")
    kb.query("PARSE train USING g AS p WITH best = 1000, back_off = false")
    found = stored_parses(kb, "p")
    for number, sentence in enumerate(train, 1):
        assert annotation(sentence)[1:] in [parse[1:] for parse, _ in found[number]]


def test_real_training_sentences_parse_to_their_annotation(kb, data):
    kb.load(data / "ud" / "en_atis-ud-dev.conllu", name="dev")
    kb.induce("cdg", "dev", name="g", method="full_mod")
    kb.query("PARSE dev USING g AS p WITH best = 200, back_off = false")
    own = kb.sql(
        "SELECT count(DISTINCT sentence_id) AS n FROM (SELECT sentence_id FROM arcs a JOIN tokens t"
        " USING (corpus, sentence_id, position) WHERE role = 'G' GROUP BY sentence_id, rank"
        " HAVING bool_and(a.head = t.head AND label = deprel))"
    )
    assert own.rows() == [{"n": 572}]


@pytest.mark.parametrize("size", range(1, 6))
def test_the_last_back_off_finds_the_cheapest_projective_tree(size):
    def projective(heads):
        spans = [sorted((p, -1 if head == p else head)) for p, head in enumerate(heads)]
        return not any(a < c < b < d for (a, b), (c, d) in itertools.permutations(spans, 2))

    candidates = list(filter(projective, trees(size)))
    for cost in np.random.default_rng(size).random((10, size, size)):
        assert tuple(cheapest_tree(cost)) == min(
            candidates, key=lambda h: cost[range(size), h].sum()
        )


def heads_of(result):
    return [row["head"] for row in result if row["role"] == "G" and row["rank"] == 1]


def test_a_sentence_is_drawn_with_its_needs(flights):
    assert flights.query("PARSE 'book the book' USING g").drawing.split("\n")[1:] == [
        "book (1)       root  VERB  N2=object:3",
        "└─ book (3)    obj   NOUN",
        "   └─ the (2)  det   DET",
    ]


def test_words_rank_parses_and_links_may_cross(flights):
    assert heads_of(flights.query("PARSE 'show flights to boston' USING g")) == [0, 1, 4, 2]
    assert heads_of(flights.query("PARSE 'send flights to denver' USING g")) == [0, 1, 4, 1]
    assert heads_of(flights.query("PARSE 'flights leave to boston' USING g")) == [2, 0, 4, 1]


def test_unknown_words_are_guessed_and_tags_are_obeyed(flights, caplog):
    assert heads_of(flights.query("PARSE 'show the lights' USING g")) == [0, 3, 1]
    assert "guessed: lights" in caplog.text
    assert not flights.query("PARSE 'book/NOUN the/DET book/NOUN' USING g WITH back_off = false")
    with pytest.raises(gramkb.Error, match="no category NOUM"):
        flights.query("PARSE 'book/NOUM' USING g")


def test_failure_is_explained_and_backed_off(flights, caplog):
    strict = flights.query("PARSE 'show the the flights' USING g WITH back_off = false")
    assert not strict
    assert '"the" (word 2) lost its last role value' in caplog.text
    assert "no feature_mod ARVP (px1 < mx1, px2 < mx2, px1 < px2, mx1 = mx2" in caplog.text
    loose = flights.query("PARSE 'show the the flights' USING g")
    assert heads_of(loose) == [0, 4, 4, 1]
    assert {(row["method"], row["parse_count"]) for row in loose} == {("tree", 0)}


def test_backing_off_equals_parsing_with_the_looser_grammar(kb, write):
    rng = random.Random(3)
    for name, count in (("train", 90), ("test", 120)):
        kb.load(write(f"{name}.conllu", conllu(random_sentences(rng, count))), name=name)
    methods = ("full_mod", "feature_mod", "feature", "direct")
    for method in methods:
        kb.induce("cdg", "train", name=method, method=method, roles="governor")
        kb.query(f"PARSE test USING {method} AS by_{method} WITH best = 1000")
    parses = {method: stored_parses(kb, f"by_{method}") for method in methods}
    statuses = kb.query("FIND parse_status IN by_full_mod WHERE method <> 'tree'").rows()
    assert len({row["method"] for row in statuses}) > 2
    for row in statuses:
        assert (row["status"] == "parsed") == (row["method"] == "full_mod")
        assert parses["full_mod"][row["sentence_id"]] == parses[row["method"]][row["sentence_id"]]


@pytest.mark.parametrize("limit", ["max_length", "max_values", "max_steps"])
def test_limits_are_reported(flights, caplog, limit):
    summary = metrics(flights.query(f"PARSE train USING g AS p WITH {limit} = 1"))
    assert (summary["parsed"], summary["limited"]) == (0, 1)
    assert f"9 of 9 sentences reached {limit}" in caplog.text
    statuses = flights.query("FIND parse_status IN p")
    assert {(row["status"], row["limit_reached"]) for row in statuses} == {("limit", limit)}


def test_evaluation_and_selective_sampling(flights, write):
    show, flight = ("show", "VERB", "", 0, "root"), ("flights", "NOUN", "", 1, "obj")
    sentences = [
        [show, ("the", "DET", "", 3, "det"), flight],
        [show, ("the", "DET", "", 3, "amod"), flight],
        [show, ("oh", "INTJ", "", 1, "discourse")],
    ]
    flights.load(write("new.conllu", conllu(sentences)), name="new")
    found = metrics(flights.query("EVALUATE g ON new WITH back_off = false"))
    expected = {"gold_licensed": 1 / 3, "parsed": 2 / 3, "directed": 6 / 8, "labelled": 5 / 8}
    assert {name: found[name] for name in expected} == pytest.approx(expected)
    backed_off = metrics(flights.query("EVALUATE g ON new"))
    assert (backed_off["parsed"], backed_off["with_tree"]) == (found["parsed"], 1)
    flights.query("PARSE new USING g AS p")
    [failed] = flights.query("FIND parse_status IN p WHERE status <> 'parsed'")
    assert (failed["sentence_id"], failed["position"]) == (3, 2)


def test_parses_are_written_as_conllu(flights, tmp_path, cli):
    flights.query(f"PARSE train USING g AS p; EXPORT p TO '{tmp_path / 'p.conllu'}'")
    flights.load(tmp_path / "p.conllu", name="again")
    again = flights.sql(
        "SELECT head FROM tokens WHERE corpus = 'again' ORDER BY sentence_id, position"
    )
    assert [row["head"] for row in again] == heads_of(flights.query("FIND arcs IN p"))
    _, printed, _ = cli("query", "PARSE 'show the book' USING g WITH output = conllu")
    assert "1\tshow\t_\tVERB\t_\t_\t0\troot\t_\tN2=object:3\n" in printed
