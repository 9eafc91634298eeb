import gzip
import json
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import column, metrics

import gramkb
from gramkb.kb.cxg.written import WrittenConstruction, WrittenGrammar
from gramkb.kb.patterns.model import Slot
from gramkb.kb.patterns.stored import Construction
from gramkb.loaders.cxg import cxg_text

C2XG = """,Chunk,Frequency,Pointer,Encoding,Construction
0,"((1, 0), (2, np.int64(4)), (3, 7))",12,1.5,-2.0,[ lex:the -- syn:4_old_small > sem:7_dog_cat ]
0,"((1, 9), (2, 4))",3,1.5,2.0,[ lex:new york ] INTERSECTION [ syn:4_old_small ]
"""


def test_json_round_trip(toy, tmp_path):
    first, second = tmp_path / "g.json", tmp_path / "again.json"
    toy.export("g", first)
    with gramkb.connect(tmp_path / "elsewhere.duckdb") as other:
        other.load(first, name="g")
        other.export("g", second)
        for view in (
            "constructions",
            "slots",
            "associations",
            "thresholds",
            "metrics",
            "run_options",
        ):
            assert other.query(f"FIND {view} IN g").rows() == toy.query(f"FIND {view} IN g").rows()
        assert column(other.query("FIND domains IN g"), "word") == column(
            toy.query("FIND domains IN g"), "word"
        )
        assert column(other.query("FIND runs IN g"), "imported_from") == [str(first.resolve())]
    assert first.read_bytes() == second.read_bytes()
    assert len(toy.diff("g", first)) == 0


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda d: d.update(version=99), "newer gramkb"),
        (lambda d: d.pop("format"), "EXPORT did not write it"),
        (lambda d: d.update(formalism="lfg"), "no formalism lfg"),
        (lambda d: d.update(size="big"), '"size" must be a whole number'),
        (lambda d: d["options"].update(tags="x; DROP"), "tags takes"),
        (lambda d: d["tables"].pop("slots"), "needs the tables"),
        (lambda d: d["tables"]["slots"]["rows"].pop(), "does not agree with its slots"),
        (lambda d: d["tables"]["slots"]["rows"][0].pop(), "row 1 of table slots"),
        (lambda d: d["tables"]["slots"]["rows"][0].__setitem__(0, 1.5), "whole numbers"),
        (lambda d: d["tables"]["slots"]["rows"][0].__setitem__(3, None), "value is missing"),
    ],
)
def test_damaged_json_is_refused(toy, tmp_path, write, damage, message):
    toy.export("g", tmp_path / "g.json")
    document = json.loads((tmp_path / "g.json").read_text())
    damage(document)
    with pytest.raises(gramkb.InputError, match=f"bad.json: .*{message}"):
        toy.load(write("bad.json", json.dumps(document)))
    assert len(toy.list()) == 4


def test_text_round_trip(toy, tmp_path):
    toy.export("g", tmp_path / "g.txt")
    toy.load(tmp_path / "g.txt", name="typed")
    assert len(toy.diff("g", "typed")) == 0
    assert metrics(toy.evaluate("typed", "other")) == metrics(toy.evaluate("g", "other")) | {
        "compression": None
    }


@settings(max_examples=200)
@given(st.lists(st.builds(Slot, st.sampled_from(["lex", "syn"]), st.text(min_size=1)), min_size=1))
def test_any_construction_survives_the_text_format(slots):
    construction = Construction((tuple(slots[:5]),), frequency=7)
    grammar = WrittenGrammar([WrittenConstruction(construction, "f", 1)])
    assert cxg_text.read(enumerate(cxg_text.write(grammar, True), 1), "f") == grammar


def test_typed_constructions(toy, write):
    text = '# mine\n[“Gave” PRON DET <like "soup">]  -- a gift\n\n[DET <animal>] 3 # a beast\n'
    toy.load(write("mine.txt", text), domains="kinds")
    assert column(toy.query("FIND constructions IN mine"), "name") == [
        '["gave" PRON DET <2>]',
        "[DET <1>]",
    ]
    assert column(toy.parse("She gave him the bread", "mine"), "match") == ["gave him the bread"]


