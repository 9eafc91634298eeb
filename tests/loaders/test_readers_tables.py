"""Word-class tables and word vectors."""

import gzip
import pickle
import struct
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gramkb.kb.errors import Error, InputError
from gramkb.kb.reporting import Reporter
from gramkb.loaders.domains.vectors import read_vectors
from gramkb.loaders.domains.word_classes import read_word_classes

GLOVE = b"Owl 1 2\nowl 3 4\ncaf\xc3\xa9 -0.5 6e0\n"
BINARY = b"3 2\n" + b"".join(
    word.encode() + b" " + struct.pack("<2f", *numbers) + b"\n"
    for word, *numbers in [("Owl", 1, 2), ("owl", 3, 4), ("café", -0.5, 6)]
)


def classes(folder, content):
    (folder / "classes.csv").write_text(content, encoding="utf-8")
    return read_word_classes(str(folder / "classes.csv"), None, Reporter())[0]


def vectors(folder, content, keep=None):
    (folder / "vectors").write_bytes(content)
    words, matrix, _ = read_vectors(str(folder / "vectors"), None, Reporter(), keep)
    return dict(zip(words, matrix.tolist(), strict=True))


@pytest.mark.parametrize(
    "content",
    [
        "Owl,bird\noak,tree\n",
        "owl  bird\noak   tree",
        "WORD\tClass\nowl\tbird\n\t\noak\ttree\n",
        "My words, 2024;;\n\nDomain;Count;Word\nbird;1,5;owl\n;;\ntree;2,5;oak\n",
        'sep=|\n"word"|"category"\n"owl"|"bird"\n"oak"|"tree"\n',
        "Words of the forest\nowl, bird,\noak, tree,\n",
        'word,note,class\nowl,"flies\nby night",bird\noak,,tree\n',
        "```csv\nowl,bird\noak,tree\n```\n",
        "word,kind\nowl,bird\noak,tree\n",
        ",word,class\n0,owl,bird\n1,oak,tree\n2,OWL,pet\n",
    ],
)
def test_layouts_of_one_table(tmp_path, content):
    assert classes(tmp_path, content) == {"owl": "bird", "oak": "tree"}


def test_cells_stay_as_they_are(tmp_path):
    content = '#,sign\n",sign\nNA,007\n",",sign\n"""a""",NA\nword,big cat\n'
    expected = {"#": "sign", '"': "sign", "na": "007", ",": "sign", '"a"': "NA", "word": "big cat"}
    assert classes(tmp_path, content) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("word,class\nowl,bird\noak,\n", "line 3: the row has no class"),
        ("owl,bird\noak,tree\n1,000,number\n", "line 3: expected 2 cells"),
        ("owl\noak\n", "line 1: the row has no class"),
        ("word,class\n", "no rows"),
        ("", "no rows"),
    ],
)
def test_faulty_tables(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        classes(tmp_path, content)


@given(st.lists(st.sampled_from(["word", "class", "a", *',;\t "\n\n'])))
def test_any_table_gives_classes_or_an_error(tmp_path, pieces):
    with suppress(Error):
        assert classes(tmp_path, "".join(pieces))


@pytest.mark.parametrize(
    "content",
    [
        GLOVE,
        b"3 2\n" + GLOVE,
        BINARY,
        gzip.compress(BINARY, mtime=0),
        GLOVE.decode().encode("utf-16"),
    ],
)
def test_vector_formats(tmp_path, content):
    assert vectors(tmp_path, content) == {"owl": [1, 2], "café": [-0.5, 6]}
    assert vectors(tmp_path, content, keep={"owl"}) == {"owl": [1, 2]}
    assert vectors(tmp_path, content, keep=set()) == {}


@pytest.mark.parametrize(("binary", "header"), [(True, True), (False, True), (False, False)])
def test_vectors_as_gensim_writes_them(tmp_path, binary, header):
    from gensim.models import KeyedVectors

    # The bytes of the first vector hold a space and a line end.
    awkward = struct.unpack("<f", b" \n \x3f")[0]
    written = {"owl": [awkward, 0.5], "": [3, 4], "\x85": [-1, 2], "12": [2**-30, 0]}
    model = KeyedVectors(2)
    model.add_vectors(list(written), list(written.values()))
    model.save_word2vec_format(tmp_path / "saved", binary=binary, write_header=header)
    found = vectors(tmp_path, (tmp_path / "saved").read_bytes())
    assert found | {"": [3, 4]} == written


def test_a_word_may_hold_spaces(tmp_path):
    assert vectors(tmp_path, GLOVE + b". . . 7 8\n")[". . ."] == [7, 8]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (GLOVE + b"oak 1\n", "line 4: .* has 1 numbers"),
        (GLOVE + b"oak 1 2 3\n", "line 4: .* has 3 numbers"),
        (GLOVE + b"oak 1 x\n", "not a number"),
        (GLOVE + b"oak 1 nan\n", "not finite"),
        (b"4 2\n" + GLOVE, "promises 4"),
        (BINARY[:-4], "cut short"),
        (pickle.dumps({"owl": [1.0, 2.0]}), "save_word2vec_format"),
        (b"", "no vectors"),
    ],
)
def test_faulty_vectors(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        vectors(tmp_path, content)


@given(st.sampled_from([GLOVE, BINARY]), st.integers(0, 40), st.binary(max_size=6))
def test_damaged_vectors_give_a_result_or_an_error(tmp_path, content, place, inserted):
    with suppress(Error):
        vectors(tmp_path, content[:place] + inserted + content[place + 2 :])
