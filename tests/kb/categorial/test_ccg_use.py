"""Using a CCG: loaded lexicons, PARSE, EVALUATE, FIND, DIFF and the exchange formats."""

import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import damage_export

import gramkb
from gramkb.kb.categorial.categories import CONJ, S, atom, functor
from gramkb.kb.categorial.ccg import induction
from gramkb.kb.categorial.stored_lexicon import WrittenLexicon
from gramkb.kb.reporting import SilentReporter
from gramkb.loaders.categorial import ccg_text

PAPER = r"""
# The categories of the paper's examples.
:- S, N
Det :: N/N
IV :: S\N
the => Det
man => N
chips => N
friends => N
ate => IV
ate => IV/N
quickly => S\S
very => (S\S)/(S\S)
with => (S\S)/N
and => var\.,var/.,var
"""
TREEBANK = [
    "the/DT/2 man/NN/3 ate/VBD/0 chips/NNS/3 ././3",
    "the/DT/2 dog/NN/3 saw/VBD/0 cats/NNS/3 ././3",
    "friends/NNS/2 ate/VBD/0 quickly/RB/2",
    "the/DT/2 man/NN/3 ate/VBD/0 quickly/RB/3",
    "friends/NNS/2 ate/VBD/0",
    "friends/NNS/2 ate/VBD/0 with/IN/2 the/DT/5 man/NN/3",
]
VIEWS = ("lexicon", "slots", "tag_classes", "ccg_rules", "distributions", "likelihoods")


def conllu(sentences):
    def line(position, token):
        form, tag, head = token.split("/")
        return f"{position}\t{form}\t_\t_\t{tag}\t_\t{head}\tdep\t_\t_\n"

    return "".join(
        "".join(line(*token) for token in enumerate(sentence.split(), 1)) + "\n"
        for sentence in sentences
    )


def column(result, name):
    return [row[name] for row in result]


def read(text, reporter=None):
    return ccg_text.read(enumerate(text.splitlines(), 1), "x.ccg", reporter or SilentReporter())


@pytest.fixture
def paper(kb, write):
    kb.load(write("paper.txt", PAPER), name="paper")
    kb.load(write("trees.conllu", conllu(TREEBANK)), name="trees")
    return kb


@pytest.fixture
def induced(paper):
    paper.induce("ccg", "trees", name="g")
    return paper


@pytest.mark.parametrize(
    ("text", "categories", "heads"),
    [
        ("The man ate quickly", r"N/N N S\N S\S", [2, 3, 0, 3]),
        ("The man ate chips", r"N/N N (S\N)/N N", [2, 3, 0, 3]),
        ("The man ate very quickly", r"N/N N S\N (S\S)/(S\S) S\S", [2, 3, 0, 5, 3]),
        ("The man ate with friends", r"N/N N S\N (S\S)/N N", [2, 3, 0, 3, 4]),
    ],
)
def test_the_papers_sentences(paper, text, categories, heads):
    parsed = paper.parse(text, "paper")
    assert column(parsed, "category") == categories.split()
    assert column(parsed, "head") == heads


def test_a_derivation_is_drawn_and_written_as_auto(paper):
    parsed = paper.parse("The man ate chips.", "paper")
    assert parsed.drawing.split("\n\n")[1].splitlines() == [
        "The  man    ate    chips",
        "───  ───  ───────  ─────",
        r"N/N   N   (S\N)/N    N",
        "───────>  ─────────────>",
        r"   N           S\N",
        "───────────────────────<",
        "           S",
    ]
    assert column(parsed, "label")[-1] == "punct"
    assert parsed.rows()[0]["derivation"] == (
        "(<T S 1 2> (<T N 1 2> (<L N/N X X The N/N>) (<L N X X man N>) )"
        r" (<T S\N 0 2> (<L (S\N)/N X X ate (S\N)/N>) (<L N X X chips N>) ) )"
    )


@pytest.mark.parametrize(("style", "heads"), [("chain", [2, 0, 2, 3, 4]), ("ud", [2, 0, 2, 5, 3])])
def test_var_conjunctions_coordinate(paper, style, heads):
    parsed = paper.parse("friends ate chips and man", "paper", coordination=style)
    assert column(parsed, "head") == heads
    assert "N[conj]" in parsed.drawing


def test_best_gives_distinct_derivations(paper):
    parsed = paper.parse("the man and friends ate", "paper", best=10)
    assert len(set(column(parsed, "derivation"))) == max(column(parsed, "rank")) > 1


def test_the_fallback_is_marked(paper):
    parsed = paper.parse("the mann ate", "paper")
    assert column(parsed, "head") == [0, 1, 2]
    assert set(column(parsed, "method")) == {"right_branching"}
    assert "no category for mann. Did you mean man?" in parsed.notes[0]
    assert parsed.drawing.startswith("Right-branching fallback")
    assert not paper.parse("ate the", "paper", back_off=False).rows()


