"""Domains of content lemmas: how they are made, matched, shown and exchanged."""

import json
import random
import sys
from collections import defaultdict
from types import SimpleNamespace

import pytest

import gramkb

# A made-up language. Each field has its own nouns and verbs, and "tam" is one of each.
NOUNS = [["tam", "bolu", "kesi", "wura"], ["dopa", "finu", "gale", "hiro"]]
VERBS = [["mek", "nus", "pil", "rov"], ["tam", "sab", "vex", "zud"]]
PLANTED = {
    frozenset(f"{word}/{tag}" for word in words)
    for tag, fields in (("NOUN", NOUNS), ("VERB", VERBS))
    for words in fields
}


def treebank(lemmas=True, tags=True, trees=True, sentences=300):
    chance, lines = random.Random(1), []
    for _ in range(sentences):
        field = int(chance.random() < 0.3)
        noun, verb = chance.choice(NOUNS[field]), chance.choice(VERBS[field])
        name = chance.choice(["Ana", "Ugo"])
        words = [
            (name, name, "PROPN", 2, "nsubj"),
            (verb, verb, "VERB", 0, "root"),
            (["ko", "li"][field], ["ko", "li"][field], "DET", 4, "det"),
            (noun + chance.choice(["", "n"]), noun, "NOUN", 2, "obj"),
            ("12", "12", "NOUN", 4, "nmod"),
        ]
        for at, (form, lemma, tag, head, relation) in enumerate(words, 1):
            arc = f"{head}\t{relation}" if trees else "_\t_"
            lemma, tag = lemma if lemmas else "_", tag if tags else "_"
            lines.append(f"{at}\t{form}\t{lemma}\t{tag}\t_\t_\t{arc}\t_\t_\n")
        lines.append("\n")
    return "".join(lines)


def domains(kb, name="d"):
    found = defaultdict(set)
    for row in kb.query(f"FIND domains IN {name}"):
        found[row["domain"]].add("/".join(filter(None, (row["word"], row["upos"]))))
    return set(map(frozenset, found.values()))


def matched(result):
    return {row["match"] for row in result}


@pytest.fixture
def made(kb, write):
    kb.load(write("c.conllu", treebank()), name="c")
    kb.induce("domains", "c", name="d", method="lemmas")
    return kb


@pytest.mark.parametrize("trees", [True, False])
def test_planted_domains_are_found_and_nothing_else(kb, write, trees):
    kb.load(write("c.conllu", treebank(trees=trees)), name="c")
    kb.induce("domains", "c", name="d", method="lemmas")
    assert domains(kb) == PLANTED
    assert {"metric": "coverage", "value": 0.4} in kb.evaluate("d", "c").rows()


def test_without_lemmas_words_stand_in_and_no_note_is_needed(kb, write):
    kb.load(write("c.conllu", treebank(lemmas=False)), name="c")
    kb.induce("domains", "c", name="d", method="lemmas")
    assert any({"bolu/NOUN", "bolun/NOUN"} <= members for members in domains(kb))
    assert not kb.evaluate("d", "c").notes


def test_untagged_text_gives_no_domain_to_function_words_names_or_numbers(kb, data, write):
    lines = (data / "ud" / "en_ewt-ud-dev.conllu").read_text("utf-8").splitlines()
    text = "\n".join(line[9:] for line in lines if line.startswith("# text = "))
    kb.load(write("c.txt", text), name="c", tagger="none")
    for name in "de":
        kb.induce("domains", "c", name=name, method="lemmas")
    words = set().union(*domains(kb))
    assert len(words) > 300
    assert not words & {"the", "of", "would", "they", "bush", "iran", "2", "10"}
    assert domains(kb) == domains(kb, "e")


@pytest.mark.parametrize(
    "text", ["Hello.", "! ?", "Dogs chase cats.\n" * 5, "x\ny\nz\nu\nv\nw\n" * 9]
)
@pytest.mark.parametrize("tagger", ["none", "english"])
def test_a_tiny_corpus_has_no_domains_and_says_so(kb, write, tmp_path, text, tagger):
    kb.load(write("c.txt", text), name="c", tagger=tagger)
    assert "no domains" in kb.induce("domains", "c", name="d", method="lemmas").notes[0]
    kb.query(f"EXPORT d TO '{tmp_path / 'd.json'}'")
    kb.load(tmp_path / "d.json", name="e")
    assert domains(kb, "e") == set()


def test_a_member_matches_by_lemma_and_tag(made):
    verbs = made.query('FIND examples OF [<like "Tam/VERB"> DET] IN c USING d')
    assert matched(verbs) == {f"{verb} li" for verb in VERBS[1]}
    assert [words[-6:] for words in verbs.legend.values()] == ["(VERB)"]
    nouns = made.query('FIND examples OF [<like "tam">] IN c USING d')
    assert matched(nouns) == {noun + end for noun in NOUNS[0] for end in ("", "n")}
    assert '<like "tam/VERB">' in nouns.notes[0]
    with pytest.raises(gramkb.QueryError, match="has one as NOUN"):
        made.query('FIND examples OF [<like "bolu/VERB">] IN c USING d')


