"""Learning an ECG's parameters from frame annotations (Bryant 2008, section 8.6)."""

import runpy
from collections import Counter, defaultdict

import pytest
from conftest import ROOT
from hypothesis import given
from hypothesis import strategies as st
from samples import metrics

import gramkb
from gramkb.kb.ecg.analyzers import tabulated
from gramkb.kb.ecg.learning.estimation import semantic_fits, witten_bell
from gramkb.kb.ecg.stored import read_written
from gramkb.kb.reporting import SilentReporter
from gramkb.kb.store.catalog import require
from gramkb.kb.store.database import Store

SAMPLER = runpy.run_path(str(ROOT / "examples" / "sample_utterances.py"))
HEADER = "sentence_id,frame,role,filler\n"
ANCESTORS = {
    "@entity": {"@entity"},
    "@animate": {"@animate", "@entity"},
    "@child": {"@child", "@animate", "@entity"},
    "@fish": {"@fish", "@animate", "@entity"},
}
TRIPLES = {("Eat", "@child", "agent"): 3, ("Eat", "@fish", "patient"): 1}


def parameters(path, name):
    with Store(path).session(SilentReporter(), write=False) as session:
        return tabulated(read_written(session, require(session, name).id).parameters)


@pytest.fixture
def annotate(kb, write):
    """With the grammar as old: store a corpus, and give the path of its annotations."""
    kb.load(SAMPLER["GRAMMAR"], name="old")

    def annotated(name, sentences, rows):
        kb.load(write(f"{name}.txt", sentences), name=name, format="lines", tagger="none")
        return str(write(f"{name}.csv", HEADER + rows))

    return annotated


@pytest.fixture(scope="module")
def learned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("learning")
    text, frames = SAMPLER["write_sample"](folder / "train", 120, 1)
    test, test_frames = SAMPLER["write_sample"](folder / "test", 60, 2)
    with gramkb.connect(folder / "kb.duckdb") as kb:
        kb.load(SAMPLER["GRAMMAR"], name="old")
        kb.load(text, name="train", format="lines", tagger="none")
        kb.load(test, name="test", format="lines", tagger="none")
        kb.induce(
            "ecg",
            "train",
            name="learned",
            grammar="old",
            annotations=str(frames),
            iterations=1,
        )
        yield kb, str(test_frames), folder


def test_witten_bell_worked_case():
    # Four events of two kinds hold 2/6 out, a twelfth for each of the four outcomes.
    found = witten_bell({"a": 3, "b": 1}, dict.fromkeys("abcd", 0.25))
    assert found == pytest.approx({"a": 7 / 12, "b": 3 / 12, "c": 1 / 12, "d": 1 / 12})


@given(st.lists(st.sampled_from("abcd")))
def test_witten_bell_is_a_distribution_without_zeros(events):
    found = witten_bell(Counter(events), {"a": 0.1, "b": 0.2, "c": 0.3, "d": 0.4})
    assert sum(found.values()) == pytest.approx(1) and min(found.values()) > 0


def test_a_filler_counts_for_its_supertypes():
    fits = semantic_fits(TRIPLES, ANCESTORS, interpolate=False)
    assert fits["Eat", "@child", "agent"] == 1
    assert ("Eat", "@child", "patient") not in fits
    assert fits["Eat", "@animate", "patient"] == fits["Eat", "@entity", "patient"] == 0.25


def test_witten_bell_through_the_ontology():
    fits = semantic_fits(TRIPLES, ANCESTORS, interpolate=True)
    entity = (1 + 2 * 0.5) / 6
    animate = (1 + 2 * entity) / 6
    assert fits["Eat", "@child", "patient"] == pytest.approx(animate / 4)


def test_estimates_come_from_the_reranked_analyses(kb, annotate, tmp_path):
    rows = "1,Eat,patient,rice\n2,Eat,patient,apple\n3,Eat,agent,dog\n"
    frames = annotate("u", "rice eat\napple eat\ndog eat\n", rows)
    kb.induce("ecg", "u", name="new", grammar="old", annotations=frames, validation=0)
    syntax, semantics = parameters(tmp_path / "kb.duckdb", "new")
    assert syntax.locality["ObjectFirst", "subject"] == pytest.approx((0.5 / 3, 1))
    by_type = (2 + 2 / 3) / 5
    assert syntax.fillers["ROOT", "turn"]["ObjectFirst"] == pytest.approx((2 + 2 * by_type) / 5)
    assert semantics.fits["Eat", "@entity", "patient"] == pytest.approx(2 / 3)


@pytest.mark.parametrize("search", ["agenda", "beam"])
def test_learning_raises_held_out_f(learned, search):
    kb, frames, _ = learned
    old, new = (
        metrics(kb.evaluate(name, "test", annotations=frames, search=search, best=1))
        for name in ("old", "learned")
    )
    assert new["f1"] > old["f1"] + 0.2
    if search == "agenda":
        assert new["states"] < 0.75 * old["states"]


class Clauses(SAMPLER["Sampler"]):
    """Draws single clauses, whose right analysis is among the best, and notes its choices."""

    def utterance(self):
        self._arguments, self.choices = [], []
        return self._clause(), self._arguments

    def _maybe(self, construction, constituent, frame, role):
        words = super()._maybe(construction, constituent, frame, role)
        self.choices.append(((construction, constituent), bool(words)))
        return words


