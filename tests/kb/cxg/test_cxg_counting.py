import brute_cxg as brute
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import column, metrics

import gramkb
from gramkb.kb.cxg import evaluation
from gramkb.kb.cxg.counting import SQL
from gramkb.kb.cxg.options import default_min_freq
from gramkb.kb.patterns import units
from gramkb.kb.patterns.parser import parse_pattern
from gramkb.kb.patterns.printing import show_pattern


@settings(max_examples=8)
@given(brute.corpora, st.integers(2, 4), st.integers(2, 5), st.booleans())
def test_counts_measures_and_coverage_equal_brute_force(
    tmp_path, sentences, min_freq, max_slots, keep
):
    offered = brute.units(sentences, keep)
    counts, total = brute.count(offered, max_slots), sum(map(len, offered))
    expected = {show_pattern(p): n for p, n in counts.items() if len(p) > 1 and n >= min_freq}
    with gramkb.connect(":memory:") as kb:
        brute.load(kb, tmp_path, sentences)
        stored = kb.induce(
            "cxg", "c", name="g", domains="d", min_freq=min_freq, max_slots=max_slots,
            punctuation="keep" if keep else "remove", thresholds="low",
        )  # fmt: skip
        rows = kb.query("FIND associations IN g").rows()
        evaluated = metrics(kb.evaluate("g", "c"))

    assert {row["pattern"]: row["frequency"] for row in rows} == expected
    for row in rows:
        measures = brute.measures(parse_pattern(row["pattern"]), counts, total)
        assert {name: row[name] for name in measures} == pytest.approx(measures, abs=1e-12)
    selected = [parse_pattern(row["pattern"]) for row in rows if row["selected"]]
    covered = [
        (number, place)
        for pattern in selected
        for number, start, stop in brute.spans(pattern, offered)
        for place in range(start, stop)
    ]
    assert evaluated["coverage"] == pytest.approx(len(covered) / total)
    assert evaluated["true_coverage"] == pytest.approx(len(set(covered)) / total)
    assert evaluated.items() <= metrics(stored).items()


def test_delta_p_of_the_published_example(kb):
    left, right = 895_094, 2_155_912
    lr, rl = (
        SQL("delta_p", a=128_432, other=other, given=condition, n=520_000_000)
        for other, condition in ((left, right), (right, left))
    )
    found = kb.sql(f"SELECT {lr} AS lr, {rl} AS rl").rows()
    assert found == [pytest.approx({"lr": 0.0581, "rl": 0.1396}, abs=5e-5)]


def test_reference_counts_on_ewt_dev(ewt):
    assert metrics(ewt.query("FIND metrics IN web"))["tokens"] == 22_072
    by_length = ewt.sql("SELECT count(*) FROM candidates GROUP BY length ORDER BY length")
    assert column(by_length) == [1683, 2502, 2219, 1026]
    found = ewt.query("FIND candidates IN web MATCHING [DET ADJ NOUN]")
    assert column(found, "frequency") == [324]
    (of_the,) = ewt.query('FIND associations IN web MATCHING ["of" "the"]')
    assert of_the["frequency"] == 92
    assert (of_the["mean_lr"], of_the["mean_rl"]) == pytest.approx((0.079747, 0.196115), abs=5e-7)


@pytest.mark.parametrize(("sentences", "expected"), [(10, 5), (5000, 10), (12_544, 25)])
def test_default_min_freq_is_the_papers_rate(sentences, expected):
    assert default_min_freq(sentences) == expected


@pytest.mark.parametrize("constituents", [False, True])
def test_results_do_not_depend_on_partitions(toy, monkeypatch, constituents):
    def induced(name):
        options = {"domains": "kinds", "min_freq": 20, "constituents": constituents}
        figures = metrics(toy.induce("cxg", "toy", name, **options))
        views = (toy.query(f"FIND {view} IN {name}") for view in ("associations", "constructions"))
        return figures, [view.arrow().drop_columns("grammar").to_pylist() for view in views]

    whole = induced("whole")
    monkeypatch.setattr(units, "PARTITION_WORDS", 450)
    assert induced("cut") == whole


@pytest.mark.parametrize("constituents", [False, True])
def test_compression_of_a_large_corpus_is_that_of_its_sample(toy, monkeypatch, constituents):
    toy.induce("cxg", "toy", "h", domains="kinds", min_freq=20, constituents=constituents)
    toy.create_corpus("third", "toy", "sentence_id % 3 = 1")
    whole, third = (metrics(toy.evaluate("h", corpus)) for corpus in ("toy", "third"))
    monkeypatch.setattr(evaluation, "SAMPLE_WORDS", whole["tokens"] // 3 + 1)
    assert metrics(toy.evaluate("h", "toy")) == whole | {
        "compression": pytest.approx(third["compression"])
    }
