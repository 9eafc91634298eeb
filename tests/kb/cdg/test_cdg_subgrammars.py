"""Subgrammars: expansion against the listed expansions, and cutting."""

from collections import Counter
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gramkb
from gramkb.kb.cdg.extraction import ARV_FIELDS, ARVP_FIELDS
from gramkb.kb.cdg.native import RoleValue, Word, head_position
from gramkb.kb.cdg.options import METHODS
from gramkb.kb.cdg.subgrammars import expansion
from gramkb.loaders.cdg import cdg_text

TREEBANK = """\
1 fly VERB _ G=root-1
2 on ADP _ G=case-3
3 monday NOUN Day=Yes G=obl-1 lemma=day

1 book VERB Mood=Imp G=root-1
2 flights NOUN Number=Plur G=obj-1
3 june PROPN _ G=nmod-2 lemma=month
4 first ADJ _ G=amod-3
"""
UNSEEN = "1 fly VERB _ G=root-1\n2 june PROPN _ G=obl-1\n3 first ADJ _ G=amod-2\n"
DATE = "date: lemma IN ('day', 'month')"


@st.composite
def phrases(draw, callable_names, is_sentence):
    length = draw(st.integers(1, 3))
    order = draw(st.permutations(range(1, length + 1)))
    heads = {p: draw(st.sampled_from(order[:i] or [p])) for i, p in enumerate(order)}
    words = []
    for position in range(1, length + 1):
        values = [RoleValue("G", draw(st.sampled_from("xy")), heads[position])]
        if position == order[0] and not is_sentence:
            values = []
        if callable_names and draw(st.booleans()):
            words.append(Word(f"@{draw(st.sampled_from(callable_names))}", None, "", tuple(values)))
            continue
        for role in sorted(draw(st.sets(st.sampled_from(["N1", "N3"])))):
            values.append(RoleValue(role, "s", draw(st.integers(1, length))))
        category, features = draw(st.sampled_from([("n", ""), ("n", "a=1"), ("v", "b=2|a=1")]))
        words.append(Word(draw(st.sampled_from("pqr")), category, features, tuple(values)))
    return tuple(words)


@st.composite
def corpora(draw):
    def some(names, is_sentence=False):
        return draw(st.lists(phrases(names, is_sentence), min_size=1, max_size=2))

    return {"a": some([]), "b": some(["a"])}, some(["a", "b"], is_sentence=True)


def expansions(words, definitions):
    """Every phrase without calls that `words` stands for, with its probability."""
    options = [
        [
            (phrase, chance / len(definitions[word.call]))
            for alternative in definitions[word.call]
            for phrase, chance in expansions(alternative, definitions)
        ]
        if word.call
        else [((word._replace(values=()),), 1)]
        for word in words
    ]
    for chosen in product(*options):
        starts, heads, probability = [0], [], 1
        for phrase, chance in chosen:
            heads.append(starts[-1] + head_position(phrase))
            starts.append(starts[-1] + len(phrase))
            probability *= chance
        expanded = []
        for outer, (phrase, _), start, head in zip(words, chosen, starts, heads, strict=False):
            for position, word in enumerate(phrase, start + 1):
                values = [v._replace(modifiee=v.modifiee + start) for v in word.values]
                if position == head:
                    values += [v._replace(modifiee=heads[v.modifiee - 1]) for v in outer.values]
                expanded.append(word._replace(values=tuple(sorted(values))))
        yield tuple(expanded), probability


def load(kb, write, name, definitions, sentences):
    text = "".join(cdg_text.write(definitions, [([], words) for words in sentences]))
    kb.load(write(f"{name}.cdg", text), name=name, replace=True)


def rows(kb, view, fields, grammar):
    query = f"SELECT {', '.join(fields)}, frequency FROM {view} WHERE grammar = '{grammar}'"
    return {tuple(row[field] for field in fields): row["frequency"] for row in kb.sql(query)}


