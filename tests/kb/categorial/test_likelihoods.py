"""The view `likelihoods`, and databases and exports from before it."""

import json
import lzma
from pathlib import Path

import duckdb
import pytest

import gramkb

TAGGED = "the/DT man/NN ate/VBD chips/NNS ./.\nfriends/NNS ate/VBD\nfriends/NNS ate/VBD well/RB\n"
OLD_COLUMNS = "iteration, max_length, sentences, log_likelihood"


def curve(kb, grammar, columns="* EXCLUDE (grammar)"):
    rows = kb.sql(f"SELECT {columns} FROM likelihoods WHERE grammar = '{grammar}' ORDER BY 1")
    return [tuple(row.values()) for row in rows]


@pytest.fixture
def grammars(kb, write):
    kb.load(write("c.txt", TAGGED), name="c")
    kb.induce("ccg", "c", name="ccg1")
    kb.induce("cll", "c", name="cll1")
    return kb


@pytest.mark.parametrize("name", ["ccg1", "cll1"])
def test_the_last_point_counts_the_whole_corpus(grammars, name):
    points = curve(grammars, name)
    assert [point[0] for point in points] == list(range(1, len(points) + 1))
    _, max_length, sentences, tokens, log_likelihood, lexicon_size = points[-1]
    assert (max_length, sentences, tokens) == (4, 3, 9)
    assert log_likelihood < 0
    assert lexicon_size == len(grammars.query(f"FIND lexicon IN {name}"))


@pytest.mark.parametrize("name", ["ccg1", "cll1"])
def test_an_export_of_version_1_loads(grammars, tmp_path, name):
    path = tmp_path / "g.json"
    grammars.query(f"EXPORT {name} TO '{path}'")
    document = json.loads(path.read_text()) | {"version": 1}
    del document["tables"]["likelihoods"]
    passes = curve(grammars, name, OLD_COLUMNS) if name == "ccg1" else []
    if passes:
        columns = OLD_COLUMNS.replace("iteration", "pass").split(", ")
        document["tables"]["em_passes"] = {"columns": columns, "rows": passes}
    path.write_text(json.dumps(document))
    grammars.load(path, name="old")
    assert curve(grammars, "old") == [(i, m, s, None, ll, None) for i, m, s, ll in passes]


def test_a_database_with_em_passes_opens(tmp_path):
    released = Path(__file__).parents[2] / "release" / "format_15" / "grammars.duckdb.xz"
    (tmp_path / "kb.duckdb").write_bytes(lzma.decompress(released.read_bytes()))
    with duckdb.connect(tmp_path / "kb.duckdb") as old:
        passes = old.sql(
            f"SELECT {OLD_COLUMNS} FROM likelihoods WHERE grammar = 'combined' ORDER BY 1"
        ).fetchall()
        assert passes
        old.execute(f"""
            DROP VIEW likelihoods;
            CREATE TABLE _store.em_passes AS
            SELECT object_id, {OLD_COLUMNS.replace("iteration", "iteration AS pass")}
            FROM _store.likelihoods JOIN _store.objects USING (object_id) WHERE name = 'combined';
            CREATE VIEW em_passes AS FROM _store.em_passes;
            DROP TABLE _store.likelihoods;
            DELETE FROM _store.migrations WHERE version >= 15
        """)
    with gramkb.connect(tmp_path / "kb.duckdb") as kb:
        assert curve(kb, "combined") == [(i, m, s, None, ll, None) for i, m, s, ll in passes]
        assert not kb.sql("FROM duckdb_views() WHERE view_name = 'em_passes'").rows()
        assert kb.query("FIND lexicon IN combined").rows()
