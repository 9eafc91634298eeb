"""What the learner knows of a language: each tag's seed class, and the categories that suit it.

Suiting is a soft preference. Left alone, EM happily makes nouns into prepositions and verbs into
adverbs. The factors say nothing about direction, so word order is still learned. They were chosen
on English development data.
"""

import re
from collections.abc import Collection, Mapping

from ...corpus.sentence import UPOS_TAGS
from ...corpus.tags import base_tag
from ...errors import QueryError
from ..categories import Category, S

NOUN, VERB, CONJUNCTION, PUNCTUATION, OTHER = "noun", "verb", "conj", "punctuation", "other"
CLASSES = (NOUN, VERB, CONJUNCTION, PUNCTUATION, OTHER)

# A tagset is recognised when it has this share of the tags, since corpora have stray ones.
_KNOWN_SHARE = 0.75
# Brown joins negations and contractions to a tag, as in BEZ* and PPS+BEZ.
_JOINED = re.compile(r"(?<=.)[*+].*")


def _tagset(**tags_of_class: str) -> dict[str, str]:
    return {tag: name for name, tags in tags_of_class.items() for tag in tags.split()}


PENN = _tagset(
    noun="NN NNS NNP NNPS PRP PRP$ DT CD EX FW UH ADD",
    verb="MD VB VBD VBG VBN VBP VBZ",
    conj="CC",
    punctuation=", . : `` '' -LRB- -RRB- ( ) $ # HYPH NFP",
    other="IN JJ JJR JJS LS PDT POS RB RBR RBS RP SYM TO WDT WP WP$ WRB GW AFX XX",
)
UPOS = dict.fromkeys(sorted(UPOS_TAGS), OTHER) | _tagset(
    noun="NOUN PROPN PRON DET NUM INTJ", verb="VERB AUX", conj="CCONJ CONJ", punctuation="PUNCT"
)
BROWN = _tagset(
    noun="NN NN$ NNS NNS$ NP NP$ NPS NPS$ NR NR$ NRS PN PN$ PP$ PP$$ PPL PPLS PPO PPS PPSS"
    " AT DT DT$ DTI DTS DTX CD CD$ EX UH",
    verb="MD VB VBD VBG VBN VBZ BE BED BEDZ BEG BEM BEN BER BEZ DO DOD DOZ HV HVD HVG HVN HVZ",
    conj="CC",
    punctuation=", . : `` '' ' ( ) --",
    other="* ABL ABN ABX AP AP$ CS IN JJ JJ$ JJR JJS JJT NIL OD QL QLP RB RB$ RBR RBT RN RP TO"
    " WDT WP$ WPO WPS WQL WRB",
)


def seed_classes(tags: Collection[str], table: Mapping[str, str] | None = None) -> dict[str, str]:
    """Each tag's class. A user's table overrides the built-in tagset, if the tags are of one."""
    ordered = sorted(set(tags))
    built_in = _built_in(ordered)
    if table is None and ordered and not built_in:
        raise QueryError(
            f"the tags ({_some(ordered)}) are not Penn, UPOS or Brown tags. Give tag_classes ="
            f" a table of each tag and its class: {', '.join(CLASSES)}."
        )
    if table is None:
        return {tag: built_in.get(tag, OTHER) for tag in ordered}
    folded = {tag.upper(): name for tag, name in table.items()}
    if ordered and not any(tag.upper() in folded for tag in ordered):
        raise QueryError(
            f"tag_classes lists {_some(sorted(table))}, but the corpus has none of them. Its tags"
            f" are {_some(ordered)}; tags = upos or xpos chooses the column."
        )
    return {
        tag: table.get(tag) or folded.get(tag.upper()) or built_in.get(tag, OTHER)
        for tag in ordered
    }


def _built_in(tags: list[str]) -> dict[str, str]:
    """The classes in the tagset that has most of the tags; nothing if none has enough."""
    readings = [
        {tag: tagset[tag.upper()] for tag in tags if tag.upper() in tagset}
        for tagset in (PENN, UPOS)
    ]
    bases = {tag: _JOINED.sub("", base_tag(tag)) for tag in tags}
    readings.append({tag: BROWN[base] for tag, base in bases.items() if base in BROWN})
    best = max(readings, key=len)
    return best if len(best) >= _KNOWN_SHARE * len(tags) else {}


def _some(tags: list[str]) -> str:
    return " ".join(tags[:8]) + (" ..." if len(tags) > 8 else "")


_ANY_CLASS = {"modifier of a modifier": 0.1}
_FACTORS = {
    NOUN: dict.fromkeys(
        ("modifier of a modifier", "modifier of S", "adposition to S", "adposition to N"), 0.02
    ),
    VERB: {
        "modifier of a modifier": 0.02,
        "modifier of S": 0.3,
        "modifier of N": 0.2,
        "adposition to S": 0.3,
        "adposition to N": 0.1,
    },
    CONJUNCTION: {"modifier of S": 0.5},
}


def suitability(seed_class: str, category: Category) -> float:
    """The factor by which training weighs a lexical entry."""
    return (_ANY_CLASS | _FACTORS.get(seed_class, {})).get(_shape(category), 1.0)


def _shape(category: Category) -> str:
    core = category
    while not core.is_atom and not core.is_modifier:
        core = core.result
    if core.is_atom:
        return "head"
    if not core.result.is_atom:
        return "modifier of a modifier"
    modified = "S" if core.result is S else "N"
    return f"modifier of {modified}" if core is category else f"adposition to {modified}"
