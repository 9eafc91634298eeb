import json
from collections import Counter
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gramkb
from gramkb.kb.cdg.extraction import ARV_FIELDS, ARVP_FIELDS, observe, store_constraints
from gramkb.kb.cdg.licensing import gold_licensed, sample_order
from gramkb.kb.cdg.options import METHODS, CdgOptions
from gramkb.kb.corpus.stored import Corpus
from gramkb.kb.reporting import SilentReporter
from gramkb.kb.store.catalog import require

# A word is (form, category, features, head, label).
SHE_GAVE = [
    ("She", "PRON", "Case=Nom|Number=Sing", 2, "nsubj"),
    ("gave", "VERB", "Tense=Past", 0, "root"),
    ("him", "PRON", "Case=Acc|Number=Sing", 2, "iobj"),
    ("books", "NOUN", "Number=Plur", 2, "obj"),
    (".", "PUNCT", "", 2, "punct"),
]
WAS_SEEN = [
    ("It", "PRON", "Case=Nom|Number=Sing", 3, "nsubj:pass"),
    ("was", "AUX", "", 3, "aux:pass"),
    ("seen", "VERB", "Tense=Past", 0, "root"),
]
SHE_BOOKS = [("she", "PRON", "Case=Nom", 2, "nsubj"), ("books", "VERB", "", 0, "root")]


def conllu(sentences):
    return "".join(
        "".join(
            f"{n}\t{form}\t_\t{category}\t_\t{features or '_'}\t{head}\t{label}\t_\t_\n"
            for n, (form, category, features, head, label) in enumerate(words, 1)
        )
        + "\n"
        for words in sentences
    )


def fields(kb, view, names):
    rows = kb.sql(f"SELECT * FROM {view} WHERE grammar = 'g'")
    return {tuple(row[name] for name in names): row["frequency"] for row in rows}


def licensed(kb, grammar, corpus):
    with kb._open_store.session(SilentReporter(), write=False) as session:
        stored = Corpus.of(require(session, corpus))
        return gold_licensed(session, require(session, grammar), stored)


def brute_force(sentences, method, shared=True):
    """Governor-role ARVs and ARVPs, counted straight from the paper's definitions."""

    def sign(a, b):
        return "<" if a < b else "=" if a == b else ">"

    arvs, arvps = Counter(), Counter()
    for words in sentences:
        values = [(p, word[3] or p, word) for p, word in enumerate(words, 1)]
        for p, m, (_, category, features, _, label) in values:
            arvs[category, features, "G", label, sign(p, m), *words[m - 1][1:3]] += 1
        for (p, m, a), (q, n, b) in combinations(values, 2):
            linked = p == n or q == m or (shared and m == n)
            if method.startswith("direct") and not linked:
                continue
            detailed = linked or method.startswith("full")
            key = []
            for word, modifiee in ((a, m), (b, n)):
                key += [word[1], word[2] if detailed else None, "G", word[4]]
                key += words[modifiee - 1][1:3] if detailed and "mod" in method else (None, None)
            key += [sign(p, m), sign(q, n), sign(p, q), sign(m, n), sign(p, n), sign(m, q)]
            arvps[tuple(key)] += 1
    return arvs, arvps


def brute_licensed(sentences, arvs, arvps, method):
    needs = (brute_force([words], method) for words in sentences)
    return [a.keys() <= arvs.keys() and p.keys() <= arvps.keys() for a, p in needs]


@st.composite
def trees(draw):
    order = draw(st.permutations(range(1, draw(st.integers(1, 5)) + 1)))
    heads = {p: draw(st.sampled_from(order[:i])) if i else 0 for i, p in enumerate(order)}
    return [
        (
            "w",
            draw(st.sampled_from(["NOUN", "VERB"])),
            draw(st.sampled_from(["", "Number=Sing"])),
            heads[p],
            draw(st.sampled_from(["obj", "nmod"])) if heads[p] else "root",
        )
        for p in sorted(heads)
    ]


@pytest.fixture
def small(kb, write):
    kb.load(write("small.conllu", conllu([SHE_GAVE, WAS_SEEN, SHE_BOOKS])), "small")
    kb.induce("cdg", "small", "g")
    return kb


@pytest.fixture(scope="module")
def atis(data):
    with gramkb.connect(":memory:") as kb:
        for part in ("train", "test"):
            kb.load(data / "ud" / f"en_atis-ud-{part}.conllu", part)
        yield kb