@pytest.mark.parametrize(("lacks", "note"), [("lemmas", "own lemma"), ("tags", "commonest part")])
def test_a_corpus_that_lacks_annotation_is_read_with_a_note(made, write, lacks, note):
    made.load(write("o.conllu", treebank(**{lacks: False})), name="o", tagger="none")
    found = made.query('FIND examples OF [<like "dopa">] IN o USING d')
    ends = ("", "n") if lacks == "tags" else ("",)
    assert matched(found) == {noun + end for noun in NOUNS[1] for end in ends}
    for result in (found, made.evaluate("d", "o")):
        assert [note in text for text in result.notes] == [True]


@pytest.mark.parametrize("suffix", ["json", "csv", "cxg"])
def test_lemmas_survive_an_export(made, tmp_path, suffix):
    made.induce("cxg", "c", name="g", domains="d", objective="mdl")
    path = tmp_path / f"out.{suffix}"
    made.query(f"EXPORT {'g' if suffix == 'cxg' else 'd'} TO '{path}'")
    made.load(path, name="back")
    assert domains(made, "back") == PLANTED
    assert not made.check(tmp_path / "kb.duckdb").rows()


def test_a_part_of_speech_must_be_a_upos_tag(made, write, tmp_path):
    with pytest.raises(gramkb.InputError, match=r"3.*'NN' is no UPOS tag"):
        made.load(write("t.csv", "word,domain,upos\na,1,\nb,1,NN\n"), name="t")
    made.query(f"EXPORT d TO '{tmp_path / 'd.json'}'")
    text = (tmp_path / "d.json").read_text("utf-8")
    assert json.loads(text)["tables"]["domains"]["columns"][-1] == "upos"
    with pytest.raises(gramkb.InputError, match="no UPOS tag"):
        made.load(write("bad.json", text.replace('"NOUN"', '"NN"')), name="t")


def test_a_grammar_reads_typed_text_by_lemma_and_shows_members(made, write):
    made.load(write("g.cxg", '[<like "mek"> "ko" <like "bolu">]'), name="own", domains="d")
    made.induce("cxg", "c", name="g", domains="d", slots="sem,lex", thresholds="low")
    assert "mek ko bolun" in matched(made.query("PARSE 'Ana mek ko bolun' USING g"))
    assert len(made.query("FIND slots IN own").legend) == 2
    having = 'FIND constructions IN own MATCHING [... <like "{}">]'
    found = [len(made.query(having.format(word))) for word in ("tam", "tam/NOUN", "tam/VERB")]
    assert found == [1, 1, 0]


def test_lemmas_are_aligned_with_word_forms_and_the_diff_shows_members(made, write):
    rows = [f"{word},{n}" for n, words in enumerate([*NOUNS, VERBS[0]]) for word in words]
    made.load(write("t.csv", "\n".join(["word,domain", *rows])), name="forms")
    result = made.query("DIFF d, forms")
    assert {row["item"] for row in result} == {f"{verb}/VERB" for verb in VERBS[1]}
    [(name, members)] = result.legend.items()
    assert name == result.rows()[0]["detail"]
    assert all(verb in members for verb in VERBS[1])


def stand_in(monkeypatch, make):
    module = SimpleNamespace(SentenceTransformer=make) if make else None
    monkeypatch.setitem(sys.modules, "sentence_transformers", module)


def test_an_encoder_outweighs_the_corpus_and_is_prompted_in_its_language(made, monkeypatch):
    asked, odd = [], {"tam", "bolu", "dopa", "finu"}

    def encode(texts, **options):
        asked.extend(texts)
        return [[1, 0] if text.split()[-1] in odd else [0, 1] for text in texts]

    stand_in(monkeypatch, lambda name, device: SimpleNamespace(encode=encode))
    made.induce("domains", "c", name="e", model="some/model")
    assert {f"{word}/NOUN" for word in odd} in domains(made, "e")
    assert "ko dopa" in asked


def test_a_missing_encoder_or_model_is_a_clear_error(made, monkeypatch, tmp_path):
    def refuse(name, device):
        raise OSError("No such model.")

    for make, options, message in [
        (None, {"model": "a/b"}, r"pip install '\.\[encoder\]'"),
        (refuse, {"model": "a/b"}, "'a/b' cannot be loaded: No such model"),
        (refuse, {"model": str(tmp_path / "gone")}, "no folder"),
        (refuse, {"model": "a/b", "method": "neighbours"}, "not for neighbours"),
        (refuse, {"method": "lemmas", "iterations": 3}, "iterations does not go"),
    ]:
        stand_in(monkeypatch, make)
        with pytest.raises(gramkb.Error, match=message):
            made.induce("domains", "c", name="e", **options)