def test_the_sampled_rates_are_recovered(kb, annotate, tmp_path):
    sampler, texts, rows, drawn = Clauses(1), [], [], defaultdict(list)
    while len(texts) < 150:
        text, arguments = sampler.utterance()
        if arguments:
            texts.append(f"{text}\n")
            rows += [f"{len(texts)},{','.join(argument)}\n" for argument in arguments]
            for slot, expressed in sampler.choices:
                drawn[slot].append(expressed)
    frames = annotate("u", "".join(texts), "".join(rows))
    options = {"annotations": frames, "validation": 0, "iterations": 1, "best": 50}
    stored = metrics(kb.induce("ecg", "u", name="new", grammar="old", **options))
    assert (stored["sentences"], stored["tokens"]) == (150, len("".join(texts).split()))
    syntax, _ = parameters(tmp_path / "kb.duckdb", "new")
    assert drawn.keys() == SAMPLER["EXPRESSED"].keys()
    for slot, own in drawn.items():
        # Witten-Bell with two kinds of event, and the grammar's 0.5 as the lower estimate.
        assert syntax.locality[slot][0] == pytest.approx((sum(own) + 1) / (len(own) + 2))


def test_the_new_grammar_differs_and_stands_alone(learned, kb, tmp_path):
    source, _, _ = learned
    assert len(source.query("DIFF old, learned")) > 10
    for name in ("json", "grm"):
        source.query(f"EXPORT learned TO '{tmp_path}/learned.{name}'")
        kb.load(tmp_path / f"learned.{name}", name=f"from_{name}")
        found, wanted = (
            [row["cost"] for row in base.query(f"PARSE 'rice eat' USING {grammar}")]
            for base, grammar in ((kb, f"from_{name}"), (source, "learned"))
        )
        assert found == pytest.approx(wanted) and len(found) == 2
    history = "SELECT * EXCLUDE (grammar) FROM learning_iterations ORDER BY 1, 2"
    assert list(kb.sql(history)) == list(source.sql(history)) != []


def test_learning_stops_when_validation_drops(kb, annotate):
    # Uniform parameters take the noun for a fronted object; training teaches otherwise.
    frames = annotate("u", "dog eat\n" * 5, "".join(f"{n},Eat,agent,dog\n" for n in range(1, 6)))
    other = annotate("v", "dog eat\n", "1,Eat,patient,dog\n")
    kb.induce(
        "ecg", "u", name="new", grammar="old", annotations=frames,
        validation_corpus="v", validation_annotations=other,
    )  # fmt: skip
    rows = kb.sql("SELECT f1, kept FROM learning_iterations WHERE part = 'validation' ORDER BY 1")
    assert [(row["f1"], row["kept"]) for row in rows] == [(0, False), (1, True)]
    assert len(kb.query("DIFF old, new")) == 0
    kb.query("DROP old")
    assert len(kb.query("PARSE 'dog eat' USING new")) == 2


@pytest.mark.parametrize(
    ("filler", "recall"),
    [("rice", 1), ("Child rice", 1), ("@food", 1), ("child", 0), ("@animate", 0)],
)
def test_a_filler_is_a_head_a_phrase_or_a_type(kb, annotate, filler, recall):
    frames = annotate("u", "eat child rice\n", f"1,Action,patient,{filler}\n")
    found = metrics(kb.evaluate("old", "u", annotations=frames))
    assert found["recall"] == found["precision"] == recall


def test_one_argument_matches_one_row_and_failures_are_missed(kb, annotate):
    rows = "1,Eat,patient,@food\n1,Eat,patient,rice\n2,Eat,patient,rice\n"
    found = metrics(kb.evaluate("old", "u", annotations=annotate("u", "eat rice\nrice\n", rows)))
    assert (found["precision"], found["recall"], found["f1"]) == pytest.approx((1, 1 / 3, 0.5))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1,Eat,agent,dog\nx,Eat,agent,dog\n", r"u\.csv.*3.*sentence_id must be"),
        ("7,Eat,agent,dog\n", r"u\.csv.*2.*no sentence 7"),
        ("1,Eet,agent,dog\n", "no schema Eet"),
        ("1,Eat,agnt,dog\n", "no role agnt"),
        ("1,Eat,agent,@dgo\n", "no @dgo"),
        ("1,Eat,agent,cat\n", "nothing to learn from"),
        ("", "no rows"),
    ],
)
def test_bad_annotations(kb, annotate, rows, message):
    frames = annotate("u", "dog eat\n", rows)
    with pytest.raises(gramkb.Error, match=message):
        kb.induce("ecg", "u", name="new", grammar="old", annotations=frames)


def test_a_filler_that_is_not_in_its_sentence_is_noted(kb, annotate, caplog):
    kb.evaluate("old", "u", annotations=annotate("u", "dog eat\n", "1,Eat,agent,cat\n"))
    assert "u.csv, line 2: 'cat'" in caplog.text


def test_missing_options(kb, annotate):
    frames = annotate("u", "dog eat\n", "1,Eat,agent,dog\n")
    with pytest.raises(gramkb.Error, match="WITH grammar = NAME"):
        kb.induce("ecg", "u", name="new")
    with pytest.raises(gramkb.Error, match="Give both"):
        kb.induce("ecg", "u", name="new", grammar="old", annotations=frames, validation_corpus="u")
