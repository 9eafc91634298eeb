"""Paths, archives and encodings."""

import bz2
import gzip
import hashlib
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gramkb.kb.errors import InputError
from gramkb.kb.reporting import Reporter
from gramkb.loaders.files import text
from gramkb.loaders.files.paths import file_source, find_sources
from gramkb.loaders.files.source import input_files
from gramkb.loaders.files.text import read_lines, read_text

FRENCH = "Le café était fermé, mais Zoë a payé 5 € à côté.\n"
RUSSIAN = "Вчера мы долго гуляли по городу, а потом пили чай и говорили о новых книгах.\n"
CHUNK = 1 << 17


def names(path, members=None):
    return [source.name for source in find_sources(str(path), Reporter(), members)]


def decode(folder, content, encoding=None):
    (folder / "a.txt").write_bytes(content)
    return read_text(folder / "a.txt", encoding, Reporter())


def test_a_folder_is_sorted_and_loses_what_is_not_data(tmp_path, caplog):
    (tmp_path / "sub").mkdir()
    for name in ("b.txt", "sub/a.txt", "README.md", "LICENSE", ".hidden", "notice-board.txt"):
        (tmp_path / name).write_text("Words.")
    (tmp_path / "picture").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0")
    assert names(tmp_path) == ["b.txt", "notice-board.txt", "sub/a.txt"]
    assert len(caplog.records) == 1
    assert names(tmp_path / "README.md") == ["README.md"]


def test_globs_home_and_names_that_look_like_globs(tmp_path, monkeypatch):
    folder = tmp_path / "set [1]"
    folder.mkdir()
    for name in ("a[1].txt", "a1.txt", "b.TXT"):
        (folder / name).write_text("Words.")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.chdir(folder)
    assert names("a[1].txt") == ["a[1].txt"]
    assert names("~/set [1]/*.txt") == names("*.txt") == ["a1.txt", "a[1].txt", "b.TXT"]
    assert names("~/**/b.*") == ["set [1]/b.TXT"]


def test_an_archive_is_streamed_and_has_one_checksum(tmp_path):
    path = tmp_path / "set.ZIP"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("x/b.txt", "Two.")
        archive.writestr("x/a.mrg.gz", gzip.compress(b"One."))
        archive.writestr("__MACOSX/x/b.txt", "Junk.")
    sources = find_sources(str(path), Reporter())
    assert [read_text(source, None, Reporter()) for source in sources] == ["One.\n", "Two.\n"]
    assert names(path, "*.mrg") == ["set.ZIP/x/a.mrg.gz"]
    assert [i.sha256 for i in input_files(sources)] == [
        hashlib.sha256(path.read_bytes()).hexdigest()
    ]
    with pytest.raises(InputError, match="matches none"):
        names(path, "*.conllu")


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, bytes])
def test_progress_adds_up_to_the_size(tmp_path, compress):
    (tmp_path / "a.gz").write_bytes(compress(b"some words\n" * 30_000))
    source, amounts = file_source(tmp_path / "a.gz"), []
    assert len(list(read_lines(source, None, Reporter(), amounts.append))) == 30_000
    assert sum(amounts) == source.size


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.gz", gzip.compress(b"words " * 99, mtime=0)[:-9], "cut short"),
        ("a.zip", b"not an archive", "damaged"),
        ("a.txt", b"%PDF-1.7\n", "PDF"),
        ("a.txt", b"word\n" * 1000 + b"a\0b\n", "line 1001"),
    ],
)
def test_unreadable_files(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_text(find_sources(str(tmp_path / name), Reporter())[0], None, Reporter())


def test_paths_that_lead_nowhere(tmp_path):
    with pytest.raises(InputError, match="no files"):
        names(tmp_path)
    (tmp_path / "novel.txt").write_text("Words.")
    with pytest.raises(InputError, match="Did you mean novel"):
        names(tmp_path / "novl.txt")
    for path in ("", "a\0b", "x" * 5000, tmp_path / "*.zip"):
        with pytest.raises(InputError):
            names(path)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_are_detected(tmp_path, caplog, encoding):
    assert decode(tmp_path, FRENCH.encode(encoding)) == FRENCH
    assert bool(caplog.records) == (encoding == "cp1252")


def test_other_code_pages(tmp_path):
    assert decode(tmp_path, RUSSIAN.encode("cp1251") * 3) == RUSSIAN * 3
    assert decode(tmp_path, FRENCH.encode("iso8859-15"), "iso8859-15") == FRENCH
    assert decode(tmp_path, b"plain\n" * CHUNK + FRENCH.encode("cp1252")).endswith(FRENCH)


def test_stray_bytes_in_utf8(tmp_path, caplog):
    content = FRENCH.encode() + b"na\xefve\n"
    assert decode(tmp_path, content) == FRENCH + "naïve\n"
    assert "stray bytes" in caplog.text
    with pytest.raises(InputError, match="line 2: byte 0xEF"):
        decode(tmp_path, content, "utf-8")


@pytest.mark.parametrize("encoding", ["klingon", "hex", "rot13"])
def test_unknown_encodings(tmp_path, encoding):
    with pytest.raises(InputError, match="no encoding"):
        decode(tmp_path, b"words", encoding)


def test_line_ends_and_normal_form(tmp_path):
    content = "\x1b[32ma\x1b[0m\r\nb\rc\u2028d\x85e\ff\ncafe\u0301".encode()
    assert decode(tmp_path, content) == "a\nb\nc\u2028d\x85e\ff\ncafé\n"


@pytest.mark.parametrize("shift", range(1, 6))
def test_chunks_may_end_anywhere(tmp_path, shift):
    start = "a" * (CHUNK - shift)
    assert decode(tmp_path, f"{start}e\u0301\r\nb".encode()) == f"{start}é\nb\n"


def test_a_line_has_a_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "MAX_LINE_LENGTH", 50)
    with pytest.raises(InputError, match="longer than 50"):
        decode(tmp_path, b"a" * 51)


@given(st.lists(st.text("ab é語\t\u2028"), min_size=1), st.sampled_from(["\n", "\r\n", "\r"]))
def test_lines_come_back(tmp_path, lines, end):
    lines = [f"{line}." for line in lines]
    for encoding in ("utf-8", "utf-16"):
        assert decode(tmp_path, end.join(lines).encode(encoding)) == "\n".join(lines) + "\n"
