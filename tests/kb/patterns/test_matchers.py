"""Patterns print and parse back, and every matcher agrees with plain backtracking."""

import random
from collections import defaultdict
from dataclasses import replace

import backtracking as plain
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gramkb.kb.corpus.writing import temporary_corpus
from gramkb.kb.patterns import pages
from gramkb.kb.patterns.best_parse import best_parse
from gramkb.kb.patterns.concordance import find
from gramkb.kb.patterns.matching import Matcher
from gramkb.kb.patterns.meaning import text_of
from gramkb.kb.patterns.model import GAP, KINDS, Regex, Slot, slots_of
from gramkb.kb.patterns.parser import parse_pattern
from gramkb.kb.patterns.printing import show_pattern
from gramkb.kb.patterns.steps import Steps
from gramkb.kb.patterns.units import UnitScheme
from gramkb.kb.reporting import SilentReporter
from gramkb.kb.store.database import scratch_session
from gramkb.kb.store.spelling import composed
from gramkb.loaders.corpora import conllu
from gramkb.queries.language.parser import parse_script

_random = random.Random(3)
SENTENCES = [plain.random_sentence(_random) for _ in range(40)]
CQL = plain.cql_texts().map(lambda text: parse_pattern(f"CQL '{text}'"))
PATTERNS = plain.sequences() | plain.trees() | CQL
ROWS = plain.several(st.sampled_from([Slot("lex", "a"), Slot("syn", "NOUN"), Slot("syn", "VERB")]))

AWKWARD = (
    st.text(min_size=1, max_size=4)
    | st.text("a_as*|&!=~{}()[]<>-/\\.,;$'\"` \n", min_size=1, max_size=4)
).map(composed)
KINDS_WITH_VALUES = [
    "lex",
    "lemma",
    "syn",
    "sem",
    "like",
    "phrase",
    "form",
    "upos",
    "xpos",
    "deprel",
]
ANY_SLOT = st.one_of(
    st.builds(Slot, st.sampled_from(KINDS_WITH_VALUES), AWKWARD | st.sampled_from(["as", "lex"])),
    st.builds(
        lambda name, value: Slot("feature", f"{name}={value}"),
        st.sampled_from(["Case", "Number[psor]"]),
        AWKWARD,
    ),
    st.sampled_from(KINDS).map(Slot),
    st.builds(
        Regex, st.sampled_from(["xpos", "Case"]), st.sampled_from(['a"b', r"\.\\", "[(]{2}|'"])
    ),
)


@settings(max_examples=200)
@given(PATTERNS | plain.sequences(ANY_SLOT) | plain.trees(ANY_SLOT))
def test_any_pattern_prints_and_parses_back(pattern):
    text = show_pattern(pattern)
    assert parse_pattern(text) == pattern
    [statement] = parse_script(f"FIND examples OF {text} IN c LIMIT 3")
    assert (statement.of, statement.scope, statement.limit) == (pattern, "c", 3)


@pytest.fixture(scope="module")
def stored():
    with scratch_session(SilentReporter()) as session:
        lines = enumerate(plain.as_conllu(SENTENCES).split("\n"), 1)
        yield session, temporary_corpus(session, "c", conllu.read(lines, "c"))


def expected(pattern, keep):
    return sorted(
        (number, marks)
        for number, sentence in enumerate(SENTENCES, 1)
        for marks in plain.matches(pattern, sentence, keep)
    )


@settings(max_examples=200)
@given(PATTERNS, st.booleans())
def test_a_search_equals_backtracking(stored, pattern, keep):
    session, corpus = stored
    steps = Steps(text_of(session, corpus, UnitScheme("upos", keep)))
    rows = find(steps, pattern).rows()
    found = [
        (
            row["sentence_id"],
            [
                (n, token.position)
                for n, slot in enumerate(slots_of(pattern), 1)
                for token in SENTENCES[row["sentence_id"] - 1]
                if slot != GAP
                and (row[f"first_{n}"] or 0) <= token.position <= (row[f"last_{n}"] or 0)
                and (token.upos != "PUNCT" or steps.text.counts_punctuation(pattern))
            ],
        )
        for row in session.table(f"WITH {steps} {rows}").to_pylist()
    ]
    assert sorted(found) == expected(pattern, keep)


@settings(max_examples=60)
@given(plain.several(PATTERNS | plain.trees() | ROWS, 3, 6), st.booleans())
def test_a_grammars_matches_equal_backtracking(stored, monkeypatch, patterns, keep):
    monkeypatch.setattr(pages, "PAGE_TOKENS", 100)
    session, corpus = stored
    scheme = replace(UnitScheme("upos", keep), exact_words=True)
    found = defaultdict(list)
    for page, matches in Matcher(
        session, corpus, scheme, {n: (p,) for n, p in enumerate(patterns)}
    ):
        tokens = [matches.token[matches.owner == at] for at in range(len(matches))]
        for at, own in enumerate(tokens):
            marks = zip(matches.slot[matches.owner == at], page.position[own], strict=True)
            found[matches.construction[at]].append((page.sentence[own[0]], list(marks)))
        best = [
            set(t)
            for t, kept in zip(tokens, best_parse(matches, matches.sizes), strict=True)
            if kept
        ]
        assert set().union(*best) == set(matches.token)
        assert all(own - set().union(*best[:at], *best[at + 1 :]) for at, own in enumerate(best))
    for number, pattern in enumerate(patterns):
        # A match that only a gap fills has no token to store.
        assert sorted(found[number]) == [match for match in expected(pattern, keep) if match[1]]