@pytest.mark.parametrize("line", ["[DET NOUN", "[DET ADJ*]", '[DET "x]', "[]", '[<like "x"> X]'])
def test_a_bad_typed_line_is_named(kb, write, line):
    with pytest.raises(gramkb.InputError, match=r"g\.cxg, line 2"):
        kb.load(write("g.cxg", f"[A B]\n{line}\n"))


def test_ud_files_round_trip_to_the_same_bytes(ewt, data, tmp_path):
    ewt.export("ewt", tmp_path / "out.conllu.gz")
    original = (data / "ud" / "en_ewt-ud-dev.conllu").read_bytes()
    assert gzip.decompress((tmp_path / "out.conllu.gz").read_bytes()) == original


@pytest.mark.parametrize("format", ["csv", "tsv", "json", "parquet"])
def test_any_result_as_a_file(toy, tmp_path, format):
    find = "FIND constructions IN g WHERE HAS SLOT lex AND name SIMILAR TO '.*' LIMIT 9"
    toy.query(
        f"EXPORT ({find}) TO '{tmp_path}/a.{format}'; EXPORT {find} TO '{tmp_path}/b.{format}'"
    )
    assert toy.sql(f"FROM '{tmp_path}/a.{format}'").rows() == toy.query(find).rows()
    assert (tmp_path / f"a.{format}").read_bytes() == (tmp_path / f"b.{format}").read_bytes()


def test_a_dictionary_survives_csv_with_its_formula_guard(kb, write, tmp_path):
    kb.load(write("d.tsv", "word\tdomain\n-ish\t1\n=\t1\n'tis\t2\n'+\t2\n"))
    kb.export("d", tmp_path / "out.csv")
    assert "'-ish" in (tmp_path / "out.csv").read_text()
    assert len(kb.diff("d", tmp_path / "out.csv")) == 0


def test_exports_spare_the_database_and_the_inputs(toy, toy_file, tmp_path):
    for path, what in (
        (tmp_path / "kb.duckdb", "the database"),
        (toy_file.parent / "toy.txt", "an input"),
    ):
        with pytest.raises(gramkb.Error, match=what):
            toy.export("g", path, format="json")
    with pytest.raises(gramkb.Error, match="Did you mean json"):
        toy.export("g", tmp_path / "g.jsn")


def test_c2xg_samples(kb, data):
    for path in (data / "c2xg").glob("*.csv"):
        assert column(kb.load(path), "size") == [29]
    found = kb.query('FIND constructions MATCHING ["the" syn "in" sem]')
    assert [(row["name"], row["frequency"]) for row in found] == [('["the" C8 "in" <93>]', 11)]
    assert found.legend == {"C8": "terms, efforts", "<93>": "this, itself"}


def test_a_c2xg_model_zip(kb, tmp_path):
    with zipfile.ZipFile(tmp_path / "m.model.zip", "w") as archive:
        archive.writestr("m_final_round.grammar_full_clusters.csv", C2XG)
        archive.writestr("m.categories_cbow.csv", "Rank,Word,Category,Category_Name\n1,null,4,x\n")
        archive.writestr("m.categories_sg.csv", "Rank,Word,Category,Category_Name\n1,fox,7,y\n")
        archive.writestr("m.lexicon.p", b"\x80\x04not to be unpickled\x00")
    kb.load(tmp_path / "m.model.zip")
    assert column(kb.query("FIND constructions"), "name") == ['["the" C4 <7>]', '["new york" C4]']
    assert column(kb.parse("see the null fox", "m"), "match") == ["the null fox"]


def test_a_c2xg_chunk_is_never_run(kb, write):
    with pytest.raises(gramkb.InputError, match="line 3: Chunk is not a tuple"):
        kb.load(write("g.csv", C2XG.replace("(1, 9)", "print(1), (1, 9)")))


def test_an_unknown_table_is_not_read_as_prose(kb, write):
    with pytest.raises(gramkb.InputError, match="fits no known format"):
        kb.load(write("g.csv", ",Frequency,Construction\n0,12,[ lex:the -- lex:dog ]\n"))