def constraints(kb, grammar):
    views = {"arvs": ARV_FIELDS, "arvps": ARVP_FIELDS, "lexicon": ("entry", "category", "features")}
    return {view: set(rows(kb, view, fields, grammar)) for view, fields in views.items()}


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=4)
@given(st.lists(corpora(), min_size=4, max_size=4), st.data())
def test_expansion_equals_extraction_from_the_listed_expansions(write, method, drawn, data):
    # Several corpora share one induction; their own labels keep their constraints apart.
    definitions, sentences = {}, []
    for number, (defined, calling) in enumerate(drawn):
        definitions |= {f"{n}{number}": [marked(p, number) for p in defined[n]] for n in defined}
        sentences += [marked(words, number) for words in calling]
    listed = {phrase for words in sentences for phrase, _ in expansions(words, definitions)}
    relaxations = [{}, {"roles": "governor"}, {"ignore_features": "a", "shared_modifiee": False}]
    options = data.draw(st.sampled_from(relaxations))
    with gramkb.connect(":memory:") as kb:
        for name, content in {"calls": (definitions, sentences), "listed": ({}, listed)}.items():
            load(kb, write, name, *content)
            kb.induce("cdg", name, name=f"from_{name}", method=method, **options)
        assert constraints(kb, "from_calls") == constraints(kb, "from_listed")


def marked(words, number):
    return tuple(
        word._replace(
            form=f"{word.form}{number}",
            values=tuple(v._replace(label=f"{v.label}{number}") for v in word.values),
        )
        for word in words
    )


@settings(max_examples=10)
@given(corpora())
def test_frequencies_are_expected_counts(write, corpus):
    definitions, sentences = corpus
    copies, expected = 64, Counter()
    for words in sentences:
        for phrase, chance in expansions(words, definitions):
            values = [
                (word.category, v.role, v.label, phrase[v.modifiee - 1].category)
                for word in phrase
                for v in word.values
            ]
            for first, second in combinations(values, 2):
                expected[first + second] += copies * chance
    fields = ", ".join(
        f"{field}{side}"
        for side in "12"
        for field in ("category", "role", "label", "modifiee_category")
    )
    with gramkb.connect(":memory:") as kb:
        load(kb, write, "calls", definitions, sentences * copies)
        kb.induce("cdg", "calls", name="g", method="full_mod")
        found = kb.sql(f"SELECT {fields}, sum(frequency), count(*) FROM arvps GROUP BY ALL")
    assert len(found) == len(expected)
    for row in found:
        *key, frequency, rounded_rows = row.values()
        assert abs(float(frequency) - expected[tuple(key)]) <= rounded_rows


def test_the_product_of_choices_is_not_listed(kb, write):
    choices = [(Word(f"w{n}", "n", f"kind={n}", ()),) for n in range(10)]
    calls = [Word("@any", None, "", (RoleValue("G", "x", 1),))] * 30
    load(kb, write, "many", {"any": choices}, [(Word("go", "v", "", calls[0].values), *calls)])
    kb.induce("cdg", "many", name="g", method="full_mod")
    assert {view: len(found) for view, found in constraints(kb, "g").items()} == {
        "arvs": 1 + 10,
        "arvps": 10 + 10 * 10,
        "lexicon": 1 + 10,
    }


@pytest.fixture
def flights(kb, write):
    kb.load(write("flights.cdg", TREEBANK), name="flights")
    return kb


def cut(kb, conditions, name="g", **options):
    kb.induce("cdg", "flights", name=name, method="full_mod", subgrammars=conditions, **options)
    found = kb.sql(f"SELECT subgrammar, phrase FROM subgrammars WHERE grammar = '{name}'")
    return sorted((row["subgrammar"], row["phrase"]) for row in found)


def test_cut_phrases_stand_in_for_one_another(flights, write):
    assert cut(flights, DATE) == [("date", "june first"), ("date", "on monday")]
    flights.load(write("unseen.cdg", UNSEEN), name="unseen")
    for corpus in ("flights", "unseen"):
        flights.induce("cdg", corpus, name=f"plain_{corpus}", method="full_mod")
    own, new, expanded = (
        constraints(flights, name)["arvps"] for name in ("plain_flights", "plain_unseen", "g")
    )
    assert not new <= own
    assert own | new <= expanded


