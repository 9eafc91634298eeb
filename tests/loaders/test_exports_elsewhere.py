"""Exports as other programs read them: spreadsheets, NLTK and treebank tools."""

import csv
import re

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from nltk.ccg import lexicon
from python_calamine import CalamineWorkbook

import gramkb
from gramkb.loaders.files.rows import csv_lines, guarded, unguarded

AWKWARD = st.text("a =+-@;,'\"\t\r\n1", max_size=8)


@given(st.lists(AWKWARD, min_size=2, max_size=2), st.sampled_from(",;\t"))
@example([";=1+1", "a\n=1+1"], ";")
def test_no_cell_is_a_formula_wherever_a_spreadsheet_splits(cells, separator):
    result = gramkb.Result.from_rows(["a", "b", "list"], [[*cells, cells]])
    text = "".join(csv_lines(result.table))
    rows = csv.reader(re.split(r"(?<=[\r\n])", text), delimiter=separator)
    assert [cell for row in rows for cell in row if re.match(r"[+@-]| *=", cell)] == []


@given(AWKWARD)
def test_the_guard_is_undone_exactly(text):
    assert unguarded(guarded(text)) == text


def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers(kb, tmp_path):
    texts = ["=1+1", "007", "1-2", "é 字", "<r><t>x</t></r>", "https://example.org"]
    rows = [[text, n / 2, n % 2 == 0, 10**17 + n] for n, text in enumerate(texts)]
    kb.export(gramkb.Result.from_rows(["word", "share", "even", "id"], rows), tmp_path / "a.xlsx")
    sheet = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_index(0).to_python()
    assert sheet == [["word", "share", "even", "id"], *([*row[:3], str(row[3])] for row in rows)]


def test_what_a_sheet_cannot_hold_is_refused_and_leaves_nothing(kb, tmp_path):
    with pytest.raises(gramkb.Error, match="row 1 has 40,000 in text"):
        kb.export(gramkb.Result.from_rows(["text"], [["a" * 40_000]]), tmp_path / "a.xlsx")
    assert list(tmp_path.iterdir()) == []


def test_a_byte_order_mark_is_offered_for_any_table(toy, tmp_path):
    toy.parse("toy", "g", name="parsed")
    for subject in ("toy", "g", "parsed", toy.list()):
        toy.export(subject, tmp_path / "plain.csv")
        toy.export(subject, tmp_path / "marked.csv", bom=True)
        plain, marked = ((tmp_path / f"{name}.csv").read_bytes() for name in ("plain", "marked"))
        assert marked == b"\xef\xbb\xbf" + plain
    with pytest.raises(gramkb.Error, match="for CSV and TSV"):
        toy.export("toy", tmp_path / "a.parquet", bom=True)


def test_nltk_reads_any_category_and_load_restores_its_spelling(kb, write, tmp_path):
    entries = "she => NP[3sg]\nit => NP[threesg]\nruns => S_1\\NP[3sg]\nici => Pré[a_b]\n"
    kb.load(write("a.ccg", f":- S_1, NP, Pré\n{entries}"), "a")
    [note] = kb.export("a", tmp_path / "b.ccg").notes
    assert "3sg as threesgx" in note
    theirs = lexicon.fromstring((tmp_path / "b.ccg").read_text("utf-8"))
    assert str(theirs.categories("runs")[0].categ()) == "(Sone\\NP['threesgx'])"
    kb.load(tmp_path / "b.ccg", "b")
    assert len(kb.diff("a", "b")) == 0
    assert [row["category"] for row in kb.parse("she runs", "b")] == ["NP[3sg]", "S_1\\NP[3sg]"]


def test_conllu_without_comments_comes_back_byte_for_byte(kb, write, tmp_path):
    text = "1\tGo\t_\tVERB\t_\t_\t0\t_\t_\t_\n2\t!\t_\tPUNCT\t_\t_\t1\t_\t_\t_\n\n"
    kb.load(write("bare.conllu", text * 2), "bare")
    kb.create_corpus("first", "bare", where="sentence_id = 1")
    for name, expected in (("bare", text * 2), ("first", text)):
        kb.export(name, tmp_path / "out.conllu")
        assert (tmp_path / "out.conllu").read_text() == expected


def test_a_parameter_file_is_read_as_rows(write):
    path = write("a.sem", "default 0.1\nEat cat agent .9\n")
    assert gramkb.read_parameters(path).rows() == [
        {"frame": "Eat", "filler": "cat", "role": "agent", "probability": 0.9}
    ]
    with pytest.raises(gramkb.InputError, match=r"b.sem, line 1: '9' is not a probability"):
        gramkb.read_parameters(write("b.sem", "Eat cat agent 9\n"))


def test_a_grammar_exported_as_ecg_loads_as_a_grammar(kb, tmp_path):
    kb.load("builtin:reading", "a")
    kb.export("a", tmp_path / "a.ecg")
    assert kb.load(tmp_path / "a.ecg", "b").rows()[0]["formalism"] == "ecg"