@pytest.mark.parametrize(
    "text",
    [
        "the boys sleep", "the boy sleeps", "the boys sleeps", "the policeman eats the peach",
        "eat I", "the boy see", "I eat the peaches", "we eat",
    ],
)  # fmt: skip
def test_nltks_own_lexicon_accepts_what_nltk_does(kb, write, text):
    from nltk.ccg import chart, lexicon

    theirs = lexicon.openccg_tinytiny
    lines = [f"{w} => {c}" for w in text.split() for c in theirs.categories(w)]
    # NLTK prints features as a Python list.
    kb.load(write("tiny.ccg", ":- S, NP, N\n" + "\n".join(lines).replace("'", "")), name="tiny")
    accepted = any(
        True for _ in chart.CCGChartParser(theirs, chart.DefaultRuleSet).parse(text.split())
    )
    assert bool(kb.parse(text, "tiny", back_off=False).rows()) == accepted


def test_extraction_needs_raising_and_composition(kb, write):
    path = write(
        "relative.ccg",
        ":- NP, S\nchips => NP\nwe => NP\nate => (S\\NP)/NP\nthat => (NP\\NP)/(S/NP)\n",
    )
    kb.load(path, name="free")
    kb.load(path, name="plain", raising=False)
    drawing = kb.parse("chips that we ate", "free").drawing
    assert ">T" in drawing and ">B" in drawing
    assert not kb.parse("chips that we ate", "plain", back_off=False).rows()


def test_loose_readings_get_notes():
    reporter = SilentReporter()
    lexicon = read(":- S, N\nruns-->S\\.,N {\\x.run(x)}\nso => var/var\n", reporter)
    assert {w: list(map(str, found)) for w, found in lexicon.categories.items()} == {
        "runs": ["S\\N"],
        "so": ["N/N", "S/S"],
    }
    assert [note.split(": ")[1].split()[0] for note in reporter.notes] == [
        "semantics", "restrictions", "outside",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a => S", "line 1: the primitives must come first"),
        (":- S, NP\na => S/NPP", "line 2: NPP is not a primitive .* Did you mean NP"),
        (":- S\n\na => (S/S", "line 3: .* is not a category"),
        (":- S\na S", "line 2: expected word => category"),
        (":- S\na => S {x", "line 2: the semantics must end"),
        (":- S N", "line 1: 'S N' cannot be a primitive"),
        (":- S\nF :: S\n" + "F :: F/F\n" * 9, "line 9: a category has at most"),
        (":- S", "holds no entries"),
    ],
)
def test_bad_lexicons(text, message):
    with pytest.raises(gramkb.Error, match=message):
        read(text)


CATEGORIES = st.recursive(
    st.builds(atom, st.sampled_from(["S", "NP"]), st.sets(st.sampled_from(["sg", "pl"]))),
    lambda parts: st.builds(functor, parts, st.sampled_from("/\\"), parts),
    max_leaves=5,
)


@given(st.dictionaries(st.text("abé'.", min_size=1), st.sets(CATEGORIES, min_size=1), min_size=1))
def test_text_round_trip_and_nltk_reads_it(entries):
    from nltk.ccg.lexicon import fromstring

    lexicon = WrittenLexicon({w: sorted(c) for w, c in entries.items()} | {"or": [CONJ]}, S)
    text = "".join(ccg_text.write(lexicon, SilentReporter()))
    assert read(text) == lexicon
    theirs = fromstring(text)
    assert all(len(theirs.categories(word)) == len(found) for word, found in entries.items())


@pytest.mark.parametrize(
    ("condition", "entries"),
    [
        ("HAS SLOT N", "ate ate the with"),
        (r"HAS SLOT S\S", "very"),
        (r"HAS SLOT `S\S`", "very"),
        ("SLOT 2 IS S", "very with"),
        (r"result = 'S\N'", "ate"),
        ("target = 'S' AND arity = 1", "ate quickly"),
        ("argument = 'S'", "quickly"),
    ],
)
def test_find_by_argument_and_result(paper, condition, entries):
    found = paper.query(f"FIND lexicon IN paper WHERE {condition}")
    assert column(found, "entry") == entries.split()


def test_a_bracketed_slot_is_quoted(kb, write):
    kb.load(write("x.ccg", ":- S, N\nit => (S\\N)\\((S\\N)/N)\nwe => N"), name="x")
    found = kb.query(r"FIND constructions WHERE HAS SLOT `(S\N)/N`")
    assert column(found, "name") == [r"it := (S\N)\((S\N)/N)"]


def test_diff(paper, write):
    paper.load(write("new.ccg", PAPER.replace("ate => IV/N", "ate => IV/S")), name="new")
    assert {(row["change"], row["item"]) for row in paper.diff("paper", "new")} == {
        ("removed", r"ate := (S\N)/N"),
        ("added", r"ate := (S\N)/S"),
    }


