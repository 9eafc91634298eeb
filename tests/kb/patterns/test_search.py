import math

import brute_cxg as brute
import duckdb
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import column, metrics

import gramkb
from gramkb.kb.patterns.model import ANY, GAP, Slot
from gramkb.kb.patterns.printing import show_pattern

slot = st.sampled_from(
    [Slot("lex", "a"), Slot("lex", "b"), Slot("syn", "VERB"), Slot("syn", "X"), Slot("sem", "1"),
     Slot("sem"), Slot("lex"), ANY]
)  # fmt: skip
patterns = st.tuples(slot, st.lists(st.tuples(st.booleans(), slot), max_size=3)).map(
    lambda parts: (parts[0], *(s for gap, last in parts[1] for s in [GAP] * gap + [last]))
)


@settings(max_examples=12)
@given(brute.corpora, st.lists(patterns, min_size=4, max_size=4), st.booleans())
def test_examples_agree_with_plain_python(tmp_path, sentences, searches, keep):
    forms = [[token.split("/")[0] for token in sentence] for sentence in sentences]
    places = [[i for i, t in enumerate(s) if keep or "PUNCT" not in t] for s in sentences]
    with gramkb.connect(":memory:") as kb:
        brute.load(kb, tmp_path, sentences)
        for pattern in searches:
            expected = []
            for number, start, stop in brute.spans(pattern, brute.units(sentences, keep)):
                words, at = forms[number - 1], places[number - 1]
                parts = (
                    words[: at[start]],
                    words[at[start] : at[stop - 1] + 1],
                    words[at[stop - 1] + 1 :],
                )
                expected.append((number, *map(" ".join, parts)))
            found = kb.query(
                f"FIND examples OF {show_pattern(pattern)} IN c"
                f" WITH punctuation = {'keep' if keep else 'remove'}"
            )
            assert [
                (r["sentence_id"], r["left"], r["match"], r["right"]) for r in found
            ] == expected


def test_the_reference_concordance(ewt):
    rows = ewt.query("FIND examples OF [VERB PRON DET NOUN] IN ewt").rows()
    assert len(rows) == 22
    assert ["give", "me", "a", "call"] in [[r[f"slot_{n}"] for n in (1, 2, 3, 4)] for r in rows]
    assert ewt.query("FIND examples OF [VERB PRON DET NOUN] LIMIT 3 OFFSET 2").rows() == rows[2:5]


def test_a_candidates_examples_number_its_frequency(ewt, toy):
    for kb, corpus, step in ((ewt, "ewt", 750), (toy, "toy", 500)):
        candidates = kb.query(f"FIND candidates WHERE candidate_id % {step} = 1").rows()
        assert len(candidates) > 5
        for row in candidates:
            assert (
                len(kb.query(f"FIND examples OF {row['pattern']} IN {corpus}")) == row["frequency"]
            )


def test_the_tagset_follows_the_pattern(ewt):
    assert len(ewt.query('FIND examples OF [PRP$ "own"] IN ewt')) > 0


def test_gaps_get_a_column(toy):
    row = toy.query('FIND examples OF ["gave" ... NOUN] IN toy LIMIT 1').rows()[0]
    assert row["match"] == f"gave {row['slot_2']} {row['slot_3']}"


def test_conditions_on_the_context(toy):
    found = toy.query("FIND examples OF [VERB] IN toy WHERE left(left, 3) = 'She' ORDER BY right")
    assert {row["left"] for row in found} == {"She"}
    assert column(found, "right") == sorted(column(found, "right"))


def test_one_source_file(kb, write, tmp_path):
    write("texts/a.txt", "the/DET dog/NOUN\n")
    write("texts/b.txt", "the/DET cat/NOUN\n")
    kb.load(tmp_path / "texts", name="c")
    for limit in ("WITH source = 'b.*'", "WHERE source = 'b.txt'"):
        assert column(kb.query(f"FIND examples OF [DET NOUN] IN c {limit}"), "match") == ["the cat"]


def test_several_dictionaries_need_using(toy):
    toy.induce("cxg", "toy", name="h")
    find = 'FIND examples OF [DET <like "dog">] IN toy'
    with pytest.raises(gramkb.QueryError, match="USING and one of: g, h"):
        toy.query(find)
    assert {row["slot_2"] for row in toy.query(f"{find} USING g")} == {"dog", "cat", "fox"}


def test_no_examples_says_why(toy):
    assert "Did you mean dog" in toy.query('FIND examples OF ["dogg"] IN toy').notes[0]
    assert "punctuation = keep" in toy.query('FIND examples OF [NOUN ","] IN toy').notes[0]


