import ast
import re
from importlib.util import resolve_name

from conftest import ROOT

import gramkb

LAYERS = ["schema", "kb", "loaders", "queries", "cli"]
FORMALISMS = {"cxg", "cdg", "categorial", "ecg"}
SOURCES = [path for layer in LAYERS for path in (ROOT / layer).rglob("*.py")]


def imports():
    """(importer, imported) as lists of names below the package."""
    for path in SOURCES:
        folders = path.relative_to(ROOT).parent.parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                relative = "." * node.level + (node.module or "")
                module = resolve_name(relative, ".".join(["gramkb", *folders]))
                for alias in node.names:
                    yield list(folders), [*module.split(".")[1:], alias.name]


def test_imports_run_down_the_layers():
    edges = {(source[0], target[0]) for source, target in imports()}
    assert ("cli", "queries") in edges
    assert [(a, b) for a, b in edges if LAYERS.index(a) < LAYERS.index(b)] == []


def test_no_formalism_imports_another():
    edges = {
        (source[1], target[1])
        for source, target in imports()
        if source[0] == target[0] == "kb" and source[1:] and {source[1], target[1]} <= FORMALISMS
    }
    assert edges
    assert [(a, b) for a, b in edges if a != b] == []


def test_only_a_formalisms_own_folders_and_page_import_it():
    own = {(layer, name) for layer in ("kb", "loaders") for name in FORMALISMS}
    strays = {
        ("/".join(source), target[1])
        for source, target in imports()
        if target[0] in ("kb", "loaders") and target[1] in FORMALISMS
        and tuple(source[:2]) not in own and source != ["queries", "report", "pages"]
    }  # fmt: skip
    assert strays == set()


def test_no_handler_names_a_formalism():
    name = re.compile(r"(?i)\b(cxg|cdg|ccg|cll|ecg|categorial)\b")
    handlers = list((ROOT / "queries" / "handlers").glob("*.py"))
    assert handlers
    assert [path.name for path in handlers if name.search(path.read_text("utf-8"))] == []


def test_the_examples_use_only_public_names():
    texts = [path.read_text("utf-8") for path in (ROOT / "examples").glob("*.py")]
    used = {name for text in texts for name in re.findall(r"\bgramkb\.(\w+)", text)}
    assert "connect" in used
    assert used <= set(gramkb.__all__)


def test_no_two_handlers_import_each_other():
    handlers = {path.stem: path.read_text("utf-8") for path in ROOT.glob("queries/handlers/*.py")}
    edges = {
        (a, b) for a, text in handlers.items() for b in re.findall(r"from \.(\w+) import", text)
    }
    assert ("find", "search") in edges
    assert {(a, b) for a, b in edges if (b, a) in edges} == set()
