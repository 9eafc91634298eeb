"""Omission and reference in context: chapter 8 of Bryant (2008)."""

from itertools import product
from pathlib import Path

import pytest

import gramkb

SCENE = "builtin:mandarin.csv"
PEOPLE = "entity,type,salience\nmother,mother speaker,1\nchild,child addressee,1\n"
GRAMMAR = (Path(gramkb.__file__).parent / "loaders/builtin/mandarin.grm").read_text()


@pytest.fixture(scope="module")
def mandarin():
    with gramkb.connect(":memory:") as kb:
        kb.query("LOAD 'builtin:mandarin' AS m")
        yield kb


def parse(kb, text, context=SCENE, options=""):
    return kb.query(f"PARSE '{text}' USING m WITH context = '{context}'{options}")


def by_role(row):
    """Whether each role is omitted, and its candidates."""
    return {
        role: (referent["omitted"], [name for name, _ in referent["candidates"]])
        for referent in row["referents"]
        for role in referent["roles"]
    }


def dialogue(kb, path, context=SCENE, format="lines"):
    """The first choice for each sentence and role."""
    kb.query(f"LOAD '{path}' AS d WITH format = {format}, tagger = none")
    kb.query(f"PARSE d USING m AS p WITH context = '{context}'")
    rows = kb.sql(
        "SELECT sentence_id, unnest(roles) AS role, entity FROM referents"
        " WHERE rank = 1 AND candidate = 1"
    ).rows()
    kb.query("DROP p")
    kb.query("DROP d")
    return {(row["sentence_id"], row["role"]): row["entity"] for row in rows}


@pytest.mark.parametrize("search", ["beam", "agenda"])
@pytest.mark.parametrize("words", [*product(["ma1+ma", ""], ["ni3", ""], ["zhei4+ge", ""])])
def test_all_eight_patterns_of_the_ditransitive(mandarin, words, search):
    text = "{} gei3 {} {} .".format(*words)
    roles = by_role(parse(mandarin, text, options=f", search = {search}").rows()[0])
    meant = {"giver": "mother", "recipient": "child", "theme": "peach"}
    for word, (role, entity) in zip(words, meant.items(), strict=True):
        omitted, candidates = roles[role]
        assert (omitted, candidates[0]) == (not word, entity)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("ma1+ma gei3 ni3 zhei4+ge .", ["mother", "child", "ball"]),
        ("ni3 gei3 yi2 .", ["child", "aunt", "peach"]),
        ("gei3 a1+yi2 yi2+ge qu4 ao .", ["child", "aunt", "peach"]),
        ("ao ni3 gei3 ya .", ["child", "aunt", "peach"]),
        ("gei3 .", ["mother", "child", "peach"]),
    ],
)
def test_figure_8_1(mandarin, text, meant):
    roles = by_role(parse(mandarin, text).rows()[0])
    for role, entity in zip(["giver", "recipient", "theme"], meant, strict=True):
        assert entity in roles[role][1]
    assert not set(roles["giver"][1]) & set(roles["theme"][1])


def test_utterance_1(mandarin):
    roles = by_role(parse(mandarin, "hai2 gei3 wo3 cuo1").rows()[0])
    assert roles["beneficiary"] == (False, ["mother"])
    assert roles["forceSupplier"] == (True, ["child", "aunt", "mother"])
    omitted, candidates = roles["forceRecipient"]
    assert (omitted, candidates[0]) == (True, "peach")
    assert {"child", "mother", "peel", "ground", "room"} <= set(candidates)
    assert "lamp" not in candidates


def test_utterance_2(mandarin):
    result = parse(mandarin, "bie2 mo3 wai4+tou2 a")
    row = result.rows()[0]
    roles = by_role(row)
    assert roles["causer"] == (True, ["child"])
    assert roles["theme"] == (True, ["lotion"])
    assert roles["goal"] == (False, ["forehead"])
    assert all(row["bindings"][referent["path"]][2] is None for referent in row["referents"])
    assert "omitted CausedMotionVP.n (theme) → lotion 1.00" in result.drawing


def test_a_context_adds_a_column_and_leaves_costs_alone(mandarin):
    plain, placed = mandarin.query("PARSE 'gei3' USING m").rows(), parse(mandarin, "gei3").rows()
    del placed[0]["referents"]
    assert plain == placed


@pytest.mark.parametrize("extra", ["", "lotion,lotion,0.05\n", "peach,peach,1\n"])
def test_an_omission_that_nothing_fills_blocks(mandarin, write, caplog, extra):
    scene = write("scene.csv", PEOPLE + extra)
    assert not parse(mandarin, "bie2 mo3 wai4+tou2 a", scene).rows()
    assert "CausedMotionVP omits n, and no salient @substance" in caplog.text
    assert parse(mandarin, "bie2 mo3 you2 wai4+tou2 a", scene).rows()


