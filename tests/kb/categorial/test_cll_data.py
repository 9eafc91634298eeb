from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gramkb.kb.categorial.categories import atom, functor, parse_category
from gramkb.kb.categorial.cll.evaluation import count_crossing, score
from gramkb.kb.categorial.cll.gold import gold_of
from gramkb.kb.categorial.cll.options import PreparationOptions
from gramkb.kb.categorial.cll.preparation import mark_of, prepare, prepare_sentence
from gramkb.kb.categorial.cll.written import (
    Entry,
    closed_class_of,
    entries_of,
    from_paper,
    inventory_of,
    to_paper,
)
from gramkb.kb.categorial.derivation import Derivation
from gramkb.kb.corpus.stored import Corpus
from gramkb.kb.errors import InputError
from gramkb.kb.reporting import SilentReporter
from gramkb.kb.store.catalog import require
from gramkb.kb.store.database import Store
from gramkb.loaders.categorial import cll_examples
from gramkb.loaders.categorial.cll_lexicon import (
    lexicon_facts,
    lexicon_table,
    read_inventory,
    read_lexicon,
)
from gramkb.loaders.corpora import penn
from gramkb.loaders.corpus import CorpusOptions, CorpusReader

CATEGORIES = st.recursive(
    st.sampled_from(["s", "np", "n"]).map(atom),
    lambda inner: st.builds(functor, inner, st.sampled_from("/\\"), inner),
    max_leaves=6,
)
APPLE = "(S (NP-SBJ (DT The) (NN boy)) (VP (VBD ate) (NP (NNS apples))) (. .))"
FIRMS = "(S (NP-SBJ (NNP Acme) (NNP Corp.) (, ,) (NNP Ohio)) (VP (VBD fell)) (. .))"


def prepared(tree, **options):
    [sentence] = penn.read([(1, tree)], "test")
    return prepare_sentence(sentence, PreparationOptions(**options))


def lexicon(path, notation="steedman"):
    return entries_of(read_lexicon(str(path), None, SilentReporter())[0], notation)


@pytest.fixture(scope="module")
def wsj(data):
    return list(CorpusReader(str(data / "wsj" / "treebank.zip"), CorpusOptions(), SilentReporter()))


def test_the_paper_writes_the_argument_of_a_backslash_first():
    assert from_paper(r"np\s/np") is parse_category(r"(s\np)/np")
    assert to_paper(parse_category(r"(s\np)\(s/n)")) == r"(s/n)\(np\s)"


@given(CATEGORIES)
def test_notations_round_trip(category):
    assert from_paper(to_paper(category)) is category


def test_marks_come_from_three_tagsets():
    assert {mark_of(tag) for tag in ("NNPS", "PROPN", "nn-tl", "np", "nr", "N")} == {"N"}
    assert {mark_of(tag) for tag in ("VBZ", "MD", "AUX", "bedz", "hv", "do*", "V")} == {"V"}
    assert {mark_of(tag) for tag in ("NUM", "PRP", "nn$", "DT", "X", None)} == {""}


def test_only_adjacent_nouns_merge_and_length_is_counted_first():
    found = prepared(FIRMS)
    assert found.example == (("acme_corp.", "ohio", "fell"), ("N", "N", "V"))
    assert found.spans == ((1, 2), (4,), (5,))
    assert prepared(FIRMS, max_length=3) is None
    assert len(prepared(FIRMS, merge_nominals=False, punctuation="keep").spans) == 6


def test_null_elements_and_fragments_can_be_skipped():
    order = "( (S (NP-SBJ (-NONE- *)) (VP (VB Go))))"
    assert prepared(order, fragments="skip").forms == ("Go",)
    assert prepared(order, null_elements="skip") is None
    assert prepared("( (NP (DT A) (NN title)))", fragments="skip") is None


