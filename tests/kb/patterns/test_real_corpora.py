"""Searches of real text, against CQP's own answers and against known counts."""

import json

import pytest


def test_cql_gives_the_spans_that_cqp_gives(ewt, data):
    lines = (data / "cqp" / "en_ewt-ud-dev.jsonl").read_text("utf-8").splitlines()
    assert len(lines) == 22
    for answer in map(json.loads, lines):
        query = answer["query"].replace("'", "''")
        spans = [
            [row["sentence_id"], row["position"], row["position"] + row["match"].count(" ")]
            for row in ewt.query(f"FIND examples OF CQL '{query}' IN ewt")
        ]
        assert spans == answer["matches"], query


@pytest.mark.parametrize(
    ("tree", "count"),
    [
        ("{VERB, iobj=_, obj=_}", 42),
        ("{(VERB & ~give), iobj=_, obj=_}", 20),
        ('{~be, expl="there", nsubj=_}', 52),
    ],
)
def test_trees_have_their_known_counts(ewt, tree, count):
    assert len(ewt.query(f"FIND examples OF {tree} IN ewt")) == count


def test_words_are_found_in_the_sample_corpora(kb, data):
    folder = data.parent / "cases" / "corpora"
    if not folder.is_dir():
        pytest.skip(f"no sample corpora at {folder}")
    cases = json.loads((folder / "expected.json").read_text("utf-8"))
    searched = [case for case in cases if case["file"].startswith("search_")]
    assert searched
    for case in searched:
        kb.load(folder / case["file"], name="c", replace=True)
        for query in case["queries"]:
            found = kb.query(f"FIND examples OF {query['pattern']} IN c")
            assert len(found) == query["matches"], (case["file"], query)
