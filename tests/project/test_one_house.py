"""What all the formalisms must do alike."""

import re
from collections import defaultdict
from contextlib import contextmanager

import pytest
from conftest import ROOT
from samples import metrics

import gramkb
from gramkb.kb.registry import FORMALISMS

STATEMENTS = ("induce_options", "parse_options", "evaluate_options")
# Each formalism has its own values for these.
OWN_CHOICES = {"method", "model", "output", "prune"}


def specs(formalism):
    return [spec for kind in STATEMENTS for spec in getattr(formalism, kind).specs().values()]


def test_the_registry_knows_each_formalism_by_its_own_name():
    assert [formalism.name for formalism in FORMALISMS.values()] == list(FORMALISMS)


def test_an_option_has_one_type_wherever_it_occurs():
    shapes = defaultdict(set)
    for spec in (spec for formalism in FORMALISMS.values() for spec in specs(formalism)):
        choices = () if spec.name in OWN_CHOICES else set(spec.choices) - {"classes"}
        shapes[spec.name].add((spec.type, *sorted(choices), spec.name == "seed" and spec.default))
    assert {"seed", "max_length", "best", "tags", "iterations"} <= set(shapes)
    assert {name: found for name, found in shapes.items() if len(found) > 1} == {}


@pytest.mark.parametrize("name", ["cxg", "cdg", "ccg", "cll", "ecg"])
def test_each_formalism_has_one_page_with_all_its_options(name):
    page = (ROOT / "docs" / f"{name}.md").read_text("utf-8")
    wanted = ["Quick start", "Options", "Where we read the paper our own way", "Results"]
    assert [title for title in re.findall(r"(?m)^## (.*)", page) if title in wanted] == wanted
    kinds = [name, *["constituents"] * (name == "cxg")]
    options = {spec.name for kind in kinds for spec in specs(FORMALISMS[kind])}
    assert {option for option in options if not re.search(rf"`{option}\b", page)} == set()


class Progress(gramkb.Reporter):
    def __init__(self):
        self.tasks = []

    @contextmanager
    def task(self, description, total=None):
        self.tasks.append(description)
        yield lambda amount: None


@pytest.mark.parametrize("kind", ["cxg", "constituents", "cdg", "ccg", "cll", "ecg"])
def test_every_formalism_reports_stores_evaluates_and_diffs_alike(kind, tmp_path):
    progress = Progress()

    def measured(statement):
        progress.tasks.clear()
        found = metrics(kb.query(statement))
        assert progress.tasks, statement
        assert found["sentences"] == 42 and found["tokens"] > 42, statement
        for share in {"parsed", "limited", "with_tree", "unknown_words", "true_coverage"} & set(
            found
        ):
            assert 0 <= found[share] <= 1
        return found

    with gramkb.connect(":memory:", reporter=progress) as kb:
        kb.load("builtin:travel.conllu", name="c")
        if kind == "ecg":
            kb.load("builtin:english", name="g")
        else:
            options = " WITH slots = 'lex,syn'" * (kind == "cxg")
            assert measured(f"INDUCE {kind} FROM c AS g{options}")["size"] > 0
        (size,) = (row["size"] for row in kb.query("FIND grammars IN g"))
        evaluated = measured("EVALUATE g ON c")
        assert evaluated["size"] == size
        assert ("true_coverage" if kind in ("cxg", "constituents") else "parsed") in evaluated
        measured("PARSE c USING g AS p")
        assert {row["name"] for row in kb.query("FIND runs")} >= {"c", "g", "p"}
        kb.export("g", tmp_path / "g.json")
        summary = metrics(kb.diff("g", tmp_path / "g.json", summary=True))
        assert (summary["agreement_ab"], summary["agreement_ba"], summary["changed"]) == (1, 1, 0)


@pytest.mark.parametrize("name", ["constructicon", "domains"])
def test_the_kinds_with_no_paper_have_a_page_with_all_their_options(name):
    page = (ROOT / "docs" / f"{name}.md").read_text("utf-8")
    options = FORMALISMS[name].induce_options.specs()
    assert {option for option in options if f"`{option}`" not in page} == set()