def test_fillers_count_words_with_their_strength(kb, write):
    text = "as/X well/ADV as/X\n" * 3 + "as/X far/ADV as/X\n" + "well/ADV\n" + "far/ADV\n" * 5
    kb.load(write("c.txt", text), name="c", format="tagged")
    well, far = kb.query('FIND fillers OF ["as" ADV "as"] IN c WHERE slot = 2')
    observed, expected = (3, 1, 1, 5), (1.6, 2.4, 2.4, 3.6)
    strength = 2 * sum(o * math.log(o / e) for o, e in zip(observed, expected, strict=True))
    assert (well["word"], well["frequency"], well["share"]) == ("well", 3, 0.75)
    assert (well["strength"], far["strength"]) == pytest.approx((strength, -strength))


@pytest.mark.parametrize(
    "find",
    [
        'FIND constructions IN g MATCHING [DET ... <like "dog">] WHERE NOT HAS SLOT "it\'s"',
        'FIND examples OF ["the" ... <animal>] IN toy LIMIT 7',
        "FIND fillers OF [DET _] IN toy",
    ],
)
def test_explain_runs_as_printed_in_a_bare_client(toy, toy_file, cli, find):
    sql = cli("query", f"EXPLAIN {find}")[1]
    with duckdb.connect(toy_file, read_only=True) as connection:
        assert connection.sql(sql).to_arrow_table().to_pylist() == toy.query(find).rows() != []


def test_create_corpus(toy):
    toy.query("CREATE CORPUS short FROM toy WHERE length <= 5 AND sentence_id % 5 <> 0")
    expected = [
        s["text"]
        for s in toy.query("FIND sentences IN toy")
        if s["length"] <= 5 and s["sentence_id"] % 5
    ]
    found = toy.query("FIND sentences IN short")
    assert column(found, "text") == expected
    assert column(found, "sentence_id") == list(range(1, len(expected) + 1))
    with pytest.raises(gramkb.Error, match="No sentence"):
        toy.create_corpus("none", "toy", "length > 99")


def test_parsing_a_sentence(ewt):
    found = {(r["name"], r["match"]) for r in ewt.parse("She gave him a big cookie.", "web")}
    assert {("[DET ADJ NOUN]", "a big cookie"), ("[PRON VERB]", "She gave")} <= found
    assert column(ewt.parse("zib/ADJ zab/NOUN", "web"), "name") == ["[ADJ NOUN]"]


def test_parsing_with_a_tagset_of_the_corpus_own(kb, write):
    kb.load(write("c.txt", "the/at dog/nn runs/vbz\n" * 9), name="c")
    kb.load(write("g.cxg", "[at nn]\n"), name="typed")
    kb.induce("cxg", "c", name="g", slots="syn", method="rules", thresholds="low")
    result = kb.parse("the frog", "g")
    assert column(result, "name") == ["[at nn]"]
    assert "commonest tag" in result.notes[0]


def test_stored_matches_are_spelled_all_along_a_long_sentence(kb, write):
    forms = ["," if 95 < n < 160 else f"w{n}" for n in range(230)]
    kb.load(write("c.txt", " ".join(f"{w}/{'PUNCT' if w == ',' else 'X'}" for w in forms)), "c")
    kb.load(write("g.cxg", "[X X X]\n"), "g")
    kb.parse("c", "g", "p")
    places = [n for n, form in enumerate(forms) if form != ","]
    assert column(kb.query("FIND matches"), "match") == [
        " ".join(forms[first : last + 1]) for first, last in zip(places, places[2:], strict=False)
    ]


def test_stored_matches_and_their_frequency_table(toy, tmp_path):
    total = metrics(toy.query("PARSE toy USING g AS p"))["matches"]
    counted = toy.sql("SELECT name, count(*) AS n FROM matches GROUP BY name")
    frequencies = {row["name"]: row["frequency"] for row in toy.query("FIND constructions IN g")}
    assert {row["name"]: row["n"] for row in counted} == frequencies
    assert column(toy.query("FIND matches IN p WHERE name = '[DET NOUN]'"), "match") == column(
        toy.query("FIND examples OF [DET NOUN] IN toy"), "match"
    )
    toy.export("p", tmp_path / "wide.parquet")
    assert toy.sql(f"FROM '{tmp_path}/wide.parquet'").rows() == [
        {"document": "toy.txt", **frequencies}
    ]
    toy.export("p", tmp_path / "long.parquet", by="sentence", layout="long", per=100)
    recovered = toy.sql(f"SELECT sum(frequency * words / 100) FROM '{tmp_path}/long.parquet'")
    assert column(recovered) == [pytest.approx(total)]
    with pytest.raises(gramkb.Error, match="needed by p"):
        toy.drop("g")