@pytest.mark.parametrize(
    ("method", "arvps", "sentences"),
    [
        ("full_mod", 32_021, 372),
        ("full", 14_622, 434),
        ("feature_mod", 13_248, 419),
        ("feature", 10_768, 451),
        ("direct_mod", 7_009, 433),
        ("direct", 4_529, 472),
    ],
)
def test_atis_reference_counts(atis, method, arvps, sentences):
    result = atis.induce("cdg", "train", method, method=method, roles="governor")
    counts = {row["metric"]: row["value"] for row in result}
    assert (counts["arvs"], counts["arvps"]) == (999, arvps)
    assert licensed(atis, method, "test") == pytest.approx(sentences / 586)


def test_figure_1(kb, write):
    verb = "agr=none|gap=none|inverted=no|mood=command|semtype=erase|subcat=obj|voice=active"
    clear = ("clear", "verb", f"{verb}|vtype=inf")
    the = ("the", "determiner", "subcat=count3s|type=definite")
    screen = ("screen", "noun", "agr=3s|behavior=count|case=common|semtype=display|type=none")
    values = [
        (1, 1, *clear, "G", "root", 1),
        (1, 1, *clear, "N1", "S", 1),
        (1, 1, *clear, "N2", "S", 3),
        (1, 1, *clear, "N3", "S", 1),
        (1, 2, *the, "G", "det", 3),
        (1, 3, *screen, "G", "obj", 1),
        (1, 3, *screen, "N3", "detptr", 2),
    ]
    kb.load(write("figure.txt", "clear the screen\n"), "figure")
    with kb._open_store.session(SilentReporter(), write=True) as session:
        names = "sentence_id position form category features role label modifiee"
        session.keep(
            "role_values", dict(zip(names.split(), zip(*values, strict=True), strict=True))
        )
        corpus = Corpus.of(require(session, "figure"))
        session.step("role_values", "SELECT *, form AS entry FROM role_values")
        store_constraints(session, 0, corpus, observe(session), CdgOptions(method="full"))
        arvs = session.rows(f"SELECT {', '.join(ARV_FIELDS)} FROM _store.arvs")
        arvps = session.rows(f"SELECT {', '.join(ARVP_FIELDS)} FROM _store.arvps")
    assert (len(arvs), len(arvps)) == (7, 21)
    assert (*the[1:], "G", "det", "<", *screen[1:]) in arvs
    # Px1<Mx1, Mx2<Px2, Px1<Px2, Mx2<Mx1, Mx2<Px1, Mx1=Px2
    pair = (*the[1:], "G", "det", None, None, *screen[1:], "G", "obj", None, None)
    assert (*pair, "<", ">", "<", ">", ">", "=") in arvps


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=5)
@given(st.lists(trees(), min_size=2, max_size=10), st.booleans())
def test_extraction_equals_brute_force(write, method, sentences, shared):
    with gramkb.connect(":memory:") as kb:
        kb.load(write("random.conllu", conllu(sentences)), "c")
        kb.induce("cdg", "c", "g", method=method, roles="governor", shared_modifiee=shared)
        found = fields(kb, "arvs", ARV_FIELDS), fields(kb, "arvps", ARVP_FIELDS)
        assert found == brute_force(sentences, method, shared)
        assert licensed(kb, "g", "c") == 1


