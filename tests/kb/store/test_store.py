import hashlib
import os
import subprocess
import sys

import duckdb
import pytest
from samples import column, toy_text

import gramkb
from gramkb.kb.store import engine
from gramkb.schema import migrator
from gramkb.schema.public import public_views

BAD_CONLLU = "1\tok\tok\tX\t_\t_\t0\troot\t_\t_\n\n1\tshort\n\n"


def snapshot(kb):
    views = public_views()
    results = kb.sql_results(";".join(f"FROM {name} ORDER BY ALL" for name in views))
    return {name: result.rows() for name, result in zip(views, results, strict=True)}


def test_find_lists_every_view(toy):
    sizes = {name: len(rows) for name, rows in snapshot(toy).items()}
    assert {name: len(toy.query(f"FIND {name}")) for name in public_views()} == sizes


def test_a_failed_statement_leaves_no_trace(toy, write):
    before = snapshot(toy)
    with pytest.raises(gramkb.InputError, match=r"bad\.conllu, line 3"):
        toy.load(write("bad.conllu", BAD_CONLLU), name="other", replace=True)
    assert snapshot(toy) == before


def test_skipped_sentences_are_kept_with_reasons(kb, write):
    kb.load(write("bad.conllu", BAD_CONLLU), name="c", on_error="skip")
    assert column(kb.query("FIND rejected IN c"), "line") == [3]
    assert column(kb.query("FIND sentences IN c"), "text") == ["ok"]


def test_provenance(toy, toy_file):
    (run,) = toy.query("FIND runs IN g")
    assert run["statement"] == "INDUCE cxg FROM toy AS g WITH domains = kinds, thresholds = low"
    assert "min_freq = 5" in run["options"]
    assert (
        run["checksums"] == hashlib.sha256((toy_file.parent / "toy.txt").read_bytes()).hexdigest()
    )
    assert (run["seed"], run["version"]) == (1, gramkb.__version__)


def test_a_taken_name_needs_replace(toy, write):
    path = write("new.txt", toy_text(3, 3))
    with pytest.raises(gramkb.Error, match="replace = true"):
        toy.load(path, name="other")
    toy.load(path, name="other", replace=True)
    assert len(toy.query("FIND sentences IN other")) == 3


def test_what_a_grammar_needs_cannot_be_dropped(toy):
    for name in ("toy", "kinds"):
        with pytest.raises(gramkb.Error, match="needed by g"):
            toy.drop(name)
    assert column(toy.drop("toy", cascade=True)) == ["g", "toy"]
    toy.query("DROP kinds; DROP other")
    tables = column(toy.sql("SELECT table_name FROM duckdb_tables() WHERE schema_name = '_store'"))
    left = {t for t in tables if column(toy.sql(f"SELECT count(*) FROM _store.{t}")) != [0]}
    assert left == {"migrations"}


def test_replacing_with_the_same_rows_keeps_links(toy, toy_file):
    toy.load(toy_file.parent / "toy.txt", name="toy", replace=True)
    toy.induce("domains", "toy", name="kinds", table=toy_file.parent / "classes.csv", replace=True)
    assert column(toy.query("FIND dependencies IN g"), "uses") == ["toy", "kinds"]


def test_replacing_with_other_rows(toy, write):
    with pytest.raises(gramkb.Error, match="needed by g"):
        toy.induce("domains", "toy", name="kinds", replace=True)
    result = toy.load(write("new.txt", toy_text(3, 3)), name="toy", replace=True)
    assert "g was induced from the old toy" in result.notes[0]
    assert column(toy.query("FIND grammars"), "corpus") == [None]


def test_a_shared_helper_outlives_its_owner(toy):
    toy.query("INDUCE cxg FROM toy AS a; INDUCE cxg FROM other AS b WITH domains = a_domains")
    assert column(toy.drop("a")) == ["a"]
    assert len(toy.query("FIND domains IN b")) > 0


