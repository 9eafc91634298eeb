"""What each kind of pattern shows, and what a mistaken one is told. The text is model-written."""

import shutil

import duckdb
import pytest

import gramkb

# Form, lemma, UPOS, XPOS, features, head and relation.
TREES = """
She she PRON PRP Case=Nom 2 nsubj
gave give VERB VBD Tense=Past 0 root
the the DET DT _ 6 det
big big ADJ JJ Degree=Pos 6 amod
old old ADJ JJ Degree=Pos 6 amod
dog dog NOUN NN Number=Sing 2 iobj
a a DET DT _ 8 det
bone bone NOUN NN Number=Sing 2 obj
. . PUNCT . _ 2 punct

Give give VERB VB _ 0 root
me I PRON PRP Case=Acc 1 iobj
the the DET DT _ 5 det
old old ADJ JJ Degree=Pos 5 amod
maps map NOUN NNS Number=Plur 1 obj

They they PRON PRP Case=Nom 4 nsubj
do do AUX VBP _ 4 aux
n't not PART RB _ 4 advmod
bark bark VERB VB _ 0 root
"""
CONTRACTED = """
Voy ir VERB _ _ 0 root
2-3 al
a a ADP _ _ 4 case
el el DET _ _ 4 det
cine cine NOUN _ _ 1 obl

Vio ver VERB _ _ 0 root
a a ADP _ _ 3 case
el el PROPN _ _ 1 obj
"""
WITHHELD = "_ _ PRON _ _ 2 nsubj\n_ _ VERB _ _ 0 root"
TEXTS = {
    "tagged": "İki/NUM kız/NOUN\nBu/DET iki/NUM\nIşık/NOUN ve/CCONJ ışık/NOUN\n",
    "plain": "It isn’t in front of us.\nShe isn't in front of it.\nThat is fine.\n",
}
DITRANSITIVE = "{~give, iobj=_, obj=_}"


def conllu(text):
    lines = []
    for sentence in text.strip().split("\n\n"):
        position = 0
        for fields in map(str.split, sentence.splitlines()):
            if len(fields) > 2:
                fields.insert(0, str(position := position + 1))
            lines.append("\t".join(fields + ["_"] * (10 - len(fields))))
        lines.append("")
    return "\n".join(lines) + "\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("patterns")
    with gramkb.connect(folder / "kb.duckdb") as kb:
        for name, text in (("trees", TREES), ("contracted", CONTRACTED), ("withheld", WITHHELD)):
            (folder / f"{name}.conllu").write_text(conllu(text), "utf-8")
            kb.load(folder / f"{name}.conllu", name=name)
        for name, text in TEXTS.items():
            (folder / f"{name}.txt").write_text(text, "utf-8")
            kb.load(folder / f"{name}.txt", name=name, tagger="none")
    shutil.copy(folder / "kb.duckdb", folder / "copy.duckdb")
    return folder


@pytest.fixture(scope="module")
def small(folder):
    with gramkb.connect(folder / "kb.duckdb") as kb:
        yield kb


def cells(result, *names):
    return [tuple(row[name] for name in names) for row in result]


@pytest.mark.parametrize(
    ("pattern", "corpus", "matches"),
    [
        ('["iki"]', "tagged", ["İki", "iki"]),
        ('["ışık"]', "tagged", ["Işık", "ışık"]),
        ('["isn\'t"]', "plain", ["is n’t", "is n't"]),
        ('["isn’t"]', "plain", ["is n’t", "is n't"]),
        ('["is" "n\'t"]', "plain", ["is n’t", "is n't"]),
        ('["in front of" "us"]', "plain", ["in front of us"]),
        ('["al"]', "contracted", ["a el"]),
        ('[VERB "al" NOUN]', "contracted", ["Voy a el cine"]),
        ('["_" "_"]', "withheld", []),
        ("[_ VERB]", "withheld", ["_ _"]),
    ],
)
def test_words_match_as_they_are_typed(small, pattern, corpus, matches):
    assert [
        row["match"] for row in small.query(f"FIND examples OF {pattern} IN {corpus}")
    ] == matches


