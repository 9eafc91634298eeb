"""An accent matches whether it is one character or a letter and a mark."""

import unicodedata
import zipfile
from functools import partial

import pytest
from samples import column

import gramkb
from gramkb.kb.reporting import SilentReporter
from gramkb.loaders.files.paths import find_sources

NFC, NFD = (partial(unicodedata.normalize, form) for form in ("NFC", "NFD"))
either_way = pytest.mark.parametrize(("saved", "typed"), [(NFC, NFD), (NFD, NFC), (NFD, NFD)])


def names(path, members=None):
    return [source.name for source in find_sources(str(path), SilentReporter(), members)]


@either_way
def test_files_globs_and_members(saved, typed, write, tmp_path):
    write(saved("été/noël/café.txt"), "x")
    write(saved("été/noël/cafe.txt"), "x")
    assert names(tmp_path / typed("été/noël/café.txt")) == ["café.txt"]
    for glob in ("été/*/café.*", "é*/noël/*é.txt", "**/no?l/caf[é].TXT"):
        [name] = names(tmp_path / typed(glob))
        assert name.endswith("noël/café.txt")
    assert names(tmp_path, typed("CAFÉ.*")) == ["été/noël/café.txt"]


@either_way
@pytest.mark.parametrize("flagged", [True, False])
def test_members_of_an_archive(saved, typed, flagged, tmp_path):
    path, name = tmp_path / "a.zip", saved("café.txt")
    stand_in = "x" * len(name.encode())
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(name if flagged else stand_in, "text")
    path.write_bytes(path.read_bytes().replace(stand_in.encode(), name.encode()))
    [source] = find_sources(str(path), SilentReporter(), typed("café.txt"))
    assert (source.name, source.head()) == ("a.zip/café.txt", b"text")


@either_way
def test_statements(saved, typed, write, tmp_path):
    write(saved("été/café.pos"), saved("le/DÉT thé/NOM"))
    with gramkb.connect(tmp_path / saved("été/é.duckdb")) as kb:
        kb.load(tmp_path / typed("été/café.pos"), saved("café"), format="tagged")
    with gramkb.connect(tmp_path / typed("été/é.duckdb")) as kb:
        assert column(kb.query("FIND sentences"), "source") == ["café.pos"]
        for find in (
            "tokens IN café WHERE form = 'thé' AND corpus = 'café'",
            "sentences IN \"café\" WHERE source = 'café.pos' AND document LIKE 'café%'",
            "examples OF [DÉT \"thé\"] IN café WITH source = 'café.*'",
            "examples OF [`DÉT`] IN $name",
        ):
            assert len(kb.query(typed(f"FIND {find}"), {"name": typed("café")})) == 1
        assert column(kb.query(typed("FIND tokens ORDER BY form <> 'thé'")), "form")[0] == "thé"
        kb.query(typed(f"EXPORT café TO '{tmp_path}/été/é.conllu'"))
        assert (tmp_path / saved("été") / typed("é.conllu")).exists()
        kb.drop(typed("café"))
