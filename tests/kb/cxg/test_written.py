"""A grammar with names, glosses, trees and CQL, from its file to its matches."""

import json

import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

import gramkb
from gramkb.cli.completion import StatementCompleter

GRAMMAR = """\
construction Double-object 12
    gloss: Someone\N{NO-BREAK SPACE}gets something -- a "gift", café #1
    {(VERB as Verb), iobj=(_ as Recipient), obj=_}
    [~give PRON NOUN]

construction Described
    ["a" (ADJ as Quality)+ (NOUN as Head)]

construction Gift
    CQL '[lemma="give|send"] []? "a.*"'

[(Degree=Pos) NOUN] 3
{~be, expl="there", !nsubj=PRON}
"""
WORDS = """\
1 She she PRON PRP _ 2 nsubj
2 gave give VERB VBD _ 0 root
3 him he PRON PRP _ 2 iobj
4 a a DET DT _ 8 det
5 big big ADJ JJ Degree=Pos 8 amod
6 , , PUNCT , _ 7 punct
7 red red ADJ JJ Degree=Pos 8 amod
8 book book NOUN NN _ 2 obj
"""
TREEBANK = "".join("\t".join([*row.split(), "_", "_\n"]) for row in WORDS.splitlines()) + "\n"


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    folder = tmp_path_factory.mktemp("written")
    (folder / "g.cxg").write_text(GRAMMAR, "utf-8")
    (folder / "c.conllu").write_text(TREEBANK, "utf-8")
    with gramkb.connect(":memory:") as kb:
        kb.load(folder / "g.cxg", name="g")
        kb.load(folder / "c.conllu", name="c")
        kb.query("PARSE c USING g AS p")
        yield kb


def column(result, name):
    return [row[name] for row in result.rows()]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("[DET NOUN]\n[ADJ* NOUN]", 2, r"write \(ADJ\)\*"),
        ("construction A\n {VERB, obj}", 2, "one head"),
        ("construction A\n {VERB,\n obj=_}", 2, "stands on one line"),
        ("construction A.b\n [DET]", 1, "name is letters"),
        ("construction A\n\nconstruction B\n [DET]", 1, "A has no pattern"),
        ("construction A\n [DET]\n\nconstruction A\n [ADJ]", 4, "already a construction A"),
        ('[DET NOUN]\n[(word ~ "(")]', 2, "regular expression"),
    ],
)
def test_a_fault_has_its_line_and_cause(own, write, text, line, cause):
    with pytest.raises(gramkb.Error, match=f"bad.cxg, line {line}: .*{cause}"):
        own.load(write("bad.cxg", text), name="bad")


def test_check_lists_every_bad_line(cli, write):
    path = write("bad.cxg", "[ADJ* NOUN]\nconstruction A.b\n gloss: x\n [DET]\n [DET")
    status, out, _ = cli("check", path, "--format", "json")
    assert (status, [row["line"] for row in json.loads(out)]) == (1, [1, 2, 5])


def test_a_misspelling_is_not_silent(kb, write):
    kb.load(write("c.conllu", TREEBANK), name="c")
    kb.load(write("a.cxg", "construction A\n {VERB, objj=_}"), name="a")
    for statement in ("PARSE c USING a AS p", "EVALUATE a ON c"):
        assert "Check A: c has no relation objj. Did you mean obj?" in kb.query(statement).notes[0]
    loaded = kb.load(write("b.cxg", "[DET NOUN]\n[VERBB NOUN]"), name="b")
    assert "VERBB is not a universal tag" in loaded.notes[0]


@pytest.mark.parametrize(("file", "options"), [("g.cxg", {"frequencies": True}), ("g.json", {})])
def test_an_export_loads_as_it_was(own, kb, tmp_path, file, options):
    own.export("g", tmp_path / file, **options)
    kb.load(tmp_path / file, name="g")
    for view in ("constructions", "slots", "slot_parts"):
        assert kb.query(f"FIND {view} IN g").rows() == own.query(f"FIND {view} IN g").rows()


@pytest.mark.parametrize(
    ("table", "row"),
    [
        ("patterns", [1, 2, "[~give PRON NOUN]"]),
        ("patterns", [1, 3, "[("]),
        ("glosses", [1, "again"]),
        ("glosses", [77, "of nothing"]),
    ],
)
def test_damaged_json_is_refused(own, tmp_path, write, table, row):
    own.export("g", tmp_path / "g.json")
    document = json.loads((tmp_path / "g.json").read_text("utf-8"))
    document["tables"][table]["rows"].append(row)
    with pytest.raises(gramkb.Error, match=r"bad\.json"):
        own.load(write("bad.json", json.dumps(document)), name="bad")


