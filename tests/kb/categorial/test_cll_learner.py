import itertools
import math
import random
from collections import Counter
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gramkb.kb.categorial.categories import parse_category as cat
from gramkb.kb.categorial.cll.knowledge import Example, Knowledge, built_in_knowledge
from gramkb.kb.categorial.cll.learner import learn
from gramkb.kb.categorial.cll.options import CllOptions
from gramkb.kb.categorial.cll.parser import LexiconParser

NP, NOUN, DETERMINER, INTRANSITIVE, TRANSITIVE, MODIFIER = SIX = [
    cat(text) for text in ("np", "n", "np/n", r"s\np", r"(s\np)/np", r"np\np")
]
PRIOR = dict(zip(SIX, (10, 1, 1.5, 0.7, 1.2, 0.4), strict=True))
KNOWLEDGE = Knowledge(SIX, {"the": {DETERMINER: 0.6, NP: 0.3, MODIFIER: 0.1}}, {}, PRIOR)
sentences = st.lists(st.sampled_from(["the", "a", "b", "c", "d"]), min_size=1, max_size=5)


def unmarked(words):
    return Example(tuple(words), ("",) * len(words))


def categories(parse):
    return tuple(leaf.category for leaf in parse.derivation.leaves())


@cache
def reductions(sequence):
    found = set(sequence) if len(sequence) == 1 else set()
    for cut in range(1, len(sequence)):
        for a, b in itertools.product(reductions(sequence[:cut]), reductions(sequence[cut:])):
            found |= {a.result} if a.slash == "/" and a.argument is b else set()
            found |= {b.result} if b.slash == "\\" and b.argument is a else set()
            found |= {NP} if a is b is NP else set()
    return found


def probability(words, sequence, counts):
    def weights(word):
        return KNOWLEDGE.closed.get(word) or {
            c: counts.get(word, {}).get(c) or PRIOR[c] for c in SIX
        }

    pairs = zip(words, sequence, strict=True)
    return math.prod(weights(w).get(c, 0) / sum(weights(w).values()) for w, c in pairs)


def test_figure_1():
    counts = {
        "john": {NP: 1},
        "ate": {TRANSITIVE: 1, INTRANSITIVE: 1},
        "the": {DETERMINER: 1},
        "apple": {NOUN: 4, NP: 1},
    }
    (parse,) = LexiconParser(Knowledge(SIX, {}, {}, {}), counts).parse(unmarked(counts), 3)
    assert categories(parse) == (NP, TRANSITIVE, DETERMINER, NOUN)
    assert math.exp(parse.log_probability) == pytest.approx(0.4)


@given(
    sentences,
    st.dictionaries(
        st.sampled_from("abcd"), st.dictionaries(st.sampled_from(SIX), st.integers(1, 9))
    ),
)
def test_the_n_best_equal_brute_force(words, counts):
    every = [
        probability(words, sequence, counts)
        for sequence in itertools.product(SIX, repeat=len(words))
        if cat("s") in reductions(sequence)
    ]
    found = LexiconParser(KNOWLEDGE, counts).parse(unmarked(words), 6)
    assert [math.exp(parse.log_probability) for parse in found] == pytest.approx(
        sorted(filter(None, every), reverse=True)[:6]
    )
    assert len(set(map(categories, found))) == len(found)


def learn_plainly(corpus, beam):
    """Rank every earlier example again for every parse that is tried."""

    def lexicon(chosen):
        counts = {}
        for words, _, head in chosen:
            for word, category in zip(words, head, strict=True):
                counts.setdefault(word, Counter())[category] += 1
        return counts

    def reranked(earlier, counts):
        for words, parses, head in earlier:
            chance = {
                parse: round(math.log(probability(words, parse, counts)), 7) for parse in parses
            }
            best = max(parses, key=chance.get)
            yield words, parses, best if chance[best] > chance[head] else head

    state = []
    for words in corpus:
        parses = [
            categories(p)
            for p in LexiconParser(KNOWLEDGE, lexicon(state)).parse(unmarked(words), beam)
        ]
        trials = [
            [*reranked(state, lexicon([*state, (words, parses, parse)])), (words, parses, parse)]
            for parse in parses
        ]
        state = min(trials, key=lambda trial: sum(map(len, lexicon(trial).values())), default=state)
    return lexicon(state)


