"""A released database, once migrated, holds the codes and matches that are made now."""

import lzma
from pathlib import Path

import pytest

import gramkb

RELEASE = Path(__file__).parents[1] / "release" / "format_15"
CORPORA = {
    "travel": "'builtin:travel.conllu'",
    "notes": f"'{RELEASE}/inputs/notes.conllu'",
    "bracketed": f"'{RELEASE}/inputs/trees.mrg'",
    "older": f"'{RELEASE}/inputs/older.conllx'",
}
CODED = ("token_codes", "word_types", "relations", "multiwords")


@pytest.fixture(scope="module")
def migrated(tmp_path_factory):
    path = tmp_path_factory.mktemp("codes") / "kb.duckdb"
    path.write_bytes(lzma.decompress((RELEASE / "grammars.duckdb.xz").read_bytes()))
    with gramkb.connect(path) as kb:
        yield kb


def coded(kb, table, name):
    owner = f"SELECT object_id FROM _store.objects WHERE name = '{name}'"
    select = f"SELECT * EXCLUDE (object_id) FROM _store.{table} WHERE object_id = ({owner})"
    return kb.sql(f"{select} ORDER BY ALL").rows()


@pytest.mark.parametrize("name", CORPORA)
def test_codes_are_those_of_a_fresh_load(migrated, name):
    migrated.query(f"LOAD {CORPORA[name]} AS fresh WITH replace = true")
    for table in CODED:
        assert coded(migrated, table, name) == coded(migrated, table, "fresh"), table
    assert name != "notes" or coded(migrated, "multiwords", name)


@pytest.mark.parametrize(("corpus", "grammar"), [("travel", "asking"), ("short", "phrasal")])
def test_match_slots_are_those_of_a_fresh_parse(migrated, corpus, grammar):
    migrated.query(f"PARSE {corpus} USING {grammar} AS again WITH replace = true")
    before, now = (
        migrated.sql(
            "SELECT match_id, position, construction_id, sentence_id, word, slot, kind"
            f" FROM match_slots WHERE parses = '{name}' ORDER BY ALL"
        ).rows()
        for name in (f"{grammar}_parsed", "again")
    )
    assert before
    for old, new in zip(before, now, strict=True):
        # The release did not store where a phrase ends.
        is_unknown = grammar == "phrasal" and old["slot"] is None
        assert old == (new | {"slot": None, "kind": None} if is_unknown else new)
