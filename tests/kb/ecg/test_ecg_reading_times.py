"""Parameters, traces and builtin:reading (Bryant 2008, chapter 7)."""

import math

import pytest

import gramkb
from gramkb.kb.ecg.checks import check
from gramkb.kb.ecg.inheritance import resolve
from gramkb.kb.reporting import SilentReporter
from gramkb.loaders.ecg.reading import read_grammar

MAIN, REDUCED, LOCATIVE = "main verb", "reduced relative", "reduced relative with a place"
# For each word from the verb on: the change in entropy, and each stack's probability.
FIGURES = {
    "cop": [
        (0.063, {MAIN: 0.99, REDUCED: 0.01}),
        (0.584, {MAIN: 0.17, REDUCED: 0.83}),
        (0.09, {MAIN: 0.17, REDUCED: 0.82, LOCATIVE: 0.01}),
        (-0.31, {MAIN: 0.07, REDUCED: 0.92, LOCATIVE: 0.01}),
        (-0.383, {REDUCED: 0.995, LOCATIVE: 0.005}),
    ],
    "crook": [
        (0.944, {MAIN: 0.36, REDUCED: 0.64}),
        (-0.934, {MAIN: 0.0, REDUCED: 1.0}),
        (0.106, {MAIN: 0.0, REDUCED: 0.99, LOCATIVE: 0.01}),
        (-0.061, {MAIN: 0.0, REDUCED: 0.99, LOCATIVE: 0.01}),
        (-0.01, {REDUCED: 1.0, LOCATIVE: 0.0}),
    ],
}


def trace(kb, text, grammar="reading", **options):
    return kb.parse(text, grammar, trace=True, **options).rows()


def kind(row):
    stack = row["interpretation"]
    return MAIN if "NPplusRR" not in stack else LOCATIVE if "PP(" in stack else REDUCED


def parameters(kb, grammar):
    rows = kb.query(f"FIND parameters IN {grammar}").rows()
    return {(r["kind"], r["owner"], r["role"], r["filler"]): r["probability"] for r in rows}


@pytest.fixture
def reading(kb):
    kb.load("builtin:reading", "reading")
    return kb


@pytest.mark.parametrize("subject", FIGURES)
def test_figures_7_4_and_7_5(reading, subject):
    rows = trace(reading, f"the {subject} arrested by the detective was")
    assert [row["probability"] for row in rows if row["position"] < 3] == [1, 1]
    for position, (change, stacks) in enumerate(FIGURES[subject], 3):
        own = [row for row in rows if row["position"] == position]
        assert len(own) == len(stacks)
        assert {kind(row): row["probability"] for row in own} == pytest.approx(stacks, abs=0.03)
        assert own[0]["entropy_change"] == pytest.approx(change, abs=0.03)
    assert rows[-2]["roles"] == f"Arrest.patient = @{subject}; Arrest.agent = @detective"


def test_no_word_depends_on_a_later_one(reading):
    text = "the cop arrested by the detective was guilty"
    words, whole = text.split(), trace(reading, text)
    for length in range(1, len(words)):
        expected = [row for row in whole if row["position"] <= length]
        assert trace(reading, " ".join(words[:length])) == expected


def test_surprisal_is_a_distribution_over_the_next_word(reading):
    # The full stop counts twice, since a sentence is as likely to end without one.
    words = "the a cop crook detective zzz guilty innocent by near behind arrested was . ."
    for prefix in ("the", "the crook", "the cop arrested by the detective"):
        position, total = len(prefix.split()) + 1, 0
        for word in words.split():
            last = trace(reading, f"{prefix} {word}", unknown_words=True)[-1]
            total += 2 ** -last["surprisal"] if last["position"] == position else 0
        assert total == pytest.approx(1)


def test_a_trace_stops_where_nothing_is_alive(reading):
    assert trace(reading, "the cop the crook")[-1]["word"] == "cop"
    assert trace(reading, "the copp")[-1]["word"] == "the"
    assert trace(reading, "cop") == []
    with pytest.raises(gramkb.Error, match="search = beam"):
        trace(reading, "the cop", search="agenda")


