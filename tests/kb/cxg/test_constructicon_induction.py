"""INDUCE constructicon: its counts, what it recovers, and its use as a construction grammar."""

import json
import math
import shutil
from collections import Counter
from itertools import combinations, pairwise, product

import pytest
from made_up_language import GIVERS, PLANTED, treebank

import gramkb
from gramkb.kb.cxg.constructicon import induction
from gramkb.kb.patterns.parser import parse_pattern
from gramkb.kb.patterns.printing import canonical, show_pattern


def key(pattern):
    return canonical(parse_pattern(pattern))


def by_pattern(kb, view="constructions", grammar="c"):
    return {key(row["pattern"]): row for row in kb.query(f"FIND {view} IN {grammar}")}


def induced(kb, write, text, **options):
    kb.load(write("text.conllu", text), name="text")
    return kb.induce("constructicon", "text", name="c", **{"domains": "none"} | options)


@pytest.fixture(scope="module")
def planted_file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("planted")
    (folder / "text.conllu").write_text(treebank())
    with gramkb.connect(folder / "kb.duckdb") as kb:
        kb.load(folder / "text.conllu", name="text")
        kb.induce("constructicon", "text", name="c")
        kb.induce("constructicon", "text", name="flat", structure="sequence", domains="none")
    return folder / "kb.duckdb"


@pytest.fixture
def planted(planted_file, tmp_path):
    with gramkb.connect(shutil.copy(planted_file, tmp_path / "kb.duckdb")) as kb:
        yield kb


def test_planted_constructions_are_recovered_and_described(planted):
    found = by_pattern(planted)
    idiom, frame, case, giving, schema = (found[key(pattern)] for pattern in PLANTED.values())
    assert (idiom["spelling"], idiom["type"]) == ("*zib vuk*", "collocation")
    assert (frame["spelling"], frame["type"]) == ("OBL *pe vol*", "valency frame")
    assert (case["spelling"], case["type"]) == ("OBL.Abl *vom*", "case frame")
    assert (giving["spelling"], schema["type"]) == ("IOBJ OBJ *vak*", "schema")
    assert all("zib vuk" in example for example in idiom["examples"].split(" | "))
    assert schema["dispersion"] > 0.7 and schema["association"] > 50
    fillers = planted.query(
        f"FIND typical_fillers IN c WHERE construction_id = {schema['construction_id']}"
    )
    assert set(GIVERS) in [{r["word"] for r in fillers if r["slot"] == n} for n in (1, 2, 3)]
    assert len(found) < 60


def test_sequences_are_recovered_without_trees(planted):
    assert {key("[~zib ~vuk]"), key('["pe" (NOUN)? ~vol]')} <= by_pattern(
        planted, grammar="flat"
    ).keys()


def test_a_typed_sentence_is_parsed_without_notes_about_lemmas(toy):
    toy.induce("constructicon", "toy", name="c")
    text = toy.query("FIND sentences IN toy LIMIT 1").rows()[0]["text"]
    result = toy.query(f"PARSE '{text}' USING c")
    assert len(result) and not any("lemma" in note for note in result.notes)


def test_links_lead_to_schemas_and_wholes(planted):
    links = {
        (key(r["name"]), r["link"], key(r["target"])) for r in planted.query("FIND links IN c")
    }
    schema = key(PLANTED["schema"])
    assert (key(PLANTED["verb of giving"]), "instance of", schema) in links
    assert (key("{VERB, obj=_}"), "part of", schema) in links
    assert not any((target, link, source) in links for source, link, target in links)
    assert (key(PLANTED["idiom"]), "instance of", schema) not in links


