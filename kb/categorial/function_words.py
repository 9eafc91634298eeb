"""What kind of word each token is, as far as reading content words as heads needs to know.

UPOS tags say most of it in any language. Penn tags need a few English word forms.
"""

from collections.abc import Sequence
from enum import Enum, auto

from ..corpus.tagger.english_lexicon import word_set
from ..corpus.words import fold_word


class Kind(Enum):
    """The kinds of word that Universal Dependencies attaches differently."""

    ADPOSITION = auto()
    SUBORDINATOR = auto()
    """Infinitive markers too."""
    DETERMINER = auto()
    AUXILIARY = auto()
    COPULA = auto()
    POSSESSIVE = auto()
    NEGATION = auto()
    CONJUNCTION = auto()
    PUNCTUATION = auto()
    VERB = auto()
    NOUN = auto()
    PRONOUN = auto()
    NUMBER = auto()
    ADJECTIVE = auto()
    ADVERB = auto()
    OTHER = auto()


_TAGS = {
    Kind.ADPOSITION: "ADP IN",
    Kind.SUBORDINATOR: "SCONJ TO",
    Kind.DETERMINER: "DET DT PDT PRP$ WP$",
    Kind.AUXILIARY: "AUX MD",
    Kind.POSSESSIVE: "POS",
    Kind.CONJUNCTION: "CCONJ CONJ CC",
    Kind.PUNCTUATION: "PUNCT , . : `` '' -LRB- -RRB- HYPH NFP",
    Kind.VERB: "VERB VB VBD VBG VBN VBP VBZ",
    Kind.NOUN: "NOUN PROPN NN NNS NNP NNPS ADD",
    Kind.PRONOUN: "PRON PRP WP WDT EX",
    Kind.NUMBER: "NUM CD",
    Kind.ADJECTIVE: "ADJ JJ JJR JJS",
    Kind.ADVERB: "ADV RB RBR RBS WRB RP",
}
_KIND_OF_TAG = {tag: kind for kind, tags in _TAGS.items() for tag in tags.split()}

_BE = word_set("be am is are was were been being 's 're 'm s m re ai")
_HAVE = word_set("have has had having 've 'd ve")
_DO = word_set("do does did")
_NEGATIONS = word_set("not n't nt")
_POSSESSIVE_MARKERS = word_set("'s ' s")
_POSSESSIVE_PRONOUNS = word_set("my your his its our their whose")
_SUBORDINATORS = word_set("that if because whether while although though unless so")
_PARTICIPLES = word_set("VBN VBG VBD")
_INFINITIVES = word_set("VB VBP")


def kinds_of(tags: Sequence[str], forms: Sequence[str]) -> list[Kind]:
    """Each token's kind. With no forms, the tags alone decide."""
    words = [fold_word(form).replace("\N{RIGHT SINGLE QUOTATION MARK}", "'") for form in forms]
    words = words or [""] * len(tags)
    return [_kind(place, tags, words) for place in range(len(tags))]


def _kind(place: int, tags: Sequence[str], words: Sequence[str]) -> Kind:
    tag, word = tags[place], words[place]
    kind = _KIND_OF_TAG.get(tag, Kind.OTHER)
    if word in _NEGATIONS and tag in ("PART", "RB"):
        return Kind.NEGATION
    if tag == "PART" and word in _POSSESSIVE_MARKERS:
        return Kind.POSSESSIVE
    if (tag == "PART" and word in ("to", "na", "ta")) or (tag == "IN" and word in _SUBORDINATORS):
        return Kind.SUBORDINATOR
    if tag == "PRON" and word in _POSSESSIVE_PRONOUNS:
        return Kind.DETERMINER
    if tag == "AUX" and word in _BE:
        return Kind.COPULA
    if tag.startswith("VB"):
        verb = _next_verb(tags[place + 1 :])
        if word in _BE:
            # Existential "be" is a main verb.
            return kind if "EX" in tags[max(place - 3, 0) : place + 2] else Kind.COPULA
        if (word in _HAVE and verb in _PARTICIPLES) or (word in _DO and verb in _INFINITIVES):
            return Kind.AUXILIARY
    return kind


def _next_verb(tags: Sequence[str]) -> str | None:
    """The Penn tag of the next verb, unless another phrase or clause starts first."""
    return next((tag for tag in tags if tag.startswith(("VB", "W", "TO", "IN", "CC", "MD"))), None)
