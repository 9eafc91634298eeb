import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import column, metrics, toy_text

import gramkb
from gramkb.kb.patterns.statistics import keyness
from gramkb.kb.reporting import SilentReporter
from gramkb.kb.store.database import scratch_session

MIRROR = {"added": "removed", "removed": "added", "changed": "changed"}
slot = st.sampled_from(['"a"', '"b"', "NOUN", "<1>", "<2>", "<3>"])
grammar_texts = st.builds(
    lambda constructions, domains: (
        "".join(f"[{' '.join(slots)}] {n}\n" for slots, n in constructions.items())
        + "".join(f"# <{domain}> = {word}\n" for word, domain in domains.items())
    ),
    st.dictionaries(st.tuples(slot, slot), st.integers(1, 9), min_size=1, max_size=12),
    st.dictionaries(st.sampled_from("uvwxyz"), st.integers(1, 3), min_size=3),
)


@settings(max_examples=15)
@given(grammar_texts, grammar_texts)
def test_a_diff_with_itself_is_empty_and_the_reverse_is_its_mirror(write, first, second):
    with gramkb.connect(":memory:") as kb:
        kb.load(write("a.cxg", first))
        kb.load(write("b.cxg", second))
        assert len(kb.diff("a", "a")) == 0
        forward, back = (kb.diff(x, y, figures=True).rows() for x, y in ("ab", "ba"))
    assert sorted(
        (MIRROR[r["change"]], r["item"], -(r["keyness"] or 0)) for r in forward
    ) == sorted((r["change"], r["item"], r["keyness"] or 0) for r in back)


def test_changes_and_agreements(kb, write):
    first = write("a.cxg", "[A B] 10\n[B C] 10\n[C D] 30\n[D E] 50\n")
    second = write("b.cxg", "[A B] 20\n[B C] 100\n[X Y] 80\n")
    assert [(row["change"], row["item"]) for row in kb.diff(first, second)] == [
        ("changed", "[B C]"), ("added", "[X Y]"), ("removed", "[D E]"), ("removed", "[C D]"),
    ]  # fmt: skip
    assert metrics(kb.query(f"DIFF '{first}', '{second}' WITH summary = true")) == {
        "added": 1, "removed": 2, "changed": 1, "shared": 2, "size_a": 4, "size_b": 3,
        "agreement_ab": 0.5, "agreement_ba": 2 / 3,
    }  # fmt: skip
    assert len(kb.list()) == 0


def test_domains_are_aligned_by_members_not_by_number(kb, write):
    kb.load(write("a.cxg", "[DET <1>]\n[ADJ <1>]\n# <1> = dog cat\n# <2> = eat run\n"))
    kb.load(write("b.cxg", "[DET <2>]\n[ADJ <1>]\n# <2> = dog cat fox\n# <1> = eat run\n"))
    result = kb.diff("a", "b")
    assert [(r["change"], r["item"]) for r in result] == [
        ("added", "[ADJ <1>]"),
        ("removed", "[ADJ <1>]"),
    ]
    assert "aligned by their members" in result.notes[0]
    assert result.legend == {"a <1>": "dog, cat", "b <1>": "eat, run"}


def test_dictionaries_are_diffed_by_word(kb, write):
    first = write("a.csv", "word,domain\ndog,1\ncat,1\nrun,1\neat,2\nsee,2\n")
    second = write("b.csv", "word,domain\ndog,2\ncat,2\nrun,1\neat,1\nsee,1\nnew,1\n")
    assert [(r["change"], r["item"]) for r in kb.diff(first, second)] == [
        ("added", "new"),
        ("changed", "run"),
    ]


def test_the_top_rows_say_how_the_corpora_differ(toy, write):
    toy.load(write("more.txt", toy_text(300, 1) + "very/ADV well/ADV\n" * 60), name="more")
    toy.induce("cxg", "more", name="h", domains="kinds", thresholds="low")
    top = toy.query("DIFF g, h LIMIT 1 WITH figures = true").rows()[0]
    assert (top["change"], top["frequency_a"], top["frequency_b"]) == ("added", None, 60)
    assert top["detail"].startswith("under 5 → 60")


def test_keyness_of_a_worked_case():
    with scratch_session(SilentReporter()) as session:
        found = keyness(session, [(10, 30), (30, 10), (0, 4)], (1000, 1000))
        assert keyness(session, [(10, 20)], (1000, 2000)) == {(10, 20): 0}
    assert found == pytest.approx({(10, 30): 10.465, (30, 10): -10.465, (0, 4): 5.545}, abs=1e-3)


def test_other_kinds_are_refused(toy):
    with pytest.raises(gramkb.QueryError, match="same formalism"):
        toy.diff("g", "kinds")
    with pytest.raises(gramkb.QueryError, match="INDUCE a grammar from each"):
        toy.diff("toy", "other")


def test_exit_code_and_colour(toy, cli, write, monkeypatch):
    path = write("mine.cxg", "[X Y]\n")
    assert cli("diff", "g", "g", "--exit-code")[0] == 0
    assert cli("diff", "g", path)[0] == 0
    assert cli("diff", "g", path, "--summary", "--exit-code")[0] == 1
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b[32madded" in cli("diff", "g", path)[1]
    assert column(toy.query("FIND grammars")) == ["g"]


def test_grammars_of_one_corpus_differ_first_in_their_commonest_constructions(toy):
    toy.induce("cxg", "toy", name="few", domains="kinds")
    rows = toy.diff("g", "few", figures=True).rows()
    assert {row["keyness"] for row in rows} == {0}
    frequencies = [row["frequency_a"] for row in rows]
    assert frequencies == sorted(frequencies, reverse=True) and len(set(frequencies)) > 1


def test_nothing_is_said_of_aligning_when_one_side_has_no_dictionary(toy, write):
    result = toy.diff("g", write("typed.cxg", "[DET NOUN]\n[DET <1>]\n"))
    assert not any("aligned" in note for note in result.notes)
    assert {"added", "removed"} == {row["change"] for row in result if row["item"] == "[DET <1>]"}