@pytest.mark.parametrize("grammar", ["c", "flat"])
def test_frequencies_are_those_of_a_search(planted, grammar):
    candidates = planted.query(f"FIND candidates IN {grammar}").rows()
    chosen = {r["name"]: r["frequency"] for r in planted.query(f"FIND constructions IN {grammar}")}
    assert chosen == {row["pattern"]: row["frequency"] for row in candidates if row["selected"]}
    for row in candidates[:: len(candidates) // 12]:
        found = planted.query(f"FIND examples OF {row['pattern']} IN text USING {grammar}")
        assert len(found) == row["frequency"], row["pattern"]


def test_surprise_is_the_g_squared_of_the_relaxed_counts(planted):
    both, verb, noun, neither = (
        len(planted.query(f"FIND examples OF {{{head}, obj={filler}}} IN text"))
        for filler, head in (("~zib", "~vuk"), ("_", "~vuk"), ("~zib", "VERB"), ("_", "VERB"))
    )
    cells = [
        (both, verb, noun),
        (verb - both, verb, neither - noun),
        (noun - both, neither - verb, noun),
        (neither - verb - noun + both, neither - verb, neither - noun),
    ]
    expected = 2 * sum(n * math.log(n * neither / row / column) for n, row, column in cells if n)
    row = by_pattern(planted, "associations")[key(PLANTED["idiom"])]
    assert row["surprise"] == pytest.approx(expected)
    assert row["delta_p"] == pytest.approx(1 - (verb - both) / (neither - noun))


def counted_pieces(kb, write, monkeypatch, **options):
    """Every frequent piece of plain slots, by its pattern."""
    counts, weigh = {}, induction.weigh_pieces

    def spying(session, structure):
        for shape, units, n in session.rows(
            "SELECT shape, [u1, u2, u3, u4], frequency FROM pieces"
        ):
            piece = induction.Piece(shape, units[: len(shape) + 1], n, 0, None, None, None, 0, 0)
            roles = {structure.inventory.units[unit].role for unit in piece.units}
            if shape and roles <= {"open", "content", "function"}:
                counts[canonical(structure.pattern(piece))] = n
        return weigh(session, structure)

    monkeypatch.setattr(induction, "weigh_pieces", spying)
    induced(kb, write, treebank(40), **options)
    sentences = {}
    for token in kb.query("FIND tokens IN text WHERE upos <> 'PUNCT'"):
        sentences.setdefault(token["sentence_id"], []).append(token)
    return counts, sentences.values()


def frequent(found_by_sentence):
    """With 40 sentences, each is a stretch of its own."""
    counts = Counter(pattern for found in found_by_sentence for pattern in found)
    spread = Counter(pattern for found in found_by_sentence for pattern in set(found))
    return {key(pattern): n for pattern, n in counts.items() if spread[pattern] >= 3}


def test_trees_are_counted_as_by_brute_force(kb, write, monkeypatch):
    counts, sentences = counted_pieces(kb, write, monkeypatch)

    def spelled(token, chosen, is_root):
        lemma = f"~{token['lemma']}"
        own = [token["upos"], f"({lemma} & {token['upos']})"] if is_root else ["_", lemma]
        below = sorted(
            (t for t in chosen if t["head"] == token["position"]), key=lambda t: t["deprel"]
        )
        options = [[f"{t['deprel']}={s}" for s in spelled(t, chosen, False)] for t in below]
        return ["{" + ", ".join(parts) + "}" for parts in product(own, *options)] if below else own

    def pieces(tokens):
        for chosen in (some for size in (2, 3, 4) for some in combinations(tokens, size)):
            roots = [t for t in chosen if t["head"] not in [other["position"] for other in chosen]]
            yield from spelled(roots[0], chosen, True) if len(roots) == 1 else ()

    assert counts == frequent([list(pieces(tokens)) for tokens in sentences])
    assert len(counts) > 50


def test_sequences_are_counted_as_by_brute_force(kb, write, monkeypatch):
    counts, sentences = counted_pieces(kb, write, monkeypatch, structure="sequence")

    def pieces(tokens):
        for chosen in (some for size in (2, 3, 4) for some in combinations(tokens, size)):
            gaps = [b["position"] - a["position"] - 1 for a, b in pairwise(chosen)]
            if max(gaps) <= 3 and sum(map(bool, gaps)) <= (len(chosen) < 4):
                options = [
                    [
                        "(!PUNCT){1,3} " * bool(gap) + slot
                        for slot in (t["upos"], f"(~{t['lemma']} & {t['upos']})")
                    ]
                    for gap, t in zip([0, *gaps], chosen, strict=True)
                ]
                yield from (f"[{' '.join(slots)}]" for slots in product(*options))

    assert counts == frequent([list(pieces(tokens)) for tokens in sentences])
    assert len(counts) > 50


@pytest.mark.parametrize("structure", ["tree", "sequence"])
def test_shuffled_words_make_next_to_no_construction(kb, write, structure):
    induced(kb, write, treebank(shuffled=True), structure=structure)
    assert len(kb.query("FIND constructions IN c")) <= 3


@pytest.mark.parametrize(
    "lacking",
    [
        ("lemma", "feats", "upos"),
        ("lemma", "feats", "upos", "xpos"),
        ("deprel",),
        ("lemma", "feats", "upos", "xpos", "head", "deprel"),
    ],
    ids=" ".join,
)
def test_the_idiom_is_found_whatever_the_corpus_lacks(kb, write, lacking):
    induced(kb, write, treebank(lacking=lacking))
    assert any("zib vuk" in row["spelling"] for row in kb.query("FIND constructions IN c"))


def test_size_and_sample_bound_the_work(planted):
    result = planted.induce(
        "constructicon", "text", name="few", size=3, sample=4000, domains="none"
    )
    assert any("one sentence in 2" in note for note in result.notes)
    rows = planted.query("FIND constructions IN few").rows()
    assert len(rows) == 3
    for row in rows:
        assert row["frequency"] == len(planted.query(f"FIND examples OF {row['name']} IN text"))


def test_a_tiny_corpus_gets_an_empty_grammar_and_a_note(kb, write):
    kb.load(write("text.conllu", treebank(2)), name="text")
    result = kb.induce("constructicon", "text", name="c")
    assert any("constructicon is empty" in note for note in result.notes)
    assert len(kb.query("FIND constructions IN c")) == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [({"structure": "tree"}, "no dependency trees"), ({"model": "x"}, "either it or domains")],
)
def test_options_that_do_not_fit_are_refused(kb, write, options, message):
    with pytest.raises(gramkb.Error, match=message):
        induced(kb, write, treebank(5, lacking=("head", "deprel")), **options)
    assert not kb.sql("FROM grammars").rows()