@settings(max_examples=25)
@given(st.lists(sentences, min_size=8, max_size=14), st.integers(1, 4))
def test_selective_reparsing_equals_the_plain_definition(corpus, beam):
    learned = learn(
        list(map(unmarked, corpus)), KNOWLEDGE, CllOptions(beam=beam, order="given"), int
    )
    assert learned.counts == learn_plainly(corpus, beam)
    assert all(
        parse is None
        for parse, words in zip(learned.parses, corpus, strict=True)
        if len(words) == 1
    )


def test_later_evidence_revises_earlier_parses():
    rng = random.Random(0)
    corpus = [rng.choices(["the", *"abcdef"], k=rng.randint(2, 5)) for _ in range(40)]
    options = CllOptions(beam=3, order="given")
    learned = learn(list(map(unmarked, corpus)), KNOWLEDGE, options, int)
    assert learned.reparsed > 5
    assert learned.counts == learn_plainly(corpus, 3)


@pytest.mark.parametrize("reparse", ["each", "end"])
@pytest.mark.parametrize("knowledge", ["small", "large"])
def test_a_small_known_grammar_is_recovered(reparse, knowledge):
    grammar = {
        NP: "john mary ann", NOUN: "dog cat apple", DETERMINER: "the a",
        INTRANSITIVE: "ran slept", TRANSITIVE: "saw ate liked",
    }  # fmt: skip
    rng = random.Random(1)

    def sentence():
        first, second = (rng.choice([[NP], [DETERMINER, NOUN]]) for _ in range(2))
        shape = first + rng.choice([[INTRANSITIVE], [TRANSITIVE, *second]])
        return unmarked([rng.choice(grammar[category].split()) for category in shape])

    options = CllOptions(knowledge=knowledge, reparse=reparse)
    learned = learn([sentence() for _ in range(200)], built_in_knowledge(options), options, int)
    assert {word: set(found) for word, found in learned.counts.items()} == {
        word: {category} for category, words in grammar.items() for word in words.split()
    }


def test_the_built_in_knowledge_is_about_the_papers_size():
    small, large = (
        built_in_knowledge(CllOptions(knowledge=k, smoothing="paper")) for k in ("small", "large")
    )
    assert len(large.inventory) == 32
    assert sum(map(len, small.closed.values())) == 31
    assert sum(map(len, large.closed.values())) == pytest.approx(348, abs=20)
    assert Counter(large.prior.values()) == {1: 31, 10: 1}


@pytest.mark.parametrize("reparse", ["each", "end"])
def test_the_likelihood_curve_equals_a_plain_recomputation(reparse):
    rng = random.Random(2)
    corpus = [rng.choices(["the", *"abcdef"], k=rng.randint(1, 5)) for _ in range(60)]
    options = CllOptions(beam=3, order="given", reparse=reparse)

    def plainly(seen):
        learned = learn(list(map(unmarked, seen)), KNOWLEDGE, options, int)
        parsed = [(w, categories(p)) for w, p in zip(seen, learned.parses, strict=True) if p]
        lengths = [len(words) for words, _ in parsed]
        total = sum(math.log(probability(*pair, learned.counts)) for pair in parsed)
        entries = sum(map(len, learned.counts.values()))
        return max(lengths), len(parsed), sum(lengths), pytest.approx(total), entries

    curve = learn(list(map(unmarked, corpus)), KNOWLEDGE, options, int).curve
    assert len(curve) == 20
    assert curve[-1] == plainly(corpus)
    if reparse == "each":
        assert curve == [plainly(corpus[:seen]) for seen in range(3, 61, 3)]
