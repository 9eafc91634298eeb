"""The Spark engine against DuckDB, on one local Spark session, and Parquet corpora."""

import os

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import gramkb
from gramkb.kb.store import spark as engine

TOKENS = {"sentence_id": [7, 7, 9], "position": [2, 1, 1], "form": ["bark", "Dogs", "Yes"]}


@pytest.fixture(scope="module")
def spark():
    try:
        engine.check_spark(None, None)
    except gramkb.Error as error:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(str(error))
    with pytest.MonkeyPatch.context() as patch:
        # On so little data, Java's optimising compiler costs more than it saves.
        patch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
        with engine.spark_session(None) as session:
            yield session


@pytest.fixture(scope="module")
def web(data, tmp_path_factory):
    with gramkb.connect(tmp_path_factory.mktemp("spark") / "web.duckdb") as kb:
        kb.load(data / "ud" / "en_ewt-ud-dev.conllu", name="ewt")
        kb.induce("domains", "ewt", name="topics")
        yield kb


def rows(kb, view, name, columns="* EXCLUDE (grammar)"):
    return kb.sql(f"SELECT {columns} FROM {view} WHERE grammar = '{name}' ORDER BY ALL").rows()


def test_the_default_is_local_on_loopback_without_a_web_ui(spark):
    context = spark.sparkContext
    assert (context.master, context.uiWebUrl) == ("local[*]", None)
    assert context.getConf().get("spark.driver.bindAddress") == "127.0.0.1"


@pytest.mark.parametrize("constituents", [False, True])
def test_spark_and_duckdb_agree_exactly(spark, web, tmp_path, constituents):
    options = {"domains": "topics", "constituents": constituents, "max_slots": 4, "replace": True}
    staging = tmp_path / "stage [1] 50%"
    expected = web.induce("cxg", "ewt", "here", **options)
    found = web.induce("cxg", "ewt", "there", engine="spark", staging=staging, **options)
    assert found.rows() == expected.rows()
    for view in ("candidates", "constructions", "slots"):
        assert rows(web, view, "there") == rows(web, view, "here") != []
    assert list(staging.iterdir()) == []


def test_parquet_is_counted_whole_where_it_lies(spark, web, tmp_path, caplog):
    web.export("ewt", tmp_path / "all.parquet")
    table = pq.read_table(tmp_path / "all.parquet").sort_by("form")
    (folder := tmp_path / "parts").mkdir()
    pq.write_table(table[:9000], folder / "a.parquet")
    pq.write_table(table[9000:], folder / "b.parquet")
    web.induce("cxg", "ewt", "loaded", domains="topics", max_slots=3)
    web.query(
        f"INDUCE cxg FROM '{folder}' AS lying"
        " WITH engine = spark, domains = topics, max_slots = 3, sample = 5000"
    )
    assert rows(web, "candidates", "lying") == rows(web, "candidates", "loaded") != []
    grammar = "name, frequency"
    assert rows(web, "constructions", "lying", grammar) == rows(
        web, "constructions", "loaded", grammar
    )
    sample = "SELECT tokens FROM corpora WHERE corpus = 'lying_sample'"
    assert 4000 < web.sql(sample).rows()[0]["tokens"] < 6000
    assert web.diff("loaded", "lying").rows() == []
    assert "all 2,001 sentences" in caplog.text
    web.query("DROP lying")
    assert web.sql(sample).rows() == []


def test_a_fault_outside_the_sample_is_found(spark, kb, tmp_path):
    broken = {"sentence_id": [0, 1, 1], "position": [1, 1, 1], "form": ["a", "b", "c"]}
    pq.write_table(pa.table(broken), path := tmp_path / "t.parquet")
    staging = tmp_path / "stage"
    with pytest.raises(gramkb.Error, match="sentence 1 is malformed"):
        kb.induce("cxg", str(path), engine="spark", slots="lex", sample=1, staging=staging)
    assert list(staging.iterdir()) == []
    assert kb.sql("FROM corpora").rows() == []


def test_a_missing_extra_or_java_gets_one_line(toy, monkeypatch, tmp_path):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    for found, remedy in [(None, r"pip install 'gramkb\[spark\]'"), (True, "Install Java")]:
        monkeypatch.setattr(engine, "find_spec", lambda name, found=found: found)
        with pytest.raises(gramkb.Error, match=rf"\A.*{remedy}.*\Z"):
            toy.induce("cxg", "toy", engine="spark")


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("INDUCE cxg FROM toy AS x WITH master = 'local'", "need engine = spark"),
        ("INDUCE cxg FROM toy AS x WITH sample = 5", "Option sample"),
        ("INDUCE cxg FROM 't.parquet' AS x", "Only engine = spark"),
        ("INDUCE domains FROM 't.parquet' AS x", "domains cannot read a file where it lies"),
    ],
)
def test_options_that_do_not_fit(toy, statement, message):
    with pytest.raises(gramkb.Error, match=message):
        toy.query(statement)


def test_an_exported_corpus_loads_back(web, tmp_path):
    web.export("ewt", tmp_path / "ewt.parquet")
    web.load(tmp_path, name="back")
    tokens = "SELECT * EXCLUDE (corpus) FROM tokens WHERE corpus = '{}' ORDER BY 1, 2"
    assert web.sql(tokens.format("back")).rows() == web.sql(tokens.format("ewt")).rows()


def test_three_columns_are_enough(kb, tmp_path):
    pq.write_table(pa.table(TOKENS), tmp_path / "t.parquet")
    kb.load(tmp_path / "t.parquet", name="t", tagger="none")
    assert sorted(row["text"] for row in kb.sql("FROM sentences")) == ["Dogs bark", "Yes"]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"word": ["a"]}, "lacks sentence_id, position, form"),
        (TOKENS | {"position": ["1", "2", "1"]}, "position must hold whole numbers"),
        (TOKENS | {"position": [1, 2, 2]}, "line 3: sentence 9: its positions"),
        (TOKENS | {"form": ["a", None, "b"]}, "needs a sentence_id and a form"),
        (TOKENS | {"head": [1, 2, 0]}, "cycle"),
        (None, "cannot be read as Parquet"),
    ],
)
def test_bad_parquet_is_named(kb, write, columns, message):
    path = write("t.parquet", "plain text")
    if columns:
        pq.write_table(pa.table(columns), path)
    with pytest.raises(gramkb.Error, match=f"t.parquet.*{message}"):
        kb.load(path, name="t")