@pytest.mark.parametrize(
    ("tree", "categories"),
    [
        (APPLE, r"np/n n (s\np)/np np"),
        (
            "(S (NP-SBJ (JJ big) (NNS dogs)) (VP (MD may) (RB not) (VP (VB run)"
            " (PP (IN in) (NP (DT the) (JJ old) (NN park))))))",
            r"np/np np (s\np)/(s\np) (s\np)/(s\np) s\np ((s\np)\(s\np))/np np/n n/n n",
        ),
        (
            "(S (NP-SBJ (NP (NNP Al) (POS 's)) (NN cat)) (VP (VBZ wants)"
            " (S (NP-SBJ (-NONE- *)) (VP (TO to) (VP (VB eat))))))",
            r"np (np/n)\np n (s\np)/(s\np) (s\np)/(s\np) s\np",
        ),
        (
            "(S (NP-SBJ (NP (NNS men)) (PP (IN of) (NP (NN war))))"
            " (VP (VBD bought) (CC and) (VBD sold) (NP (PRP it))))",
            r"np (np\np)/np np (s\np)/np (((s\np)/np)\((s\np)/np))/((s\np)/np) (s\np)/np np",
        ),
        (
            "(SINV (S-TPC-1 (NP-SBJ (PRP It)) (VP (VBZ is) (ADJP-PRD (JJ red))))"
            " (VP (VBD said) (S (-NONE- *T*-1))) (NP-SBJ (NNP Al)))",
            r"np (s\np)/(s\np) s\np (s\s)/np np",
        ),
    ],
)
def test_gold_categories(tree, categories):
    assert " ".join(map(str, gold_of(prepared(tree)).categories)) == categories


@pytest.mark.parametrize(
    "tree",
    [
        "(NP (DT A) (NN title))",
        "(S (NP-TPC-1 (DT This)) (NP-SBJ (PRP I)) (VP (VBP like) (NP (-NONE- *T*-1))))",
        "(S (NP-SBJ (PRP I)) (VP (VBD saw) (NP (NNP Al)) (NP-TMP (NN today))))",
    ],
)
def test_trees_that_do_not_translate_still_have_brackets(tree):
    gold = gold_of(prepared(tree))
    assert gold.categories is None
    assert gold.brackets


def test_an_unparsed_sentence_is_wrong_and_branches_right():
    sentence = prepared(APPLE)
    assert score([sentence] * 2, [gold_of(sentence).derivation, None]) == {
        "sentences": 2, "tokens": 8, "parsed": 0.5, "translated": 1, "lexical_accuracy": 0.5,
        "commonest_category": 0.25, "crossing_brackets": 0.5, "right_branching": 1,
    }  # fmt: skip
    assert score([sentence._replace(tree=None)], [None])["lexical_accuracy"] is None


def test_kept_punctuation_is_not_scored():
    sentence = prepared(APPLE, punctuation="keep")
    clause = gold_of(sentence).derivation
    stop = Derivation(parse_category(r"s\s"), position=4)
    found = score([sentence], [Derivation(atom("s"), "<", (clause, stop))])
    assert (found["lexical_accuracy"], found["crossing_brackets"]) == (1, 0)


BRACKETS = st.sets(st.tuples(st.integers(0, 6), st.integers(1, 5)).map(lambda b: (b[0], sum(b))))


@given(BRACKETS, BRACKETS)
def test_crossing_equals_its_definition_on_sets(predicted, gold):
    ours, theirs = ([set(range(*b)) for b in side] for side in (predicted, gold))
    expected = sum(any(p & g and p - g and g - p for g in theirs) for p in ours)
    assert count_crossing(predicted, gold) == expected


def test_the_reference_right_branching_rate(wsj):
    """The reference counts $ and # as punctuation, and leaves out one-word sentences."""
    signs = {",", ".", ":", "``", "''", "-LRB-", "-RRB-", "$", "#"}
    marked = (replace(s, upos=["PUNCT" if t in signs else "X" for t in s.xpos]) for s in wsj)
    found = (prepare_sentence(s, PreparationOptions(merge_nominals=False)) for s in marked)
    kept = [sentence for sentence in found if sentence and len(sentence.spans) > 1]
    assert len(kept) == 1222
    assert round(score(kept, [None] * len(kept))["right_branching"], 2) == 3.67


