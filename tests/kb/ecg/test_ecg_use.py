"""ECG through the query language: rows, slot tests, DIFF, EXPORT and PARSE."""

import json
import math
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import damage_export

import gramkb
from gramkb.kb.ecg.inheritance import resolve
from gramkb.kb.ecg.stored import read_resolved, read_written
from gramkb.kb.reporting import SilentReporter
from gramkb.kb.store.catalog import require
from gramkb.kb.store.database import Store
from gramkb.loaders.ecg.reading import read_grammar

GRAMMAR = """\
schema Referent
  roles
    category: @entity
    number
    colour

schema Process
  roles
    protagonist: Referent

schema Motion
  subcase of Process
  roles
    mover: Referent
    manner
  constraints
    mover <--> protagonist

schema Word
  roles
    orth

general construction NP
  meaning: Referent

general construction Name
  subcase of NP
  form: Word

construction Kim
  subcase of Name
  form constraints self.f.orth <-- "Kim"
  meaning constraints self.m.category <-- @person self.m.number <-- "one"

construction Animal
  subcase of Name
  form constraints self.f.orth <-- "*"
  meaning constraints self.m.category <-- @entity self.m.number <-- "many"

general construction Verb
  form: Word
  meaning: Process

construction Runs
  subcase of Verb
  form constraints self.f.orth <-- "runs"
  meaning: Motion constraints self.m.manner <-- "fast" self.m.mover.number <-- "one"

construction Run
  subcase of Verb
  form constraints self.f.orth <-- "run"
  meaning: Motion constraints self.m.mover.number <-- "many"

general construction Clause
  constructional constituents verb: Verb subject: Name
  form constraints subject.f before verb.f
  meaning: Process constraints self.m <--> verb.m self.m.protagonist <--> subject.m

construction MotionClause
  subcase of Clause
  meaning: Motion

construction ROOT
  constructional constituents clause: Clause
  meaning constraints self.m <--> clause.m

construction Unknown
  form: Word constraints self.f.orth <-- "UNKNOWN-ITEM"
"""
FILES = {
    "toy.grm": GRAMMAR,
    "toy.ont": "DEFS:\n(type entity)\n(type person sub entity)\n(type cat sub entity)\nINSTS:\n",
    "toy.tokens": "cat :: Animal :: self.m.category <-- @cat\n",
    "toy.ecgmorph": "cats cat Plural\n",
    "toy.morph": "Constructional\nPlural :: , :: Name\nMeaning\nPlural :: , :: Name\n",
}


@pytest.fixture
def folder(write):
    """Write the toy grammar, with some of its text replaced."""

    def written(name="toy", *edits):
        texts = FILES
        for old, new in edits:
            assert any(old in text for text in texts.values())
            texts = {file: text.replace(old, new) for file, text in texts.items()}
        paths = [write(f"{name}/{file}", text) for file, text in texts.items()]
        return paths[0].parent

    return written


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    sources = tmp_path_factory.mktemp("ecg")
    for file, text in FILES.items():
        (sources / file).write_text(text)
    database = tmp_path_factory.mktemp("kb") / "kb.duckdb"
    with gramkb.connect(database) as opened:
        opened.load(sources, name="g")
    shutil.rmtree(sources)
    return database


@pytest.fixture
def ecg(loaded, tmp_path):
    """A knowledge base of one's own with the toy grammar g, whose files are gone."""
    with gramkb.connect(shutil.copy(loaded, tmp_path / "kb.duckdb")) as opened:
        yield opened


def found(kb, statement, columns="name"):
    rows = [tuple(row[name] for name in columns.split()) for row in kb.query(statement)]
    return [row[0] if len(row) == 1 else row for row in rows]


def line_of(text):
    return GRAMMAR[: GRAMMAR.index(text)].count("\n") + 1


def test_rows_say_where_each_thing_is_defined(ecg):
    assert found(ecg, "FIND schemas IN g") == ["Motion", "Process", "Referent", "Word"]
    roles = "FIND roles IN g WHERE name = 'Motion' AND type = 'Referent'"
    assert found(ecg, roles, "role inherited defined_in source line") == [
        ("mover", False, "Motion", "toy.grm", line_of("mover: Referent")),
        ("protagonist", True, "Process", "toy.grm", line_of("protagonist: Referent")),
    ]
    order = "FIND constraints IN g WHERE name = 'MotionClause' AND block = 'form'"
    assert found(ecg, order, "operator defined_in line") == [
        ("before", "Clause", line_of("subject.f before"))
    ]
    above = found(ecg, "FIND subcases IN g WHERE name IN ('Kim', '@cat')", "parent direct")
    assert above == [("NP", False), ("Name", True), ("@entity", True)]
    assert found(ecg, "FIND lexicon IN g", "entry") == ["Kim", "cat", "run", "runs"]
    fillers = "FIND constituent_fillers IN g WHERE constituent = 'subject'"
    assert found(ecg, fillers, "filler") == ["Animal", "Kim"]


