import itertools
import json
import math
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gramkb
from gramkb.kb.ecg.analyzer.analyzer import Analyzer
from gramkb.kb.ecg.analyzer.fillers import compatible_fillers
from gramkb.kb.ecg.analyzer.options import SearchOptions
from gramkb.kb.ecg.analyzer.templates import Templates
from gramkb.kb.ecg.inheritance import resolve
from gramkb.loaders.ecg.reading import read_grammar


def load(path):
    grammar = resolve(read_grammar(str(path), None, gramkb.Reporter())[0])
    return Analyzer(grammar, compatible_fillers(Templates(grammar)))


def construction(name, parent, *blocks):
    filled = (f"{head} {body}" for head, body in [("subcase of", parent), *blocks] if body)
    return f"construction {name} {' '.join(filled)}\n"


def phrase(name, parent, constituents, order="", meaning=""):
    blocks = ("constructional constituents", constituents), ("form constraints", order)
    return construction(name, parent, *blocks, ("meaning: M constraints", meaning))


def word(text, parent="", meaning=""):
    spelling = ("form: Word constraints", f'self.f.orth <-- "{text}"')
    return construction(text, parent, spelling, ("meaning: M constraints", meaning))


@pytest.fixture
def grammar(write):
    def built(*parts, general="A B"):
        head = "schema Word roles orth schema M roles x y\n"
        head += "schema T schema U subcase of T schema V subcase of T\n"
        head += "".join(f"general construction {name} meaning: M\n" for name in general.split())
        return load(write("g.grm", head + "".join(parts)))

    return built


def analyses(analyzer, text, **options):
    return analyzer.analyze(text, SearchOptions(**options)).analyses


def test_figure_5_2(grammar):
    analyzer = grammar(
        phrase("ROOT", "", "all: A"),
        phrase("A_a", "A", "one: a"),
        phrase("A_Aa", "A", "one: A two: a", "one.f before two.f"),
        phrase("A_AB", "A", "one: A two: B", "one.f before two.f"),
        phrase("B_bB", "B", "one: b two: B", "one.f before two.f"),
        phrase("B_b", "B", "one: b"),
        word("a"),
        word("b"),
    )
    (best,) = [a for a in analyses(analyzer, "a a b b") if ["B_bB", 2, 4] in a.constructions]
    state, steps = best.state, []
    while state.previous:
        steps.insert(0, (state.operation, math.exp(state.forward - state.previous.forward)))
        state = state.previous
    assert " ".join(operation for operation, _ in steps) == (
        "push propose propose push attach propose push propose push propose attach attach attach"
    )
    third, half = 1 / 3, 1 / 2
    expected = [1, 1, third, 1, 1, third, 1, half, 1, half, 1, 1, third]
    assert [chance for _, chance in steps] == pytest.approx(expected)


# Constituents are (name, type, P(expressed)); each pair of `order` is a `before`.
RULES = {
    "ROOT": ("", [("all", "A", 1)], []),
    "Free": ("A", [("p", "B", 1), ("q", "B", 1)], []),
    "Partial": ("A", [("p", "B", 0.7), ("q", "c", 1), ("r", "A", 0.4)], [("p", "q"), ("q", "r")]),
    "Grown": ("B", [("p", "B", 1), ("q", "c", 1), ("r", "b", 0.5)], [("p", "q")]),
}
WORDS = {"a": ("B", "1"), "b": ("B", "2"), "c": ("", None)}
UNDER = {"A": ["Free", "Partial"], "B": ["Grown", "a", "b"], "b": ["b"], "c": ["c"]}