@pytest.mark.parametrize("search", ["beam", "agenda"])
def test_another_analysis_takes_the_place_of_a_blocked_one(kb, write, search):
    sip = 'construction Sip subcase of IngestionVerb form constraints self.f.orth <-- "chi1"'
    kb.query(f"""LOAD '{write("m.grm", f"{GRAMMAR}{sip} meaning: Drink")}' AS m""")
    for thing, frame in [("peach", "Eat"), ("milk", "Drink")]:
        scene = write("scene.csv", f"{PEOPLE}it,{thing},1\n")
        (row,) = parse(kb, "chi1 ba", scene, f", best = 1, search = {search}").rows()
        assert row["bindings"]["m.eventType"][0] == frame


def test_an_omission_that_shares_an_expressed_meaning_needs_no_entity(kb, write):
    fronted = """construction Fronted subcase of VP
        constructional constituents topic: NP vp: IngestionVP
        form constraints topic.f before vp.f
        meaning constraints self.m <--> vp.m topic.m <--> vp.m.ingested"""
    kb.query(f"LOAD '{write('m.grm', GRAMMAR + fronted)}' AS m")
    (row,) = parse(kb, "ni3 tao2 chi1 ba", write("scene.csv", PEOPLE)).rows()
    assert by_role(row)["ingested"] == (False, ["peach-1"])


def test_each_root_has_its_referents(mandarin):
    row = parse(mandarin, "ni3 lai2 . wo3 chi1 .", options=", roots = many").rows()[0]
    firsts = [(r["path"].split(".")[0], r["candidates"][0][0]) for r in row["referents"]]
    assert firsts == [("m", "child"), ("m2", "mother"), ("m2", "peach")]


def test_mentions_gain_salience_and_fade(mandarin, write):
    lines = ["gei3 a1+yi2", "ni3 kan4 qiu2", "gei3 a1+yi2", *["ni3 lai2"] * 4, "gei3 a1+yi2"]
    scene = write("scene.csv", PEOPLE + "peach,peach,0.5\nball,ball,0.2\n")
    found = dialogue(mandarin, write("d.txt", "\n".join(lines)), scene)
    assert [found[number, "theme"] for number in (1, 3, 8)] == ["peach", "ball", "peach"]


def test_new_referents_enter_and_documents_start_afresh(mandarin, write):
    write("talk/a.txt", "chi1\nni3 kan4 ping2+guo3\nchi1\n")
    folder = write("talk/b.txt", "chi1\n").parent
    found = dialogue(mandarin, folder, write("scene.csv", PEOPLE))
    assert {number for number, _ in found} == {2, 3}
    assert found[2, "percept"] == found[3, "ingested"] == "apple-1"


def test_an_indefinite_is_new(kb, write):
    kb.query(f"LOAD '{write('m.grm', GRAMMAR.replace('partitive', 'indefinite'))}' AS m")
    assert by_role(parse(kb, "na2 yi2+ge qiu2").rows()[0])["forceRecipient"][1][0] == "ball-1"


def test_speakers_take_turns(mandarin, write):
    turns = ["", "child: ", "", "aunt > father: ", "*Mother: "]
    found = dialogue(mandarin, write("d.txt", "".join(f"{t}wo3 gei3 ni3\n" for t in turns)))
    assert [(found[n, "giver"], found[n, "recipient"]) for n in range(1, 6)] == [
        ("mother", "child"), ("child", "mother"), ("child", "mother"), ("aunt", "father"),
        ("mother", "aunt"),
    ]  # fmt: skip


def test_speakers_in_conllu_comments(mandarin, write):
    words = "".join(f"{n}\t{w}" + "\t_" * 8 + "\n" for n, w in enumerate(["wo3", "lai2"], 1))
    path = write("d.conllu", f"# speaker = aunt\n{words}\n")
    assert dialogue(mandarin, path, format="conllu")[1, "mover"] == "aunt"
    with pytest.raises(gramkb.Error, match="uncle, is not in the context"):
        parse(mandarin, "aunt > uncle: lai2")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("it,peech,1", "no type @peech.*@peach"),
        ("it,peach,high", "a salience is a number"),
        ("it,peach,nan", "a salience is a number"),
        ("child,child,1", "already on line 3"),
        ("aunt,aunt speaker,1", "mother is already the speaker"),
        ("it,peach", "no salience"),
    ],
)
def test_bad_tables(mandarin, write, row, cause):
    with pytest.raises(gramkb.Error, match=rf"scene.csv.*4.*{cause}"):
        parse(mandarin, "gei3", write("scene.csv", PEOPLE + row))
