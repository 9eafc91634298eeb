"""Parquet corpora as pandas and published data sets write them."""

import math

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from gramkb import InputError
from gramkb.kb.reporting import SilentReporter
from gramkb.loaders.corpus import CorpusOptions, CorpusReader

TOKENS = {"sentence_id": [1, 1], "position": [1, 2], "form": ["café", "_"]}


def read(folder, table):
    pq.write_table(table, folder / "t.parquet")
    [sentence] = CorpusReader(str(folder / "t.parquet"), CorpusOptions(), SilentReporter())
    return sentence


@pytest.mark.parametrize(
    ("columns", "field", "expected"),
    [
        ({"form": ["cafe\u0301", "_"]}, "forms", ["café", "_"]),
        ({"form": pa.array(["a", "b"]).dictionary_encode()}, "forms", ["a", "b"]),
        ({"form": [b"a", b"b"]}, "forms", ["a", "b"]),
        ({"upos": ["_", "_"]}, "upos", None),
        ({"upos": [None, None]}, "upos", None),
        ({"upos": ["NOUN", ""]}, "upos", ["NOUN", None]),
        ({"lemma": ["_", "_"]}, "lemmas", [None, "_"]),
        ({"head": [2, 0]}, "heads", [2, 0]),
        ({"head": [0.0, math.nan]}, "heads", [0, None]),
        ({"head": ["0", "_"]}, "heads", [0, None]),
    ],
)
def test_values_read_as_in_conllu(tmp_path, columns, field, expected):
    assert getattr(read(tmp_path, pa.table(TOKENS | columns)), field) == expected


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("form", ["a", "b"], "form occurs twice"),
        ("UPOS", ["X", "X"], "UPOS must be named upos"),
        ("upos", [3, 7], "upos must hold text, not int64"),
        ("lemma", [["a"], ["b"]], "lemma must hold text, not list"),
        ("lemma", ["a\tb", "c"], "line 1: sentence 1: the lemma .* holds a tab"),
        ("head", [[2], [0]], "head must hold one number a row"),
        ("head", [False, False], "the head 'false' is not"),
        ("head", [1.5, 0], "the head '1.5' is not"),
    ],
)
def test_a_column_that_would_be_misread_is_named(tmp_path, name, values, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, pa.table(TOKENS).append_column(name, pa.array(values)))