@cache
def trees(name, words):
    """(probability, x) of each way to build `name`, where a phrase's p and q agree on x."""
    if name in WORDS:
        return [(1.0, WORDS[name][1])] * (words == (name,))
    _, constituents, order = RULES[name]
    found = []
    for size in range(1, len(constituents) + 1):
        for present in itertools.permutations(constituents, size):
            names = [n for n, _, _ in present]
            pairs = order + [("p", "r")] * (name == "Partial")
            chance = math.prod(p if n in names else 1 - p for n, _, p in constituents)
            if not chance or any(a in names and b in names[: names.index(a)] for a, b in pairs):
                continue
            for cuts in itertools.combinations(range(1, len(words)), size - 1):
                spans = [words[i:j] for i, j in itertools.pairwise((0, *cuts, len(words)))]
                options = [
                    [
                        (p / len(UNDER[kind]), x)
                        for filler in UNDER[kind]
                        for p, x in trees(filler, span)
                    ]
                    for (_, kind, _), span in zip(present, spans, strict=True)
                ]
                for daughters in itertools.product(*options):
                    values = {
                        x for n, (_, x) in zip(names, daughters, strict=True) if n in "pq"
                    } - {None}
                    if len(values) <= 1:
                        found.append(
                            (chance * math.prod(p for p, _ in daughters), min(values, default=None))
                        )
    return found


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from("aabcc"), min_size=1, max_size=5), st.sampled_from(["beam", "agenda"])
)
def test_analyses_equal_enumeration(grammar, words, search):
    analyzer = grammar(
        *(
            phrase(
                name, parent,
                " ".join(f"{n}: {kind} [{p}]".replace("[0", "[") for n, kind, p in constituents),
                " ".join(f"{a}.f before {b}.f" for a, b in order),
                "self.m.x <--> p.m.x self.m.x <--> q.m.x" * bool(parent),
            )
            for name, (parent, constituents, order) in RULES.items()
        ),
        *(word(w, parent, f'self.m.x <-- "{x}"' * bool(x)) for w, (parent, x) in WORDS.items()),
    )  # fmt: skip
    outcome = analyzer.analyze(" ".join(words), SearchOptions(search=search, beam=1000, best=1000))
    # Analyses that differ only in which constituent a daughter fills are merged.
    expected = {round(math.log(p), 8) for p, _ in trees("ROOT", tuple(words))}
    assert {round(a.tree_cost, 8) for a in outcome.analyses} == expected
    assert (outcome.explanation is None) == bool(expected)


@pytest.mark.parametrize(
    ("wanted", "given_type", "parses"),
    [
        ("<-- T", "U", True), ("<-- U", "T", True), ("<-- U", "V", False),
        ("<= T", "U", True), ("<= U", "T", False),
        ("# U", "V", True), ("# T", "U", False), ("# U", "T", True),
    ],
)  # fmt: skip
def test_types_limits_and_negation(grammar, wanted, given_type, parses):
    analyzer = grammar(
        phrase("ROOT", "", "all: A", meaning=f"all.m.x {wanted}"),
        word("a", "A", f"self.m.x <-- {given_type}"),
    )
    assert bool(analyses(analyzer, "a")) == parses


def test_co_indexation_carries_a_clash_and_is_explained(grammar):
    analyzer = grammar(
        phrase("ROOT", "", "all: A", meaning='all.m.x <-- "1" all.m.y <-- "2"'),
        phrase("Pair", "A", "one: a", meaning="self.m <--> one.m"),
        word("a", "B", "self.m.x <--> self.m.y"),
    )
    explanation = analyzer.analyze("a", SearchOptions()).explanation
    assert 'word 1, "a". Readings that clash there: ROOT needs all.m.' in explanation
    assert "Unknown word: z." in analyzer.analyze("a z", SearchOptions()).explanation


def test_numbers_need_a_lexical_number_type(grammar):
    analyzer = grammar(phrase("ROOT", "", "all: A"), word("a", "A"), general="A NumberType")
    assert analyzer.analyze("7", SearchOptions()).explanation.startswith("Unknown word: 7.")


@pytest.mark.parametrize(("form", "count"), [('self.f.orth <-- "*"', 1), ("", 0)])
def test_tokens_need_a_construction_with_the_token_word(grammar, form, count):
    analyzer = grammar(
        phrase("ROOT", "", "all: A"),
        construction("Noun", "A", ("form: Word constraints", form)),
        "/*@tokens\ncat :: Noun\n*/ /*@wordforms\ncat cat One\n*/",
        "/*@inflections\nMeaning\nOne :: , :: Noun\n*/",
    )
    assert len(analyses(analyzer, "cat")) == count


@pytest.mark.parametrize(("relation", "apart"), [("before", True), ("meets", False)])
def test_meets_means_adjacent(grammar, relation, apart):
    analyzer = grammar(
        phrase("ROOT", "", "p: a q: b r: c", f"p.f {relation} q.f"), *map(word, "abc")
    )
    assert analyses(analyzer, "c a b")
    assert analyses(analyzer, "a b c")
    assert bool(analyses(analyzer, "a c b")) == apart


