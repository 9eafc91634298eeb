"""The code is a real one: checked against a plain enumeration of what it can generate."""

import math
import random
from collections import defaultdict
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from gramkb.kb.cxg.compression import lexicon as lexicon_module
from gramkb.kb.cxg.compression.code import Coder, symbol_bits
from gramkb.kb.cxg.compression.fitting import fit_all
from gramkb.kb.cxg.compression.lexicon import END, Speller, estimate
from gramkb.kb.cxg.compression.preferences import lift
from gramkb.kb.cxg.compression.text import Text
from gramkb.kb.patterns.model import Slot

THE, NOUN, VERB = Slot("lex", "the"), Slot("syn", "N"), Slot("syn", "V")
PHRASE = Slot("phrase", "N")
SLOTS = [THE, NOUN, VERB, PHRASE]
PATTERNS = [(THE, NOUN), (NOUN, VERB), (PHRASE, VERB), (VERB, PHRASE), (THE, NOUN, VERB)]
TAGS = {"the": "D", "dog": "N", "cat": "N", "ox": "N", "ran": "V", "zzz": "N"}
LONGEST = 4


def make_text(sentences, anything_goes=False):
    """With `anything_goes`, every word has every tag and every span is a phrase with any head."""
    vocabulary = sorted({word for sentence in sentences for word in sentence})
    words, fillers = [-1], []
    for sentence in sentences:
        at = len(words)
        words += [*map(vocabulary.index, sentence), -1]
        for start, head, last in product(range(len(sentence)), repeat=3):
            for number, slot in enumerate(SLOTS if start <= head <= last else []):
                if slot.kind == "lex":
                    fits = start == last and sentence[head] == slot.value
                else:
                    fits = start == last or slot == PHRASE
                    usual = TAGS[sentence[head]] == slot.value and last - start < 3
                    fits &= anything_goes or usual
                if fits:
                    fillers.append((at + start, at + last + 1, at + head, number))
    start, stop, head, slot = np.array(sorted(fillers), np.int32).reshape(-1, 4).T
    free = np.ones(len(fillers), bool)
    return Text(start, stop, slot, free, free, vocabulary, np.array(words), SLOTS, head)


@pytest.fixture(scope="module")
def fit():
    rng = random.Random(1)
    common = ["the dog", "the dog", "cat ran", "the dog ran", "ran the cat", "ran", "dog the"]
    sentences = [rng.choice(common).split() for _ in range(300)] + [["the", "ox"]]
    fitted = fit_all(make_text(sentences), PATTERNS)
    assert fitted.preferences
    return fitted


def fillers_of(lexicon, slot):
    """(words, probability) for each way to fill a slot."""
    if slot.kind == "lex":
        return [((lexicon.vocabulary.index(slot.value),), 1.0)]
    every, heads = range(len(lexicon.unigram)), lexicon.heads(slot)

    def side(name):
        more, each = lexicon.one_more(name, slot), lexicon.dependents(name, slot)
        return [
            (words, (1 - more) * math.prod(more * each[word] for word in words))
            for size in range(LONGEST - 1 if more else 1)
            for words in product(every, repeat=size)
        ]

    return [
        ((*before, head, *after), p * heads[head] * q)
        for (before, p), head, (after, q) in product(side("before"), every, side("after"))
        if len(before) + len(after) < LONGEST - 1
    ]


@pytest.fixture(scope="module")
def derivations(fit):
    """The probability of each derivation of each sentence of up to LONGEST words."""
    code, items = fit.code, defaultdict(list)
    lexicon, symbols = code.lexicon, estimate(code.counts)
    for word, symbol in enumerate(lexicon.symbol):
        items[word,].append(symbols[len(PATTERNS) + symbol] * lexicon.within_symbol[word])
    for number, pattern in enumerate(PATTERNS):
        for filled in product(*(fillers_of(lexicon, slot) for slot in pattern)):
            words = sum((words for words, _ in filled), ())
            p = symbols[number] * math.prod(p for _, p in filled)
            for index, slot in enumerate(pattern if len(words) == len(pattern) else ()):
                if tally := code.preferences.get((pattern, index)):
                    p *= lift(lexicon.head_symbols(slot), tally)[lexicon.symbol[words[index]]]
            items[words].append(p)

    def derive(words):
        if not words:
            return [symbols[-1]]
        cuts = range(1, len(words) + 1)
        return [p * q for n in cuts for q in derive(words[n:]) for p in items[words[:n]]]

    names = [*lexicon.vocabulary, "zzz"]
    return {
        tuple(names[word] for word in words): derive(words)
        for size in range(1, LONGEST + 1)
        for words in product(range(len(names)), repeat=size)
    }


def lattice_of(code, text):
    coder = Coder(code.lexicon, text, int(code.counts[-1]))
    return coder.preferring(coder.lattice(PATTERNS), PATTERNS, code.preferences)


def unspelled_bits(code, sentence, anything_goes=False):
    text = make_text([sentence], anything_goes)
    return np.array(code.lengths(text)) - code.lexicon.spelling_bits(text)


