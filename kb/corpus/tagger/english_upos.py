"""From Penn tags to universal tags, where the answer can depend on the word and its context."""

from .english_lexicon import word_set
from .english_penn import BE, DO, EDGE, FINITE, HAVE, NOUNS, SUBJECTS

_BY_TAG = {
    tag: universal
    for universal, tags in {
        "ADJ": "JJ JJR JJS",
        "ADP": "IN RP",
        "ADV": "RB RBR RBS WRB",
        "AUX": "MD",
        "CCONJ": "CC",
        "DET": "DT PDT WDT",
        "INTJ": "UH",
        "NOUN": "NN NNS",
        "NUM": "CD LS",
        "PART": "POS TO",
        "PRON": "PRP PRP$ WP WP$ EX",
        "PROPN": "NNP NNPS ADD",
        "PUNCT": ". , : `` '' -LRB- -RRB- HYPH NFP",
        "SYM": "$ SYM",
        "VERB": "VB VBD VBG VBN VBP VBZ",
    }.items()
    for tag in tags.split()
}
_BY_WORD = {
    **dict.fromkeys(word_set("not n't nt"), "PART"),
    **dict.fromkeys(word_set("% # :) :( :-) :-( ;) ;-) :d :p"), "SYM"),
    **dict.fromkeys(word_set("etc etc."), "NOUN"),
    **{
        start + end: "PRON"
        for start in ("some", "any", "every", "no")
        for end in ("one", "body", "thing")
    },
}
_SUBORDINATORS = word_set("that if whether because although though while unless whereas so")
_EITHER_KIND = word_set("as after before since until till like than")
_DEMONSTRATIVES = word_set("this that these those which what whatever")
_NOUN_PHRASE = NOUNS | word_set("DT PRP PRP$ JJ JJR JJS CD POS EX RB")
_AFTER_DETERMINER = NOUNS | word_set("JJ JJR JJS CD `` $")
_LOOKAHEAD = 6


def universal_tags(words: list[str], tags: list[str]) -> list[str]:
    """The UPOS tags of a sentence, given its lower-cased words and their Penn tags."""
    padded_words, padded_tags = [*words, EDGE], [*tags, EDGE]
    return [_universal_tag(padded_words, padded_tags, index) for index in range(len(words))]


def _universal_tag(words: list[str], tags: list[str], index: int) -> str:
    word, tag = words[index], tags[index]
    universal = _BY_WORD.get(word) or _BY_TAG.get(tag, "X")
    if universal == "VERB" and _is_auxiliary(words, tags, index):
        return "AUX"
    if tag == "IN" and _is_subordinator(words, tags, index):
        return "SCONJ"
    if universal == "DET" and word in _DEMONSTRATIVES:
        is_relative = tag == "WDT" and (word == "that" or tags[index - 1] in NOUNS | {","})
        return "PRON" if is_relative or tags[index + 1] not in _AFTER_DETERMINER else "DET"
    return universal


def _is_auxiliary(words: list[str], tags: list[str], index: int) -> bool:
    word = words[index]
    if word in BE:
        return "EX" not in tags[max(index - 2, 0) : index + 2]
    if word not in HAVE and word not in DO:
        return False
    for ahead in range(index + 1, min(index + _LOOKAHEAD, len(words))):
        if words[ahead] in ("not", "n't", "nt"):
            return True
        if tags[ahead] != "RB" and words[ahead] not in SUBJECTS:
            if word in HAVE:
                return tags[ahead] in ("VBN", "VBD")
            return tags[ahead] in ("VB", "VBP") or words[index + 1] in SUBJECTS - {"it"}
    return False


def _is_subordinator(words: list[str], tags: list[str], index: int) -> bool:
    word = words[index]
    if word in _SUBORDINATORS:
        return words[index + 1] != "of"
    if tags[index + 1] in ("VBG", "WRB") or (word == "for" and "TO" in tags[index + 2 : index + 3]):
        return True
    if word not in _EITHER_KIND:
        return False
    following = tags[index + 1 : index + _LOOKAHEAD]
    return next((tag for tag in following if tag not in _NOUN_PHRASE), EDGE) in FINITE
