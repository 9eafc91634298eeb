"""What we rely on in DuckDB, sqlglot and the CoNLL-U format."""

import json
import subprocess
import sys
import threading
from contextlib import closing

import duckdb
import pyarrow as pa
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from samples import column, toy_text

import gramkb
from gramkb.kb.corpus.sentence import Sentence
from gramkb.kb.reporting import SilentReporter
from gramkb.kb.store import clauses
from gramkb.kb.store.database import Store
from gramkb.kb.store.sql import literal
from gramkb.loaders.corpora import conllu
from gramkb.loaders.files.rows import json_pieces
from gramkb.schema.public import public_views

posix = pytest.mark.skipif(sys.platform == "win32", reason="POSIX locks")


def is_locked(path):
    code = "import fcntl, sys; fcntl.lockf(open(sys.argv[1], 'r+b'), fcntl.LOCK_EX | fcntl.LOCK_NB)"
    done = subprocess.run([sys.executable, "-S", "-c", code, path], capture_output=True)
    return done.returncode != 0


class LockWatcher(SilentReporter):
    def __init__(self, path):
        super().__init__()
        self.path, self.locked = path, []

    def task(self, description, total=None):
        self.locked.append(is_locked(self.path))
        return super().task(description, total)


@posix
def test_loading_the_databases_own_folder_keeps_the_lock(tmp_path, write):
    write("c.txt", toy_text(3, 1))
    write("kb.duckdb.checkpoints/left.parquet", "PAR1")
    watcher = LockWatcher(tmp_path / "kb.duckdb")
    with gramkb.connect(watcher.path, reporter=watcher) as kb:
        assert column(kb.load(tmp_path, name="c"), "sentences") == [3]
        with pytest.raises(gramkb.InputError, match="knowledge base itself"):
            kb.load(watcher.path, name="d")
    assert set(watcher.locked) == {True}
    assert not is_locked(watcher.path)


@posix
def test_another_thread_does_not_release_a_readers_lock(toy, tmp_path):
    path, seen = tmp_path / "kb.duckdb", []
    other = threading.Thread(target=lambda: seen.append(len(toy.list())))
    with closing(Store(path)) as store, store.session(SilentReporter(), write=False):
        other.start()
        other.join(0.5)
        assert is_locked(path)
    other.join()
    assert seen == [4]


def test_a_database_in_memory_has_the_schema_of_a_file(toy):
    schema = (
        "SELECT schema_name, table_name, column_name, data_type, is_nullable, comment"
        " FROM duckdb_columns() WHERE database_name = current_database() AND NOT internal"
        " ORDER BY 1, 2, column_index"
    )
    with gramkb.connect(":memory:") as memory:
        assert memory.sql(schema).rows() == toy.sql(schema).rows()
        assert set(column(memory.sql("SHOW TABLES"))) == set(public_views())


