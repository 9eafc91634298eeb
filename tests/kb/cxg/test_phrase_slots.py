from collections import Counter

import pytest
from samples import column, metrics, toy_text

import gramkb
from gramkb.kb.patterns.model import Slot
from gramkb.kb.patterns.parser import parse_pattern
from gramkb.kb.patterns.printing import show_pattern

DOMAINS = {"dog": "1", "cat": "1", "fox": "1", "bread": "2", "soup": "2", "gave": "3", "sent": "3"}
MIN_FREQ = 20


@pytest.fixture(scope="module")
def phrasal(tmp_path_factory):
    folder = tmp_path_factory.mktemp("phrases")
    (folder / "c.txt").write_text(
        toy_text(120, 5) + "the/DET old/ADJ dog/NOUN chased/VERB a/DET cat/NOUN\n"
    )
    (folder / "d.csv").write_text("".join(f"{w},{d}\n" for w, d in DOMAINS.items()))
    with gramkb.connect(":memory:") as kb:
        kb.load(folder / "c.txt")
        kb.induce("domains", "c", name="d", table=folder / "d.csv")
        kb.induce("constituents", "c", name="k")
        kb.induce(
            "cxg", "c", name="g", domains="d", constituents="k", min_freq=MIN_FREQ, max_slots=4
        )
        kb.parse("c", "k", name="bracketed")
        yield kb


def lattices(kb):
    """For each sentence, its (start, stop, unit) edges over the words that are not punctuation."""
    phrases = kb.query("FIND phrases IN bracketed").rows()
    sentences = {}
    for token in kb.query("FIND tokens WHERE NOT is_punctuation"):
        sentences.setdefault(token["sentence_id"], {})[token["position"]] = token
    heads = {sentences[p["sentence_id"]][p["head_position"]]["upos"] for p in phrases}

    def shared_with_phrases(token):
        domain = DOMAINS.get(token["form"].lower())
        return [Slot("sem", domain)] * bool(domain) + [Slot("phrase", token["upos"])] * (
            token["upos"] in heads
        )

    for number, tokens in sentences.items():
        place = {position: i for i, position in enumerate(tokens)}
        edges = {
            (place[at], place[at] + 1, unit)
            for at, token in tokens.items()
            for unit in [
                Slot("lex", token["form"].lower()),
                Slot("syn", token["upos"]),
                *shared_with_phrases(token),
            ]
        }
        yield edges | {
            (place[p["first_position"]], place[p["last_position"]] + 1, unit)
            for p in phrases
            if p["sentence_id"] == number
            for unit in shared_with_phrases(tokens[p["head_position"]])
        }


def count_spans(edges, max_slots):
    """Each distinct (pattern, span) whose end slots could not take a longer phrase."""
    paths = {
        ((u,), a, b)
        for a, b, u in edges
        if not any(x < a and (y, v) == (b, u) for x, y, v in edges)
    }
    found = set()
    for _ in range(max_slots - 1):
        steps = [(p, a, edge) for p, a, b in paths for edge in edges if edge[0] == b]
        paths = {((*p, u), a, c) for p, a, (_, c, u) in steps}
        found |= {
            ((*p, u), a, c) for p, a, (b, c, u) in steps
            if not any(y > c and (x, v) == (b, u) for x, y, v in edges)
        }  # fmt: skip
    return found


def test_counting_with_phrases_equals_brute_force(phrasal):
    frequency, words = Counter(), Counter()
    for edges in lattices(phrasal):
        for pattern, start, stop in count_spans(edges, 4):
            frequency[pattern] += 1
            words[pattern] += stop - start

    def is_candidate(p):
        return frequency[p] >= MIN_FREQ and (
            len(p) == 2 or (is_candidate(p[1:]) and is_candidate(p[:-1]))
        )

    expected = {
        show_pattern(p): (frequency[p], words[p]) for p in list(frequency) if is_candidate(p)
    }
    found = {
        r["pattern"]: (r["frequency"], r["words"]) for r in phrasal.query("FIND candidates IN g")
    }
    assert found == expected
    assert any(n * len(parse_pattern(p)) < spanned for p, (n, spanned) in found.items())


def test_examples_matches_and_coverage_agree_with_counting(phrasal):
    for row in phrasal.query(
        "FIND candidates IN g WHERE (HAS SLOT phrase OR HAS SLOT sem) AND candidate_id % 60 = 1"
    ):
        assert len(phrasal.query(f"FIND examples OF {row['pattern']} IN c")) == row["frequency"]
    frequency, words = (
        phrasal.sql("SELECT sum(frequency), sum(words) FROM candidates WHERE selected")
        .rows()[0]
        .values()
    )
    assert metrics(phrasal.parse("c", "g", name="p"))["matches"] == frequency
    evaluated = metrics(phrasal.evaluate("g", "c"))
    assert evaluated["coverage"] == pytest.approx(int(words) / evaluated["tokens"])


def test_a_phrase_slot_takes_a_whole_phrase_or_a_lone_word(phrasal):
    found = phrasal.query(
        "FIND examples OF [NOUN-PHRASE VERB NOUN-PHRASE] IN c WHERE sentence_id = 121"
    )
    assert [(r["slot_1"], r["slot_2"], r["slot_3"]) for r in found] == [
        ("the old dog", "chased", "a cat")
    ]
    lone = phrasal.query("FIND examples OF [ADJ NOUN-PHRASE] IN c WHERE sentence_id = 121")
    assert column(lone, "match") == ["old dog"]


def test_a_grammar_travels_with_its_constituents(phrasal, kb, tmp_path):
    phrasal.export("g", tmp_path / "g.json")
    kb.load(tmp_path / "g.json")
    sentence = "the/DET small/ADJ fox/NOUN ate/VERB the/DET soup/NOUN"
    assert kb.parse(sentence, "g").rows() == phrasal.parse(sentence, "g").rows() != []


def test_constituents_learned_on_the_way_go_with_their_grammar(toy):
    toy.induce("cxg", "toy", name="h", slots="syn", constituents=True)
    assert len(toy.query("FIND candidates IN h WHERE HAS SLOT NOUN-PHRASE")) > 0
    assert column(toy.drop("h")) == ["h", "h_constituents"]


def test_a_phrase_slot_without_constituents_says_what_to_do(toy):
    with pytest.raises(gramkb.QueryError, match="INDUCE constituents"):
        toy.query("FIND examples OF [NOUN-PHRASE VERB] IN toy")
