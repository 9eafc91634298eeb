import csv
import io
import json
import shlex
import subprocess
import sys

import pytest
from rich.cells import cell_len
from samples import column, toy_text

from gramkb.cli.output import display_lines
from gramkb.cli.terminal import TerminalReporter

AWKWARD = "SELECT 'a,\"b\"' AS x, E'tab\\there' AS y, NULL AS z, '\"' AS q, -1.5 AS n, '=1' AS f"


def test_the_main_job_by_verbs(cli, write):
    path = write("My text.txt", toy_text(100, 1))
    assert cli("load", path, "-f", "json")[1].startswith('[{"corpus": "My_text", "sentences": 100')
    assert cli("induce", "cxg", "My_text", "--as", "g", "--set", "slots=lex,syn")[0] == 0
    status, out, _ = cli("query", "FIND grammars; EVALUATE g ON My_text", "--format", "json")
    grammars, evaluation = map(json.loads, out.splitlines())
    assert status == 0
    assert evaluation[0] == {"metric": "size", "value": grammars[0]["size"]}
    assert "slots = 'lex,syn'" in cli("show", "g")[1]
    assert cli("drop", "g")[0] == 0
    assert cli("list", "-f", "csv")[1].splitlines()[1].startswith("My_text,corpus")


@pytest.mark.parametrize(
    ("format", "separator", "formula"), [("csv", ",", "'=1"), ("tsv", "\t", "=1")]
)
def test_delimited_output_reads_back(cli, format, separator, formula):
    out = cli("sql", AWKWARD, "--format", format)[1]
    rows = list(csv.reader(io.StringIO(out), delimiter=separator))
    assert rows == [list("xyzqnf"), ['a,"b"', "tab\there", "", '"', "-1.5", formula]]


def test_json_takes_any_type(cli):
    out = cli("sql", "SELECT sum(2) a, 'nan'::DOUBLE b, DATE '2020-01-02' c, [1] d", "-f", "json")[
        1
    ]
    assert json.loads(out) == [{"a": 2, "b": None, "c": "2020-01-02", "d": [1]}]


def test_tables_show_examples_and_typical_words(toy, cli):
    out = cli("query", "FIND constructions IN g MATCHING [DET <animal>]")[1]
    assert "the dog" in out or "the cat" in out
    assert "<1>  animal: " in out


def test_tables_wrap_to_fit_and_lose_nothing(toy):
    result = toy.query("FIND sentences IN toy LIMIT 9")
    lines = list(display_lines(result, 60))
    assert max(map(cell_len, lines)) <= 60
    assert sorted(" ".join(lines[2:]).split()) == sorted(
        " ".join([*display_lines(result)][2:]).split()
    )


def test_control_characters_do_not_reach_the_terminal(cli):
    assert "\\x1b[2J [bold]" in cli("sql", "SELECT chr(27) || '[2J [bold]'")[1]


def test_sql_is_read_only_unless_asked(toy, cli):
    for sql in ("CREATE TABLE mine AS SELECT 1", "DELETE FROM _store.slots"):
        status, _, err = cli("sql", sql)
        assert (status, "--write" in err) == (1, True)
    assert cli("sql", "--write", "CREATE TABLE mine AS SELECT 7")[0] == 0
    assert column(toy.sql("FROM mine")) == [7]


def test_exit_status(cli):
    status, out, err = cli("show", "nothing")
    assert (status, out) == (1, "")
    assert err.startswith("Error: There is no object named nothing")
    assert cli("load", "x", "--set", "oops")[0] == 2
    assert cli("frobnicate")[0] == 2


def test_help_lists_typed_options(cli):
    assert "min_freq" in cli("induce", "cxg", "--help")[1]
    assert "tagger" in cli("induce", "--help")[1]
    assert "on_error" in cli("load", "--help")[1]


def test_help_loads_no_heavy_library():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "gramkb", "--help"],
        capture_output=True,
        text=True,
    )
    assert "Commands:" in done.stdout
    assert not any(name in done.stderr for name in ("duckdb", "numpy", "sqlglot", "pyarrow"))


def test_progress_is_drawn_on_a_terminal(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    monkeypatch.setenv("TERM", "xterm")
    with TerminalReporter().task("Counting", 2) as advance:
        advance(1)
    assert "Counting" in screen.getvalue()


@pytest.mark.slow
def test_the_demo_runs_twice_and_spares_the_users_objects(kb, cli, write, tmp_path, monkeypatch):
    kb.load(write("mine.txt", toy_text(3, 1)), name="demo")
    status, first, _ = cli("demo")
    assert status == 0
    assert "(no rows)" not in first
    assert cli("demo")[:2] == (0, first)
    assert len(kb.query("FIND sentences IN demo")) == 3
    kinds = kb.sql("SELECT DISTINCT kind FROM slots WHERE grammar = 'demo2'")
    assert set(column(kinds)) == {"lex", "syn", "sem"}

    kb.load(write("also.txt", toy_text(3, 2)), name="demo_ccg")
    status, tour, notes = cli("demo", "--all")
    assert (status, notes) == (0, "")
    assert tour.startswith(first.split("Try next")[0])
    assert "(no rows)" not in tour and "No parse" not in tour
    made = kb.sql("SELECT DISTINCT formalism FROM grammars")
    assert set(column(made)) == {"constructicon", "cxg", "cdg", "ccg", "cll", "ecg"}
    assert len(kb.query("FIND sentences IN demo_ccg")) == 3
    suggested = [shlex.split(line)[3:] for line in tour.split("Try next\n")[1].splitlines()]
    assert len(suggested) > 5
    monkeypatch.chdir(tmp_path)
    write("YOUR_TEXT.txt", toy_text(3, 3))
    assert [words for words in suggested if cli(*words)[0]] == []
