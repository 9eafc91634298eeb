"""The bundled constructicon, against the marks of the English Web Treebank."""

import re

import pytest

import gramkb


@pytest.fixture(scope="module")
def english(data):
    with gramkb.connect(":memory:") as kb:
        kb.load(data / "ud" / "en_ewt-ud-dev.conllu", name="dev")
        kb.load("builtin:constructions", name="english")
        assert not kb.query("PARSE dev USING english AS found").notes
        yield kb


def marks(path, key):
    """Each (sentence, word, mark) under this key of MISC."""
    return {
        (number, row.split("\t")[0], mark)
        for number, block in enumerate(path.read_text("utf-8").split("\n\n"), 1)
        for row in block.splitlines()
        for listed in re.findall(rf"[\t|]{key}=([^|]*)", row)
        for mark in listed.split(",")
    }


@pytest.mark.parametrize(
    "prefix", ["Existential-CopPred", "Conditional", "Interrogative-Polar-Direct"]
)
def test_it_finds_the_sentences_that_the_treebank_marks(english, data, prefix):
    own = marks(data / "ud" / "en_ewt-ud-dev.conllu", "Cxn")
    gold = {number for number, _, name in own if name.startswith(prefix)}
    rows = english.sql(f"SELECT sentence_id FROM matches WHERE name LIKE '{prefix}%'")
    found = {row["sentence_id"] for row in rows}
    assert 2 * len(gold & found) / (len(gold) + len(found)) >= 0.9


def test_the_export_spells_and_places_marks_as_the_treebank_does(english, data, tmp_path):
    english.export("found", tmp_path / "out.conllu")
    for key in ("Cxn", "CxnElt"):
        ours, theirs = (
            {mark for mark in marks(path, key) if re.search("ThereExpl|Polar-Direct", mark[2])}
            for path in (tmp_path / "out.conllu", data / "ud" / "en_ewt-ud-dev.conllu")
        )
        assert len(ours & theirs) >= 0.9 * len(ours | theirs)


def test_every_construction_is_glossed_and_matches_something(kb, data):
    kb.load(data / "ud" / "en_ewt-ud-train.conllu.gz", name="train")
    kb.query("LOAD 'builtin:constructions' AS english; PARSE train USING english AS found")
    idle = "gloss IS NULL OR name NOT IN (SELECT name FROM matches)"
    assert kb.sql(f"SELECT name FROM constructions WHERE {idle}").rows() == []
