"""The likeliest Penn tag of an English word on its own, from Brill's lexicon in textblob."""

import re
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from ...errors import Error
from ..words import fold_word


def word_set(words: str) -> frozenset[str]:
    """The words of a list that is written with spaces."""
    return frozenset(words.split())


# Closed classes, where the lexicon is silent or has the newspaper's reading.
_CLOSED = {
    word: tag
    for tag, words in {
        ".": ". ! ?",
        ",": ", ; ... … -- – —",
        ":": ":",
        "HYPH": "-",
        "``": "`` ` “ ‘ «",
        "''": "'' ” » \" '",
        "-LRB-": "( [ { < -lrb- -lcb- -lsb-",
        "-RRB-": ") ] } > -rrb- -rcb- -rsb-",
        "$": "$ £ € ¥ us$ a$",
        "SYM": "/ + = @",
        "CC": "and or but nor &",
        "DT": "a an the this these those every each another some any no all both",
        "PRP": "i me you u he him she it we us they them 'em myself yourself itself",
        "PRP$": "my your his her its our their",
        "MD": "'ll ll 'd ca wo would could should must shall can cannot",
        "RB": "not n't nt so just very too also really maybe only even still never back btw",
        "UH": "please yes yeah oh hi hello hey wow lol ok okay yep nope pls",
        "VBP": "'m 're 've ve am are have do",
        "VBZ": "is has does 's",
        "TO": "to na ta",
        "VBG": "gon",
        "IN": "of in on at for with from by as if than per via vs vs. v.",
        "NN": "% # someone anyone everyone something anything everything nothing",
        "FW": "etc etc. e.g. i.e.",
    }.items()
    for word in words.split()
}
_CAPITALS = {"US": "NNP", "AM": "NN", "PM": "NN"}
_NATIONALITY_ENDS = ("ian", "can", "ean", "ese", "ish", "ic", "ite", "im", "i")
_OPEN_TAGS = word_set("NN NNS JJ JJR JJS RB VB VBD VBG VBN VBP VBZ")
_ADDRESS = re.compile(r"(https?://|www\.).+|.+@.+\..+|.+\.(com|org|net|edu|gov)")
_NUMBER = re.compile(r"[-+−'.]?\d[\d.,:/-]*(s|k|m|am|pm)?")
_ORDINAL = re.compile(r"\d+(st|nd|rd|th)")
_ADJECTIVE_ENDS = ("able", "ible", "al", "ful", "ish", "ive", "less", "ic", "ous", "ary")


@cache
def lexicon() -> dict[str, str]:
    """Each word's commonest tag. The file is read directly: to import textblob takes a second."""
    spec = find_spec("textblob")
    path = Path(spec.origin).parent / "en" / "en-lexicon.txt" if spec and spec.origin else None
    if path is None or not path.is_file():
        raise Error("Tagging English needs the lexicon of textblob: pip install textblob.")
    rows = (line.split() for line in path.read_text(encoding="utf-8").splitlines())
    return {row[0]: row[1].partition("|")[0] for row in rows if len(row) > 1 and row[0] != ";;;"}


@lru_cache(maxsize=1 << 16)
def likeliest_tag(form: str, capital_is_expected: bool) -> str:
    """A capital suggests a name, except where it is expected, as at the start of a sentence."""
    entries = lexicon()
    form = form.replace("’", "'")
    word = fold_word(form)
    if form in _CAPITALS and not capital_is_expected:
        return _CAPITALS[form]
    if word in _CLOSED:
        return _CLOSED[word]
    if not any(c.isalnum() for c in word):
        return "." if word and not word.strip(".!?") else "NFP"
    if _NUMBER.fullmatch(word):
        return "CD"
    if _ADDRESS.fullmatch(word):
        return "ADD"
    as_written, lowered = entries.get(form), entries.get(word)
    if form != word and lowered and (capital_is_expected or (form.isupper() and len(form) > 3)):
        is_name = as_written == "NNP" and lowered in ("NN", "FW") and not _has_plural(word)
        tag = "NNP" if is_name else lowered
    elif form.istitle() and _is_nationality(form):
        tag = "JJ"
    elif as_written:
        tag = as_written
    elif form[0].isupper():
        tag = entries.get(form.title()) or ("NNP" if lowered in _OPEN_TAGS else lowered) or "NNP"
    else:
        tag = lowered or entries.get(form.title()) or _tag_by_ending(word)
    return tag if tag[0].isalpha() else "NN"


@lru_cache(maxsize=1 << 16)
def can_be_verb(word: str) -> bool:
    """The lexicon has one tag a word, so other readings are inferred from inflected forms."""
    entries = lexicon()
    stems = (word, word.removesuffix("e"), word + word[-1:], word.removesuffix("y") + "i")
    return any(
        entries.get(stem + ending, "").startswith("VB")
        for stem in stems
        for ending in ("ed", "ing")
    )


def can_be_noun(word: str) -> bool:
    """Whether a word that is usually a verb is known to be a noun too."""
    return _has_plural(word) or lexicon().get(word.title(), "").startswith("NN")


def _is_nationality(form: str) -> bool:
    return form.endswith(_NATIONALITY_ENDS) and lexicon().get(f"{form}s") in ("NNPS", "NNS")


def _has_plural(word: str) -> bool:
    plurals = (f"{word}s", f"{word}es", f"{word[:-1]}ies")
    return any(lexicon().get(plural) == "NNS" for plural in plurals)


def _tag_by_ending(word: str) -> str:
    if _ORDINAL.fullmatch(word):
        return "JJ"
    if "-" in word:
        last = lexicon().get(word.rpartition("-")[2], "")
        return last if last in ("NN", "NNS") and not word[0].isdigit() else "JJ"
    if word.endswith(_ADJECTIVE_ENDS):
        return "JJ"
    if word.endswith("s") and not word.endswith(("is", "us", "ss")):
        return "NNS"
    endings = {"ing": "VBG", "ed": "VBN", "ly": "RB", "ize": "VB", "ise": "VB", "ify": "VB"}
    return next((tag for ending, tag in endings.items() if word.endswith(ending)), "NN")
