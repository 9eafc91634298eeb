"""Sentences become examples (section 5). Trees only decide which sentences are left out."""

import re
from typing import NamedTuple

from ...corpus.sentence import Sentence
from ...corpus.stored import Corpus, choose_tags, tag_columns
from ...corpus.tags import base_tag, is_punctuation
from ...corpus.trees import NULL_TAG, parse_tree
from ...corpus.words import fold_word
from ...errors import QueryError
from ...store.session import Session
from ..workers import map_sentences
from .knowledge import NOUN, VERB, Example
from .options import PreparationOptions

JOINER = "_"
"""Stands between the tokens of a merged nominal."""
CLAUSES = frozenset({"S", "SINV", "SQ", "SBARQ"})

# UPOS, the marks of ex facts, Penn, then Brown. Brown's possessives (nn$) act as determiners.
_NOUN_TAG = re.compile(r"NOUN|PROPN|N|NNP?S?|N[PR]S?")
_VERB_TAG = re.compile(r"VERB|AUX|V|VB[DGNPZ]?|MD\*?|(BE(DZ?|[GMNRZ])?|HV[DGNZ]?|DO[DZ]?)\*?")
_ROOT_LABELS = ("", "ROOT", "TOP", "S1")


class Prepared(NamedTuple):
    """An example, and what ties it to its sentence. The learner gets only `example`."""

    sentence_id: int
    example: Example
    forms: tuple[str, ...]
    """The words in their own case."""
    spans: tuple[tuple[int, ...], ...]
    """The positions, from 1, of the tokens that each word covers."""
    tree: str | None
    punctuation: frozenset[int] = frozenset()
    """The places, from 0, of the words that are punctuation marks."""


def prepare(session: Session, corpus: Corpus, options: PreparationOptions) -> list[Prepared]:
    """The corpus's examples in order. A corpus without tags has no marks and no merged words."""
    if options.tags is not None or tag_columns(session, corpus):
        choose_tags(session, corpus, options.tags)
    found = map_sentences(session, corpus, lambda sentence: prepare_sentence(sentence, options))
    examples = [prepared for prepared in found if prepared is not None]
    if not examples:
        raise QueryError(
            f"{corpus.name} has no sentence of 1 to {options.max_length} words that the options"
            " keep. Raise max_length, or keep null_elements and fragments."
        )
    return examples


def prepare_sentence(sentence: Sentence, options: PreparationOptions) -> Prepared | None:
    """The sentence as an example; None if the options leave it out or it has no words."""
    blank: list[str | None] = [None] * len(sentence.forms)
    upos, xpos = sentence.upos or blank, sentence.xpos or blank
    is_mark = list(map(is_punctuation, sentence.forms, upos, xpos))
    kept = [i for i, mark in enumerate(is_mark) if not mark or options.punctuation == "keep"]
    if not 0 < len(kept) <= options.max_length or _is_skipped(sentence.tree, options):
        return None
    tags = xpos if options.tags == "xpos" or sentence.upos is None else upos
    marks = {i: "" if is_mark[i] else mark_of(tags[i]) for i in kept}
    words: list[list[int]] = []
    for i in kept:
        # A comma between two nouns keeps them apart, even when it is removed.
        if options.merge_nominals and marks[i] == marks.get(i - 1) == NOUN:
            words[-1].append(i)
        else:
            words.append([i])
    forms = tuple(JOINER.join(sentence.forms[i] for i in word) for word in words)
    return Prepared(
        sentence.number,
        Example(tuple(map(fold_word, forms)), tuple(marks[word[0]] for word in words)),
        forms,
        tuple(tuple(i + 1 for i in word) for word in words),
        sentence.tree,
        frozenset(place for place, word in enumerate(words) if is_mark[word[0]]),
    )


def mark_of(tag: str | None) -> str:
    """NOUN, VERB or '' for a Penn, UPOS or Brown tag."""
    plain = base_tag(tag or "")
    return NOUN if _NOUN_TAG.fullmatch(plain) else VERB if _VERB_TAG.fullmatch(plain) else ""


def label_parts(label: str) -> list[str]:
    """NP-SBJ-1 as NP, SBJ and 1."""
    return [label] if label.startswith("-") else re.split(r"[-=|]", label)


def is_fragment(tree: str) -> bool:
    """Whether the tree is not a clause."""
    top = parse_tree(tree)
    while top.label in _ROOT_LABELS and not isinstance(top.children[0], str):
        top = top.children[0]
    return label_parts(top.label)[0] not in CLAUSES


def _is_skipped(tree: str | None, options: PreparationOptions) -> bool:
    if tree is None:
        return False
    if options.null_elements == "skip" and f"({NULL_TAG} " in tree:
        return True
    return options.fragments == "skip" and is_fragment(tree)
