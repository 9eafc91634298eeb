"""İ folds to i, in new rows and in those that an older release stored."""

import json
import tarfile
import unicodedata
from contextlib import chdir
from pathlib import Path

import duckdb
import pytest
from hypothesis import given
from hypothesis import strategies as st
from turkish_samples import DOTTED, EXPORTED, SCRIPT, write_sources

import gramkb
from gramkb.kb.corpus.tagger import crf
from gramkb.kb.corpus.words import fold_word
from gramkb.kb.patterns.model import Slot
from gramkb.kb.patterns.printing import show_pattern
from gramkb.kb.reporting import SilentReporter
from gramkb.loaders.domains.vectors import read_vectors
from gramkb.loaders.exchange import grammar_json
from gramkb.queries.handlers.check import check_path
from gramkb.schema import migrator

AWKWARD = st.text('İIiıJjΣe"\\`\0\u0307\u0301\u030c\u0316\u0323', max_size=6)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("turkish")
    with tarfile.open(Path(__file__).with_name("turkish_format_15.tar.xz")) as archive:
        for member in archive:
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    (folder / "old.duckdb").write_bytes((folder / "kb.duckdb").read_bytes())
    write_sources(folder)
    return folder


@pytest.fixture(scope="module")
def old(folder):
    with duckdb.connect(folder / "old.duckdb", read_only=True) as connection:
        yield lambda sql: connection.sql(sql).fetchall()


@pytest.fixture(scope="module")
def migrated(folder):
    with gramkb.connect(folder / "kb.duckdb") as kb:
        kb.sql("SELECT 1")
        yield kb


@pytest.fixture(scope="module")
def fresh(folder):
    """The objects that do not depend on a search, made now from the same files."""
    with gramkb.connect(":memory:") as kb, chdir(folder):
        for line in SCRIPT.strip().splitlines():
            if not any(name in line for name in ("chosen", "combined", "learned", "tagger")):
                kb.query(line)
        yield kb


def rows(kb, sql):
    return [tuple(row.values()) for row in kb.sql(sql).rows()]


def of(table, name, columns="* EXCLUDE (object_id)"):
    owner = f"SELECT object_id FROM _store.objects WHERE name = '{name}'"
    return f"SELECT {columns} FROM _store.{table} WHERE object_id = ({owner}) ORDER BY ALL"


@pytest.mark.parametrize(
    ("form", "word"),
    [
        ("İyi", "iyi"), ("I\u0307yi", "iyi"), (f"{DOTTED}yi", "iyi"), ("DİYARBAKIR", "diyarbakir"),
        ("ılık", "ılık"), ("J\u030c", "ǰ"), ("İ\u0301", "í"), ("Straße", "straße"), ("Ż", "ż"),
    ],
)  # fmt: skip
def test_folding(form, word):
    assert fold_word(form) == word


@given(AWKWARD | st.text())
def test_folding_is_idempotent_and_composed(form):
    word = fold_word(form)
    assert fold_word(word) == word == unicodedata.normalize("NFC", word)
    assert fold_word(unicodedata.normalize("NFD", form)) == word


def test_the_migration_folds_as_fold_word_does(monkeypatch):
    letters = 'İiJe"\\`\0\u0307\u0301\u030c\u0316'
    forms = [a + b + c for a in letters for b in letters for c in letters]
    stored = [unicodedata.normalize("NFC", form).lower() for form in forms]

    def pattern(word):
        return show_pattern((Slot("syn", f'"{DOTTED}"'), Slot("lex", word)))

    with duckdb.connect() as connection:
        # Without the views, which are those of the latest format.
        monkeypatch.setattr(migrator, "public_views", dict)
        migrator.migrate(connection, migrator.migrations()[:15])
        connection.execute(
            "INSERT INTO _store.objects (object_id, kind, formalism)"
            " SELECT unnest(range(?)), 'grammar', 'cxg'",
            [len(forms)],
        )
        for table, values, column in (
            ("token_types", "1, unnest($2), NULL, NULL, false, 1", stored),
            ("constructions", "1, unnest($2), 2, 1, NULL, NULL, NULL", [*map(pattern, stored)]),
        ):
            connection.execute(
                f"INSERT INTO _store.{table} SELECT unnest(range($1)), {values}",
                [len(forms), column],
            )
        migrator.migrate(connection, migrator.migrations()[:16])
        found = connection.sql(
            "SELECT word, name FROM _store.token_types JOIN _store.constructions USING (object_id)"
            " ORDER BY object_id"
        ).fetchall()
    assert found == [(fold_word(form), pattern(fold_word(form))) for form in forms]


def test_a_word_finds_both_spellings(migrated, fresh):
    for kb in (migrated, fresh):
        assert len(kb.query('FIND examples OF ["iyi"] IN diary LIMIT 100').rows()) == 14 + 11 + 2


def test_a_migrated_database_is_sound_and_keeps_no_dot(migrated, folder):
    assert check_path(str(folder / "kb.duckdb"), {}).rows() == []
    spelled = "SELECT object_id FROM _store.objects WHERE name = 'spelled'"
    tables = "SELECT table_name FROM duckdb_tables() WHERE schema_name = '_store'"
    for (table,) in rows(migrated, f"{tables} AND table_name <> 'migrations'"):
        found = rows(migrated, f"FROM _store.{table} WHERE object_id <> ({spelled})")
        assert "\u0307" not in str(found), table