def test_json_keeps_it_whole_and_text_keeps_its_patterns(planted, tmp_path):
    for name in ("json", "cxg"):
        planted.export("c", tmp_path / f"c.{name}")
        planted.load(tmp_path / f"c.{name}", name=f"as_{name}")
        assert len(planted.query(f"DIFF c, as_{name}")) == 0
    for view in ("constructions", "links", "typical_fillers", "associations", "slots"):
        first, second = (planted.query(f"FIND {view} IN {g}").table for g in ("c", "as_json"))
        assert len(first) and first.drop(["grammar"]).equals(second.drop(["grammar"]))
    document = json.loads((tmp_path / "c.json").read_text())
    document["tables"]["parts"]["rows"][0][1] = 9999
    (tmp_path / "bad.json").write_text(json.dumps(document))
    with pytest.raises(gramkb.Error, match=r"bad\.json.*parts belongs to no construction"):
        planted.load(tmp_path / "bad.json", name="bad")


def test_it_is_a_construction_grammar_like_the_others(planted, tmp_path):
    giving = planted.query("FIND constructions IN c WHERE HAS SLOT ~vak AND HAS SLOT iobj=_")
    assert key(PLANTED["verb of giving"]) in {key(row["name"]) for row in giving}
    planted.query("PARSE text USING c AS found")
    counts = planted.sql("SELECT name, count(*) AS frequency FROM matches GROUP BY 1").rows()
    assert {r["name"]: r["frequency"] for r in counts} == {
        r["name"]: r["frequency"] for r in planted.query("FIND constructions IN c")
    }
    planted.export("found", tmp_path / "marked.conllu")
    assert "Cxn=" in (tmp_path / "marked.conllu").read_text()
    planted.induce("cxg", "text", name="paper", slots="lex,syn")
    assert {row["change"] for row in planted.query("DIFF paper, flat")} >= {"added", "removed"}
    planted.report("c", tmp_path / "c.html")
    page = (tmp_path / "c.html").read_text()
    assert all(
        text in page for text in ("Its parts", "More schematic", "Typical fillers", "case frame")
    )
    halves = planted.query("STABILITY constructicon ON text WITH domains = none")
    assert all(row["weighted_agreement"] > 0.6 for row in halves)


def test_evaluate_gives_the_share_of_matches_that_are_connected(kb, write):
    words = [
        "1\ta\ta\tDET\t_\t_\t2\tdet",
        "2\tb\tb\tNOUN\t_\t_\t0\troot",
        "3\tc\tc\tADP\t_\t_\t4\tcase",
    ]
    words.append("4\td\td\tNOUN\t_\t_\t2\tnmod")
    kb.load(write("t.conllu", ("\t_\t_\n".join(words) + "\t_\t_\n\n") * 300), name="t")
    kb.load(write("g.cxg", "[DET NOUN]\n[NOUN ADP]\n[NOUN]\n"), name="g")
    figures = {row["metric"]: row["value"] for row in kb.query("EVALUATE g ON t")}
    assert figures["connected"] == 0.5
    assert figures["connected_by_chance"] == pytest.approx(2 / 3, abs=0.06)


def test_the_papers_method_says_when_it_is_a_frequency_cut(data, kb):
    kb.load(data / "ud" / "en_ewt-ud-dev.conllu", name="ewt")
    for name, options in (("searched", {}), ("ruled", {"method": "rules"})):
        notes = kb.induce("cxg", "ewt", name=name, slots="lex,syn", **options).notes
        assert any("INDUCE constructicon" in note for note in notes) == (name == "searched")


@pytest.mark.parametrize(
    ("files", "wanted"),
    [
        ("en_ewt-ud-dev.conllu", ["{VERB, compound:prt=_}", "{~give, iobj=_, obj=_}"]),
        ("world/fi_tdt-ud-*.conllu.gz", ["{~kuulua, obl=(Case=Ill)}"]),
    ],
)
def test_real_treebanks_give_their_textbook_constructions(data, kb, files, wanted):
    kb.load(data / "ud" / files, name="text")
    kb.induce("constructicon", "text", name="c", domains="none")
    found = by_pattern(kb)
    assert set(map(key, wanted)) <= found.keys()
    assert all(show_pattern(parse_pattern(row["name"])) == row["name"] for row in found.values())