@settings(max_examples=4)
@given(st.lists(trees(), min_size=12, max_size=25), st.sampled_from(METHODS))
def test_curves_equal_a_grammar_for_each_part(write, sentences, method):
    with gramkb.connect(":memory:") as kb:
        kb.load(write("random.conllu", conllu(sentences)), "c")
        kb.induce("cdg", "c", "g", method=method, roles="governor", curves=True, seed=7)
        rows = kb.query("FIND learning_curves IN g").rows()
    assert len(rows) == 30
    size = sum(map(len, brute_force(sentences, method)))
    for row in rows:
        order = [sentences[i] for i in sample_order(range(len(sentences)), 7, row["sample"])]
        taken = -(-len(order) * row["percent"] // 100)
        arvs, arvps = brute_force(order[:taken], method)
        passes = brute_licensed(order, arvs, arvps, method)
        unseen = passes[taken:]
        assert (row["sentences"], row["arvs"], row["arvps"]) == (taken, len(arvs), len(arvps))
        assert row["learned"] == pytest.approx((len(arvs) + len(arvps)) / size)
        assert row["coverage"] == pytest.approx(sum(passes) / len(passes))
        assert row["unseen_licensed"] == pytest.approx(
            sum(unseen) / len(unseen) if unseen else None
        )


def test_need_roles_point_at_core_dependents(small):
    rows = small.query("FIND arvs IN g WHERE role <> 'G' AND features = 'Tense=Past'")
    assert {(r["role"], r["px_mx"], r["modifiee_category"], r["frequency"]) for r in rows} == {
        ("N1", ">", "PRON", 2),
        ("N2", "<", "NOUN", 1),
        ("N2", "=", "VERB", 1),
        ("N3", "<", "PRON", 1),
        ("N3", "=", "VERB", 1),
    }


def test_lexicon_table_t_and_examples(small):
    rows = small.query("FIND lexicon IN g WHERE entry = 'books'")
    assert [(row["category"], row["probability"]) for row in rows] == [("NOUN", 0.5), ("VERB", 0.5)]
    rows = small.query("FIND category_table IN g WHERE category = 'PRON' AND name <> 'Number'")
    found = {row["value"]: row["frequency"] for row in rows}
    assert found == {"Acc": 1, "Nom": 3, "iobj": 1, "nsubj": 2, "nsubj:pass": 1}
    assert {row["example"] for row in rows if row["value"] == "Nom"} == {"she books"}


def test_heads_answer_slot_tests(small):
    (row,) = small.query("FIND constructions IN g WHERE HAS SLOT obj")
    assert row["name"] == "[nsubj VERB iobj obj punct N1 N2 N3]"
    assert row["examples"] == "she gave him books ."
    (row,) = small.query("FIND constructions IN g MATCHING [nsubj:pass ...]")
    assert row["name"] == "[nsubj:pass aux:pass VERB N1]"


def test_ignored_features(small, caplog):
    small.induce("cdg", "small", "g", ignore_features="number, Tense,Caes", replace=True)
    assert set(fields(small, "arvs", ["features"])) == {("",), ("Case=Nom",), ("Case=Acc",)}
    assert "no feature caes" in caplog.text
    small.induce("cdg", "small", "g", ignore_features="all", replace=True)
    assert set(fields(small, "arvs", ["features"])) == {("",)}


def test_corpora_without_labels_or_trees(kb, write):
    kb.load(write("a.dp", "Dogs\tNNS\t2\nbark\tVBP\t0\n.\t.\t2\n"), "bare")
    kb.induce("cdg", "bare", "g")
    assert set(fields(kb, "arvs", ["role", "label"])) == {
        ("G", x) for x in ("dep", "root", "punct")
    }
    assert licensed(kb, "g", "bare") == 1
    kb.load(write("a.pos", "Dogs/NNS bark/VBP ./.\n"), "tagged")
    with pytest.raises(gramkb.Error, match="no dependency trees"):
        kb.induce("cdg", "tagged", "h")


def test_diff(small):
    small.create_corpus("two", "small", "sentence_id < 3")
    small.induce("cdg", "two", "h")
    rows = small.diff("h", "g").rows()
    assert {row["change"] for row in rows} == {"added"}
    items = {(row["kind"], row["item"]) for row in rows}
    assert ("arv", "PRON[Case=Nom] G=nsubj → VERB (Px<Mx)") in items
    assert ("entry", "books VERB") in items
    assert len(items) == len(rows) == 5 + 2 + 10


@pytest.mark.parametrize("method", ["full", "feature_mod", "direct"])
def test_json_round_trip(small, tmp_path, method):
    small.induce("cdg", "small", "g", method=method, curves=True, samples=1, replace=True)
    small.export("g", tmp_path / "g.json")
    small.load(tmp_path / "g.json", "copy")
    for view in ("arvs", "arvps", "lexicon", "category_table", "learning_curves", "slots"):
        original, copy = (small.query(f"FIND {view} IN {name}") for name in ("g", "copy"))
        assert [{**row, "grammar": "copy"} for row in original] == copy.rows() != []


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('"feature_mod"', '"direct"', "method = direct does not give"),
        ('"N3"', '"N9"', "role is 'N9'"),
        ('"<"', '"before"', "px_mx is 'before'"),
        ("[nsubj VERB N1]", "[VERB]", "do not agree with their slots"),
    ],
)
def test_damaged_exports_are_refused(small, tmp_path, write, old, new, complaint):
    small.export("g", tmp_path / "g.json")
    text = json.dumps(json.loads((tmp_path / "g.json").read_text(encoding="utf-8")))
    with pytest.raises(gramkb.Error, match=complaint):
        small.load(write("bad.json", text.replace(old, new)), "bad")