def test_every_distribution_sums_to_one(fit):
    lexicon = fit.code.lexicon
    for slot in (NOUN, VERB, PHRASE):
        assert lexicon.heads(slot).sum() == pytest.approx(1)
        assert lexicon.dependents("before", slot).sum() == pytest.approx(1)
    assert np.bincount(lexicon.symbol, lexicon.within_symbol) == pytest.approx(1)
    for (pattern, index), tally in fit.preferences.items():
        usual = lexicon.head_symbols(pattern[index])
        assert usual @ lift(usual, tally) == pytest.approx(1)
    speller = Speller(["the", "then", "née"])
    for context in [(END, END), (END, ord("t")), tuple(b"he"), tuple(b"qq")]:
        assert sum(speller.probability((*context, b)) for b in range(END + 1)) == pytest.approx(1)


def test_kraft_sum_by_enumeration(fit, derivations):
    lengths = np.array([unspelled_bits(fit.code, s, anything_goes=True) for s in derivations])
    assert 2 ** -lengths[:, 0] == pytest.approx([sum(ps) for ps in derivations.values()], rel=1e-9)
    coded, baseline = (2**-lengths).sum(axis=0)
    assert 0.3 < coded < 1 - estimate(fit.counts)[-1]
    end = estimate(fit.coder.baseline_counts)[-1]
    assert baseline == pytest.approx(sum(end * (1 - end) ** n for n in range(1, LONGEST + 1)))


def test_best_parse_equals_brute_force(fit, derivations):
    text, bits = make_text(list(derivations), anything_goes=True), symbol_bits(fit.counts)
    lattice = lattice_of(fit.code, text)
    parse = lattice.arcs.take(lattice.best_parse(bits))
    sentence = np.searchsorted(text.ends, parse.stop)
    found = np.bincount(sentence, parse.bits + bits[parse.symbol]) + bits[-1]
    assert found == pytest.approx([-math.log2(max(ps)) for ps in derivations.values()])


def test_a_message_decodes_from_the_bits_that_are_reported(fit, derivations):
    """An arithmetic coder that sees only words needs no more than the length given with tags."""
    intervals, low = {}, Fraction(0)
    for sentence, probabilities in derivations.items():
        intervals[sentence] = (low, Fraction(sum(probabilities)))
        low += intervals[sentence][1]
    message = [("the", "dog", "ran"), ("ran", "the", "zzz"), ("cat", "ran"), ("ox",)] * 5
    low, width = Fraction(0), Fraction(1)
    for sentence in message:
        low, width = low + width * intervals[sentence][0], width * intervals[sentence][1]
    size = math.ceil(-math.log2(width)) + 1
    sent = format(math.ceil(low * 2**size), f"0{size}b")

    point, decoded = Fraction(int(sent, 2), 2 ** len(sent)), []
    for _ in message:
        decoded.append(next(s for s, (a, w) in intervals.items() if a <= point < a + w))
        point = (point - intervals[decoded[-1]][0]) / intervals[decoded[-1]][1]
    assert decoded == message
    assert len(sent) <= sum(unspelled_bits(fit.code, s)[0] for s in message) + 2


def test_a_posterior_is_the_share_lost_without_the_arc(fit):
    lattice = lattice_of(fit.code, make_text([["the", "dog", "ran", "the", "cat"]]))
    bits = symbol_bits(fit.counts)
    matches = np.flatnonzero(lattice.arcs.symbol < len(PATTERNS))
    assert len(matches) > 5
    for arc in matches:
        others = lattice.arcs.take(np.arange(len(lattice.arcs.start)) != arc)
        left = 2 ** (lattice.bits(bits) - lattice.of(lattice.text, [others]).bits(bits))
        assert lattice.posteriors(bits)[arc] == pytest.approx(1 - left, abs=1e-9)


def test_no_constructions_is_the_baseline(fit):
    empty = fit_all(fit.coder.text, []).code
    coded, baseline = empty.lengths(make_text([["the", "zzz", "ran"], ["ox"]]))
    assert coded == pytest.approx(baseline)


def test_the_baseline_is_a_unigram_code(fit):
    counts = dict(zip(fit.code.lexicon.vocabulary, fit.code.lexicon.counts, strict=True))
    assert counts["dog"] >= lexicon_module.COMMON
    total = sum(counts.values()) + 301
    plain = -math.log2(counts["the"] * counts["dog"] * 301 / total**3)
    assert unspelled_bits(fit.code, ["the", "dog"])[1] == pytest.approx(plain, abs=0.02)


def test_unknown_words_are_spelled_alike_on_both_sides(fit, monkeypatch):
    monkeypatch.setitem(TAGS, "überlong", "N")
    short, long = (fit.code.lengths(make_text([["the", word]])) for word in ("zzz", "überlong"))
    assert long[0] - short[0] == pytest.approx(long[1] - short[1])
    assert long[0] > short[0] + 20
