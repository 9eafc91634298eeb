"""The part that each tag may play in a phrase, from its name or else from its neighbours.

A role says nothing about word order, which is learned.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from enum import StrEnum

from ...corpus.tags import base_tag
from .matrix import PairMatrix


class Role(StrEnum):
    """A role, with the letter that stands for it in a phrase's shape."""

    NOUN = "N"
    PRONOUN = "O"
    DETERMINER = "D"
    NUMERAL = "Q"
    ADJECTIVE = "A"
    ADVERB = "R"
    PARTICIPLE = "V"
    LINKER = "L"
    ADPOSITION = "P"
    CONJUNCTION = "C"


Roles = dict[str, Role]


def _tagset(**tags: str) -> Roles:
    return {tag: Role[role.upper()] for role, listed in tags.items() for tag in listed.split()}


_UNIVERSAL = _tagset(
    noun="NOUN PROPN", pronoun="PRON", determiner="DET", numeral="NUM", adjective="ADJ",
    adverb="ADV", participle="VERB", linker="PART PRT", adposition="ADP",
    conjunction="CCONJ CONJ",
)  # fmt: skip
_PENN = _tagset(
    noun="NN NNS NNP NNPS", pronoun="PRP", determiner="DT PDT PRP$ WP$", numeral="CD $ #",
    adjective="JJ JJR JJS", adverb="RB RBR RBS", participle="VBN VBG", linker="POS",
    adposition="IN TO", conjunction="CC",
)  # fmt: skip
_BROWN = _tagset(
    noun="NN NNS NP NPS NR NRS", pronoun="PPO PPL PPLS PN",
    determiner="AT DT DTI DTS DTX ABN ABX ABL PP$ WP$", numeral="CD OD AP",
    adjective="JJ JJR JJS JJT NN$ NNS$ NP$ NPS$ NR$", adverb="QL RB RBR RBT",
    participle="VBN VBG", adposition="IN", conjunction="CC",
)  # fmt: skip

# A tagset is recognised by how much of the corpus it gives a role; about two thirds is usual.
_KNOWN_SHARE = 0.45

_OPEN_CLASS_VOCABULARY = 0.02
_LIKE_A_NOUN = 0.8
_MODIFIER_SHARE = 0.45
_DETERMINER_SHARE = 0.7
_ADPOSITION_SHARE = 0.6
_BEFORE_DETERMINER_SHARE = 0.15


def named_roles(frequencies: Counter[str], universal: Mapping[str, str]) -> Roles | None:
    """Roles for UPOS, Penn or Brown tags, or for tags with the given UPOS; None for others."""
    names = {tag: base_tag(tag) for tag in frequencies}

    def share(roles: Roles) -> float:
        return sum(frequencies[tag] for tag in roles) / frequencies.total()

    def lookup(tagset: Roles, names: Mapping[str, str]) -> Roles:
        return {tag: tagset[names[tag]] for tag in frequencies if names.get(tag) in tagset}

    best = max((lookup(tagset, names) for tagset in (_UNIVERSAL, _PENN, _BROWN)), key=share)
    choices = (best, lookup(_UNIVERSAL, universal))
    return next((roles for roles in choices if share(roles) >= _KNOWN_SHARE), None)


def distributional_roles(matrix: PairMatrix) -> Roles:
    """Guess roles with no knowledge of the tags. The tag with the most words is taken for a noun.

    Modifiers and adpositions are sought on the side of the noun where stretches of text begin.
    """
    tags = sorted(matrix.frequencies)
    noun = max(tags, key=lambda tag: matrix.vocabularies[tag])
    least = _OPEN_CLASS_VOCABULARY * matrix.vocabularies.total()
    open_tags = {tag for tag in tags if matrix.vocabularies[tag] >= least}
    sides: dict[str, tuple[Counter[str], Counter[str]]] = {t: (Counter(), Counter()) for t in tags}
    for (left, right), cell in matrix.cells.items():
        sides[left][1][right] = sides[right][0][left] = cell.frequency
    inward = 1 if matrix.leanings()[noun] <= 0 else 0

    def facing(tag: str, neighbours: Iterable[str]) -> float:
        return sum(sides[tag][inward][other] for other in neighbours) / matrix.frequencies[tag]

    nouns = {noun} | {
        tag for tag in open_tags if min(map(_overlap, sides[tag], sides[noun])) >= _LIKE_A_NOUN
    }
    roles = dict.fromkeys(sorted(nouns), Role.NOUN)
    roles |= {t: Role.ADJECTIVE for t in open_tags - nouns if facing(t, nouns) >= _MODIFIER_SHARE}
    closed = [tag for tag in tags if tag not in open_tags]
    determiners = [tag for tag in closed if facing(tag, roles) >= _DETERMINER_SHARE]
    roles |= dict.fromkeys(determiners, Role.DETERMINER)
    adpositions = [
        tag
        for tag in closed
        if facing(tag, roles) >= _ADPOSITION_SHARE
        and facing(tag, determiners) >= _BEFORE_DETERMINER_SHARE
    ]
    return roles | dict.fromkeys(adpositions, Role.ADPOSITION)


def _overlap(first: Counter[str], second: Counter[str]) -> float:
    """The Bhattacharyya coefficient of two distributions."""
    shared = sum((count * second[tag]) ** 0.5 for tag, count in first.items())
    return float(shared / ((first.total() * second.total()) ** 0.5 or 1))
