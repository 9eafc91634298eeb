"""The compiled chart against plain enumeration, and the properties of EM."""

import itertools
import math
import os
from collections import Counter
from functools import cache

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import gramkb
from gramkb.kb.categorial.categories import CONJ, PUNCT, N, S, functor
from gramkb.kb.categorial.categories import parse_category as cat
from gramkb.kb.categorial.ccg.category_induction import induce_lexicon
from gramkb.kb.categorial.ccg.options import CcgOptions
from gramkb.kb.categorial.ccg.training import train
from gramkb.kb.categorial.chart import build_forest
from gramkb.kb.categorial.inference import inside_outside
from gramkb.kb.categorial.normal_form import compile_grammar
from gramkb.kb.categorial.parser import Parser
from gramkb.kb.categorial.rules import Rule, RuleSet

LEXICON = {
    entry: [cat(text) for text in texts.split()]
    for entry, texts in {
        "n": r"N N/N",
        "v": r"S\N (S\N)/N S/N S",
        "a": r"S\S S/S (S\S)/N N\N",
        "c": "conj",
        ",": "Pct",
    }.items()
}
CLASSES = {"n": "noun", "v": "verb", "d": "other", "p": "other", "c": "conj"}
SEQUENCES = {
    tuple(text): times
    for text, times in {
        "nv": 4,
        "dnv": 3,
        "nvn": 3,
        "dnvdn": 2,
        "nvpdn": 2,
        "ncnvn": 1,
        "dnpnvdnpn": 1,
    }.items()
}


def enumerate_parses(words, free):
    """Each normal-form parse as its list of rules, straight from the definitions."""
    raised = {">T": cat(r"S/(S\N)"), "<T": cat(r"S\(S/N)")}
    if free:
        raised |= {"<T ": cat(r"(S\N)\((S\N)/N)"), "<T  ": cat(r"(S\S)\((S\S)/N)")}

    def combine(left, left_made, right, right_made):
        if right_made == ">&":
            if left is right and left_made not in ("<&", ">&", "T", "first"):
                yield left, "<&", "<&"
        elif left_made == ">&":
            return
        elif right is PUNCT:
            if left is not PUNCT and left_made != "T" and right_made != "first":
                yield left, left_made, "<p"
        elif left is PUNCT:
            if left_made == "first" and right_made == "plain":
                yield right, "plain", ">p"
        elif left is CONJ:
            if right is not CONJ and right_made != "T":
                yield right, ">&", ">&"
        else:
            for f, f_made, x, x_made, slash, way in (
                (left, left_made, right, right_made, "/", ">"),
                (right, right_made, left, left_made, "\\", "<"),
            ):
                if f.slash != slash or f_made == way + "B" or x_made == "T":
                    continue
                if f.argument is x and f_made != "T":
                    yield f.result, "plain", way
                may_compose = free or f_made == "T" or (f.is_modifier and not x.is_modifier)
                if may_compose and not x.is_atom and x.result is f.argument:
                    yield functor(f.result, x.slash, x.argument), way + "B", way + "B"

    @cache
    def span(i, j):
        found = []
        if j == i + 1:
            made = "first" if set(words[:j]) == {","} else "plain"
            found = [(c, made, [Rule(str(c), "lex", words[i])]) for c in LEXICON[words[i]]]
        for k in range(i + 1, j):
            for (a, a_made, a_rules), (b, b_made, b_rules) in itertools.product(
                span(i, k), span(k, j)
            ):
                for parent, made, name in combine(a, a_made, b, b_made):
                    rule = Rule(
                        f"{parent}{'[conj]' * (name == '>&')}",
                        name,
                        str(a),
                        f"{b}{'[conj]' * (name == '<&')}",
                    )
                    found.append((parent, made, [rule, *a_rules, *b_rules]))
        return found + [
            (parent, "T", [Rule(str(parent), name.strip(), "N"), *rules])
            for category, made, rules in found
            if category is N and made not in ("<&", ">&")
            for name, parent in raised.items()
        ]

    whole = [(c, rules) for c, made, rules in span(0, len(words)) if made != ">&"]
    root = S if any(c is S for c, _ in whole) else N
    return [[Rule("TOP", "top", str(root)), *rules] for c, rules in whole if c is root]