def test_a_phrase_calls_only_earlier_subgrammars(flights):
    thing = "thing: deprel = 'obj'"
    assert ("thing", "flights @date") in cut(flights, f"{DATE}; {thing}")
    assert ("thing", "flights june first") in cut(flights, f"{thing}; {DATE}", "h")


def test_subtrees_with_gaps_or_crossing_needs_stay(kb, write):
    gap = "1 on ADP _ G=case-3\n2 fly VERB _ G=root-2\n3 monday NOUN _ G=obl-2 lemma=day\n"
    need = "1 fly VERB _ G=root-1\n2 sunday NOUN _ G=obl-1 N1=s-1 lemma=day\n"
    kb.load(write("flights.cdg", f"{gap}\n{need}"), name="flights")
    assert cut(kb, DATE) == []
    assert cut(kb, DATE, "h", roles="governor") == [("date", "sunday")]


def test_written_phrases_join_cut_ones_and_the_lexicon(kb, write):
    written = "subgrammar date\n1 Today ADV _ G=*\n\n"
    kb.load(write("flights.cdg", written + TREEBANK), name="flights")
    assert ("date", "Today") in cut(kb, DATE)
    assert ("today", "ADV", "") in constraints(kb, "g")["lexicon"]


def test_conditions_from_a_file(flights, write):
    text = "# it's a comment\ndate: lemma IN ('day', -- or\n  'month', ';')\nverb: form = '#'\n"
    assert cut(flights, str(write("cuts.txt", text))) == cut(flights, DATE, "h")
    with pytest.raises(gramkb.Error, match=r"bad.txt, line 3: .*Did you mean lemma"):
        cut(flights, str(write("bad.txt", f"{DATE}\n\nx: lema = 'a'")), "i")


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ("lemma = 'day'", "needs a name"),
        ("date:", "a colon and a condition"),
        ("date: lemma IN (", "subgrammar date"),
        ("date: lemma = 'day", "subgrammar date"),
        ("date: head = 'x'", "date failed"),
        ("date: no_such(lemma)", "date failed"),
        ("date: lemma IN (SELECT * FROM 'days.csv')", "not files"),
        ("missing.txt", "missing.txt"),
    ],
)
def test_bad_conditions(flights, conditions, message):
    with pytest.raises(gramkb.Error, match=message):
        cut(flights, conditions)


def test_curves_count_what_each_sample_teaches(kb, write):
    definitions = {"any": [(Word(form, form, "", ()),) for form in "nv"]}
    root = Word("go", "v", "", (RoleValue("G", "root", 1),))
    sentences = [(root, Word("@any", None, "", (RoleValue("G", f"x{n}", 1),))) for n in range(10)]
    load(kb, write, "calls", definitions, sentences)
    kb.induce("cdg", "calls", name="g", curves=True)
    points = kb.sql("SELECT sentences, arvps FROM learning_curves")
    assert {(row["sentences"], row["arvps"]) for row in points} == {
        (n, 2 * n) for n in range(1, 11)
    }


def test_broad_subgrammars_get_a_note_and_then_an_error(flights, monkeypatch, caplog):
    cut(flights, DATE, "narrow")
    assert "broad" not in caplog.text
    arvps = len(constraints(flights, "narrow")["arvps"])
    monkeypatch.setattr(expansion, "MANY_PAIRS", arvps - 1)
    monkeypatch.setattr(expansion, "MOST_PAIRS", arvps - 1)
    flights.induce("cdg", "flights", "loose", subgrammars=DATE)
    assert "The subgrammars are broad" in caplog.text
    with pytest.raises(gramkb.Error, match="full_mod takes at most"):
        cut(flights, DATE)


def test_a_file_of_conditions_takes_an_encoding(flights, tmp_path):
    path = tmp_path / "conditions.txt"
    path.write_text("día: lemma = 'day'", "cp1252")
    assert cut(flights, path, encoding="cp1252") == [("día", "on monday")]
