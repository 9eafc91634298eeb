"""Kills, Ctrl-C, full disks, and damaged databases."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
import samples
from conftest import ROOT

import gramkb
from gramkb.cli.interrupt import MESSAGE
from gramkb.schema.public import public_views

TREES = "1\tdogs\tdog\tNOUN\tNNS\t_\t2\tnsubj\t_\t_\n2\tbark\tbark\tVERB\tVBP\t_\t0\troot\t_\t_\n\n"


def python(folder, *arguments, **streams):
    """Start Python with its temporary files in folder/tmp."""
    (folder / "tmp").mkdir(exist_ok=True)
    return subprocess.Popen(
        [sys.executable, *map(str, arguments)], cwd=folder, text=True,
        env=os.environ | {"TMPDIR": str(folder / "tmp"), "GRAMKB_DB": "kb.duckdb"},
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams,
    )  # fmt: skip


@pytest.fixture(scope="module")
def full_file(toy_file, tmp_path_factory):
    """A database with every formalism, and every kind of dependency."""
    folder = tmp_path_factory.mktemp("full")
    (folder / "trees.conllu").write_text(TREES * 3)
    (folder / "trees.mrg").write_text("(S (NP (NNS dogs)) (VP (VBP bark)))\n" * 3)
    with gramkb.connect(shutil.copy(toy_file, folder / "full.duckdb")) as kb:
        kb.query(f"""
            LOAD '{folder}/trees.conllu' AS trees; LOAD '{folder}/trees.mrg' AS penn;
            INDUCE cdg FROM trees AS cdg; INDUCE cll FROM penn AS cll;
            INDUCE ccg FROM trees AS ccg; LOAD 'builtin:reading' AS ecg;
            INDUCE constituents FROM other AS chunks; PARSE other USING g AS parsed;
            CREATE CORPUS part FROM toy WHERE length > 6;
            INDUCE cxg FROM part AS phrasal WITH slots = syn, constituents = chunks
        """)
    return folder / "full.duckdb"


@pytest.fixture
def full(full_file, tmp_path):
    return Path(shutil.copy(full_file, tmp_path / "kb.duckdb"))


def test_a_kill_leaves_the_state_before_or_after(toy_file, tmp_path, write):
    kills = int(os.environ.get("GRAMKB_KILLS", 5))
    text = write("more.txt", samples.toy_text(1000, seed=3))
    driver = python(tmp_path, ROOT / "tests/support/crash_driver.py", toy_file, text, kills)
    output, errors = driver.communicate()
    print(output)
    assert (driver.returncode, len(output.splitlines())) == (0, kills), errors


STUCK = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
import hashlib, pathlib
from gramkb.cli.main import app, main
from gramkb.kb.store.engine import Engine
from gramkb.loaders.files.writing import whole_file

@app.command()
def stuck():
    engine = Engine()
    with whole_file(pathlib.Path("out.csv")):
        print(flush=True)
        {}
main(["stuck"])
"""


@pytest.mark.parametrize(
    "endless",
    [
        "engine.connect().execute('SELECT sum(hash(range)) FROM range(10000000000000)').fetchall()",
        "hashlib.pbkdf2_hmac('sha512', b'a compiled loop', b'', 2_000_000_000)",
    ],
)
def test_ctrl_c_ends_endless_work_and_leaves_no_files(tmp_path, endless):
    with python(tmp_path, "-c", STUCK.format(endless)) as child:
        try:
            child.stdout.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                child.wait(0.2)
            child.send_signal(signal.SIGINT)
            assert (child.wait(60), child.stderr.read()) == (130, MESSAGE + "\n")
        finally:
            child.kill()
    assert [path.name for path in tmp_path.rglob("*")] == ["tmp"]


def test_the_shell_outlives_ctrl_c(toy, monkeypatch, capsys):
    from gramkb.cli.shell import Shell

    shell = Shell(toy, "csv")
    with monkeypatch.context() as patch:
        patch.setattr("gramkb.kb.store.lifecycle._record", signal_interrupt)
        assert shell.run("CREATE CORPUS part FROM toy;")
    assert shell.run("list")
    output, errors = capsys.readouterr()
    assert MESSAGE in errors
    assert "toy" in output
    assert "part" not in output


def signal_interrupt(*_):
    raise KeyboardInterrupt


@pytest.mark.parametrize("statement", ["LOAD 'more.txt' AS more", "EXPORT toy TO 'old.csv'"])
def test_a_full_disk(toy, tmp_path, write, statement):
    write("more.txt", samples.toy_text(1000, seed=3))
    old, before = write("old.csv", "old"), list(toy.list())
    code = (
        "import resource, sys; from gramkb.cli.main import main; sys.dont_write_bytecode = True;"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)); main()"
    )
    child = python(tmp_path, "-c", code, "query", statement)
    errors = child.communicate()[1]
    assert child.returncode == 1
    assert "File too large" in errors
    assert "Traceback" not in errors
    assert (list(toy.list()), old.read_text()) == (before, "old")
    assert not [*tmp_path.glob(".gramkb*")]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_output_that_cannot_be_written(toy, tmp_path):
    with Path("/dev/full").open("w") as device:
        child = python(tmp_path, "-m", "gramkb", "list", stdout=device)
    assert (child.communicate()[1], child.returncode) == (
        "Error: output: No space left on device\n",
        1,
    )
    reader, writer = os.pipe()
    os.close(reader)
    child = python(tmp_path, "-m", "gramkb", "list", stdout=writer)
    os.close(writer)
    assert (child.communicate()[1], child.returncode) == ("", 1)


