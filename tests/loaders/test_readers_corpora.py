"""The corpus formats, and how they are told apart."""

import gzip
import textwrap
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gramkb.kb.corpus.sentence import Sentence
from gramkb.kb.corpus.trees import TreeError, parse_tree
from gramkb.kb.errors import Error, InputError
from gramkb.kb.reporting import Reporter
from gramkb.loaders.corpora import conllu
from gramkb.loaders.corpus import CorpusOptions, CorpusReader

CONLLU = """\
# sent_id = 1
# text = Owls don't _
1 Owls owl NOUN NNS Number=Plur 2 nsubj _ _
2-3 don't _ _ _ _ _ _ _ _
2 do do AUX VBP _ 0 root _ _
3 n't not PART RB _ 2 advmod _ _
3.1 sing _ _ _ _ _ _ 2:conj _
4 _ _ SYM _ _ 2 punct _ _

"""
CONLLU = "".join(
    line if line.startswith("#") else line.replace(" ", "\t") for line in CONLLU.splitlines(True)
)
SAMPLES = {
    "conllu": CONLLU,
    "conllx": "1\tOwls\towl\tN\tNNS\t_\t2\tSBJ\t_\t_\n2\thunt\thunt\tV\tVBP\t_\t0\tROOT\t_\t_\n",
    "dependency": "Owls\tNNS\t2\nhunt\tVBP\t0\n.\t.\t2\n",
    "penn": "( (S\n  (NP (NNS Owls))\n  (VP (VBP hunt) (NP (-NONE- *)))\n  (. .)))\n",
    "tagged": "Owls/nns eat/vb 1/2/cd ./.\n",
    "text": "Owls hunt. Mice hide.\n",
}


def reader(path, **options):
    return CorpusReader(str(path), CorpusOptions(**options), Reporter())


@pytest.fixture
def load(tmp_path):
    def load(content, **options):
        (tmp_path / "sample").write_text(content, encoding="utf-8")
        return list(reader(tmp_path / "sample", **options))

    return load


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_is_detected_and_can_be_written_as_conllu(tmp_path, load, name):
    (tmp_path / "a.txt").write_text(SAMPLES[name])
    corpus = reader(tmp_path / "a.txt")
    sentences = list(corpus)
    assert (corpus.format, sentences[0].forms[0], sentences[0].source) == (name, "Owls", "a.txt")
    again = load("".join(conllu.write(sentences)))
    assert [(s.forms, s.xpos, s.heads) for s in again] == [
        (s.forms, s.xpos, s.heads) for s in sentences
    ]


@pytest.mark.parametrize(
    "content",
    [
        "(Reuters) Owls hunt at night (mostly) and/or at dusk.\n",
        "# Owls\n\nThey hunt.\n",
        "1\tOwls hunt at night.\n2\tMice hide.\n",
        "https://example.org/a\nhttps://example.org/b\n",
        "Owls hunt.\nSo I\nsee chapter 3\n",
        "1/2/2020 3/4/2021\n",
    ],
)
def test_prose_is_not_taken_for_annotation(load, content):
    assert all(s.xpos is None and s.text for s in load(content))