@pytest.mark.parametrize(
    ("search", "advice"),
    [
        ("[ADJ* NOUN] IN trees", "write (ADJ)*"),
        ("[DET? NOUN] IN trees", "write (DET)?"),
        ("[ADJ+ NOUN] IN trees", "write (ADJ)+"),
        ("[VB*] IN trees", 'write (xpos ~ "VB.*")'),
        ("[NOUN|PROPN] IN trees", "write (NOUN | PROPN)"),
        ("[!DET NOUN] IN trees", "write (!DET)"),
        ("[lemma=give PRON] IN trees", "write (lemma=give), or ~give"),
        ("[VERB obj=NOUN] IN trees", "{VERB, obj=NOUN}"),
        ("[NOUM] IN trees", "Did you mean NOUN"),
        ("[bone] IN trees", '"bone"'),
        ("[DET ADJ NNS] IN trees", "(xpos=NNS)"),
        ("[NNS] IN tagged", "another tagset"),
        ("[(xpos=NN)] IN tagged", "Use upos"),
        ("[(Numbr=Sing)] IN trees", "Did you mean Number"),
        ("[(Number=Sng)] IN trees", "Did you mean Sing"),
        ("[(obj=NOUN)] IN trees", "(deprel=obj)"),
        ("{VERB, nsubjj=_} IN trees", "Did you mean nsubj"),
        ("{VERB, Case=Nom} IN trees", "(Case=...)"),
        ("{VERB NOUN} IN trees", "one head"),
        ('{"don\'t", nsubj=_} IN trees', "several tokens"),
        ('[(word ~ "*ing")] IN trees', "Any text is written .*"),
        ('[(word ~ "(?=a)b")] IN trees', "look-around"),
        ("CQL '[pos=\"NN.*\"]' IN trees", "write xpos"),
        ("[~kız] IN tagged", "has no lemmas"),
        ("[(deprel=obj)] IN tagged", "has no relations"),
        ("[(Case=Nom)] IN tagged", "has no morphological features"),
        ("{NOUN, _=NUM} IN tagged", "has no dependency trees"),
        ("[NOUN] IN tagged WITH phrases = true", "needs dependency trees"),
    ],
)
def test_a_mistake_is_an_error_that_says_what_to_write(small, search, advice):
    with pytest.raises(gramkb.Error) as refusal:
        small.query(f"FIND examples OF {search}")
    assert advice in str(refusal.value)


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("<np> [] </np>", "a structure other than <s>"),
        ('"a" </s> "b"', "inside a query"),
        ("/np[]", "a macro"),
        ('MU(meet "a" "b")', "a meet, union or TAB query"),
        ('[: word="a" :] []', "a lookahead constraint"),
        ("[lemma=$verbs]", "a word list"),
        ('"a" expand to s', "(expand)"),
        ("[strlen(word) > 3]", "a function"),
        ('(?longest) "a"+', "a matching strategy"),
        ('"a" :: match.word = "a"', "an anchor"),
        ('"a" []* "b" within 5', "within a number of tokens"),
        ('"a" within text', "within text"),
        ('"a"%x', "the flag %x"),
        ('(a:"a")+', "a label inside a group"),
        ('[lema="a"]', "Did you mean lemma"),
    ],
)
def test_unsupported_cql_is_refused_by_name(small, query, name):
    with pytest.raises(gramkb.Error) as refusal:
        small.query(f"FIND examples OF CQL '{query}' IN trees")
    assert name in str(refusal.value)


def test_a_trees_words_are_marked(small):
    found = small.query(f"FIND examples OF {DITRANSITIVE} IN trees")
    assert cells(found, "left", "marked", "right", "slot_2", "slot_3") == [
        ("She", "[gave] the big old [dog] a [bone]", ".", "dog", "bone"),
        ("", "[Give] [me] the old [maps]", "", "me", "maps"),
    ]


def test_slots_can_show_their_whole_phrases(small):
    found = small.query(f"FIND examples OF {DITRANSITIVE} IN trees WITH phrases = true")
    assert cells(found, "slot_1", "slot_2", "slot_3") == [
        ("gave", "the big old dog", "a bone"),
        ("Give", "me", "the old maps"),
    ]


def test_a_repeated_slot_has_one_column(small):
    found = small.query("FIND examples OF [DET (ADJ)* NOUN] IN trees")
    assert cells(found, "slot_1", "slot_2", "slot_3") == [
        ("the", "big old", "dog"),
        ("a", "", "bone"),
        ("the", "old", "maps"),
    ]
    assert "slot_4" not in found.rows()[0]


@pytest.mark.parametrize(
    ("pattern", "fillers"),
    [(DITRANSITIVE, [("dog", 1), ("me", 1)]), ("[DET (ADJ)* NOUN]", [("old", 2), ("big", 1)])],
)
def test_fillers_count_each_token_of_a_slot(small, pattern, fillers):
    found = small.query(f"FIND fillers OF {pattern} IN trees WHERE slot = 2")
    assert cells(found, "word", "frequency") == fillers


@pytest.mark.parametrize("view", ["examples", "fillers"])
@pytest.mark.parametrize(
    "search",
    [
        "[(~give & !position=first) DET] IN trees",
        '[(word ~ "b.*" | Case=Nom | deprel=obj)] IN trees',
        "[(DET)? (ADJ)+ NOUN] IN trees",
        "[VERB (_){0,3} NOUN] IN trees",
        "[VERB (DET (ADJ)* NOUN)+] IN trees",
        '["don\'t" VERB] IN trees',
        '["al" NOUN] IN contracted',
        "{VERB obj={det=_ NOUN}, !nsubj=_} IN trees WITH phrases = true",
        "{VERB, _=NOUN, _=_} IN trees",
        "CQL '<s> a:[] []* b:[pos=\"NOUN\"] :: a.lemma != b.lemma' IN trees",
    ],
)
def test_explain_runs_in_a_bare_client(small, folder, view, search):
    find = f"FIND {view} OF {search}"
    [sql] = small.query(f"EXPLAIN {find}").rows()[0].values()
    with duckdb.connect(folder / "copy.duckdb", read_only=True) as connection:
        rows = connection.sql(sql).fetchall()
    assert rows == [tuple(row.values()) for row in small.query(find)] != []