def test_parse_applies_fits_and_zero_rules_out(reading, write):
    fits = write(
        "zero.sem", "Arrest\t\tCop\tagent\t0.0\t\r\n\r\nArrest Crook agent .5 // a guess\n"
    )
    reading.load("builtin:reading", "zero", semantics=str(fits))
    assert [kind(row) for row in trace(reading, "the cop arrested", "zero")[2:]] == [REDUCED]
    assert reading.parse("the cop arrested the crook", "zero").rows() == []
    old, new = (reading.parse("the crook arrested the cop", g).rows() for g in ("reading", "zero"))
    assert new[0]["cost"] - old[0]["cost"] == pytest.approx(math.log(0.5 / 0.039))


def test_a_decimal_comma_at_the_end_of_a_sem_file(kb, write):
    kb.load("builtin:reading", "g", semantics=str(write("s.sem", "default 0,25")))
    assert kb.query("FIND parameters WHERE kind = 'default_fit'").rows()[0]["probability"] == 0.25


def test_tables_change_the_odds_and_survive_export(reading, write, tmp_path):
    fillers = write("f.csv", "filler,construction,constituent,p\nBy-IN,PP,p,0.5\n")
    locality = write("l.tsv", "ExtractedNonFinitePassiveVP\tbyPhr\t0\t1\n")
    fits = write("s.sem", "default 1e-05\n")
    reading.load(
        "builtin:reading", "mine", fillers=str(fillers), locality=str(locality), semantics=str(fits)
    )
    rows = trace(reading, "the crook arrested by", "mine")
    odds = [
        {kind(row): row["probability"] for row in rows if row["position"] == at} for at in (3, 4)
    ]
    before, after = (own[REDUCED] / own[MAIN] for own in odds)
    assert after / before == pytest.approx(0.07 / (0.004 + 0.996 * 0.021 * 0.07))
    assert "filler PP.p By-IN" in str(reading.query("DIFF reading, mine").rows())
    for suffix in ("grm", "json"):
        reading.export("mine", tmp_path / f"mine.{suffix}")
        reading.load(tmp_path / f"mine.{suffix}", suffix + "_copy")
        assert parameters(reading, suffix + "_copy") == parameters(reading, "mine")
        assert trace(reading, "the crook arrested by", suffix + "_copy") == rows


def test_an_export_outlives_a_change_in_how_fillers_are_found(reading, tmp_path, monkeypatch):
    reading.export("reading", tmp_path / "old.json")
    monkeypatch.setattr("gramkb.kb.ecg.loaded.compatible_fillers", lambda templates: [])
    reading.load(tmp_path / "old.json", "old")
    assert trace(reading, "the cop arrested", "old") == trace(reading, "the cop arrested")


@pytest.mark.parametrize(
    ("option", "name", "text", "cause"),
    [
        ("semantics", "x.sem", "\nArrest Cop agent 1.5", "line 2.*not a probability"),
        ("semantics", "x.sem", "Arrest Cop agent nan", "not a probability"),
        ("semantics", "x.sem", "Arrest Cop .5", "needs frame, filler, role"),
        ("semantics", "x.sem", "# nothing\n", "no parameters"),
        ("fillers", "x.csv", "PP,p,Near-IN,0.99\n", "over 1"),
    ],
)
def test_bad_parameters(kb, write, option, name, text, cause):
    with pytest.raises(gramkb.Error, match=f"{name}.*{cause}"):
        kb.load("builtin:reading", "bad", **{option: str(write(name, text))})


def test_unknown_names_are_warnings(reading, tmp_path):
    path = tmp_path / "more.grm"
    reading.export("reading", path)
    extra = "/*@semantics\nArrest Kop agent 1\nArrest Cop agnt 1\n*/\n/*@fillers\nPP p Stop 0\n*/\n"
    path.write_text(path.read_text("utf-8") + extra, "utf-8")
    written, _, _ = read_grammar(path, None, SilentReporter())
    problems = check(written, resolve(written))
    assert [problem.severity for problem in problems] == ["warning"] * 3
    for problem, name in zip(problems, ("Kop", "no role agnt", "Stop is not"), strict=True):
        assert name in problem.message