@pytest.mark.parametrize(
    ("test", "names"),
    [
        ("WHERE HAS SLOT NP", ["Clause", "MotionClause"]),
        ("WHERE HAS SLOT Kim", []),
        ("WHERE HAS SLOT <Motion>", ["Runs", "Run", "MotionClause"]),
        ("WHERE HAS SLOT <Process> AND NOT HAS SLOT lex", ["Clause", "MotionClause", "ROOT"]),
        ('WHERE HAS SLOT "kim" OR HAS SLOT "cat"', ["Kim", "Animal"]),
        ("WHERE SLOT 1 IS NOT NP AND HAS SLOT syn", ["ROOT"]),
        ("MATCHING [NP Verb]", ["Clause", "MotionClause"]),
        ("MATCHING [Verb NP]", []),
    ],
)
def test_slot_tests_follow_subtyping(ecg, test, names):
    assert found(ecg, f"FIND constructions IN g {test}") == names


def test_a_misspelt_type_gets_a_hint(ecg):
    assert "Did you mean Motion?" in ecg.query("FIND constructions WHERE HAS SLOT <Moton>").notes[0]
    assert ecg.query("FIND constructions WHERE HAS SLOT NP AND length = 9").notes == []


def test_errors_refuse_the_load_and_are_all_listed(kb, folder):
    broken = folder("bad", ("mover: Referent", "mover: Referrent"), ("of NP", "of Nominal"))
    with pytest.raises(gramkb.Error) as raised:
        kb.load(broken, name="bad")
    lines = {error.line for error in raised.value.all_errors}
    assert {line_of("mover: Referent"), line_of("general construction Name")} <= lines
    assert all(str(error) in str(raised.value) for error in raised.value.all_errors)
    assert kb.query("FIND grammars").rows() == []


def test_rows_read_back_as_the_grammar(ecg, folder, tmp_path):
    written = read_grammar(folder(), None, SilentReporter())[0]
    with Store(tmp_path / "kb.duckdb").session(SilentReporter(), write=False) as session:
        number = require(session, "g").id
        assert read_written(session, number) == written
        assert read_resolved(session, number) == resolve(written)


def changes(kb, other):
    return found(kb, f"DIFF g, '{other}'", "change kind item detail")


def test_diff_tells_own_changes_from_inherited_ones(ecg, folder):
    edited = folder(
        "new",
        ("    protagonist: Referent\n", "    protagonist: Referent\n    time\n"),
        ('"fast"', '"quick"'),
        ("type cat sub entity", "type cat sub person"),
        ("<-- @cat", "<-- @person"),
    )
    assert changes(ecg, edited) == [
        ("changed", "constraint", "Runs: self.m.manner <-- …", 'own: "fast" → "quick"'),
        ("added", "role", "Process.time", "own"),
        ("added", "role", "Motion.time", "inherited from Process"),
        ("changed", "ontology", "@cat", "sub @entity → sub @person"),
        (
            "changed", "token", "cat :: Animal",
            "self.m.category <-- @cat → self.m.category <-- @person",
        ),
    ]  # fmt: skip


def test_moving_a_role_to_a_parent_is_a_change(ecg, folder):
    edits = ("    manner\n", ""), ("protagonist: Referent\n", "protagonist: Referent manner\n")
    assert changes(ecg, folder("new", *edits)) == [
        ("changed", "role", "Motion.manner", "own → inherited from Process"),
        ("added", "role", "Process.manner", "own"),
    ]


def test_an_ignore_is_a_row_and_a_change(ecg, folder):
    edit = (
        "  subcase of Clause\n",
        "subcase of Clause form constraints ignore subject.f before verb.f\n",
    )
    ecg.load(folder("new", edit), name="new")
    rows = "FIND constraints IN new WHERE name = 'MotionClause' AND block = 'form'"
    assert found(ecg, rows, "ignores inherited") == [(True, False)]
    assert found(ecg, "DIFF g, new", "change item") == [
        ("added", "MotionClause: ignore subject before verb"),
        ("removed", "MotionClause: subject before verb"),
    ]


def test_diff_ignores_layout_and_order(ecg, folder):
    @settings(max_examples=8)
    @given(st.permutations(GRAMMAR.split("\n\n")), st.sampled_from([" ", "\n", " /* */ "]))
    def check(definitions, space):
        text = space.join(" ".join(definitions).split())
        swaps = [
            (space.join(a.split()), space.join(b.split()))
            for a, b in [
                ("mover <--> protagonist", "protagonist <-> mover"),
                ("verb: Verb subject: Name", "subject: Name verb: Verb"),
            ]
        ]
        assert changes(ecg, folder("moved", (GRAMMAR, text), *swaps)) == []

    check()


@pytest.mark.parametrize("suffix", ["grm", "json"])
def test_an_export_loads_back(ecg, tmp_path, suffix):
    ecg.query(f"EXPORT g TO '{tmp_path}/out.{suffix}'; LOAD '{tmp_path}/out.{suffix}' AS again")
    assert ecg.query("DIFF g, again").rows() == []
    first, second = (ecg.query(f"PARSE 'cats run' USING {name}").rows() for name in ("g", "again"))
    assert first == second != []


