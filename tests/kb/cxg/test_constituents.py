"""The learners: the pair matrix, the classifiers, joining, and roles."""

import math
from collections import Counter
from itertools import pairwise, permutations

import pytest
import samples
from hypothesis import given
from hypothesis import strategies as st
from samples import metrics

import gramkb
from gramkb.kb.cxg.constituents.classifiers import classify_pairs
from gramkb.kb.cxg.constituents.gold import dependency_brackets, tree_brackets
from gramkb.kb.cxg.constituents.joining import Joiner
from gramkb.kb.cxg.constituents.matrix import Cell, PairMatrix

EXAMPLE_6 = {
    ("PREP", "DT"): "left",
    ("DT", "ADJ"): "left",
    ("ADJ", "N"): "right",
    ("DT", "N"): "right",
}
TAGS = st.sampled_from("ABCDE")
PAIRS = st.tuples(TAGS, TAGS)


def tagged(*sentences):
    """Text whose words are named after their tags."""
    lines = (" ".join(f"{t.lower()}/{t}" for t in sentence.split()) for sentence in sentences)
    return "\n".join(lines) + "\n"


def rules(kb):
    return {row["pattern"]: row["head_tag"] for row in kb.sql("SELECT * FROM phrase_rules")}


def test_example_6_joins_into_the_papers_four_constituents():
    joined = Joiner(EXAMPLE_6).join(8)
    assert {" ".join(path) for path, head in joined.items() if path[head] == "PREP"} == {
        "PREP DT ADJ N",
        "PREP DT N",
        "PREP N",
        "PREP ADJ N",
    }


def test_example_6_from_a_table_brackets_example_4(kb, write):
    rows = "".join(f"{a},{b},{head}\n" for (a, b), head in EXAMPLE_6.items())
    kb.load(write("c.txt", tagged("V PREP DT ADJ N", "DT N V PREP N")), name="c")
    kb.induce("constituents", "c", name="g", table=write("p.csv", "left,right,head\n" + rows))
    assert "[PREP DT N]" not in rules(kb)
    parsed = kb.parse("inside/PREP the/DT blue/ADJ house/N", "g")
    assert parsed.drawing == "[PREP inside [DT the [N blue house]]]"


def test_iter_prune_ends_a_path_whose_joins_are_all_unobserved():
    joiner = Joiner({("A", "B"): "left", ("B", "C"): "left"})
    runs = {("A", "B"): 1}
    assert set(joiner.rules(runs, 8, 1, iter_prune=True)) == {("A", "B")}
    assert joiner.rules(runs, 8, 1, iter_prune=False) == {}


@given(st.dictionaries(PAIRS, st.sampled_from(["left", "right"])), st.data())
def test_end_prune_equals_joining_everything_and_then_pruning(catenae, data):
    joiner = Joiner(catenae)
    paths = [p for n in (2, 3, 4) for p in permutations("ABCDE", n)]
    paths = [p for p in paths if joiner.links.issuperset(pairwise(p))]
    runs = [path for path in paths if data.draw(st.booleans())]
    observed = {run[i:j] for run in runs for i in range(4) for j in range(i + 2, 5)}
    found = joiner.rules(dict.fromkeys(runs, 1), 8, 1, iter_prune=False)
    expected = {path: head for path, head in joiner.join(8).items() if path in observed}
    assert {path: rule.head for path, rule in found.items()} == expected


def test_a_tag_repeats_only_if_it_pairs_with_itself():
    joiner = Joiner(EXAMPLE_6 | {("ADJ", "ADJ"): "right"})
    assert joiner.rules({("ADJ", "ADJ", "N"): 1}, 8, 1, True)["ADJ", "ADJ", "N"].head == 2
    assert ("N", "N") not in joiner.links


def matrix_of(cells):
    return PairMatrix(cells, Counter(), Counter())


DELTA_P = st.floats(-1, 1)


@given(st.dictionaries(PAIRS, st.builds(Cell, st.integers(1, 50), DELTA_P, DELTA_P)), st.booleans())
def test_classified_pairs_obey_the_constraints(cells, head_filling):
    catenae = classify_pairs(matrix_of(cells), 5, head_filling)
    heads = {(a if end == "left" else b, end) for (a, b), end in catenae.items()}
    assert len(heads) == len({tag for tag, _ in heads})
    assert not any((b, a) in catenae for a, b in catenae if a != b)
    assert all(cells[pair].frequency >= 5 for pair in catenae)


def test_the_likelier_pair_wins_and_head_filling_rescues_the_other():
    cells = {
        ("D", "N"): Cell(100, lr=0.5),
        ("N", "S"): Cell(10, rl=0.9),
        ("B", "S"): Cell(100, lr=0.1),
        ("N", "N"): Cell(30),
        ("D", "D"): Cell(2),
    }
    filled = classify_pairs(matrix_of(cells), 1, head_filling=True)
    assert filled["D", "N"] == filled["N", "S"] == filled["N", "N"] == "right"
    assert ("D", "D") not in filled
    assert ("N", "S") not in classify_pairs(matrix_of(cells), 1, head_filling=False)


def delta_p(sentences):
    tags = Counter(tag for sentence in sentences for tag in sentence if tag != "PUNCT")
    pairs = Counter(p for sentence in sentences for p in pairwise(sentence) if "PUNCT" not in p)
    n = tags.total()
    return {
        (x, y): (
            a / tags[y] - (tags[x] - a) / (n - tags[y]),
            a / tags[x] - (tags[y] - a) / (n - tags[x]),
        )
        for (x, y), a in pairs.items()
    }