def test_an_extraposed_constituent_fills_one_gap(grammar):
    analyzer = grammar(
        phrase("ROOT", "", "all: A", meaning="self.m <--> all.m"),
        phrase(
            "Fronted",
            "A",
            "extraposed first: B rest: Clause",
            "first.f before rest.f",
            "self.m <--> rest.m",
        ),
        phrase(
            "Clause",
            "A",
            "verb: v object: B [1, .75]",
            "verb.f before object.f",
            "self.m.y <--> object.m",
        ),
        word("v"),
        word("b", "B", 'self.m.x <-- "it"'),
    )
    (fronted,), (plain,) = analyses(analyzer, "b v"), analyses(analyzer, "v b")
    assert fronted.bindings["m.y.x"] == plain.bindings["m.y.x"] == [None, "it", None]
    assert math.exp(fronted.tree_cost - plain.tree_cost) == pytest.approx(0.25 / 0.75)
    assert not analyses(analyzer, "v")
    assert not analyses(analyzer, "b v b")


def test_the_limit_on_states_is_reported_and_unary_cycles_end(grammar):
    analyzer = grammar(
        phrase("ROOT", "", "all: A"), phrase("Again", "A", "same: A"), word("a", "A")
    )
    assert [len(a.constructions) for a in analyses(analyzer, "a")] == [2, 3, 4]
    outcome = analyzer.analyze("a", SearchOptions(max_states=3))
    assert outcome.limit_reached
    assert "limit of 3 states" in outcome.explanation


@pytest.mark.parametrize("name", ["compRobots", "core", "base_old", "fronting"])
def test_the_original_analyzers_results(data, name):
    analyzer = load(data / "ecg" / "icsi" / f"{name}.prefs")
    records = map(
        json.loads, (data / "ecg" / "reference" / "analyses.jsonl").read_text().splitlines()
    )
    records = [record for record in records if record["grammar"] == f"{name}.prefs"]
    assert records
    for record in records:
        found = analyses(analyzer, record["sentence"])
        best = record["wide"] if "constructions" in (record.get("wide") or {}) else record
        assert bool(found) == bool(best["parses"]), record["sentence"]
        if found:
            accepted = [(best["constructions"], best["bindings"])] + [
                (tie["constructions"], tie["bindings"] or best["bindings"])
                for tie in record.get("tied") or ()
            ]
            if not (best is not record and best["tie"]):
                assert (found[0].constructions, found[0].bindings) in accepted, record["sentence"]
            assert found[0].tree_cost == pytest.approx(best["tree_cost"])


@pytest.mark.parametrize("search", ["beam", "agenda"])
@pytest.mark.parametrize(
    ("text", "spans"),
    [
        ("a b", [(0, 2)]),
        ("a a b b", [(0, 4), (1, 3)]),
        ("a a b b a b", [(0, 4), (1, 3), (4, 6)]),
        ("a a b a b b", [(0, 6), (1, 3), (3, 5)]),
        ("b a", None),
    ],
)
def test_several_roots_as_in_section_8_3(grammar, search, text, spans):
    analyzer = grammar(
        phrase("ROOT", "", "p: A q: B", "p.f before q.f"), word("a", "A"), word("b", "B")
    )
    found = analyses(analyzer, text, roots="many", root_penalty=0.01, search=search)
    assert [[(root.start, root.end) for root in a.roots] for a in found] == [spans] * bool(spans)
    assert bool(analyses(analyzer, text)) == (text == "a b")
    if spans:
        assert math.exp(found[0].cost) == pytest.approx(0.01 ** (len(spans) - 1))


def test_several_roots_and_unknown_words_through_parse(kb, grammar, tmp_path, write, cli):
    grammar(
        phrase("ROOT", "", "p: A q: B", "p.f before q.f", "self.m.x <--> p.m.x"),
        word("a", "A", 'self.m.x <-- "known"'),
        word("b", "B"),
        word("Guess", "A", 'self.m.x <-- "guessed"').replace('"Guess"', '"UNKNOWN-ITEM"'),
    )
    kb.load(tmp_path / "g.grm")
    assert len(kb.parse("a zib b b", "g", roots="many")) == 0
    (row,) = kb.parse("a zib b b", "g", roots="many", unknown_words=True)
    assert (row["bindings"]["m.x"][1], row["bindings"]["m2.x"][1]) == ("known", "guessed")
    shown = cli("query", "PARSE 'a zib b b' USING g WITH roots = many, unknown_words = true")[1]
    assert "known" in shown and "guessed" in shown
    kb.load(write("c.txt", "a a b b\nzib b\n"), format="lines", tagger="none")
    kb.parse("c", "g", name="p", roots="many")
    status = kb.query("FIND parse_status IN p").rows()
    assert [(row["parse_count"], row["position"]) for row in status] == [(1, None), (0, 1)]