@pytest.mark.parametrize(
    ("table", "column", "value", "cause"),
    [
        ("ecg_fillers", "fillers", ["Nothing"], "ecg_fillers does not agree"),
        ("slots", "value", "Nothing", "slots does not agree"),
        ("ecg_definitions", "parents", ["Nothing"], "has errors"),
        ("ecg_tokens", "assignments", [["self.m"]], "do not spell a grammar"),
    ],
)
def test_damaged_json_is_refused(ecg, tmp_path, table, column, value, cause):
    path = tmp_path / "out.json"
    ecg.query(f"EXPORT g TO '{path}'")
    damage_export(path, table, column, value)
    with pytest.raises(gramkb.Error, match=cause):
        ecg.load(path, name="damaged")


def test_parse_gives_nested_values(ecg, cli):
    result = ecg.query("PARSE 'Kim runs' USING g")
    assert result.columns == ["rank", "cost", "tree_cost", "constructions", "bindings"]
    (row,) = result.rows()
    assert row["tree_cost"] == pytest.approx(math.log(1 / 2 * 1 / 2))
    assert row["constructions"] == [
        ["ROOT", 0, 2], ["MotionClause", 0, 2], ["Kim", 0, 1], ["Runs", 1, 2]
    ]  # fmt: skip
    assert row["bindings"]["m.protagonist"] == ["Referent", None, "m.mover"]
    assert row["bindings"]["m.manner"] == [None, "fast", None]
    assert result.df()["bindings"][0] == row["bindings"]
    status, out, _ = cli("query", "PARSE 'Kim runs' USING g", "--format", "json")
    assert (status, json.loads(out)) == (0, [row])


def test_the_terminal_shows_a_tree_and_co_indices(ecg, cli):
    out = cli("query", "PARSE 'Kim runs' USING g")[1]
    assert '   ├─ subject: Kim "Kim"\n   └─ verb: Runs "runs"\n' in out
    assert "  mover: [1] Referent\n    category: @person\n" in out
    assert "  protagonist: [1] Referent\n" in out
    assert out.count("@person") == 1


@pytest.mark.parametrize(
    ("sentence", "reason"),
    [
        ("'Kim swims' USING g", "swims"),
        ("'Kim run' USING g", "number"),
        ("'Kim runs' USING g WITH max_states = 1", "max_states"),
    ],
)
def test_no_analysis_is_no_failure(ecg, cli, sentence, reason):
    status, out, err = cli("query", f"PARSE {sentence}", "--format", "json")
    assert (status, json.loads(out)) == (0, [])
    assert reason in err


def test_a_replaced_grammar_is_not_analysed_from_the_cache(ecg, folder):
    assert len(ecg.query("PARSE 'Kim runs' USING g")) == 1
    ecg.query("DROP g")
    ecg.load(folder("new", ('"Kim"', '"Sam"')), name="g")
    assert len(ecg.query("PARSE 'Kim runs' USING g")) == 0
    assert len(ecg.query("PARSE 'Sam runs' USING g")) == 1


def test_sql_can_ask_what_fills_a_role(ecg, write):
    text = write("text.txt", "Kim runs\ncats run\nKim run\nKim swims\n")
    ecg.load(text, name="text", format="lines", tagger="none")
    stored = dict(found(ecg, "PARSE text USING g AS p", "metric value"))
    assert (stored["parsed"], stored["limited"], stored["ambiguity"]) == (0.5, 0, 1)
    assert (stored["sentences"], stored["tokens"], stored["unknown_words"]) == (4, 8, 1 / 8)
    assert dict(found(ecg, "EVALUATE g ON text", "metric value")) == {"size": 11} | stored
    assert found(ecg, "FIND parse_status IN p", "status") == ["parsed"] * 2 + ["failed"] * 2
    fillers = ecg.sql(
        "SELECT b.type FROM bindings a JOIN bindings b USING (parses, sentence_id, rank)"
        " WHERE a.role = 'protagonist' AND b.parent = a.filler AND b.role = 'category'"
        " ORDER BY sentence_id"
    )
    assert [row["type"] for row in fillers] == ["@person", "@cat"]
    subjects = "FIND constructs IN p WHERE constituent = 'subject'"
    assert found(ecg, subjects, "construction text") == [("Kim", "Kim"), ("Animal", "cats")]


def test_the_published_robots_grammar_round_trips(kb, data, tmp_path):
    kb.load(data / "ecg" / "icsi" / "compRobots.prefs", name="robots")
    assert [len(kb.query(f"FIND {view}")) for view in ("schemas", "constructions")] == [166, 384]
    kb.query(f"EXPORT robots TO '{tmp_path}/out.grm'; LOAD '{tmp_path}/out.grm' AS again")
    assert kb.query("DIFF robots, again").rows() == []
    first, second = (
        kb.query(f"PARSE 'robot1, move to the blue box!' USING {name}").rows()
        for name in ("robots", "again")
    )
    assert first == second
    assert first[0]["bindings"]["m.addressee.referent"][0] == "@robot1"
