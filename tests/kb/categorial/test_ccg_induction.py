"""Seed classes, preparation and category induction."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gramkb
from gramkb.kb.categorial.categories import CONJ, PUNCT, N, S, parse_category
from gramkb.kb.categorial.ccg.category_induction import induce_lexicon
from gramkb.kb.categorial.ccg.evaluation import score
from gramkb.kb.categorial.ccg.preparation import prepare, prepare_sentence, tag_sequences
from gramkb.kb.categorial.ccg.seeds import PENN, UPOS, seed_classes
from gramkb.kb.corpus.sentence import Sentence
from gramkb.kb.corpus.stored import Corpus
from gramkb.kb.reporting import Reporter
from gramkb.kb.store.catalog import require
from gramkb.kb.store.database import Store
from gramkb.loaders.categorial.tag_classes import read_tag_classes

# The paper's worked steps give the determiner no seed.
WORKED = PENN | {"DT": "other"}
SEQUENCES = st.lists(
    st.lists(st.sampled_from(["NN", "VB", "IN", "JJ", "CC", ","]), min_size=1, max_size=6).map(
        tuple
    ),
    min_size=1,
    max_size=4,
)


def categories(text):
    return set(map(parse_category, text.split()))


def induced(*sentences, classes=WORKED, **options):
    return induce_lexicon([tuple(tags.split()) for tags in sentences], classes, **options)


def test_first_round_of_the_paper():
    assert induced("DT NNS VBD RB", rounds=1) == {
        "DT": categories("N/N"),
        "NNS": categories("N S/S"),
        "VBD": categories(r"S N\N S\N"),
        "RB": categories(r"S\S"),
    }


def test_transitive_verbs_come_in_the_second_round():
    transitive = parse_category(r"(S\N)/N")
    assert transitive not in induced("DT NNS VBD NNS", rounds=1)["VBD"]
    verb = induced("DT NNS VBD NNS", rounds=2)["VBD"]
    assert transitive in verb
    assert parse_category(r"(S/N)\N") not in verb


def test_complex_modifiers_of_the_paper():
    lexicon = induced("DT NNS VBD RB RB", rounds=2)
    assert lexicon["DT"] >= categories("N/N (S/S)/(S/S)")
    assert lexicon["NNS"] >= categories(r"N S/S (N\N)/(N\N) (N/N)\(N/N)")
    assert lexicon["VBD"] >= categories(r"S N\N S\N (S\S)/(S\S) (S/S)\(S/S)")
    assert lexicon["RB"] >= categories(r"S\S (S\S)/(S\S) (S\S)\(S\S) (N\N)\(N\N)")


def test_a_preposition_takes_a_derived_constituent():
    preposition = parse_category(r"(S\S)/N")
    sentence = "DT NNS VBZ IN DT NN"  # The man eats with a friend
    assert preposition not in induced(sentence)["IN"]
    assert preposition in induced(sentence, derived=True)["IN"]


def test_a_conjunction_modifies_only_at_an_edge():
    inside = induced("NN CC NN")
    assert inside == {"NN": {N}, "CC": {CONJ}}
    assert induced("CC VB")["CC"] == {CONJ, parse_category("S/S")}


def test_words_are_neighbours_across_punctuation():
    assert induced("NN , VB .") == induced("NN VB") | {",": {PUNCT}, ".": {PUNCT}}


@given(SEQUENCES, st.integers(1, 3), st.booleans())
def test_every_category_keeps_the_constraints(sequences, rounds, derived):
    lexicon = induce_lexicon(sequences, PENN, rounds, derived)
    earlier = induce_lexicon(sequences, PENN, rounds - 1, False)
    for tag, entries in lexicon.items():
        assert earlier[tag] <= entries
        for category in entries:
            assert category.arity <= 3
            if category.is_atom or category.is_modifier:
                assert category.arity <= 2
                continue
            head = category.result
            assert category.argument in (S, N)
            assert head not in (N, CONJ, PUNCT)
            if head.is_modifier:
                assert category.arity == 2
            else:
                assert PENN[tag] == "verb"
                assert (head.slash, category.slash) != ("/", "\\")


def test_built_in_tagsets():
    assert seed_classes(["NN", "MD", "CC", "$", "IN", "ODD"]) == {
        "NN": "noun", "MD": "verb", "CC": "conj", "$": "punctuation", "IN": "other", "ODD": "other",
    }  # fmt: skip
    assert seed_classes(["AUX", "PRON", "ADP"]) == {"AUX": "verb", "PRON": "noun", "ADP": "other"}
    brown = {"np-tl": "noun", "bez*": "verb", "pps+md": "noun", ".-hl": "punctuation", "*": "other"}
    assert seed_classes(brown) == brown


def test_an_unknown_tagset_needs_a_table():
    tags = ["NN", "VVFIN", "KON", "ART"]
    with pytest.raises(gramkb.Error, match="tag_classes"):
        seed_classes(tags)
    with pytest.raises(gramkb.Error, match="has none of them"):
        seed_classes(tags, {"NOUN": "noun"})
    assert seed_classes(tags, {"NN": "noun", "vvfin": "verb"}) == {
        "NN": "noun", "VVFIN": "verb", "KON": "other", "ART": "other",
    }  # fmt: skip


def test_a_table_amends_a_built_in_tagset():
    assert seed_classes(["DT", "NN"], {"DT": "other"}) == {"DT": "other", "NN": "noun"}


@pytest.mark.parametrize(
    "text",
    [
        'tag,class\nNN,noun\n",",punctuation\n#,punctuation\n',
        "NN\tN\n,\tpunct\n#\tPunctuation\n",
        "class;tag\nnoun;NN\npunctuation;,\npunctuation;#\n",
        "NN noun\n, punctuation\n# punctuation\n",
    ],
)
def test_reading_a_table(write, text):
    table, _ = read_tag_classes(str(write("classes.csv", text)), None, Reporter())
    assert table == {"NN": "noun", ",": "punctuation", "#": "punctuation"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("NN,noun\nVB,verbb\n", "line 2.*Did you mean verb"),
        ("NN,noun\nNN,verb\n", "line 2.*one class"),
        ("tag,class\n", "no rows"),
    ],
)
def test_a_bad_table(write, text, message):
    with pytest.raises(gramkb.Error, match=message):
        read_tag_classes(str(write("classes.csv", text)), None, Reporter())


PRICE = Sentence(
    ["It", "costs", "$", "5", "."],
    upos=["PRON", "VERB", "SYM", "NUM", "PUNCT"],
    xpos=["PRP", "VBZ", "$", "CD", "."],
    heads=[2, 0, 2, 3, 2],
)


def test_dependents_of_punctuation_go_to_its_head():
    removed = prepare_sentence(PRICE, "xpos", PENN)
    assert (removed.positions, removed.heads) == ((1, 2, 4), (2, 0, 2))
    kept = prepare_sentence(PRICE, "xpos", PENN, keep_punctuation=True)
    assert (kept.heads, kept.marks, kept.length) == ((2, 0, 2, 2, 2), {3, 5}, 3)
    assert tag_sequences([removed, kept, removed]) == {removed.tags: 2, kept.tags: 1}


def test_both_columns_keep_the_same_words_unless_the_user_chooses():
    assert prepare_sentence(PRICE, "upos", UPOS).positions == (1, 2, 4)
    assert prepare_sentence(PRICE, "upos", UPOS | {"PUNCT": "other"}).length == 5


def prepared_corpus(path, column, folder):
    with gramkb.connect(folder / "kb.duckdb") as kb:
        kb.load(path, name="c")
    with Store(folder / "kb.duckdb").session(Reporter(), write=False) as session:
        corpus = Corpus.of(require(session, "c", "corpus"))
        return prepare(session, corpus, column, PENN | UPOS, max_length=15)


@pytest.mark.parametrize(
    ("path", "column", "expected"),
    [
        ("wsj/dependency_treebank.zip", "xpos", (555, 3856, 0.369, 0.191)),
        ("ud/en_ewt-ud-test.conllu", "xpos", (1224, 5724, 0.379, 0.183)),
        ("ud/en_ewt-ud-test.conllu", "upos", (1224, 5724, 0.379, 0.183)),
    ],
)
def test_reference_counts_and_baselines(data, tmp_path, path, column, expected):
    short = [s for s in prepared_corpus(data / path, column, tmp_path) if s.length <= 10]
    metrics = score(short, [None] * len(short))
    names = ("sentences", "tokens", "left_branching", "right_branching")
    assert tuple(round(metrics[name], 3) for name in names) == expected


def test_two_rounds_give_the_authors_inventory(data, tmp_path):
    prepared = prepared_corpus(data / "wsj/dependency_treebank.zip", "xpos", tmp_path)
    assert (len(prepared), sum(s.length for s in prepared)) == (1235, 12782)
    lexicon = induce_lexicon(tag_sequences(prepared), PENN)
    assert len(set().union(*lexicon.values())) == 37
    assert 700 <= sum(map(len, lexicon.values())) <= 1000
