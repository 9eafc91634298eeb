"""objective = mdl and the compression metric, as a user meets them."""

import random

import pytest
from samples import damage_export, metrics

import gramkb


def constructions(kb, grammar):
    return list(kb.query(f"FIND constructions IN {grammar} ORDER BY saving DESC"))


def rows(kb, grammar):
    columns = "name, frequency, saving, uses"
    return list(
        kb.sql(f"SELECT {columns} FROM constructions WHERE grammar = '{grammar}' ORDER BY 1")
    )


def random_text(seed, idiom):
    rng = random.Random(seed)
    lines = [[f"w{rng.randrange(30)}" for _ in range(8)] for _ in range(500)]
    for line in lines[::4] if idiom else []:
        line.insert(rng.randrange(8), "by and large")
    return "\n".join(" ".join(line) for line in lines)


@pytest.mark.parametrize("constituents", ["false", "true"])
@pytest.mark.parametrize("objective", ["coverage", "mdl"])
def test_compression_survives_storing_and_export(toy, tmp_path, objective, constituents):
    options = {"objective": objective, "constituents": constituents}
    induced = metrics(toy.induce("cxg", "toy", name="m", domains="kinds", **options))
    assert metrics(toy.evaluate("m", "toy"))["compression"] == pytest.approx(induced["compression"])
    assert induced["net_compression"] < induced["compression"]
    held_out = metrics(toy.evaluate("m", "other"))["compression"]
    assert held_out > 0.1
    toy.query(f"EXPORT m TO '{tmp_path / 'm.json'}'")
    toy.load(tmp_path / "m.json", name="copy")
    assert metrics(toy.evaluate("copy", "other"))["compression"] == pytest.approx(held_out)
    assert rows(toy, "copy") == rows(toy, "m")
    assert all(0 <= row["uses"] <= row["frequency"] for row in rows(toy, "m"))


def test_each_construction_pays_and_selection_repeats(toy):
    for name in ("a", "b"):
        toy.induce("cxg", "toy", name=name, domains="kinds", objective="mdl")
    assert rows(toy, "a") == rows(toy, "b")
    savings = [row["saving"] for row in constructions(toy, "a")]
    assert savings == sorted(savings, reverse=True)
    assert savings[-1] > 0


def test_a_planted_idiom_is_all_that_is_found(kb, write):
    kb.load(write("idiom.txt", random_text(1, idiom=True)), name="c")
    kb.induce("cxg", "c", name="m", slots="lex", objective="mdl")
    assert [(row["name"], row["uses"]) for row in rows(kb, "m")] == [('["by" "and" "large"]', 125)]


def test_noise_gives_an_empty_grammar_that_saves_nothing(kb, write, caplog):
    kb.load(write("noise.txt", random_text(2, idiom=False)), name="c")
    assert metrics(kb.induce("cxg", "c", name="m", slots="lex", objective="mdl"))["size"] == 0
    assert "saves more bits than it costs" in caplog.text
    assert metrics(kb.evaluate("m", "c"))["compression"] == pytest.approx(0, abs=1e-9)


def test_a_corpus_of_unknown_words(toy, write):
    toy.load(write("new.txt", "ñu/NOUN 跑/VERB ./PUNCT\n./PUNCT\nqq/X\n"), name="new")
    assert abs(metrics(toy.evaluate("g", "new"))["compression"]) < 0.2


def test_a_typed_grammar_has_no_compression(toy, write, caplog):
    toy.load(write("typed.cxg", "[DET NOUN]\n"), name="typed")
    assert metrics(toy.evaluate("typed", "toy"))["compression"] is None
    assert "compression is NULL" in caplog.text
    assert rows(toy, "typed")[0]["saving"] is None


@pytest.mark.parametrize(
    ("table", "column", "value", "fault"),
    [
        ("code_words", "count", -1, "negative"),
        ("code_words", "word", "nonesuch", "code_ tables"),
        ("code_symbols", "construction_id", 9999, "do not list the constructions"),
    ],
)
def test_damaged_counts_are_refused(toy, tmp_path, table, column, value, fault):
    path = tmp_path / "g.json"
    toy.query(f"EXPORT g TO '{path}'")
    damage_export(path, table, column, value)
    with pytest.raises(gramkb.Error, match=fault):
        toy.load(path, name="copy")