@settings(max_examples=120)
@given(st.text("nnnvvac,", min_size=1, max_size=6), st.booleans(), st.integers(0, 99))
@example("nvcnvn", False, 0)
@example(",nv,a", True, 0)
def test_inside_counts_and_best_parses_equal_enumeration(words, free, seed):
    rule_set = RuleSet("free" if free else "restricted")
    grammar = compile_grammar(LEXICON, rule_set, (S, N))
    weights = np.random.default_rng(seed).uniform(0.1, 1, len(grammar.steps))
    weights[0] = 1
    weight_of = {step.rule: w for step, w in zip(grammar.steps[1:], weights[1:], strict=True)}
    parses = [
        (math.prod(map(weight_of.get, rules)), rules) for rules in enumerate_parses(words, free)
    ]
    forest = build_forest(grammar.encode(words), grammar.tables)
    assert (forest is None) == (not parses)
    if forest is None:
        return
    counts = np.zeros(len(weights))
    total = inside_outside(*forest, weights, 1.0, counts)
    assert total == pytest.approx(sum(weight for weight, _ in parses))
    expected = Counter()
    for weight, rules in parses:
        for rule in rules:
            expected[rule] += weight / total
    assert {
        s.rule: n for s, n in zip(grammar.steps[1:], counts[1:], strict=True) if n
    } == pytest.approx(expected)
    best = Parser(LEXICON, rule_set, weight_of).parse(words, 20)
    assert [math.exp(parse.log_probability) for parse in best] == pytest.approx(
        sorted((weight for weight, _ in parses), reverse=True)[:20]
    )
    assert len({parse.derivation for parse in best}) == len(best)


@pytest.mark.parametrize("slash", "/\\")
@pytest.mark.parametrize("complete", [True, False])
@pytest.mark.parametrize("length", [6, 70])
def test_a_chain_of_composable_functors_has_one_derivation(slash, complete, length):
    lexicon = {"f": [cat(f"A{slash}A")], "x": [cat("A")]}
    words = "f" * length + "x" * complete
    parser = Parser(lexicon, RuleSet("free"), roots=[cat("A" if complete else f"A{slash}A")])
    (parse,) = parser.parse(words if slash == "/" else words[::-1], 5)
    assert [leaf.position for leaf in parse.derivation.leaves()] == list(range(len(words)))


def trained(**options):
    lexicon = induce_lexicon(SEQUENCES, CLASSES)
    return train(SEQUENCES, lexicon, CLASSES, CcgOptions(**options), gramkb.Reporter())


@pytest.mark.parametrize("prior", [False, True])
def test_full_em_without_a_floor_never_lowers_the_likelihood(prior):
    passes = trained(preset="paper", prior=prior, floor=0, tolerance=0, iterations=25).passes
    gains = np.diff([one.log_likelihood for one in passes])
    assert len(passes) == 25
    assert gains.min() > -1e-9
    assert gains.sum() > 10


@pytest.mark.parametrize(
    "options", [{}, {"em": "viterbi"}, {"em": "kbest"}, {"model": "arguments"}]
)
def test_the_model_is_made_of_distributions(options):
    result = trained(**options)
    sums = Counter()
    for distribution, context, _, probability in result.distributions:
        sums[distribution, context] += probability
    assert list(sums.values()) == pytest.approx([1] * len(sums))
    words = sum(e.count for rule, e in result.rules.items() if rule.combinator == "lex")
    assert words == pytest.approx(sum(len(tags) * times for tags, times in SEQUENCES.items()))


def test_results_do_not_depend_on_the_number_of_cores(monkeypatch):
    many = dict.fromkeys(itertools.product("dnvp", repeat=4), 1)
    lexicon = induce_lexicon(many, CLASSES)
    results = []
    for cores in (1, 4):
        monkeypatch.setattr(os, "cpu_count", lambda cores=cores: cores)
        results.append(train(many, lexicon, CLASSES, CcgOptions(iterations=3), gramkb.Reporter()))
    assert results[0] == results[1]


@given(
    st.recursive(
        st.sampled_from([S, N, cat("NP[sg,x]")]),
        lambda c: st.builds(functor, c, st.sampled_from("/\\"), c),
        max_leaves=8,
    )
)
def test_categories_print_parse_and_intern(category):
    assert cat(str(category)) is category


@pytest.mark.parametrize("text", ["", "S/", "(S", "S N", "S" + "/N" * 99])
def test_a_bad_category_is_an_error(text):
    with pytest.raises(gramkb.Error, match="category"):
        cat(text)