def cosine_distance(old, new):
    dot = sum(a * b for pair in old for a, b in zip(old[pair], new[pair], strict=True))
    norms = [math.hypot(*(v for values in m.values() for v in values)) for m in (old, new)]
    return 1 - dot / math.prod(norms)


def test_the_matrix_stops_at_the_first_stable_chunk(kb, write):
    kb.load(write("toy.txt", samples.toy_text(300, seed=1)), name="c")
    listed = "SELECT list(upos ORDER BY position) AS t FROM tokens GROUP BY sentence_id"
    sentences = [row["t"] for row in kb.sql(listed + " ORDER BY sentence_id")]
    stop = next(
        n
        for n in range(40, 300, 20)
        if cosine_distance(delta_p(sentences[: n - 20]), delta_p(sentences[:n])) < 0.0005
    )
    made = metrics(kb.induce("constituents", "c", name="g", chunk=20, tolerance=0.0005))
    assert made["sentences_read"] == stop
    stored = {(r["left_tag"], r["right_tag"]): (r["lr"], r["rl"]) for r in kb.sql("FROM tag_pairs")}
    assert stored == {pair: pytest.approx(v) for pair, v in delta_p(sentences[:stop]).items()}


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        (
            "ADP DET ADJ NOUN VERB DET NOUN",
            {"[DET ADJ NOUN]": "NOUN", "[DET NOUN]": "NOUN", "[ADP DET ADJ NOUN]": "ADP"},
        ),
        (
            "DET NOUN ADJ VERB ADP DET NOUN",
            {"[DET NOUN ADJ]": "NOUN", "[DET NOUN]": "NOUN", "[ADP DET NOUN]": "ADP"},
        ),
        (
            "NOUN ADJ DET VERB NOUN DET ADP",
            {"[NOUN ADJ DET]": "NOUN", "[NOUN DET]": "NOUN", "[NOUN DET ADP]": "ADP"},
        ),
        ("ADJ NOUN ADP VERB", {"[ADJ NOUN]": "NOUN", "[ADJ NOUN ADP]": "ADP"}),
        ("at-tl jj nn-hl vbd", {"[at-tl jj nn-hl]": "nn-hl"}),
        ("DT JJ NNS VBD PRP$ NN", {"[DT JJ NNS]": "NNS", "[PRP$ NN]": "NN"}),
    ],
)
def test_word_order_is_learned_for_each_language_and_tagset(kb, write, sentence, expected):
    kb.load(write("c.txt", tagged(*[sentence] * 3)), name="c")
    kb.induce("constituents", "c", name="g")
    assert rules(kb) == expected


def test_ewt_gives_noun_phrases_without_its_heads(kb, data, write):
    text = (data / "ud" / "en_ewt-ud-dev.conllu").read_text(encoding="utf-8")
    sentences = [[line.split("\t") for line in block.splitlines()] for block in text.split("\n\n")]
    lines = [" ".join(f"{c[1]}/{c[3]}" for c in s if c[0].isdigit()) for s in sentences]
    kb.load(write("c.txt", "\n".join(lines)), name="c")
    kb.induce("constituents", "c", name="g")
    drawing = kb.parse("the old dog chased a cat", "g").drawing
    assert drawing == "[NOUN the old dog] chased [NOUN a cat]"


def test_unknown_tags_get_roles_from_their_neighbours(kb, data, write):
    kb.load(data / "wsj" / "dependency_treebank.zip", name="wsj")
    lines = kb.sql(
        "SELECT string_agg(form || '/X' || xpos, ' ' ORDER BY position) AS line FROM tokens"
        " WHERE sentence_id <= 1500 GROUP BY sentence_id ORDER BY sentence_id"
    )
    kb.load(write("c.txt", "\n".join(row["line"] for row in lines)), name="c", format="tagged")
    assert "guessed" in kb.induce("constituents", "c", name="g").notes[0]
    assert rules(kb)["[XDT XJJ XNN]"] == "XNN"
    with pytest.raises(gramkb.Error, match="do not look like"):
        kb.induce("constituents", "c", name="h", tag_roles="names")


def test_a_treebank_gives_its_own_heads(kb, write):
    words = [("DET", 3), ("ADJ", 3), ("NOUN", 4), ("VERB", 0), ("ADP", 4), ("NOUN", 5)]
    rows = [f"{n}\tw\t_\t{t}\t_\t_\t{h}\tdep\t_\t_\n" for n, (t, h) in enumerate(words, 1)]
    kb.load(write("c.conllu", "".join(rows) + "\n"), name="c")
    kb.induce("constituents", "c", name="g", method="treebank")
    pairs = {(r["left_tag"], r["right_tag"]): r["head"] for r in kb.sql("FROM catena_pairs")}
    assert pairs == {("DET", "ADJ"): "right", ("ADJ", "NOUN"): "right", ("ADP", "NOUN"): "left"}
    scores = metrics(kb.evaluate("g", "c"))
    assert (scores["precision"], scores["head_accuracy"], scores["recall"]) == (1, 1, 2 / 3)


def test_gold_brackets_skip_null_elements_and_survive_cycles():
    tree = "( (S (NP (DT a) (NN b)) (VP (VBD c) (NP (-NONE- *)) (PP (IN d) (NP (NN e))))))"
    phrases = {bracket for bracket in tree_brackets(tree) if bracket[0] < bracket[1]}
    assert phrases == {(1, 2, 2), (4, 5, 4), (3, 5, 3), (1, 5, 3)}
    assert sorted(dependency_brackets([2, 1, 0])) == [(1, 2, 1), (1, 2, 2), (3, 3, 3)]
