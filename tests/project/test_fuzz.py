"""Whatever text our parsers get, the outcome is a result or a gramkb.Error.

Random text seldom gets past a first token, so most inputs are valid ones with a few edits.
GRAMKB_FUZZ multiplies the number of examples.
"""

import os
import re
import shutil
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gramkb
from gramkb.kb.categorial.categories import parse_category
from gramkb.kb.corpus.trees import parse_tree
from gramkb.kb.patterns.parser import parse_pattern
from gramkb.kb.patterns.printing import show_pattern
from gramkb.loaders.corpora import conllu, penn
from gramkb.queries.language.parser import parse_script

SCALE = int(os.environ.get("GRAMKB_FUZZ", "1"))
ODD = ["", "0", "-1", "9" * 30, "9" * 5000, "1e999", "nan", "²", "٣", "İ", "é", "\x1b", "\u2028"]
ODD += [*"()[]{}<>'\"`\\/.,;:=*_#-|%$?\t\n", "...", "--", "/*", "//"]

QUERIES = [
    "FIND constructions IN g WHERE HAS SLOT sem AND length >= 3 ORDER BY frequency DESC LIMIT 20",
    "FIND constructions WHERE SLOT 1 IS NOT VERB OR name LIKE '%a%' LIMIT 2 OFFSET 1",
    'FIND constructions IN g MATCHING ["the" _ ... <like "dog"> NOUN-PHRASE]',
    "FIND examples OF [VERB ... <1>] IN toy USING g WHERE left <> '' WITH punctuation = keep",
    'FIND fillers OF ["the" ADJ lex] IN toy ORDER BY abs(strength), 2',
    "EXPLAIN FIND tokens IN toy WHERE form IN (SELECT word FROM domains) AND position::INT % 2 = 0",
    "FIND sentences WHERE CASE WHEN length BETWEEN 1 AND 5 THEN text[1:2] = 'a' ELSE false END",
    "CREATE CORPUS part FROM toy WHERE length <= 5 LIMIT 9 WITH replace = true",
    "PARSE 'the/DET dog/NOUN' USING g",
    "DIFF g, g LIMIT 3 WITH summary = true",
    "EVALUATE g ON other; DROP part",
]
PATTERNS = [
    '[~give (DET | !"a" & Case=Nom)? (ADJ as quality){1,3} (word ~ "un.*") ... <1> `do*`]',
    "[(position=first) (DET (ADJ)* NOUN | PRON)+ (deprel=acl:relcl)]",
    '{aux:pass=~be (VERB as act) obl*|obj={case="by" _}, !nsubj=_, _=(xpos=VB)}',
    """CQL '<s> a:[lemma="g.*"%c & !(pos="X")] ("a" | [])* b:[]{1} </s> :: a.word = b.word'""",
    """CQL '[feats contains "Mood=Imp" | word!="."%l]+ @"go"? within s;'""",
]
FILE_QUERIES = [
    "LOAD 'a.txt' AS a WITH on_error = skip",
    "INDUCE cxg FROM a AS b WITH min_freq = 2",
    "EXPORT (FIND tokens) TO 'a.csv'",
]
CONLLU = """# sent_id = 1
# text = Don't go
1-2	Don't	_	_	_	_	_	_	_	_
1	Do	do	AUX	VB	Mood=Imp	3	aux	3:aux	_
2	n't	not	PART	RB	_	3	advmod	_	_
2.1	you	_	_	_	_	_	_	3:nsubj	_
3	go	go	VERB	VB	_	0	root	_	SpaceAfter=No

1	Yes	_	INTJ	_	_	0	root	_	_
"""
TREES = ["( (S (NP-SBJ (-NONE- *))\n  (VP (VB go) (NP (DT the) (NN way)))) )\n(X (A b))", "(S a b)"]
ECG = (Path(gramkb.__file__).parent / "loaders" / "builtin" / "reading.grm").read_text("utf-8")


@st.composite
def edited(draw, *texts):
    """One of the texts, with a few of its tokens replaced, cut, doubled or added."""
    split = re.compile(r"\w+|\s+|.").findall
    tokens = split(draw(st.sampled_from(texts)))
    own = sorted(set(split(" ".join(texts))))
    pieces = st.sampled_from(own) | st.sampled_from(ODD) | st.text(max_size=3)
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(tokens)))
        stop = start + draw(st.sampled_from([1, 1, 1, 0, 2, 5]))
        tokens[start:stop] = draw(st.lists(pieces, max_size=2) | st.just(tokens[start:stop] * 2))
    return "".join(tokens)


@pytest.fixture(scope="module")
def database(toy_file, tmp_path_factory):
    with gramkb.connect(shutil.copy(toy_file, tmp_path_factory.mktemp("fuzz"))) as opened:
        yield opened


@settings(max_examples=100 * SCALE)
@given(edited(*QUERIES, *FILE_QUERIES) | st.text())
def test_parsing_queries(text):
    with suppress(gramkb.Error):
        assert all(map(str, parse_script(text)))


@settings(max_examples=100 * SCALE)
@given(edited(*QUERIES))
def test_running_queries(database, text):
    with suppress(gramkb.Error):
        database.query(text).rows()


@settings(max_examples=400 * SCALE)
@given(edited(*PATTERNS))
def test_parsing_patterns(text):
    try:
        pattern = parse_pattern(text)
    except gramkb.Error:
        return
    assert parse_pattern(show_pattern(pattern)) == pattern


@pytest.fixture(scope="module")
def treebank(tmp_path_factory):
    path = tmp_path_factory.mktemp("fuzz") / "a.conllu"
    path.write_text(CONLLU, encoding="utf-8")
    with gramkb.connect(":memory:") as opened:
        opened.load(path, name="a")
        yield opened


@settings(max_examples=80 * SCALE)
@given(edited(*PATTERNS))
def test_searching_with_patterns(treebank, text):
    with suppress(gramkb.Error):
        treebank.query(f"FIND examples OF {text} IN a").rows()


@settings(max_examples=15 * SCALE)
@given(edited(ECG))
def test_ecg(database, tmp_path, text):
    (tmp_path / "a.grm").write_text(text, encoding="utf-8")
    with suppress(gramkb.Error):
        database.check(tmp_path / "a.grm")


@settings(max_examples=100 * SCALE)
@given(edited(*TREES))
def test_brackets(text):
    with suppress(gramkb.Error):
        assert all(s.forms for s in penn.read(enumerate(text.split("\n"), 1), "a.mrg"))
    try:
        printed = str(parse_tree(text))
    except gramkb.Error:
        return
    assert str(parse_tree(printed)) == printed


@settings(max_examples=100 * SCALE)
@given(edited(r"((S[dcl]\NP[sg,3])/NP)/(N/N)", r"S\N"))
def test_categories(text):
    try:
        category = parse_category(text)
    except gramkb.Error:
        return
    assert parse_category(str(category)) is category


@settings(max_examples=150 * SCALE)
@given(edited(CONLLU))
def test_conllu(text):
    with suppress(gramkb.Error):
        for sentence in conllu.read(enumerate(text.split("\n"), 1), "a.conllu"):
            assert all(0 <= (head or 0) <= len(sentence.forms) for head in sentence.heads or ())


@settings(max_examples=15 * SCALE)
@given(edited(CONLLU, *TREES))
def test_loading_corpora(database, tmp_path, text):
    (tmp_path / "a.txt").write_text(text, encoding="utf-8")
    with suppress(gramkb.Error):
        database.load(tmp_path / "a.txt", name="a", replace=True, on_error="skip", tagger="none")