def test_conllu_columns(load):
    [sentence] = load(CONLLU)
    assert sentence.forms == ["Owls", "do", "n't", "_"]
    assert sentence.lemmas == ["owl", "do", "not", "_"]
    assert (sentence.xpos[3], sentence.misc, sentence.text) == (None, None, "Owls don't _")
    assert [before for before, _ in sentence.extra_lines] == [1, 3]
    assert "".join(conllu.write([sentence])) == CONLLU


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "cause"),
    [
        ("conllu", "3\tn't", "5\tn't", 6, "expected ID 3"),
        ("conllu", "2\tadvmod", "9\tadvmod", 6, "head 9"),
        ("conllu", "2\tadvmod", "x\tadvmod", 6, "not a word's number"),
        ("conllu", "0\troot", "1\troot", 3, "cycle"),
        ("conllu", "2\tadvmod", "0\tadvmod", 6, "second root"),
        ("conllu", "\tnot\t", "\t\t", 6, "LEMMA is empty"),
        ("conllu", "\t", " ", 3, "spaces"),
        ("conllx", "\tROOT", "", 2, "8 or 10 columns"),
        ("dependency", ".\t.\t2", ".\t.", 3, "3 columns"),
        ("dependency", "VBP\t0", "VBP\t1", 1, "cycle"),
        ("penn", "(. .)))", "(. .))", 1, "never closed"),
        ("penn", "(. .)))", "(. .))))", 4, "too many"),
        ("penn", "(VBP hunt)", "hunt", 1, "no tag"),
        ("tagged", "eat/vb", "eat", 1, "'eat' is not"),
    ],
)
def test_a_fault_stops_the_load_or_costs_one_sentence(tmp_path, load, name, old, new, line, cause):
    broken = SAMPLES[name].replace(old, new)
    with pytest.raises(InputError, match=f"sample, line {line}: .*{cause}"):
        load(broken)
    (tmp_path / "sample").write_text(f"{broken}\n{SAMPLES[name]}")
    corpus = reader(tmp_path / "sample", on_error="skip")
    assert len(list(corpus)) == 1
    assert [rejected.line for rejected in corpus.rejected] == [line]


def test_tags_are_universal_only_if_the_whole_file_is(load):
    assert load("Owls/NOUN hunt/VERB\n")[0].upos == ["NOUN", "VERB"]
    first, _ = load("Owls/NOUN hunt/VERB\nMice/NNS hide/VBP\n")
    assert (first.upos, first.xpos) == (None, ["NOUN", "VERB"])
    assert load(SAMPLES["conllx"])[0].upos is None


def test_tagged_text(load):
    [sentence] = load(SAMPLES["tagged"])
    assert (sentence.forms[2], sentence.xpos[2]) == ("1/2", "cd")
    chunks = "[ Owls/NNS ]\n\nhunt/VBP ./. ''/''\n[ Mice/NNS ]\nhide/VBP\n"
    assert [len(s.forms) for s in load(chunks)] == [4, 2]


def test_trees(load):
    [sentence] = load(SAMPLES["penn"])
    assert sentence.forms == ["Owls", "hunt", "."]
    assert sentence.tree == "( (S (NP (NNS Owls)) (VP (VBP hunt) (NP (-NONE- *))) (. .)))"
    assert len(load("(S (N a) (V b)) (S (N c))\n(S\n(N d)\n(V e))\n(S (-NONE- *))")) == 3
    [skeletal] = load("( (S (NP The old owl) (VP tried (S (NP *-1) to hunt)) .))")
    assert (" ".join(skeletal.forms), skeletal.xpos) == ("The old owl tried to hunt .", None)


def test_trees_of_any_depth():
    deep = "(X " * 5000 + "a" + ")" * 5000
    tree = parse_tree(deep)
    assert str(tree) == deep
    assert [node.word for node in tree.subtrees()][-2:] == [None, "a"]
    for text in ("", "a", "(A)", "(A b) (C d)"):
        with pytest.raises(TreeError):
            parse_tree(text)


def test_raw_text_layouts(load):
    sentences = [
        "The barn owl that Dr. Ames found near the old mill in North Wales was asleep.",
        "Nobody in the village of Little Marsh had seen one there since the great flood.",
        "It left in May.",
    ]
    wrapped = load("Owls\n\n" + textwrap.fill(" ".join(sentences), 40))
    assert [s.text for s in wrapped] == ["Owls", *sentences]
    assert [s.line for s in wrapped[:2]] == [1, 3]
    assert len(load(" ".join(sentences) * 3 + " No stop\nNext document.")) == 11
    assert len(load("show me all the flights to boston\nlist all the fares from denver\n")) == 2
    assert len(load("Owls hunt. Mice hide.\n\nYes\n", format="lines")) == 2


