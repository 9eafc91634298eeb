"""Splits text into words after the Penn Treebank, but leaves every character as it was written.

Punctuation and clitics are words of their own. Abbreviations, numbers, addresses and hyphenated
words stay whole. Each Chinese character is a word, as there is no dictionary to say more.
"""

import re
import unicodedata
from functools import cache
from itertools import chain

from .tagger.english_lexicon import word_set

TITLES = word_set(
    """adm capt cdr cmdr col cpl dr drs fr ft gen gov hon lt maj messrs mlle mme mr mrs ms mt pres
    prof rep reps rev sen sens sgt sra st supt v vs cf viz"""
)
"""Abbreviations that lead into the next word, and so do not end a sentence."""

_ABBREVIATIONS = TITLES | word_set(
    """al approx assn ave blvd bros bzw co corp cos dept esp esq etc govt ibid inc incl jr lb lbs
    ltd misc oz ph.d pp rd sq sr univ usw yr yrs"""
)
# Ordinary words too, unless they have a capital.
_CAPITALISED_ABBREVIATIONS = word_set(
    """Jan Feb Apr Jun Jul Aug Sep Sept Oct Nov Dec Tues Thurs Ala Ariz Calif Colo Conn Fla Ga Ill
    Kan Ky Md Mich Minn Neb Nev Okla Tenn Va Vt Wis Wyo"""
)
_BEFORE_NUMBERS = word_set("art ca ch chap eq ext fig figs mar no nos nr p para sec tel vol vols")
_FUSED = {
    "dont": 2,
    "didnt": 3,
    "doesnt": 4,
    "isnt": 2,
    "wasnt": 3,
    "thats": 4,
    "cannot": 3,
    "gonna": 3,
    "gotta": 3,
    "wanna": 3,
    "gimme": 3,
    "lemme": 3,
}
_CLITIC = re.compile(r"(?<=\w)(n['’]t|['’](s|m|d|re|ve|ll))$", re.IGNORECASE)
_ELISION = re.compile(r"([cdjlmnst]|qu)['’](?=[^\W\d])|([CDJLMNST]|Qu)['’](?=[aeiouhyàâéèêîô])")
_CHUNK = re.compile(r"[^\s\u200b\x00-\x1f\x7f]+")
_NUMBER_AHEAD = re.compile(r"\s*\d")
_WORD_AHEAD = re.compile(r"\s*[^\s\"'”’)\]]")
_HAN = r"\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_MAX_CLITICS = 3

Span = tuple[int, int]


def tokenize(text: str) -> list[str]:
    """The words of one sentence."""
    text = unicodedata.normalize("NFC", text)
    return [text[start:end] for start, end in token_spans(text)]


def token_spans(text: str) -> list[Span]:
    """Where each word starts and ends."""
    spans: list[Span] = []
    for chunk in _CHUNK.finditer(text):
        word = chunk[0]
        if word.isascii() and word.isalpha() and word.lower() not in _FUSED:
            spans.append(chunk.span())
            continue
        position, limit = chunk.span()
        pattern = _token_pattern(word.isascii())
        while token := pattern.match(text, position, limit):
            start, position = token.span()
            if token.lastgroup != "word":
                spans.append((start, position))
            elif _takes_period(token[0], text, position):
                position += 1
                spans.append((start, position))
            else:
                spans += _split_clitics(token[0], start)
    return spans


def _takes_period(word: str, text: str, end: int) -> bool:
    if not text.startswith(".", end) or text.startswith("..", end):
        return False
    if len(word) == 1 and word.isupper():
        return word != "I" and bool(_WORD_AHEAD.match(text, end + 1))
    if word.lower() in _BEFORE_NUMBERS:
        return bool(_NUMBER_AHEAD.match(text, end + 1))
    return word.lower() in _ABBREVIATIONS or word in _CAPITALISED_ABBREVIATIONS


def _split_clitics(word: str, start: int) -> list[Span]:
    cuts = [len(word)]
    if word.lower() in _FUSED:
        cuts.append(_FUSED[word.lower()])
    elif "'" in word or "’" in word:
        while len(cuts) <= _MAX_CLITICS and (clitic := _CLITIC.search(word, 0, cuts[-1])):
            cuts.append(clitic.start())
        if elision := _ELISION.match(word[: cuts[-1]]):
            cuts.append(elision.end())
    cuts.append(0)
    return [(start + cuts[i], start + cuts[i - 1]) for i in range(len(cuts) - 1, 0, -1)]


@cache
def _token_pattern(ascii_only: bool) -> re.Pattern[str]:
    # `\w` leaves out combining marks, which would cut Indic and Arabic words to pieces.
    marks = r"\u200c\u200d\u00ad" + ("" if ascii_only else _combining_marks())
    letter = rf"(?:[^\W{_HAN}\u3040-\u30ff]|[{marks}])"
    return re.compile(
        rf"""
        (?:(?i:https?|ftp)://|www\.)
            (?:[^<>"“”()\[\]，。]*\([^()]*\))*(?:[^<>"“”()\[\]，。]*[\w/=\#])?
        | \w[\w.+-]{{0,63}}@\w[\w-]*(?:\.\w[\w-]*)+
        | (?:(?:[A-Za-z]\.){{2,}}|[A-Z](?:\.[A-Z])+)(?:-{letter}+)*(?!{letter})
        | [:;]-?[()DP](?!\S)
        | (?:US|AU|NZ|HK|[AC])\$ | \$+ | [A-Z]\+\+(?!\+) | [@\#][^\W\d]{letter}*
        | ['’](?:(?i:s|m|d|re|ve|ll|em|til)|\d\ds)(?![\w'’])
        | (?<![\w.])\.\d+ | (?<![^\s(])[-−]\d+(?:[.,]\d+)*(?!\w)
        | (?P<word>{letter}+(?:
            (?:[-‐‑'’·] | (?<=\d)[.,:/](?=\d) | (?<=[A-Z])&(?=[A-Z]) | (?<=Ph)\.(?=D)
               | \.(?=(?:com|org|net|edu|gov|co|io|uk|au|de|txt|doc|pdf|xls|html?|jpg)\b))
            {letter}+)*)
        | [\u3040-\u309f]+ | [\u30a0-\u30ff]+
        | \.{{2,}} | [!?]+ | `` | '' | (?P<rule>[-=*~\#+])(?P=rule)+
        | [\U0001f1e6-\U0001f1ff]{{2}}
        | .(?:\u200d.|[{marks}\U0001f3fb-\U0001f3ff])*
        """,
        re.VERBOSE,
    )


def _combining_marks() -> str:
    """The marks as ranges for a character class, which are quicker to match than a list."""
    ranges: list[list[int]] = []
    for code in chain(range(0x300, 0x1F000), range(0xE0100, 0xE01F0)):
        if unicodedata.category(chr(code))[0] == "M":
            if ranges and ranges[-1][1] == code - 1:
                ranges[-1][1] = code
            else:
                ranges.append([code, code])
    return "".join(f"{chr(first)}-{chr(last)}" for first, last in ranges)
