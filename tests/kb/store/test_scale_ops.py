"""Limits, the size warning, resuming and compaction."""

import re
import signal
import subprocess
import sys
import threading

import duckdb
import pyarrow as pa
import pytest

import gramkb
from gramkb.kb.categorial.workers import map_chunks
from gramkb.kb.cxg import induction, resources
from gramkb.kb.reporting import SilentReporter
from gramkb.kb.store import compaction
from gramkb.kb.store.database import Store, scratch_session
from gramkb.kb.store.limits import Limits

SETTINGS = "SELECT current_setting('threads'), current_setting('memory_limit')"


def test_limits_reach_duckdb_scratch_sessions_and_pools(tmp_path):
    store, before = Store(tmp_path / "kb.duckdb", Limits.parse(1, "64MiB")), pa.cpu_count()
    for write in (True, False):
        with store.session(SilentReporter(), write=write) as session:
            with scratch_session(session.reporter) as scratch:
                assert session.rows(SETTINGS) == scratch.rows(SETTINGS) == [(1, "64.0 MiB")]
            assert pa.cpu_count() == 1
            assert len(set(map_chunks(lambda _: threading.get_ident(), range(9999)))) == 1
    assert pa.cpu_count() == before


@pytest.mark.parametrize(
    "option", ["--threads=0", "--threads=x", "--memory-limit=4", "--memory-limit=1KB"]
)
def test_bad_limits_are_wrong_usage(cli, option):
    status, _, error = cli(option, "list")
    assert status == 2
    assert option.split("=")[0] in error


def test_work_spills_and_what_cannot_names_the_option(tmp_path):
    store = Store(tmp_path / "kb.duckdb", Limits.parse(1, "48MB"))
    with store.session(SilentReporter(), write=True) as session:
        session.step("big", "SELECT hash(range) a, hash(-range) b FROM range(5000000)")
        assert session.value("SELECT count(*) FROM duckdb_temporary_files()")
    with (
        pytest.raises(gramkb.Error, match=r"48MB.*--memory-limit"),
        store.session(SilentReporter(), write=False) as session,
    ):
        session.value("SELECT len(list(range)) FROM range(50000000)")


def test_too_many_candidates_are_foreseen(data, tmp_path):
    with gramkb.connect(tmp_path / "kb.duckdb", memory_limit="200MB", threads=1) as kb:
        kb.load(data / "ud" / "en_ewt-ud-dev.conllu", name="ewt")
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("gramkb.kb.cxg.sizing.CANDIDATE_BYTES", {"coverage": 50_000})
            first = kb.induce("cxg", "ewt", "a", slots="lex,syn", min_freq=5)
            found = re.search(r"roughly ([\d,]+) .*Try min_freq = (\d+)", " ".join(first.notes))
            second = kb.induce("cxg", "ewt", "b", slots="lex,syn", min_freq=int(found[2]))
    many, few = ({r["metric"]: r["value"] for r in x}["candidates"] for x in (first, second))
    assert 0.5 < int(found[1].replace(",", "")) / many < 2
    assert 1000 < few <= 4000
    assert not any("not fit" in note for note in second.notes)


def interrupt(*arguments, **options):
    raise KeyboardInterrupt


def interrupted(kb, corpus, **options):
    with pytest.MonkeyPatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(induction, "store_subsumptions", interrupt)
        kb.induce("cxg", corpus, "long", **options)


def content(kb):
    tables = kb.sql("SELECT table_name t FROM duckdb_tables() WHERE schema_name = '_store'")
    columns = {"objects": "* EXCLUDE (created, seconds, statement)"}
    names = sorted(row["t"] for row in tables)
    selects = (f"SELECT {columns.get(t, '*')} FROM _store.{t} ORDER BY ALL" for t in names)
    return {t: r.arrow() for t, r in zip(names, kb.sql_results(";".join(selects)), strict=True)}


def resumed(result):
    return re.findall(r"Resuming with the (.*?) of", " ".join(result.notes))


def test_a_resumed_run_equals_an_unbroken_one(data, kb, tmp_path, monkeypatch):
    options = {"constituents": True, "min_freq": 30, "max_slots": 3}
    with gramkb.connect(tmp_path / "other.duckdb") as other:
        for each in (kb, other):
            each.load(data / "ud" / "en_atis-ud-dev.conllu", name="atis")
        other.induce("cxg", "atis", "long", **options)
        expected = content(other)
    interrupted(kb, "atis", checkpoints=True, **options)
    assert len(kb.list()) == 1
    monkeypatch.setattr(resources, "induce_domains", interrupt)
    monkeypatch.setattr(induction, "count_sequences", interrupt)
    result = kb.induce("cxg", "atis", "long", checkpoints=True, **options)
    assert resumed(result) == ["constituents", "domains", "measured candidates"]
    assert content(kb) == expected
    assert not (tmp_path / "kb.duckdb.checkpoints").exists()


