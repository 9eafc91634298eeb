import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import column, metrics

from gramkb.kb.cxg import selection


@pytest.mark.parametrize(
    ("coverage", "size", "penalty", "expected", "within"),
    [
        (0.85, 500, 1, 2.84, 5e-3),
        (0.85, 800, 1, 3.04, 5e-3),
        (33.010, 7645, 1, 0.846, 5e-4),
        (33.010, 7645, 2, 4.729, 1e-3),
    ],
)
def test_scores_printed_in_the_paper(coverage, size, penalty, expected, within):
    assert selection.score(coverage, size, penalty) == pytest.approx(expected, abs=within)


candidate = st.tuples(st.lists(st.integers(0, 2), min_size=4, max_size=4), st.integers(1, 50))


@given(st.lists(candidate, min_size=1, max_size=12), st.integers(1, 2))
def test_best_setting_equals_trying_each(candidates, penalty):
    def merit(setting):
        kept = [w for levels, w in candidates if any(map(int.__gt__, levels, setting))]
        return sum(kept) ** 2 / len(kept) ** penalty if kept else 0

    levels, words = map(np.array, zip(*candidates, strict=True))
    best = max(map(merit, itertools.product(range(3), repeat=4)))
    assert merit(selection.best_setting(levels, words, penalty)) == best


@pytest.mark.parametrize(("thresholds", "penalty"), [("high", 1), ("low", 1), ("high", 2)])
def test_induced_grammar_is_the_best_of_all_settings(toy, thresholds, penalty):
    """Every grammar that some setting gives, built as a set of candidates in an integer's bits."""
    found = toy.induce(
        "cxg", "toy", name="h", slots="syn", min_freq=25, thresholds=thresholds, penalty=penalty
    )
    rows = toy.query("FIND associations IN h").df()
    grammars = {0}
    for names in selection.SWITCHES.values():
        passing = [0]
        for deviations in {"low": (0, 1), "high": (1, 2)}[thresholds]:
            above = rows[list(names)].apply(
                lambda c, d=deviations: c > c.mean() + d * c.std(ddof=0) + 1e-12
            )
            passing.append(sum(1 << int(i) for i in np.flatnonzero(above.any(axis=1))))
        grammars = {grammar | more for grammar in grammars for more in passing}
    words = (rows["frequency"] * rows["length"]).tolist()
    total = metrics(found)["tokens"]

    def score(grammar):
        covered = sum(w for i, w in enumerate(words) if grammar >> i & 1)
        return selection.score(covered / total, grammar.bit_count(), penalty)

    assert len(grammars) > 50
    assert metrics(found)["score"] == pytest.approx(min(map(score, grammars - {0})))


def test_stored_thresholds_give_the_selection(toy):
    tests = " OR ".join(
        f"{row['measure']} > {row['threshold']} + 1e-12"
        for row in toy.query("FIND thresholds IN g WHERE threshold IS NOT NULL")
    )
    assert len(toy.query(f"FIND associations IN g WHERE selected <> ({tests})")) == 0
    assert len(toy.query("FIND associations IN g WHERE selected")) > 0


def test_rules_select_by_their_definition(toy):
    toy.induce("cxg", "toy", name="r", domains="kinds", method="rules")
    expected = toy.sql(
        """SELECT pattern FROM associations WHERE grammar = 'r'
        QUALIFY (min_lr >= avg(min_lr) OVER () + stddev_pop(min_lr) OVER ()
              OR min_rl >= avg(min_rl) OVER () + stddev_pop(min_rl) OVER ())
            AND least(reduced_beginning_lr, reduced_beginning_rl, reduced_end_lr, reduced_end_rl)
                >= -1e-12 AND direction_categorical = 0"""
    )
    assert (
        set(column(toy.query("FIND constructions IN r"), "name")) == set(column(expected)) != set()
    )


def test_horizontal_pruning_drops_parts_of_longer_survivors(toy):
    found = metrics(
        toy.induce("cxg", "toy", name="p", domains="kinds", thresholds="low", prune="horizontal")
    )
    whole = [name[1:-1] for name in column(toy.query("FIND constructions IN g"), "name")]
    everything = "".join(f" {slots} |" for slots in whole)
    inside = {slots for slots in whole if everything.count(f" {slots} ") > 1}
    pruned = {name[1:-1] for name in column(toy.query("FIND constructions IN p"), "name")}
    assert inside
    assert pruned == set(whole) - inside
    before = metrics(toy.query("FIND metrics IN g"))
    assert found["score_before_pruning"] == pytest.approx(before["score"])
    assert found["size_before_pruning"] == before["size"]