def test_gold_derivations_are_ab_proofs_of_s(wsj):
    found = [p for s in wsj if (p := prepare_sentence(s, PreparationOptions(max_length=25)))]
    proofs = [(p, proof) for p in found if (proof := gold_of(p).derivation)]
    assert len(proofs) > 0.8 * len(found)
    for sentence, proof in proofs:
        assert proof.category is atom("s")
        assert [leaf.position for leaf in proof.leaves()] == list(range(len(sentence.spans)))
        for node in (node for node in proof.nodes() if node.children):
            left, right = (child.category for child in node.children)
            assert left is functor(node.category, "/", right) or right is functor(
                node.category, "\\", left
            )


def test_ex_facts_load_as_a_corpus(kb, write, tmp_path):
    text = (
        "% examples\nex([(N, mary),(V, saw),a,\n  (N, 'O''Neil')]). /* two\nex([no]). */\n"
        "ex([(n, mr.), isn't, ',', '%']). % three\nex([dogs, bark]).\n"
    )
    kb.load(write("c.pl", text), name="c")
    with Store(tmp_path / "kb.duckdb").session(SilentReporter(), write=False) as session:
        found = prepare(session, Corpus.of(require(session, "c", "corpus")), PreparationOptions())
    assert [sentence.example for sentence in found] == [
        (("mary", "saw", "a", "o'neil"), ("N", "V", "", "N")),
        (("mr.", "isn't", "%"), ("N", "", "")),
        (("dogs", "bark"), ("", "")),
    ]


@pytest.mark.parametrize("fact", ["ex([a b]).", "ex([a,]).", "ex([]).", "ex([(Q, a)]).", "ex([a"])
def test_a_bad_example_names_its_line_and_spares_the_next(fact):
    rejected = []
    lines = enumerate(["ex([a]).", fact, "ex([b])."], 1)
    assert [s.forms for s in cll_examples.read(lines, "c", rejected.append)] == [["a"], ["b"]]
    assert [fault.line for fault in rejected] == [2]


def test_the_papers_entries(write):
    text = "lex(mary, np, 25).\nlex(cc(the), np/n, 1.0).\nlex(ran, np\\s, 2). lex(Ran, np\\s, 1).\n"
    assert lexicon(write("l.pl", text), "paper") == [
        ("mary", atom("np"), 25, False),
        ("the", parse_category("np/n"), 1, True),
        ("ran", parse_category(r"s\np"), 3, False),
    ]


def test_a_table_without_frequencies_as_a_closed_class(write):
    path = write("l.csv", "Category,Word\nNP,that\nnp/n,that\n")
    written, _ = read_lexicon(str(path), None, SilentReporter())
    expected = {"that": {atom("np"): 0.5, parse_category("np/n"): 0.5}}
    assert closed_class_of(written, "steedman") == expected


@pytest.mark.parametrize("lines", [lexicon_facts, lexicon_table])
@given(
    words=st.lists(st.text("ab'\"\\,.%()é1*/", min_size=1, max_size=5), min_size=1, unique=True),
    category=CATEGORIES,
    notation=st.sampled_from(["steedman", "paper"]),
)
def test_lexicons_round_trip(write, lines, words, category, notation):
    entries = [Entry(w, category, 0.25 if i % 2 else 7, bool(i % 2)) for i, w in enumerate(words)]
    assert lexicon(write("l.txt", "".join(lines(entries, notation))), notation) == entries


@pytest.mark.parametrize(
    "text",
    ["lex(a, n, 1).\nlex(b, n/, 1).", "lex(a, n, 1).\nlex(b).", "a\tn\t1\nb\tn\t-2\nc\tn\t1"],
)
def test_a_bad_entry_names_its_line(write, text):
    with pytest.raises(InputError, match=r"l\.txt, line 2"):
        lexicon(write("l.txt", text))


def test_frequencies_are_found_in_any_column(write):
    assert lexicon(write("l.csv", "count,word,category\n4,a,n\n")) == [("a", atom("n"), 4, False)]


def test_an_inventory(write):
    path = write("i.txt", "# verbs\nnp\\s\n\nNP  % names\nnp\n")
    written, _ = read_inventory(str(path), None, SilentReporter())
    assert inventory_of(written, "paper") == [parse_category(r"s\np"), atom("np")]
