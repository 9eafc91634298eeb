"""A new corpus format and a new formalism are new files, with no edit to any other."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT

ADDED = {
    "loaders/corpora/toys.py": """
from ...kb.corpus.sentence import Sentence
from ..formats import SIGNATURE, CorpusFormat


def _bytes(file):
    with file.open() as stream:
        for record in stream.read().split(b"\\0")[1:]:
            yield Sentence(record.decode().split(), file.name)


def _records(file):
    for line, row in file.records():
        yield Sentence(row["said"].split(), file.name, line)


PACKED = CorpusFormat(
    name="packed", recognises=lambda sample: SIGNATURE * sample.head.startswith(b"TOY"), read=_bytes
)
TURNS = CorpusFormat(name="turns", extensions=(".turns",), read=_records)
""",
    "schema/migrations/9000_initials.sql": """
CREATE TABLE _store.initials (object_id INTEGER, letter VARCHAR, frequency BIGINT);
""",
    "schema/views/initials.sql": """
-- First letters.
-- key: grammar, letter
CREATE VIEW initials AS
SELECT
    o.name AS grammar,  -- The grammar.
    i.letter,  -- A letter.
    i.frequency,  -- The words that begin with it.
FROM _store.initials i JOIN _store.objects o USING (object_id);
""",
    "kb/initials/__init__.py": "",
    "kb/initials/formalism.py": """
from ..comparison.diff import Comparison, Item
from ..formalism import Formalism


def counts(session, stored):
    return session.rows("SELECT letter, frequency FROM initials WHERE grammar = ?", stored.name)


class Initials(Formalism):
    name = main_view = "initials"
    summary = "the first letters of words"
    tables = ("initials",)

    def induce(self, job, options):
        letters = f"SELECT word[1] AS letter, sum(frequency) AS frequency FROM {job.corpus.types}"
        job.session.insert_select("_store.initials", job.draft.id, f"{letters} GROUP BY 1")

    def compare(self, first, second, options):
        return Comparison(*(
            {letter: Item("letter", letter, str(n)) for letter, n in counts(s.session, s.stored)}
            for s in (first, second)
        ))
""",
    "loaders/initials/__init__.py": "",
    "loaders/initials/letters.py": """
from ...kb.initials.formalism import counts
from ..files.text import read_text
from ..formats import GrammarFormat, Writer


def _load(job, options):
    rows = [line.split() for line in read_text(job.path, None, job.session.reporter).splitlines()]
    with job.create("initials") as draft:
        job.session.insert_rows("_store.initials", draft.id, "letter frequency", rows)
    return draft


def _write(session, stored, options):
    return (f"{letter} {n}\\n" for letter, n in counts(session, stored))


FORMAT = GrammarFormat(
    name="letters", extensions=(".abc",), load=_load,
    writers=(Writer(("abc",), "grammar", ("initials",), _write),),
)
""",
    "queries/report/pages/initials.py": """
from ..page import Page, Section


def page(subject):
    letters = " and ".join(row["letter"] for row in subject.rows("initials", "ORDER BY letter"))
    return Page(subject.stored.name, "initials", {}, [Section(f"Only {letters}")])
""",
}


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """Runs the command line of a copy of the package that has the files above."""
    folder = tmp_path_factory.mktemp("extended")
    package = folder / "gramkb"
    for layer in ("cli", "kb", "loaders", "queries", "schema"):
        shutil.copytree(ROOT / layer, package / layer, ignore=shutil.ignore_patterns("*.nb?"))
    for name in ("__init__.py", "__main__.py"):
        shutil.copy(ROOT / name, package)
    for name, text in ADDED.items():
        (package / name).parent.mkdir(exist_ok=True)
        with (package / name).open("x") as file:
            file.write(text)

    def run(*arguments):
        done = subprocess.run(
            [sys.executable, "-m", "gramkb", *arguments], cwd=folder, capture_output=True,
            text=True, env=os.environ | {"PYTHONPATH": str(folder)},
        )  # fmt: skip
        assert done.returncode == 0, done.stderr
        return done.stdout

    return folder, run


def test_the_new_files_take_part_in_every_statement(extended):
    folder, run = extended
    (folder / "a.bin").write_bytes(b"TOY\0an ant\0bees")
    (folder / "b.turns").write_text("who;said\nAda;bees buzz\nBo;an ant\n")
    script = """
        LOAD 'a.bin' AS a; LOAD 'b.turns' AS b; INDUCE initials FROM a AS g;
        INDUCE initials FROM b AS h; EXPORT g TO 'g.abc'; EXPORT h TO 'h.json';
        LOAD 'g.abc' AS again; REPORT again TO 'again.html'; DROP g;
        FIND initials IN again; DIFF again, 'h.json'
    """
    *_, found, changes = map(json.loads, run("query", script, "--format", "json").splitlines())
    assert [(row["letter"], row["frequency"]) for row in found] == [("a", 2), ("b", 1)]
    assert [(row["item"], row["detail"]) for row in changes] == [("b", "1 → 2")]
    assert "Only a and b" in (folder / "again.html").read_text()
    assert "no problems" in run("check", "grammars.duckdb")


def test_help_lists_them(extended):
    _, run = extended
    assert "the first letters of words" in run("induce", "--help")
    assert "packed" in run("load", "--help")
