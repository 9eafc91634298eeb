import io
import json
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from prompt_toolkit.application import create_app_session
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput
from samples import column

import gramkb
from gramkb.cli.completion import StatementCompleter
from gramkb.cli.main import app
from gramkb.cli.shell import Shell
from gramkb.queries.language.parser import parse_script
from gramkb.queries.language.variables import substitute

STATEMENTS = [
    "LOAD 'it''s.zip' AS \"my corpus\" WITH members = '*.mrg', replace = true",
    "CREATE CORPUS short FROM ewt WHERE length <= 10 AND sentence_id % 5 <> 0 LIMIT 5",
    "INDUCE cxg FROM ewt AS web WITH min_freq = 25, slots = 'lex,syn'",
    "PARSE 'she gave him a cookie' USING english",
    "PARSE short USING web AS short_parsed",
    "EVALUATE web ON short",
    'FIND examples OF ["as" ADV "as"] IN ewt USING web ORDER BY left LIMIT 10 OFFSET 2',
    "DIFF web, 'news.json' LIMIT 3 WITH summary = true",
    "EXPORT (DIFF a, b) TO 'x.csv'",
    "EXPLAIN FIND constructions IN web WHERE (HAS SLOT lex) OR SLOT 1 IS NOT PRP$",
    "DROP web",
]


@pytest.mark.parametrize("text", STATEMENTS)
def test_statements_print_as_they_parse(text):
    assert [str(statement) for statement in parse_script(f"{text}; -- done")] == [text]


@settings(max_examples=300)
@given(
    st.sampled_from(STATEMENTS),
    st.integers(0, 80),
    st.integers(0, 8),
    st.text("'\"`()[]<>;,$ aW1-\\\n", max_size=4),
)
def test_damaged_text_gives_statements_or_an_error(text, start, length, inserted):
    try:
        script = parse_script(text[:start] + inserted + text[start + length :])
    except gramkb.QueryError as error:
        assert "^" in str(error)
    else:
        assert all(statement.verb in str(statement) for statement in script)


@given(st.text(st.characters(exclude_categories=["Cs", "Cc"]), min_size=1))
def test_a_variable_is_only_ever_data(value):
    text = """LOAD '${v}' AS x WITH members = $v; FIND constructions MATCHING ["$v" PRP$]"""
    load, find = parse_script(substitute(text, {"v": value}, None))
    assert (load.path, load.options["members"], find.matching[0].value) == (value,) * 3


def test_a_script_with_variables(toy, cli, write):
    script = write("s.gkq", "-- sizes\nFIND corpora IN $name;\nFIND sentences IN ${name} LIMIT $n;")
    status, out, _ = cli("run", script, "--var", "name=toy", "--var", "n=2", "--format", "json")
    assert (status, [len(json.loads(line)) for line in out.splitlines()]) == (0, [1, 2])
    assert len(toy.run(script, name="toy", n=3)[-1]) == 3
    assert "line 3, column 33: $n has no value" in cli("run", script, "--var", "name=toy")[2]


def test_syntax_is_checked_before_anything_runs(toy, cli, write):
    status, _, err = cli("run", write("s.gkq", "DROP g;\nFIND slots WHERE 1 +;"))
    assert (status, "s.gkq, line 2" in err) == (1, True)
    assert "g" in column(toy.list())


def test_a_failure_names_its_statement_and_keeps_those_before(toy, cli, write):
    status, _, err = cli("run", write("s.gkq", "DROP g;\n\nDROP nothing;\nDROP other"))
    assert status == 1
    assert "statement 2" in err and "line 3): DROP nothing" in err
    assert column(toy.list()) == ["other", "toy", "kinds"]


def test_every_verb_has_a_python_twin():
    verbs = {command.name or command.callback.__name__ for command in app.registered_commands}
    assert {verb for verb in verbs if not hasattr(gramkb.KnowledgeBase, verb)} == {"demo", "shell"}


def test_results_in_python(toy):
    result = toy.sql("SELECT '<b>' AS a, 1 AS b")
    assert result.rows() == result.arrow().to_pylist() == result.df().to_dict("records")
    assert "<td>&lt;b&gt;</td>" in result._repr_html_()


def test_the_remaining_verbs(toy, cli, tmp_path, write):
    assert "the dog" in cli("parse", "the dog ran", "--using", "g")[1]
    assert cli("parse", "other", "g", "--as", "p")[0] == 0
    assert cli("export", "p", tmp_path / "p.tsv")[0] == 0
    assert cli("sql", "FROM corpora", "--output", tmp_path / "c.csv")[0] == 0
    assert (tmp_path / "c.csv").read_text().startswith("corpus,sentences,tokens\n")
    assert cli("check", write("ok.cxg", "[A B]\n"))[0] == 0
    status, out, _ = cli("check", write("bad.conllu", "1\tx\n\n2\ty\n\n"), "-f", "json")
    assert (status, [row["line"] for row in json.loads(out)]) == (1, [1, 3])


def test_the_shell_takes_several_lines_and_keeps_history(toy, tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    with create_pipe_input() as keys, create_app_session(keys, DummyOutput()):
        keys.send_text("FIND nothing;\rFIND corpora\rWHERE corpus <> ';'\r;\rexit\r")
        Shell(toy, "csv").interact()
    out, err = capsys.readouterr()
    assert "no view nothing" in err
    assert "toy,300," in out
    assert "+FIND corpora\n+WHERE" in (tmp_path / "gramkb" / "history").read_text()


def test_the_shell_reads_a_pipe(toy, cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("format json\nSELECT 1\n AS n;\nDROP g"))
    assert cli("shell")[:2] == (0, '[{"n": 1}]\n[{"dropped": "g", "kind": "grammar"}]\n')


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ind", ["INDUCE"]),
        ("INDUCE cxg FROM t", ["toy"]),
        ("INDUCE cxg FROM toy ", ["AS"]),
        ("INDUCE cxg FROM toy AS x WITH min_f", ["min_freq"]),
        ("INDUCE cxg FROM toy AS x WITH thresholds = ", ["high", "low"]),
        ("DROP g; FIND exam", ["examples"]),
        ("FIND constructions IN g WHERE freq", ["frequency"]),
        ("FIND constructions WHERE HAS SLOT NO", ["NOUN"]),
    ],
)
def test_completion(toy, typed, offered):
    found = StatementCompleter(toy).get_completions(Document(typed), CompleteEvent())
    assert [completion.text for completion in found] == offered


def test_columns_of_one_name_are_all_kept(kb):
    assert kb.sql("SELECT 1 x, 2 x, 3 x_1").rows() == [{"x": 1, "x_2": 2, "x_1": 3}]