def test_evaluate_counts_the_fallback(paper):
    found = {row["metric"]: row["value"] for row in paper.evaluate("paper", "trees", max_length=4)}
    # The second sentence has unknown words, and its fallback gets only the last head right.
    assert (found["sentences"], found["tokens"]) == (5, 17)
    assert found["directed"] == pytest.approx(14 / 17)


def test_parses_are_stored_and_exported(paper, tmp_path):
    paper.parse("trees", "paper", name="p", max_length=4)
    statuses = column(paper.query("FIND parse_status IN p"), "status")
    assert statuses == ["parsed", "failed", "parsed", "parsed", "parsed", "limit"]
    assert column(paper.query("FIND derivations IN p"), "sentence_id") == [1, 3, 4, 5]
    assert "derivation: 2" in paper.export("p", tmp_path / "p.auto").notes[0]
    auto = (tmp_path / "p.auto").read_text()
    assert re.findall(r"ID=(\d)", auto) == list("1345") and "(<L N NN NN man N>)" in auto
    paper.export("p", tmp_path / "p.conllu")
    assert "tree from right_branching" in (tmp_path / "p.conllu").read_text()
    paper.load(tmp_path / "p.conllu", name="again")
    first = paper.query("FIND tokens IN again WHERE sentence_id = 1")
    assert column(first, "head") == [2, 3, 0, 3, 3]
    assert column(first, "xpos") == ["DT", "NN", "VBD", "NNS", "."]
    assert first.rows()[0]["misc"] == "Cat=N/N"


def test_a_score_is_the_product_of_stored_rules(induced):
    rules = {
        (row["parent"], row["combinator"], row["left_child"], row["right_child"]): row[
            "probability"
        ]
        for row in induced.query("FIND ccg_rules IN g")
    }
    subject, verb = induced.parse("we/NNS ran/VBD", "g")
    assert (subject["category"], verb["category"]) == ("N", "S\\N")
    used = [("TOP", "top", "S", None), ("S", "<", "N", "S\\N")]
    used += [("N", "lex", "NNS", None), ("S\\N", "lex", "VBD", None)]
    assert verb["score"] == pytest.approx(sum(math.log(rules[rule]) for rule in used))
    shares = induced.sql(
        "SELECT sum(probability) s FROM lexicon WHERE grammar = 'g' GROUP BY entry"
    )
    assert column(shares, "s") == pytest.approx([1] * 6)


@pytest.mark.parametrize("name", ["g", "paper"])
def test_json_parses_without_its_source(induced, tmp_path, name):
    induced.export(name, tmp_path / "g.json")
    text = "the/DT man/NN ate/VBD chips/NNS ./."
    with gramkb.connect(tmp_path / "other.duckdb") as other:
        other.load(tmp_path / "g.json", name=name)
        for query in (
            *(f"FIND {view} IN {name}" for view in VIEWS),
            f"PARSE '{text}' USING {name}",
        ):
            assert other.query(query).rows() == induced.query(query).rows()


@pytest.mark.parametrize(
    ("table", "field", "value", "message"),
    [
        ("categorial_entries", "arity", 9, "does not agree"),
        ("categorial_entries", "category", "S//", "not a category"),
        ("slots", "value", "PP", "does not agree"),
        ("tag_classes", "class", "adverb", "not one of"),
        ("ccg_rules", "probability", 2.0, "not from 0 to 1"),
    ],
)
def test_damaged_json_is_refused(induced, tmp_path, table, field, value, message):
    induced.export("g", tmp_path / "g.json")
    damage_export(tmp_path / "g.json", table, field, value)
    with pytest.raises(gramkb.Error, match=message):
        induced.load(tmp_path / "g.json", name="bad")


def test_an_interrupted_run_stores_nothing(induced, monkeypatch):
    def contents():
        return [induced.query(f"FIND {view}").rows() for view in ("objects", *VIEWS)], induced.sql(
            "SELECT count(*) FROM _store.categorial_entries"
        ).rows()

    def interrupted(*arguments):
        store_entries(*arguments)
        raise KeyboardInterrupt

    before, store_entries = contents(), induction.store_entries
    monkeypatch.setattr(induction, "store_entries", interrupted)
    with pytest.raises(KeyboardInterrupt):
        induced.induce("ccg", "trees", name="g", rounds=1, replace=True)
    assert contents() == before


def test_corpora_that_cannot_be_used(induced, write):
    induced.load(write("raw.txt", "The man ate chips."), name="raw")
    with pytest.raises(gramkb.Error, match="no heads"):
        induced.evaluate("g", "raw")
    with pytest.raises(gramkb.Error, match="Raise max_length"):
        induced.induce("ccg", "trees", name="h", max_length=1)
