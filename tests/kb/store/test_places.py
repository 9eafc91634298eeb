"""Odd paths, and machines with nowhere to write."""

import os
import runpy
import sys
from pathlib import Path
from types import SimpleNamespace

import duckdb
import pytest
import typer.core
from prompt_toolkit.history import InMemoryHistory

import gramkb
from gramkb.cli import shell
from gramkb.cli.main import main


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch, write):
    monkeypatch.chdir(tmp_path)
    write("a.pos", "the/DT dog/NN")


def files():
    return {str(path) for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize("name", ["why?.duckdb", "md:x *[1]#%20'\"{a}/s3:*[1]#%20'.csv", "~draft"])
def test_a_database_works_under_any_name(name):
    Path(name).parent.mkdir(exist_ok=True)
    with gramkb.connect(name) as kb:
        kb.load("a.pos", format="tagged")
        kb.load("a.pos", "b", format="tagged")
        kb.drop("b")
        kb.compact()
        assert len(kb.query("FIND tokens")) == len(kb.sql("FROM tokens")) == 2
        assert not len(kb.check(name))
        with pytest.raises(gramkb.Error, match="is the database"):
            kb.export(kb.list(), name, format="csv")
    assert files() == {"a.pos", name}


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("why?/kb.duckdb", "question mark"),
        ("x" * 250, "too long"),
        ("a\0b", "cannot be the path"),
        ("a\udcffb", "cannot be the path"),
        *[("a\\b", "backslash")] * (not duckdb.__version__.startswith("1.")),
    ],
    ids=lambda text: ascii(text[:12]),
)
def test_a_path_that_duckdb_cannot_write_is_refused_and_leaves_nothing(name, cause):
    Path(name).parent.mkdir(exist_ok=True)
    with pytest.raises(gramkb.Error, match=cause):
        gramkb.connect(name).load("a.pos")
    assert files() == {"a.pos"}


def test_a_database_is_read_in_a_folder_with_a_question_mark(kb):
    kb.load("a.pos", format="tagged")
    Path("why?").mkdir()
    with gramkb.connect(Path("kb.duckdb").rename("why?/kb.duckdb")) as moved:
        assert len(moved.query("FIND tokens")) == len(moved.sql("FROM tokens")) == 2
        with pytest.raises(gramkb.Error, match="question mark"):
            moved.drop("a")


def test_a_tilde_that_names_no_user_is_part_of_the_name(cli, write):
    write("~draft.gkq", "LOAD 'a.pos' AS a WITH format = tagged; EXPORT a TO '~draft.conllu'")
    assert cli("run", "~draft.gkq", "--output", "~draft.csv")[0] == 0
    assert cli("report", "~draft.conllu", "--output", "~draft.html")[0] == 0
    assert cli("check", "~draft.conllu")[0] == 0
    assert {"~draft.conllu", "~draft.csv", "~draft.html"} <= files()


def test_a_script_in_the_home_folder_is_not_overwritten(cli, write, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    write("s.csv", "FIND corpora")
    assert "will not be overwritten" in cli("run", "~/s.csv", "--output", "s.csv")[2]


def test_code_is_compiled_with_nowhere_to_cache_it(write, monkeypatch):
    import numba

    blocked = str(write("__pycache__", ""))
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setenv("HOME", blocked)
    monkeypatch.setenv("XDG_CACHE_HOME", blocked)
    source = "from gramkb.kb.store.compiling import compiled\n@compiled()\ndef f(x): return x + 1"
    assert runpy.run_path(str(write("kernel.py", source)))["f"](1) == 2


def test_no_module_asks_numba_for_a_cache_itself():
    folder = Path(gramkb.__file__).parent / "kb"
    asking = [path.name for path in folder.rglob("*.py") if "cache=True" in path.read_text()]
    assert asking == ["compiling.py"]


def test_the_shell_needs_no_home(monkeypatch):
    def homeless():
        raise RuntimeError("Could not determine home directory.")

    monkeypatch.delenv("XDG_STATE_HOME", raising=False)
    monkeypatch.setattr(Path, "home", homeless)
    assert isinstance(shell._history(), InMemoryHistory)


def test_arguments_are_not_expanded_on_windows(write, monkeypatch, capsys):
    write("b.pos", "a/DT cat/NN")
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**{**vars(os), "name": "nt"}))
    monkeypatch.setattr(sys, "argv", ["gramkb", "--db", "kb.duckdb", "load", "*.pos", "--as", "c"])
    with pytest.raises(SystemExit) as stopped:
        main()
    assert stopped.value.code == 0, capsys.readouterr().err