def test_diff_shows_edits_and_not_reordering(own, write):
    edited = (
        GRAMMAR.replace("PRON NOUN", "PRON PRON")
        .replace("Gift", "Present")
        .replace('expl="there", !nsubj=PRON', '!nsubj=PRON, expl="there"')
    )
    details = column(own.query(f"DIFF g, '{write('e.cxg', edited)}'"), "detail")
    assert details[0].endswith("OR [~give PRON PRON]")
    assert details[1:] == ["name Gift → Present"]


@pytest.mark.parametrize("name", ["Described", "2"])
def test_a_construction_stands_for_its_pattern(own, name):
    assert column(own.query(f"FIND examples OF {name} IN c USING g"), "slot_2") == ["big , red"]


def test_fillers_keep_the_patterns_of_one_construction_apart(own):
    rows = own.query("FIND fillers OF Double-object IN c USING g")
    assert [(r["variant"], r["slot"], r["word"]) for r in rows] == [
        (1, 1, "gave"),
        (1, 2, "him"),
        (1, 3, "book"),
    ]


def test_a_repeated_slot_has_its_words_and_no_punctuation(own):
    rows = own.query("FIND match_slots IN p WHERE construction_id = 2").rows()
    assert [(row["slot"], row["word"], row["name"]) for row in rows] == [
        (1, "a", None), (2, "big", "Quality"), (2, "red", "Quality"), (3, "book", "Head"),
    ]  # fmt: skip


def test_a_typed_sentence_gets_the_patterns_that_it_can(own):
    result = own.query("PARSE 'a/DET big/ADJ dog/NOUN' USING g")
    assert column(result, "name") == ["Described"]
    assert "left out" in result.notes[0]


def test_matches_export_as_ucxn(own, kb, tmp_path):
    own.export("p", tmp_path / "p.conllu")
    rows = [row.split("\t") for row in (tmp_path / "p.conllu").read_text("utf-8").splitlines()]
    misc = {row[1]: row[9] for row in rows if row[0].isdigit()}
    assert misc["gave"].startswith("Cxn=Gift,Double-object|CxnElt=")
    assert "2:Double-object.Recipient" in misc["him"]
    assert column(kb.load(tmp_path / "p.conllu", name="back"), "tokens") == [8]


@pytest.mark.parametrize(
    ("clause", "numbers"),
    [
        ("WHERE HAS SLOT ~give", [1, 3]),
        ("WHERE HAS SLOT iobj=_", [1]),
        ("WHERE HAS SLOT (deprel=iobj)", [1]),
        ("WHERE HAS SLOT (Degree=Pos)", [4]),
        ('WHERE SLOT 1 IS (~be | "a")', [2, 5]),
        ("MATCHING {VERB, iobj=_, ...}", [1]),
        ("MATCHING {VERB, iobj=_}", []),
        ("MATCHING [(!lemma)+ NOUN]", [2, 4]),
        ("""MATCHING CQL '[lemma="give|send"] []? "a.*"'""", [3]),
    ],
)
def test_slot_tests_and_their_sql(own, clause, numbers):
    statement = f"FIND constructions IN g {clause}"
    [explained] = own.query(f"EXPLAIN {statement}").rows()
    assert column(own.query(statement), "construction_id") == numbers
    assert column(own.sql(*explained.values()), "construction_id") == numbers


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("OF {VERB, nsubj:p", ["nsubj:pass="]),
        ("OF [(deprel=acl:", ["acl:relcl"]),
        ("OF [(Degree=C", ["Cmp"]),
        ("OF Double-o", ["Double-object"]),
        ('OF ["don\'t" VE', ["VERB"]),
        ('OF ["NO', []),
        ("OF [~a", []),
        ("OF CQL '", []),
        ("WHERE HAS SLOT io", ["iobj="]),
    ],
)
def test_completion_in_patterns(own, typed, offered):
    document = Document(f"FIND examples {typed}")
    found = StatementCompleter(own).get_completions(document, CompleteEvent())
    assert [completion.text for completion in found] == offered


def test_the_report_has_names_glosses_and_kinds(own, tmp_path):
    own.report("g", output=tmp_path / "g.html", corpus="c")
    page = (tmp_path / "g.html").read_text("utf-8")
    assert all(text in page for text in ("Someone gets", "Recipient", "with a lemma"))