def test_a_killed_run_resumes(toy, tmp_path):
    code = (
        "import os, sys, gramkb; from gramkb.kb.cxg import induction;"
        "induction.store_subsumptions = lambda *_: os.kill(os.getpid(), 9);"
        "gramkb.connect(sys.argv[1]).induce('cxg', 'toy', 'long', slots='lex', checkpoints=True)"
    )
    before = content(toy)
    killed = subprocess.run([sys.executable, "-c", code, tmp_path / "kb.duckdb"], check=False)
    assert killed.returncode == -signal.SIGKILL
    assert content(toy) == before
    assert resumed(toy.induce("cxg", "toy", "long", slots="lex")) == ["measured candidates"]


@pytest.mark.parametrize("change", ["min_freq", "corpus", "damage", "off"])
def test_a_checkpoint_that_does_not_apply_is_not_used(toy, tmp_path, change):
    options = {"slots": "lex", "min_freq": 5, "checkpoints": True}
    interrupted(toy, "toy", **options)
    [saved] = tmp_path.glob("*.checkpoints/**/*.parquet")
    if change == "damage":
        saved.write_bytes(saved.read_bytes()[:-9])
    options |= {"min_freq": {"min_freq": 6}, "off": {"checkpoints": False}}.get(change, {})
    assert not resumed(
        toy.induce("cxg", "other" if change == "corpus" else "toy", "long", **options)
    )
    assert not saved.exists()


def test_small_corpora_keep_no_checkpoints(toy, tmp_path):
    interrupted(toy, "toy", slots="lex")
    assert not list(tmp_path.glob("*.checkpoints"))


def with_dead_space(kb):
    kb.sql("CREATE TABLE junk AS SELECT hash(range) h FROM range(1000000)", write=True)
    kb.sql(
        "CREATE TABLE mine (a INT PRIMARY KEY); INSERT INTO mine VALUES (7);"
        "CREATE TABLE child (a INT REFERENCES mine (a)); INSERT INTO child VALUES (7);"
        "CREATE VIEW seen AS FROM mine; COMMENT ON COLUMN seen.a IS 'it''s mine'",
        write=True,
    )
    kb.sql("DROP TABLE junk", write=True)


def test_compact_shrinks_the_file_and_keeps_the_rest(toy, tmp_path, cli):
    path = tmp_path / "kb.duckdb"
    interrupted(toy, "toy", slots="lex", checkpoints=True)
    with_dead_space(toy)
    path.chmod(0o640)
    facts = (
        "FROM seen; FROM child; SELECT tags FROM duckdb_databases() WHERE database_name = 'kb';"
        "SELECT view_name, comment FROM duckdb_views() WHERE NOT internal ORDER BY ALL;"
        "SELECT schema_name, table_name, column_name, comment FROM duckdb_columns()"
        " WHERE NOT internal ORDER BY ALL"
    )
    before, size = (content(toy), [r.rows() for r in toy.sql_results(facts)]), path.stat().st_size
    assert cli("compact")[0] == 0
    assert path.stat().st_size < size - 5_000_000
    assert (content(toy), [r.rows() for r in toy.sql_results(facts)]) == before
    assert path.stat().st_mode & 0o777 == 0o640
    assert list(tmp_path.iterdir()) == [path]


def test_an_interrupted_compaction_changes_nothing(toy, tmp_path, monkeypatch):
    with_dead_space(toy)
    before = content(toy)
    monkeypatch.setattr(compaction.shutil, "copymode", interrupt)
    with pytest.raises(KeyboardInterrupt):
        toy.compact()
    assert content(toy) == before
    assert [path.name for path in tmp_path.iterdir()] == ["kb.duckdb"]


def test_compact_leaves_missing_and_foreign_files_alone(kb, tmp_path):
    with pytest.raises(gramkb.Error, match="no database"):
        kb.compact()
    path = tmp_path / "kb.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute("CREATE TABLE theirs (a INT)")
    before = path.read_bytes()
    with pytest.raises(gramkb.Error, match="did not make"):
        kb.compact()
    assert path.read_bytes() == before
