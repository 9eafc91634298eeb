"""Runs each page's examples in order, in a folder with the demo's database and the public data.

A block tagged sql holds statements or SQL, sh holds gramkb commands, and `file=NAME` is saved.
"""

import re
import runpy
import shlex
import shutil
import sys

import pytest
import schema_page
from conftest import ROOT
from samples import toy_text

import gramkb
from gramkb.cli.main import main

pytestmark = pytest.mark.slow

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?ms)^```(\w*)(?: file=(\S+))?\n(.*?)^```$")
DATA_PATH = re.compile(r"\b(ud|wsj|brown|c2xg|ecg)/\w")


def gramkb_command(*arguments):
    with pytest.raises(SystemExit) as stopped:
        main(["--debug", *arguments])
    assert stopped.value.code == 0, arguments


@pytest.fixture(scope="session")
def demo_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("demo") / "grammars.duckdb"
    gramkb_command("--db", str(path), "demo")
    return path


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples_run(page, demo_file, tmp_path, monkeypatch, request):
    blocks = BLOCK.findall(page.read_text("utf-8"))
    if any(DATA_PATH.search(code) for _, _, code in blocks):
        for folder in request.getfixturevalue("data").iterdir():
            (tmp_path / folder.name).symlink_to(folder)
    shutil.copy(demo_file, tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("GRAMKB_DB", raising=False)
    for language, file, code in blocks:
        if file:
            (tmp_path / file).write_text(code, "utf-8")
        elif language == "sql" and code.startswith(("SELECT", "WITH")):
            assert len(gramkb.connect().sql(code)) > 0, code
        elif language == "sql":
            assert len(gramkb.connect().query(code)) > 0, code
        elif language == "python":
            exec(code, {})
        elif language == "sh":
            for words in filter(None, (shlex.split(line, True) for line in code.splitlines())):
                assert words[0] == "gramkb"
                gramkb_command(*words[1:])
        else:
            assert language == "text"


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    def anchors(path):
        titles = re.findall(r"(?m)^#+ (.*)", BLOCK.sub("", path.read_text("utf-8")))
        return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}

    links = [
        (page, page.parent / target if target else page, anchor)
        for page in PAGES
        for target, anchor in re.findall(
            r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
        )
    ]
    assert [link for link in links if not link[1].exists()] == []
    assert [link for link in links if link[2] and link[2] not in anchors(link[1])] == []
    assert {target for page, target, _ in links if page == PAGES[0]} >= set(PAGES[1:])


def test_the_readme_shows_what_the_demo_prints(demo_file, tmp_path, capsys):
    (shown,) = (
        code for _, _, code in BLOCK.findall(PAGES[0].read_text("utf-8")) if code[:1] == ">"
    )
    gramkb_command("--db", shutil.copy(demo_file, tmp_path), "demo")
    assert shown in capsys.readouterr().out


def test_the_schema_page_matches_the_views():
    assert schema_page.PAGE.read_text("utf-8") == schema_page.page()


def test_the_first_example_script(toy_file, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["", str(toy_file.parent / "toy.txt")])
    runpy.run_path(str(ROOT / "examples" / "first_grammar.py"), run_name="__main__")
    assert '["the" NOUN]' in capsys.readouterr().out


def test_the_script_for_the_construction_papers_tables(write, monkeypatch, capsys):
    tree = "(S (NP (DT the) (JJ old) (NN dog)) (VP (VBD saw) (NP (DT a) (NN cat))))\n"
    corpora = [*(write(f"{n}.txt", toy_text(45, n)) for n in (1, 2)), write("t.mrg", tree * 9)]
    monkeypatch.setattr(sys, "argv", ["", *map(str, corpora)])
    runpy.run_path(str(ROOT / "examples" / "cxg_tables.py"), run_name="__main__")
    printed = re.findall(r"(?m)^Table (\d+)", capsys.readouterr().out)
    assert printed == ["3", "4", "5", "5", "11", "12"]


def test_a_benchmark_rewrites_its_own_section_only(tmp_path, write, monkeypatch):
    monkeypatch.setattr(sys, "path", [str(ROOT / "benchmarks"), *sys.path])
    from run import publish

    def section(name, figure):
        return f"### {name}\n\n{figure}\n\n`make bench ONLY={name}` on this.\n"

    page = write("cxg.md", f"## Results\n\n{section('a', 1)}\n{section('ab', 2)}\nEnd\n")
    rest = write("benchmarks.md", "# Benchmarks\n")
    publish("ab", section("ab", 3), tmp_path)
    publish("new", section("new", 4), tmp_path)
    assert page.read_text() == f"## Results\n\n{section('a', 1)}\n{section('ab', 3)}\nEnd\n"
    assert rest.read_text() == f"# Benchmarks\n\n{section('new', 4)}"
