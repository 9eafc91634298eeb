"""PARSE as SVG."""

import pickle
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gramkb
from gramkb.kb.corpus.arcs.drawing import arcs_picture
from gramkb.kb.corpus.arcs.model import GOVERNOR, Arc
from gramkb.kb.pictures.canvas import stacked
from gramkb.kb.pictures.charts import line_chart, ticks
from gramkb.kb.pictures.columns import MOST_SPANS, levels, spans_picture
from gramkb.kb.pictures.visible import harmless


def texts(svg):
    """Each piece of text, with its x and y."""
    found = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    return [("".join(one.itertext()), float(one.get("x")), float(one.get("y"))) for one in found]


def labels(svg):
    return [text for text, _, _ in texts(svg)]


@given(st.lists(st.text(st.characters(), min_size=1), min_size=1, max_size=5))
def test_any_words_give_well_formed_svg(words):
    arcs = [Arc(n, word, word, None, GOVERNOR, word, n - 1) for n, word in enumerate(words, 1)]
    svg = stacked([arcs_picture(words[0], arcs)]).svg()
    assert {harmless(word) for word in words} <= set(labels(svg.encode()))


@given(st.lists(st.tuples(st.integers(0, 8), st.integers(1, 8)), max_size=8))
def test_overlapping_links_are_on_different_levels_with_the_longer_above(pairs):
    spans = [(start, start + length) for start, length in pairs]
    found = levels(spans)
    for a, (start, stop) in enumerate(spans):
        for b, other in enumerate(spans[:a]):
            if start < other[1] and other[0] < stop:
                assert (found[a] > found[b]) == (pairs[a][1] >= pairs[b][1])


@given(st.floats(-1e9, 1e9), st.floats(0, 1e9), st.booleans())
def test_ticks_are_few_and_hold_the_data(low, extent, whole):
    found = ticks(low, low + extent, whole)
    slack = 1e-9 * max(1, abs(low), extent)
    assert 2 <= len(found) <= 9
    assert found[0] <= low + slack and found[-1] >= low + extent - slack


def test_a_flat_curve_of_shares_stays_between_0_and_1():
    assert 0 < min(ticks(0.6, 0.6)) < 0.6 < max(ticks(0.6, 0.6)) < 1


def test_a_chart_passes_over_values_that_cannot_be_drawn():
    points = [(1, float("-inf")), (2, float("nan")), (3, 5.0)]
    assert "nan" not in line_chart("c", "x", "y", {"a": points, "b": []}).svg()


def test_too_many_spans_are_cut_and_the_caption_says_so():
    spans = [(1, 1, "short")] * MOST_SPANS + [(1, 2, "long")]
    (picture,) = spans_picture("Matches", ["a", "b"], spans)
    assert picture.caption == "Matches: 61, of which the 60 longest are drawn"
    assert "long" in labels(picture.svg())


def test_a_derivation_has_each_category_under_its_words(kb, write):
    kb.load(write("l.ccg", ":- S, N\nshe => N\nate => (S\\N)/N\nit => N\n"), name="l")
    result = kb.parse("she ate it", "l")
    drawn = texts(result.pictures()[0].svg())
    at = {text: (x, y) for text, x, y in drawn}
    assert at["(S\\N)/N"][0] == at["ate"][0] < at["S\\N"][0] < at["it"][0]
    assert at["ate"][1] < at["(S\\N)/N"][1] < at[">"][1] < at["S\\N"][1] < at["<"][1] < at["S"][1]
    assert pickle.loads(pickle.dumps(result)).svg() == result.svg()


def test_dependency_arcs_by_command_statement_and_notebook(kb, cli, tmp_path):
    kb.load("builtin:travel.conllu", name="travel")
    kb.induce("cdg", "travel", name="g")
    result = kb.parse("we need a ticket", "g")
    at = {text: (x, y) for text, x, y in texts(result.pictures()[0].svg())}
    assert at["we"][0] < at["nsubj"][0] < at["need"][0] == at["root"][0] < at["obj"][0]
    assert at["obj"][1] < at["det"][1] < at["need"][1] < at["N1: subject"][1]
    assert cli("parse", "we need a ticket", "--using", "g", "-o", tmp_path / "a.svg")[0] == 0
    kb.query(f"EXPORT (PARSE 'we need a ticket' USING g) TO '{tmp_path / 'b.svg'}'")
    for name in ("a.svg", "b.svg"):
        assert (tmp_path / name).read_text("utf-8") == result._repr_svg_() + "\n"
    assert result.svg() in result._repr_html_()


def test_an_ecg_picture_has_the_tree_the_features_and_the_trace(kb):
    kb.load("builtin:english")
    for options in ({}, {"trace": True}, {"search": "agenda"}):
        result = kb.parse("she gave him a cookie", "english", best=1, **options)
        tree, meaning, entropy, _ = (labels(picture.svg()) for picture in result.pictures())
        assert {"CentralActiveDitransitive", "np2", "cookie"} <= set(tree)
        assert meaning[meaning.index("giver") + 1] == meaning[meaning.index("topic") + 1] == "1"
        assert "she gave him a cookie" in " ".join(entropy)


def test_what_has_no_picture_says_so(kb, tmp_path):
    kb.load("builtin:english")
    for result, cause in (
        (kb.list(), "Only the PARSE"),
        (kb.parse("a a", "english"), "no analysis"),
    ):
        assert result._repr_svg_() is None
        with pytest.raises(gramkb.Error, match=cause):
            kb.export(result, tmp_path / "none.svg")
    assert not (tmp_path / "none.svg").exists()