def test_read_only_files(toy, tmp_path, write):
    for path in (tmp_path / "kb.duckdb", write("kept.csv", "")):
        path.chmod(0o444)
    assert len(toy.list()) == 4
    for change in (lambda: toy.drop("g"), toy.compact, lambda: toy.export("g", path)):
        with pytest.raises(gramkb.Error, match="read-only"):
            change()


def test_inputs_are_never_overwritten(toy, cli, tmp_path, write, monkeypatch):
    monkeypatch.chdir(tmp_path)
    toy.export("g", "g.json")
    toy.load(write("texts.csv", "It works\n"), format="lines", tagger="none")
    write("plain.csv", "a\n1\n")
    write("diff.gkq", "DIFF g, 'g.json'")
    Path("link.csv").symlink_to("kb.duckdb")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for arguments in [
        ("export", "g", "link.csv"),
        ("query", "FIND constructions IN g", "--output", "texts.csv"),
        ("query", "DIFF g, 'g.json'", "--output", "./g.json"),
        ("query", "EXPORT (DIFF g, 'g.json') TO 'g.json'"),
        ("run", "diff.gkq", "--output", "g.json"),
        ("sql", "FROM 'pl*.csv'", "--output", "plain.csv"),
    ]:
        status, _, errors = cli(*arguments)
        assert (status, "will not be overwritten" in errors) == (1, True), arguments
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_every_dependency_is_guarded_by_name(full):
    needs = {"toy": "g", "kinds": "g", "chunks": "phrasal", "g": "parsed", "other": "parsed",
             "trees": "cdg, ccg", "penn": "cll"}  # fmt: skip
    with gramkb.connect(full) as kb:
        for needed, user in needs.items():
            with pytest.raises(gramkb.Error, match=rf"needed by .*\b{user}\b"):
                kb.drop(needed)


def test_a_sound_database_passes_unchanged(full, cli):
    before = full.read_bytes()
    assert cli("check", full)[:2] == (0, f"{full}: no problems found.\n")
    assert full.read_bytes() == before


def test_check_finds_damage(full):
    damage = {
        "INSERT INTO _store.options VALUES (999, 'a', 'b')": "object 999: it is gone",
        "UPDATE _store.dependencies SET used_id = 998 WHERE role = 'grammar'": "parsed: it links",
        "DELETE FROM _store.token_codes WHERE object_id = 1 AND token_no = 2": "toy: its size",
        "UPDATE _store.sentences SET length = 99 WHERE object_id = 2": "other: a sentence's length",
        "UPDATE _store.word_types SET frequency = 1 WHERE word = 'bark'": "penn: a word's freq",
        "UPDATE _store.token_codes SET token_no = 7 WHERE object_id = 2": "other: tokens are not",
        "UPDATE _store.token_codes SET head = 9 WHERE head = 2": "trees: a head",
        "UPDATE _store.word_types SET form = 'x' WHERE form = 'bark'": "trees: a token's form",
        "DELETE FROM _store.slots WHERE position = 1": "g: ",
        "UPDATE _store.arvs SET role = 'x'": "cdg: ",
        "DELETE FROM _store.ecg_supertypes": "ecg: ",
        "DROP VIEW runs": "the view runs",
    }
    with duckdb.connect(full) as connection:
        connection.execute(";".join(damage))
    found = samples.column(gramkb.connect(":memory:").check(full), "message")
    assert [start for start in damage.values() if not any(m.startswith(start) for m in found)] == []


def test_check_reports_a_cut_file(full, cli):
    os.truncate(full, 20_000)
    status, output, _ = cli("check", full)
    assert (status, "error" in output) == (1, True)


@pytest.mark.skipif("GRAMKB_OLD_DUCKDB" not in os.environ, reason="set GRAMKB_OLD_DUCKDB")
def test_a_1x_client_reads_every_view(full):
    code = """
import duckdb, sys
assert duckdb.__version__.startswith("1.")
connection = duckdb.connect(sys.argv[1], read_only=True)
for view in sys.argv[2:]:
    print(len(connection.execute(f"SELECT * FROM {view}").fetchall()))
"""
    path = full.rename(full.with_name("my corpora.db"))
    command = [os.environ["GRAMKB_OLD_DUCKDB"], "-c", code, path, *public_views()]
    old = subprocess.run(command, capture_output=True, text=True)
    with duckdb.connect(path, read_only=True) as connection:
        counts = [str(len(connection.table(view))) for view in public_views()]
    assert old.stdout.split() == counts, old.stderr
