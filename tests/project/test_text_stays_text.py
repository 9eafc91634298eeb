"""What is loaded is never obeyed: by the terminal, a spreadsheet, Python or the file system."""

import ast
import io
import json
import socket
import sys
import zipfile

import pyarrow.parquet
import pytest
from conftest import ROOT

from gramkb.cli.output import print_results
from gramkb.cli.terminal import TerminalReporter, print_error
from gramkb.kb.errors import InputError
from gramkb.kb.reporting import SilentReporter
from gramkb.loaders.domains.word_classes import read_word_classes

WORD = "[/bold]\x1b[2J\x9b\x07"
SHOWN = r"[/bold]\x1b[2J\x9b\x07"


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("format", ["table", "csv", "tsv", "json"])
def test_results_on_a_terminal(kb, write, monkeypatch, format):
    kb.load(write("a.conllu", f"1\t{WORD}\t_\tNOUN\t_\t_\t0\troot\t_\t_\n"), name="c")
    result = kb.sql("SELECT form FROM tokens")
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.setattr(sys, "stdout", screen := Terminal())
    print_results([result, type(result)(result.table, drawing=WORD)], format)
    assert screen.getvalue().count("[/bold]") == 2
    assert not set(screen.getvalue()) & set("\x1b\x9b\x07")


def test_notes_errors_and_progress(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "200")
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    reporter = TerminalReporter()
    with reporter.task(f"Writing {WORD}", 2):
        reporter.note(f"during {WORD}")
    reporter.note(f"after {WORD}")
    print_error(InputError(f"file {WORD}", 1, "bad"))
    for start in ("Writing", "during", "after", "file"):
        assert f"{start} {SHOWN}" in screen.getvalue()


def test_only_csv_is_guarded_and_it_reads_back(kb, tmp_path):
    words = ["=1+1", "+a", "-ing", "@me", "'=a", "'tis"]
    listed = ", ".join("'" + word.replace("'", "''") + "'" for word in words)
    result = kb.sql(f"SELECT unnest([{listed}]) AS word, -1 AS class")
    for format in ("csv", "tsv", "json", "parquet"):
        kb.export(result, tmp_path / f"a.{format}")
    guarded = [f"'{word},-1" for word in words[:-1]]
    assert (tmp_path / "a.csv").read_text().splitlines()[1:] == [*guarded, "'tis,-1"]
    for name in ("a.csv", "a.tsv"):
        assert list(read_word_classes(str(tmp_path / name), None, SilentReporter())[0]) == words
    assert [row["word"] for row in json.loads((tmp_path / "a.json").read_text())] == words
    assert pyarrow.parquet.read_table(tmp_path / "a.parquet")["word"].to_pylist() == words


def test_the_source_neither_evaluates_nor_unpickles_nor_unpacks():
    modules = {"pickle", "marshal", "shelve", "joblib", "dill", "requests", "urllib", "http"}
    calls = {"eval", "exec", "extractall", "unpack_archive", "read_pickle", "load"}
    found = []
    for folder in ("cli", "kb", "loaders", "queries", "schema"):
        for path in (ROOT / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    names = [getattr(node, "module", None) or a.name for a in node.names]
                    found += [(path.name, n) for n in names if n.split(".")[0] in modules]
                elif isinstance(node, ast.Call):
                    owner, _, name = ast.unparse(node.func).rpartition(".")
                    # gensim's load unpickles, and numpy's does so if asked.
                    is_gensim = owner.endswith(("Word2Vec", "KeyedVectors", "FastText"))
                    if name in calls and (name != "load" or is_gensim):
                        found.append((path.name, name))
                    if "allow_pickle=True" in map(ast.unparse, node.keywords):
                        found.append((path.name, "allow_pickle"))
    assert not found


def test_statements_open_no_socket(toy, toy_file, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(socket.socket, "__init__", lambda *arguments, **_: opened.append(arguments))
    toy.load(toy_file.parent / "other.txt", name="again")
    toy.evaluate("g", "again")
    toy.export("g", tmp_path / "g.json")
    assert not opened
    # DuckDB has its own sockets, which only a downloaded extension would use.
    setting = toy.sql("SELECT current_setting('autoinstall_known_extensions') AS fetches")
    assert setting.table.to_pylist() == [{"fetches": False}]


def test_an_archive_is_not_unpacked(kb, tmp_path, monkeypatch):
    (folder := tmp_path / "inner").mkdir()
    monkeypatch.chdir(folder)
    with zipfile.ZipFile(folder / "a.zip", "w") as archive:
        for name in ("a.pos", "../b.pos", str(tmp_path / "c.pos")):
            archive.writestr(name, "Owls/NOUN hunt/VERB\n")
    kb.load(folder / "a.zip", name="c")
    assert len(kb.sql("FROM sentences")) >= 1
    assert not list(tmp_path.rglob("*.pos"))
