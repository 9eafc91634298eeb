import gc
import os
import shutil
from pathlib import Path

import pytest
import samples
from hypothesis import HealthCheck, settings

import gramkb
from gramkb.cli.main import main

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=50,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("quick")

# A worker's heap is large and long-lived, so the default thresholds mostly walk it in vain.
gc.set_threshold(100_000, 20, 20)

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def data():
    """The folder of real corpora and grammars."""
    folder = Path(os.environ.get("GRAMKB_DATA", ROOT.parent / "shared" / "data")).resolve()
    if not folder.is_dir():
        reason = f"no data at {folder}; set GRAMKB_DATA"
        if os.environ.get("CI") == "true":
            pytest.fail(reason)
        pytest.skip(reason)
    return folder


@pytest.fixture
def kb(tmp_path):
    """An empty knowledge base in a file."""
    with gramkb.connect(tmp_path / "kb.duckdb") as opened:
        yield opened


@pytest.fixture
def write(tmp_path):
    """Write a text file, and give its path."""

    def written(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return written


@pytest.fixture(scope="session")
def toy_file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    (folder / "toy.txt").write_text(samples.toy_text(300, seed=1))
    (folder / "other.txt").write_text(samples.toy_text(200, seed=2))
    (folder / "classes.csv").write_text(samples.TOY_CLASSES)
    with gramkb.connect(folder / "toy.duckdb") as opened:
        opened.load(folder / "toy.txt", name="toy")
        opened.load(folder / "other.txt", name="other")
        opened.induce("domains", "toy", name="kinds", table=folder / "classes.csv")
        opened.induce("cxg", "toy", name="g", domains="kinds", thresholds="low")
    return folder / "toy.duckdb"


@pytest.fixture
def toy(toy_file, tmp_path):
    """A knowledge base of one's own with corpora toy and other, dictionary kinds, grammar g."""
    shutil.copy(toy_file, tmp_path / "kb.duckdb")
    with gramkb.connect(tmp_path / "kb.duckdb") as opened:
        yield opened


@pytest.fixture(scope="session")
def ewt(data, tmp_path_factory):
    """EWT dev as corpus ewt, with grammar web. Shared: do not change it."""
    with gramkb.connect(tmp_path_factory.mktemp("ewt") / "ewt.duckdb") as opened:
        opened.load(data / "ud" / "en_ewt-ud-dev.conllu", name="ewt")
        opened.induce("cxg", "ewt", name="web", slots="lex,syn", min_freq=5)
        yield opened


@pytest.fixture
def cli(tmp_path, capsys):
    """Run the command line on the test's database, and give (status, stdout, stderr)."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main(["--db", str(tmp_path / "kb.duckdb"), *map(str, arguments)])
        return (stopped.value.code, *capsys.readouterr())

    return run
