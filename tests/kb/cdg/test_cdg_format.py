"""The native format of CDG annotations."""

import pytest
from hypothesis import given, settings
from test_cdg_subgrammars import constraints, corpora

import gramkb
from gramkb.loaders.cdg import cdg_text

FIGURE_1 = """\
1 clear verb subcat=obj|mood=command G=root-1 N1=S-1 N2=S-3 N3=S-1
2 the determiner type=definite G=det-3
3 screen noun agr=3s G=obj-1 N3=detptr-2
"""
CALLS = """\
1 count verb _ G=root-1 N2=S-2
2 @date G=obj-1

1 stop verb _ G=root-1

1 list verb _ G=root-1
2 @date G=mod-1

subgrammar date
1 on prep _ G=case-2
2 @month G=*

subgrammar month
1 April month _ G=*
"""


def test_figure_1_keeps_its_roles(kb, write):
    kb.load(write("figure.txt", FIGURE_1), name="figure")
    kb.induce("cdg", "figure", name="g")
    assert {(row[0], *row[2:6]) for row in constraints(kb, "g")["arvs"]} == {
        ("verb", "G", "root", "=", "verb"),
        ("verb", "N1", "S", "=", "verb"),
        ("verb", "N2", "S", "<", "noun"),
        ("verb", "N3", "S", "=", "verb"),
        ("determiner", "G", "det", "<", "noun"),
        ("noun", "G", "obj", ">", "verb"),
        ("noun", "N3", "detptr", ">", "determiner"),
    }


@settings(max_examples=15)
@given(corpora())
def test_round_trip(write, tmp_path, corpus):
    definitions, sentences = corpus
    text = "".join(cdg_text.write(definitions, [(["# a note"], words) for words in sentences]))
    text = text.replace("b=2|a=1", "a=1|b=2").replace("\tp\t", "\tNew York\t")
    with gramkb.connect(":memory:") as kb:
        kb.load(write("in.cdg", text), name="c")
        kb.query(f"EXPORT c TO '{tmp_path / 'out.cdg'}'")
    assert (tmp_path / "out.cdg").read_text() == text


def test_a_treebank_gives_the_same_grammar_after_export(kb, data, tmp_path):
    kb.load(data / "ud" / "en_ewt-ud-dev.conllu", name="ewt")
    kb.query(
        "CREATE CORPUS ud FROM ewt WHERE length < 9;"
        f"EXPORT ud TO '{tmp_path / 'ud.cdg'}'; LOAD '{tmp_path / 'ud.cdg'}' AS native;"
        "INDUCE cdg FROM ud AS first; INDUCE cdg FROM native AS second"
    )
    assert constraints(kb, "first") == constraints(kb, "second")


def test_any_part_of_a_corpus_keeps_its_subgrammars(kb, write, tmp_path):
    kb.load(write("calls.cdg", CALLS), name="whole")
    kb.query(
        "CREATE CORPUS part FROM whole WHERE sentence_id = 3;"
        f"EXPORT part TO '{tmp_path / 'part.conllu'}'; LOAD '{tmp_path / 'part.conllu'}' AS again;"
        "INDUCE cdg FROM again AS g"
    )
    assert {entry for entry, *_ in constraints(kb, "g")["lexicon"]} == {"list", "on", "april"}
    agreement = kb.query("STABILITY cdg FROM whole WITH split = blocks")
    assert any(0 < (row["agreement"] or 0) < 1 for row in agreement)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("N2=S-2", "N4=S-2", "line 1: there is no role N4"),
        ("N2=S-2", "N2=S-3", "line 1: the modifiee .* from 1 to 2"),
        ("N2=S-2", "N2=S", "line 1: .* is not a role value"),
        ("N2=S-2", "G=S-2", "line 1: the role G has two values"),
        ("_ G=root-1 N2", "G=root-1 N2", "line 1: the features are missing"),
        ("G=root-1 N2", "N2", "line 1: the word has no governor"),
        ("G=root-1 N2", "G=root-2 N2", "line 1: the heads form a cycle"),
        ("G=obj-1", "G=obj-2", "line 2: word 2 is a second root"),
        ("G=obj-1", "G=obj-1 N1=S-1", "line 2: a call has a name and G only"),
        ("@date G=obj", "@dates G=obj", "line 2: .* no subgrammar dates. Did you mean date"),
        ("obj-1\n\n", "obj-1\n", "line 3: expected word 3.*blank line"),
        ("stop verb _", "stop verb plural", "line 4: the feature 'plural'"),
        ("stop verb _ G=root-1", "stop verb _ G=*", "line 4: G=. belongs in a subgrammar"),
        ("@month G=*", "@month G=x-2", r"line 11: write G=\*"),
        ("April month _", "@date", "line 1[14]: a subgrammar may not call itself"),
        ("subgrammar month", "subgrammar", "line 13: expected subgrammar and one name"),
    ],
)
def test_faults_name_their_line(kb, write, old, new, message):
    with pytest.raises(gramkb.Error, match=f"bad.cdg, {message}"):
        kb.load(write("bad.cdg", CALLS.replace(old, new, 1)), name="bad")


def test_malformed_sentences_can_be_skipped(kb, write):
    text = CALLS.replace("@date G=obj", "@day G=obj").replace("stop verb _", "stop")
    kb.load(write("bad.cdg", text), name="bad", on_error="skip")
    assert sorted(row["line"] for row in kb.query("FIND rejected IN bad")) == [2, 4]
