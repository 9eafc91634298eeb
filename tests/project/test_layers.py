import ast
from importlib.util import resolve_name

from conftest import ROOT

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
