"""Tokenising, sentence splitting and the two taggers."""

import subprocess
import sys
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gramkb.kb.corpus.sentence import UPOS_TAGS, Sentence
from gramkb.kb.corpus.splitter import split_sentences
from gramkb.kb.corpus.tagger import crf
from gramkb.kb.corpus.tagger.english import looks_english, tag_english
from gramkb.kb.corpus.tokenizer import tokenize
from gramkb.kb.errors import Error
from gramkb.kb.reporting import Reporter
from gramkb.loaders.corpus import CorpusOptions, CorpusReader


def ewt(data, part):
    return list(
        CorpusReader(str(data / f"ud/en_ewt-ud-{part}.conllu"), CorpusOptions(), Reporter())
    )


def accuracy(sentences, tag):
    pairs = [pair for s in sentences for pair in zip(tag(s.forms), s.upos, strict=True)]
    return sum(found == gold for found, gold in pairs) / len(pairs)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("I can't, and she won’t.", "I ca n't , and she wo n’t ."),
        ("The owls' nest cannot've gone", "The owls ' nest cannot 've gone"),
        ('"Dr. O\'Neil left the U.S."', '" Dr. O\'Neil left the U.S. "'),
        ("$1,200.50 (3.5%) at 4:30pm", "$ 1,200.50 ( 3.5 % ) at 4:30pm"),
        ("(see https://a.org/b?c=1).", "( see https://a.org/b?c=1 ) ."),
        ("Mail jo.li@a.org, well-known...", "Mail jo.li@a.org , well-known ..."),
        ("No. 5 said no.", "No. 5 said no ."),
        ("l'école d'été", "l' école d' été"),
        ("मैं हिन्दी बोलता हूँ।", "मैं हिन्दी बोलता हूँ ।"),
        ("كَتَبَ الوَلَدُ؟", "كَتَبَ الوَلَدُ ؟"),
        ("我爱猫。", "我 爱 猫 。"),
    ],
)
def test_tokenize(text, words):
    assert tokenize(text) == unicodedata.normalize("NFC", words).split()


@given(st.text(st.characters(categories=["L", "M", "N", "P", "S", "Zs"])) | st.text("ant's.’ 1-"))
def test_no_character_is_lost(text):
    text = unicodedata.normalize("NFC", text)
    words = tokenize(text)
    assert all(words)
    assert "".join(words) == "".join(text.split())
    assert [word for _, _, forms in split_sentences(text) for word in forms] == words


@pytest.mark.parametrize(
    "sentences",
    [
        ["Mr. J. Ames paid 3.50 at 5 p.m. on Friday.", "He left."],
        ["She moved to the U.S.", "The U.S. Navy hired her."],
        ['"Why?" she asked.', '"Because."', "(It rained.)", "Fine!"],
        ["1. Buy milk.", "Wait... then go."],
        ["it rained.", "we left."],
        ["वह आया।", "हम गए।"],
    ],
)
def test_split_sentences(sentences):
    text = " ".join(sentences)
    assert [text[start:end] for start, end, _ in split_sentences(text)] == sentences


@pytest.mark.parametrize(
    ("text", "tags"),
    [
        ("She has gone to Paris to work hard", "PRON AUX VERB ADP PROPN PART VERB ADV"),
        ("We have a dog that doesn't bark", "PRON VERB DET NOUN PRON AUX PART VERB"),
        ("He left after the owls woke.", "PRON VERB SCONJ DET NOUN VERB PUNCT"),
        ("It's Anna's book", "PRON AUX PROPN PART NOUN"),
    ],
)
def test_english_tags_depend_on_context(text, tags):
    assert tag_english(tokenize(text))[0] == tags.split()


@given(st.lists(st.text(max_size=4) | st.sampled_from(["to", "that", "'s", "not", "have", "run"])))
def test_any_words_get_tags(forms):
    upos, xpos = tag_english(forms)
    assert len(upos) == len(xpos) == len(forms)
    assert UPOS_TAGS.issuperset(upos)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The owl sat in the old barn and watched.", True),
        ("show me flights from boston to denver", True),
        ("Die Eule saß in der alten Scheune und was sie sah, war gut.", False),
        ("De uil is in de oude schuur en had het koud.", False),
        ("El búho no come en la casa, y he visto a mi gato.", False),
        ("Сова сидела в сарае.", False),
        ("1 2 3", False),
    ],
)
def test_looks_english(text, expected):
    assert looks_english([Sentence(tokenize(text))]) == expected


def test_english_accuracy(data):
    assert accuracy(ewt(data, "dev"), lambda forms: tag_english(forms)[0]) > 0.92


def test_a_crf_is_reproducible_and_generalises():
    examples = [(["la", noun, verb], ["D", "N", "V"]) for noun, verb in [("kato", "dormas")] * 3]
    steps = []
    model = crf.train(examples, 20, steps.append)
    assert sum(steps) == 20
    assert model == crf.train(examples, 20, steps.append)
    tagger = crf.CrfTagger(model)
    assert tagger.tag(["la", "birdo", "kantas"]) == ["D", "N", "V"]
    assert tagger.tag([]) == []
    with pytest.raises(Error, match="damaged"):
        crf.CrfTagger(model[:-1])
    with pytest.raises(Error, match="there are none"):
        crf.train([], 5, steps.append)


def test_crf_accuracy_from_a_small_treebank(data):
    examples = [(s.forms, s.upos) for s in ewt(data, "dev")]
    model = crf.train(examples, crf.DEFAULT_ITERATIONS, lambda amount: None)
    assert accuracy(ewt(data, "test"), crf.CrfTagger(model).tag) > 0.9


def test_heavy_libraries_are_not_imported_early(tmp_path):
    code = (
        "import sys, gramkb.loaders.corpus, gramkb.loaders.domains.vectors\n"
        "import gramkb.kb.corpus.tagger.crf\n"
        "from gramkb.kb.corpus.tagger.english import tag_english\n"
        "tag_english(['Go'])\n"
        "assert not {'nltk', 'textblob', 'pycrfsuite', 'charset_normalizer'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, cwd=tmp_path)