@pytest.mark.parametrize(
    ("name", "tables"),
    [
        ("diary", "word_types token_codes"),
        ("links", "lexicon attachments"),
        ("listed", "categorial_entries constructions slots"),
        ("embodied", "ecg_slot_types slots lexicon"),
    ],
)
def test_migrated_rows_are_those_that_are_made_now(migrated, fresh, name, tables):
    for table in tables.split():
        assert rows(migrated, of(table, name)) == rows(fresh, of(table, name))


def test_a_word_keeps_the_domain_of_its_commoner_spelling(migrated):
    found = rows(migrated, of("domains", "kinds", "word, label, frequency"))
    assert {("iyi", "praise", 27), ("ince", "quality", 11), ("iki", "number", 15)} < set(found)
    assert len(found) == 6
    metrics = dict(rows(migrated, of("metrics", "kinds", "metric, value")))
    assert (metrics["size"], metrics["words"], metrics["merged_spellings"]) == (5, 6, 3)


def test_constructions_merge_and_keep_their_matches(migrated, old):
    assert rows(migrated, of("constructions", "typed", "construction_id, name, frequency")) == [
        (1, "[ADJ NOUN]", 9), (2, '["iyi" DET]', 7), (3, '["izmir" ADV]', 2),
    ]  # fmt: skip
    query = """
        SELECT parses, sentence_id, first_position, last_position, c.name
        FROM _store.{} m JOIN _store.parses p USING (object_id)
        JOIN _store.constructions c
            ON c.object_id = p.grammar_id AND c.construction_id = m.construction_id
    """
    before = [(*row[:-1], row[-1].replace(DOTTED, "i")) for row in old(query.format("matches"))]
    assert sorted(rows(migrated, query.format("marked_matches"))) == sorted(before)


def test_counts_add_up(migrated, old):
    for table, sums in {
        "candidates": "sum(frequency), sum(words)",
        "code_symbols": "sum(count)",
        "code_preferences": "sum(count)",
        "code_words": "sum(count) FILTER (role = 'lone'), sum(count)",
    }.items():
        assert rows(migrated, of(table, "chosen", sums)) == old(of(table, "chosen", sums))
    learned = of("categorial_entries", "learned", "sum(frequency)")
    assert rows(migrated, learned) == old(learned)
    lone = dict(rows(migrated, of("code_words", "chosen", "(role, word)::VARCHAR, count")))
    assert "(lone, ince)" in lone
    assert migrated.query("EVALUATE chosen ON diary").rows()


def test_closed_words_merge(migrated, fresh):
    def closed(kb, name):
        found = rows(kb, of("initial_knowledge", name, "kind, entry, category, weight"))
        return [row[2:] for row in found if row[:2] == ("closed", "iki")]

    assert closed(migrated, "learned") == [("np", 0.25), ("np/np", 0.75)]
    assert closed(migrated, "listed") == closed(fresh, "listed") == [("np", 0.75), ("np/np", 0.25)]


def test_sources_are_composed(migrated):
    found = rows(migrated, "SELECT source, document FROM sentences")
    found += rows(migrated, "SELECT source FROM rejected")
    assert {Path(name).name for row in found for name in row} == {"günce.conllu"}


def test_a_ccg_lexicon_stays_as_spelled_and_still_finds_its_words(migrated):
    assert (f"{DOTTED}zmir",) in rows(migrated, of("categorial_entries", "spelled", "entry"))
    assert migrated.parse("İzmir geldi", "spelled").rows()


@pytest.mark.parametrize("name", EXPORTED)
def test_an_old_export_loads_as_the_database_migrates(migrated, folder, kb, tmp_path, name):
    kb.load(folder / f"{name}.json", name=name)
    documents = []
    for number, holder in enumerate((kb, migrated)):
        holder.query(f"EXPORT {name} TO '{tmp_path}/{number}.json'")
        text = (tmp_path / f"{number}.json").read_text(encoding="utf-8")
        # Reading a file composes all its text, the paths of inputs too.
        documents.append(json.loads(text.replace("u\N{COMBINING DIAERESIS}", "ü")))
    assert documents[0] == documents[1]
    assert documents[0]["version"] == grammar_json.VERSION


def test_a_damaged_old_export_is_refused(folder, kb, write):
    document = json.loads((folder / "kinds.json").read_text(encoding="utf-8"))
    document["tables"]["domains"]["rows"][0][0] = "one"
    with pytest.raises(gramkb.Error, match=r"bad\.json.*table domains, column domain"):
        kb.load(write("bad.json", json.dumps(document)), name="bad")


def test_a_tagger_reads_words_as_it_learned_them(old):
    # Only the word itself tells these apart.
    examples = [(["İyi"], ["ADJ"]), (["Oyi"], ["X"]), (["Uyi"], ["X"]), (["ayi"], ["X"])] * 5
    model = crf.train(examples, 20, lambda amount: None)
    assert crf.CrfTagger(model).tag(["iyi"]) == ["ADJ"]
    [(stored,)] = old("SELECT model FROM _store.tagger_models")
    tagger = crf.CrfTagger(stored)
    assert tagger.tag(["İyi", "uyudum"]) == ["ADV", "VERB"]
    assert tagger._fold("İyi") == f"{DOTTED}yi"


def test_word_vectors_are_folded(write):
    path = write("words.vec", "İyi 1 0\nİNCE 0 1\n")
    assert read_vectors(str(path), None, SilentReporter())[0] == ["iyi", "ince"]