@pytest.mark.parametrize("place", [":memory:", "kb.duckdb"])
def test_sql_only_reads_unless_told(place, tmp_path, write, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with gramkb.connect(place) as kb:
        kb.load(write("c.txt", "the/DET dog/NOUN runs/VERB"))
        pivot = "PIVOT tokens ON upos USING count(*) GROUP BY corpus"
        for sql in (
            "CREATE OR REPLACE VIEW tokens AS SELECT 1",
            f"CREATE TABLE mine AS FROM ({pivot})",
            "EXPLAIN ANALYZE COPY tokens TO 'out.csv'",
            "/* why */ explain (analyze) COPY tokens TO 'out.csv'",
            f"COPY ({pivot}) TO 'out.csv'",
        ):
            with pytest.raises(gramkb.QueryError, match="read-only unless"):
                kb.sql(sql)
        assert not (tmp_path / "out.csv").exists()
        results = kb.sql_results(
            f"SELECT 'é;' AS \"a;\"; -- one;\n{pivot};; CREATE TEMP TABLE t AS SELECT $$;$$ b;"
            "FROM t -- end"
        )
        assert [result.rows() for result in [*results[:2], results[-1]]] == [
            [{"a;": "é;"}],
            [{"corpus": "c", "DET": 1, "NOUN": 1, "VERB": 1}],
            [{"b": ";"}],
        ]
        assert len(kb.sql("EXPLAIN ANALYZE FROM tokens")) == len(kb.sql("EXPLAIN (FROM tokens)"))


@pytest.mark.parametrize("write", [False, True])
def test_statements_read_no_other_file_and_load_no_extension(toy, toy_file, tmp_path, write):
    with closing(Store(tmp_path / "kb.duckdb")) as store:
        with store.session(SilentReporter(), write=write) as session:
            for name in ("autoinstall_known_extensions", "autoload_known_extensions"):
                assert session.value("SELECT current_setting(?)", name) is False
            # Rows come in their stored order from one table, a filter or a sorted subquery.
            assert session.value("SELECT current_setting('preserve_insertion_order')") is True
        with (
            pytest.raises(gramkb.Error, match="disabled by configuration"),
            store.session(SilentReporter(), write=write) as session,
        ):
            session.rows("FROM read_text(?)", str(toy_file.parent / "toy.txt"))


def test_names_keep_their_case_though_columns_do_not(toy):
    toy.query("CREATE CORPUS Toy FROM toy LIMIT 2")
    assert len(toy.query("FIND sentences IN Toy WHERE LENGTH > 0")) == 2
    assert column(toy.drop("Toy")) == ["Toy"]
    assert len(toy.query("FIND sentences IN toy")) == 300


def test_columns_of_one_name_are_all_exported():
    table = pa.table([[1], [2], [3]], names=["a", "a", "a_1"])
    assert json.loads("".join(json_pieces(table))) == [{"a": 1, "a_2": 2, "a_1": 3}]


@pytest.fixture(scope="module")
def bare():
    with duckdb.connect() as connection:
        yield connection


@given(st.text(st.sampled_from("'\"\\\0\n\r\t\a$?-/*;e\xa0’") | st.characters(codec="utf-8")))
@example("\\'; --")
@example("a\xa0b\u3000'\ufeff\u200b")
def test_duckdb_reads_a_literal_as_the_text(bare, text):
    assert bare.execute(f"SELECT {literal(text)}").fetchall() == [(text,)]


def test_clauses_need_no_subclass_of_sqlglots_parser(toy, monkeypatch):
    """The compiled sqlglot[c] refuses one."""
    if not hasattr(clauses.DuckDB().parser(), "max_nodes"):
        pytest.skip("this sqlglot is older than its compiled parser")

    def refuse(**_):
        raise TypeError("interpreted classes cannot inherit from compiled")

    monkeypatch.setattr(clauses, "_BoundedParser", refuse)
    assert len(toy.query("FIND grammars WHERE size > 1")) == 1
    with pytest.raises(gramkb.Error, match="nests too deeply"):
        toy.query("FIND grammars WHERE " + "ARRAY[" * 28 + "1" + "]" * 28)


def test_form_lemma_and_misc_may_hold_spaces(kb, write, tmp_path):
    text = (
        "# sent_id = 1\n# text = 10 000\xa0km\n"
        "1\t10 000\t10 000\tNUM\t_\t_\t2\tnummod\t_\tGloss=ten thousand|SpacesAfter=\xa0\n"
        "2\tkm\tkm\tNOUN\t_\t_\t0\troot\t_\t_\n\n"
    )
    assert kb.load(write("c.conllu", text)).notes == []
    kb.export("c", tmp_path / "out.conllu")
    assert (tmp_path / "out.conllu").read_text("utf-8") == text


def test_misc_is_a_list_of_attributes():
    sentence = Sentence(["a", "b", "."], misc=["CorrectSpaceAfter=No", "X=1|SpaceAfter=No", None])
    assert "# text = a b.\n" in next(conllu.write([sentence]))


def test_conllu_plus_is_read_by_its_declared_columns(kb, write):
    head = "# global.columns = ID UPOS FORM HEAD PARSEME:MWE\n# sent_id = 1\n"
    rows = "1\tNOUN\tOwls\t2\t*\n2\tVERB\tsing\t0\t*\n\n"
    assert "PARSEME:MWE" in kb.load(write("c.cupt", head + rows)).notes[0]
    found = kb.sql("SELECT form, upos, head FROM tokens ORDER BY position")
    assert [tuple(row.values()) for row in found] == [("Owls", "NOUN", 2), ("sing", "VERB", 0)]
    with pytest.raises(gramkb.InputError, match="line 6: FORM is empty"):
        kb.load(write("d.conllu", head + rows + "1\tX\n"))