def test_reading_makes_no_file(kb, tmp_path):
    assert len(kb.list()) == 0
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["main.duckdb", "it's ö.db", "x.csv"])
def test_any_file_name_will_do(tmp_path, write, name):
    (tmp_path / name).touch()
    with gramkb.connect(tmp_path / name) as kb:
        kb.load(write("c.txt", toy_text(3, 1)))
        assert column(kb.list()) == ["c"]


@pytest.mark.parametrize("kind", ["foreign", "newer", "text"])
def test_other_files_are_refused_untouched(toy, tmp_path, write, kind):
    path = tmp_path / ("kb.duckdb" if kind == "newer" else "theirs.duckdb")
    if kind == "text":
        path.write_text("not a database\n" * 2000)
    else:
        with duckdb.connect(path) as connection:
            connection.execute(
                "INSERT INTO _store.migrations VALUES (999, 'future')"
                if kind == "newer"
                else "CREATE TABLE theirs (x INTEGER)"
            )
    before = path.read_bytes()
    message = {"foreign": "did not make", "newer": "newer gramkb", "text": "not a DuckDB"}[kind]
    with pytest.raises(gramkb.StoreError, match=message):
        gramkb.connect(path).load(write("c.txt", toy_text(3, 1)))
    assert path.read_bytes() == before


@pytest.mark.parametrize("read_only", [True, False])
def test_readers_share_and_a_holder_is_named(toy, tmp_path, monkeypatch, read_only):
    monkeypatch.setattr(engine, "LOCK_WAIT_SECONDS", 0.1)
    code = f"import duckdb, sys; c = duckdb.connect(sys.argv[1], {read_only}); print(); input()"
    command = [sys.executable, "-u", "-c", code, os.fspath(tmp_path / "kb.duckdb")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        try:
            if read_only:
                assert len(toy.list()) == 4
            with pytest.raises(gramkb.StoreError, match=f"PID {holder.pid}"):
                toy.drop("g")
        finally:
            holder.communicate(b"\n")


def test_an_older_file_is_migrated_with_its_rows(toy, monkeypatch):
    before = snapshot(toy)
    step = migrator.Migration(
        migrator.latest_version() + 1, "x", "ALTER TABLE _store.slots ADD COLUMN weight DOUBLE"
    )
    steps = (*migrator.migrations(), step)
    monkeypatch.setattr(migrator, "migrations", lambda: steps)
    assert snapshot(toy) == before
    assert column(toy.sql("SELECT max(version) FROM _store.migrations")) == [step.version]


def test_a_failed_migration_changes_nothing(toy, monkeypatch):
    before = snapshot(toy)
    step = migrator.Migration(999, "x", "DELETE FROM _store.slots; SELECT error('stop')")
    steps = (*migrator.migrations(), step)
    with monkeypatch.context() as patch:
        patch.setattr(migrator, "migrations", lambda: steps)
        with pytest.raises(gramkb.Error, match="stop"):
            toy.list()
    assert snapshot(toy) == before


def test_views_are_commented_and_work_in_a_bare_client(toy_file):
    with duckdb.connect(toy_file, read_only=True) as connection:
        for name, view in public_views().items():
            columns = connection.execute(
                "SELECT column_name, comment FROM duckdb_columns()"
                " WHERE table_name = ? AND schema_name = 'main' ORDER BY column_index",
                [name],
            ).fetchall()
            assert columns == list(view.columns.items())
            connection.execute(f"SELECT * FROM {name} ORDER BY {', '.join(view.key)}").fetchall()
        (tags,) = connection.execute(
            "SELECT tags FROM duckdb_databases() WHERE NOT internal"
        ).fetchone()
    assert tags["storage_version"].startswith("v1.2.0")


def test_extensions_are_never_fetched(kb):
    assert column(kb.sql("SELECT current_setting('autoinstall_known_extensions')")) == [False]
    with pytest.raises(gramkb.Error, match="never installs"):
        kb.sql("LOAD json", write=True)
