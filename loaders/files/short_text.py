"""The code page of a few words in a script other than Latin, which is too little for statistics.

Each candidate is charged roughly the bits that its language needs for the decoded characters.
"""

import math
import re
from functools import cache

_MAX_BYTES = 600
_MAX_BITS_PER_BYTE = 7.0
_RARE_BITS = 22.0
_CAPITAL_BITS = 3.0
_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*")
_RUN = re.compile(rb"(?:[\x80-\xff][A-Za-z]?){3,}|[\x80-\xff]{2}")

# Commonest first.
_CYRILLIC = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфіъёїє"
_ALPHABETS = {
    "cp1251": _CYRILLIC,
    "koi8_r": _CYRILLIC,
    "cp866": _CYRILLIC,
    "cp1253": "αοτεινρσπκμυληςίόάέγδωήύχθφώβξζψ",
    "cp1255": "יוהלארתבמשנםעדכחקפסןגטצזךףץ",
    "cp1256": "اليمونرتبةعدسفهكقأحجشطصىخإذثضزغءئظآؤ",
}
_HAN = (
    "的一是不了在人有我他这這个個们們中来來上大为為和国國地到以说說时時要就出会會可也你对對生能而子"
    "那得于着下自之年过過发發后作里用道行所然家种事成方多经么去法学學如都同现当没动面起看定天分还进"
    "好小部其些主样理心她本前开但因只从想实日文语語水吃猫狗书書爱"
)
_HANGUL = (
    "이다는의에을고가하지로한서은기사도를리자대어아나시인수있일그들정적해부것게으구전보상만주라제었"
    "과요했니습우스국마내여면장소말무학생거안세문신오물중연동성없되할원와화저비음간모었람집먹양녕"
)
_KANA = "".join(map(chr, range(0x3041, 0x30FD)))
_PUNCTUATION = "\u3000、。\uff0c\uff01\uff1f\uff1a「」«»“”—\u2013…"
# The common characters, and the codes of the standard's first level, of everyday characters.
_DOUBLE_BYTE = {
    "gb18030": (_HAN, rb"[\xb0-\xd7][\xa1-\xfe]"),
    "cp949": (_HANGUL, rb"[\xb0-\xc8][\xa1-\xfe]"),
    "cp932": (_KANA + _HAN, rb"[\x88-\x98]."),
    "euc_jp": (_KANA + _HAN, rb"[\xb0-\xcf]."),
    "big5": (_HAN, rb"[\xa4-\xc6]."),
}


def guess_short_text(sample: bytes) -> str | None:
    """The code page in which a few words read as ordinary text, if there is one."""
    if len(sample) - len(sample.decode("ascii", "ignore")) > _MAX_BYTES:
        return None
    words = b" ".join(_WORD.findall(sample))
    if not words or sum(map(len, _RUN.findall(words))) < 0.7 * len(words.replace(b" ", b"")):
        return None
    rates = {name: _bits_per_byte(sample, name) for name in (*_ALPHABETS, *_DOUBLE_BYTE)}
    best = min(rates, key=rates.__getitem__)
    return best if rates[best] <= _MAX_BITS_PER_BYTE else None


def _bits_per_byte(sample: bytes, encoding: str) -> float:
    try:
        text = sample.decode(encoding)
    except UnicodeDecodeError:
        return math.inf
    bits, size = 0.0, 0
    for before, character in zip(" " + text, text, strict=False):
        if not character.isascii():
            is_misplaced = character.isupper() and before.islower()
            is_mixed = encoding in _ALPHABETS and before.isascii() and before.isalpha()
            bits += _RARE_BITS if is_misplaced or is_mixed else _bits(character, encoding)
            size += len(character.encode(encoding, "replace"))
    return bits / size


@cache
def _bits(character: str, encoding: str) -> float:
    if character in _PUNCTUATION:
        return 8.0
    if encoding in _ALPHABETS:
        rank = _ALPHABETS[encoding].find(character.lower())
        return _RARE_BITS if rank < 0 else 3.3 + rank / 7 + _CAPITAL_BITS * character.isupper()
    common, first_level = _DOUBLE_BYTE[encoding]
    if character in common:
        return 7.5
    is_everyday = re.fullmatch(first_level, character.encode(encoding, "replace"))
    return 12.5 if is_everyday else _RARE_BITS