def test_the_writer_makes_one_tree_and_keeps_the_spacing():
    [written] = conllu.write([Sentence(["Go", "!"], text="Go!", heads=[0, 0])])
    assert written.splitlines()[1:4] == [
        "# text = Go!",
        "1\tGo\t_\t_\t_\t_\t0\troot\t_\tSpaceAfter=No",
        "2\t!\t_\t_\t_\t_\t1\tdep\t_\t_",
    ]


def test_only_the_richest_format_of_a_folder_is_read(tmp_path, caplog):
    for name in ("penn", "tagged", "text"):
        (tmp_path / name).write_text(SAMPLES[name])
    (tmp_path / "empty").touch()
    assert [s.source for s in reader(tmp_path)] == ["penn"]
    assert "several formats" in caplog.text
    assert [s.source for s in reader(tmp_path, format="tagged")] == ["tagged"]
    everything = reader(tmp_path, members="*")
    assert (len(list(everything)), everything.format) == (4, "penn+tagged+text")


@given(st.lists(st.lists(st.text("aé_#/(語", min_size=1), min_size=1), min_size=1))
def test_conllu_round_trip(load, texts):
    made = [Sentence(forms, heads=list(range(len(forms)))) for forms in texts]
    written = "".join(conllu.write(made))
    again = load(written)
    assert [(s.forms, s.heads) for s in again] == [(s.forms, s.heads) for s in made]
    assert "".join(conllu.write(again)) == written


@pytest.mark.parametrize("name", SAMPLES)
@given(st.integers(0, 200), st.integers(0, 5), st.text("()/\t\n #_-.0123²a\xa0\x1c", max_size=5))
def test_damage_gives_sentences_or_an_error(load, name, place, cut, inserted):
    place %= len(SAMPLES[name])
    damaged = SAMPLES[name][:place] + inserted + SAMPLES[name][place + cut :]
    for options in ({}, {"format": name, "on_error": "skip"}):
        with suppress(Error):
            for sentence in load(damaged, **options):
                assert sentence.forms
                assert all(sentence.forms)


@given(st.binary(), st.sampled_from(["auto", "lines", *SAMPLES]))
def test_any_bytes_give_sentences_or_an_error(tmp_path, content, name):
    (tmp_path / "sample").write_bytes(content)
    with suppress(Error):
        list(reader(tmp_path / "sample", format=name))


@pytest.mark.parametrize(
    ("path", "name", "sentences", "words"),
    [
        ("ud/en_ewt-*", "conllu", 16_622, 254_818),
        ("ud/en_atis-*", "conllu", 5_432, 61_879),
        ("brown/brown.zip", "tagged", 57_340, 1_161_192),
        ("wsj/treebank.zip", "penn", 3_914, 94_084),
        ("wsj/dependency_treebank.zip", "dependency", 3_914, 94_084),
    ],
)
def test_real_corpora(data, path, name, sentences, words):
    corpus = reader(data / path)
    lengths = [len(sentence.forms) for sentence in corpus]
    assert (corpus.format, len(lengths), sum(lengths)) == (name, sentences, words)


def test_real_treebanks_are_written_back_byte_for_byte(data):
    for path in (data / "ud").glob("*.conllu*"):
        original = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        assert "".join(conllu.write(reader(path))).encode() == original


def test_the_validators_cases(data):
    harmless = {
        "columns-format-minimal", "extra-empty-line", "misplaced-comment-end",
        "missing-final-line", "mwt-nonempty-field", "non-unix-newline", "pseudo-empty-line",
        "seemingly-empty-line", "trailing-tab", "unicode-normalization",
    }  # fmt: skip
    for path in (data / "conllu-cases").rglob("*.conllu"):
        if path.parent.name == "valid" or path.stem in harmless:
            list(reader(path))
        else:
            with pytest.raises(InputError, match="line"):
                list(reader(path))
