"""The content words of a lexicon, by part of speech: from UPOS tags, or else from distribution."""

import warnings

import numpy as np
from scipy import sparse
from threadpoolctl import threadpool_limits

from .contexts import Sparse, indicators, reduced, unit_rows
from .grouping import directions
from .lexicon import Flags, Ints, Lexicon

CONTENT_TAGS = ("NOUN", "VERB", "ADJ")
_AUXILIARY_RATIO = 2
# A function word is among the commonest words, which make up this share of the text ...
_FUNCTION_TOKENS = 0.5
# ... and has at least this share itself.
_FUNCTION_RATE = 0.001
# Where more words than this have capitals, as in German, capitals do not mark names.
_MOST_NAMES = 0.2
# A closed class takes new words at less than this share of the whole corpus's rate.
_CLOSED_PRODUCTIVITY = 0.15
_WORDS_PER_CLASS, _MOST_CLASSES, _CLASS_DIMENSIONS, _CLASS_CONTEXTS = 60, 16, 20, 300
_OPEN_SHARE = 0.6


def content_words(lexicon: Lexicon) -> Flags:
    """Which lemmas may have a domain, however rare they are."""
    if not lexicon.is_tagged:
        return lexicon.may_be_content & ~_function_words(lexicon) & ~_names(lexicon)
    content: Flags = lexicon.may_be_content & np.isin(lexicon.upos, CONTENT_TAGS)
    is_auxiliary = lexicon.upos == "AUX"
    as_auxiliary = dict(
        zip(lexicon.word[is_auxiliary], lexicon.frequency[is_auxiliary], strict=True)
    )
    for verb in np.flatnonzero(lexicon.upos == "VERB"):
        if as_auxiliary.get(lexicon.word[verb], 0) > _AUXILIARY_RATIO * lexicon.frequency[verb]:
            content[verb] = False
    return content


def _function_words(lexicon: Lexicon) -> Flags:
    """The commonest words, and the words of any tag that takes few new ones."""
    counts = lexicon.frequency * lexicon.is_word
    is_common = np.cumsum(counts) - counts < _FUNCTION_TOKENS * lexicon.tokens
    is_common &= counts >= _FUNCTION_RATE * lexicon.tokens
    tag_of = np.unique(lexicon.xpos, return_inverse=True)[1]
    new, tokens = np.bincount(tag_of, counts == 1), np.bincount(tag_of, counts)
    is_closed = new * tokens.sum() < _CLOSED_PRODUCTIVITY * tokens * new.sum()
    return np.asarray(is_common | is_closed[tag_of])


def _names(lexicon: Lexicon) -> Flags:
    if lexicon.capitalised.sum() > _MOST_NAMES * lexicon.inside[lexicon.is_word].sum():
        return np.zeros(len(lexicon.word), bool)
    return np.asarray(2 * lexicon.capitalised > lexicon.inside)


def tagged_classes(lexicon: Lexicon, wanted: Ints) -> list[Ints]:
    """The places in `wanted` of each part of speech."""
    return [np.flatnonzero(lexicon.upos[wanted] == tag) for tag in CONTENT_TAGS]


def induced_classes(
    lexicon: Lexicon, wanted: Ints, is_content: Flags, neighbours: Sparse, seed: int
) -> list[Ints]:
    """Stand-ins for parts of speech, from each word's commonest neighbours and any tag of its own.

    `wanted` holds the other words too. A class that is mostly theirs is left out whole, which
    catches the rarer function words, names and numerals.
    """
    from sklearn.cluster import KMeans

    shared = np.argsort(-neighbours.getnnz(axis=0), kind="stable")[:_CLASS_CONTEXTS]
    tags = indicators([[tag] * bool(tag) for tag in lexicon.xpos[wanted]])
    profiles = sparse.hstack([unit_rows(neighbours[:, shared].sqrt()), tags], format="csr")
    k = min(_MOST_CLASSES, 1 + len(wanted) // _WORDS_PER_CLASS)
    vectors = directions(reduced(profiles, _CLASS_DIMENSIONS, seed))
    weights = np.log1p(lexicon.frequency[wanted])
    # The caller's limit on threads does not reach a library that was loaded after it.
    with threadpool_limits(1), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Number of distinct clusters")
        model = KMeans(k, n_init=3, random_state=seed)
        labels = model.fit(vectors, sample_weight=weights).labels_
    content = is_content[wanted]
    is_open = np.bincount(labels, weights * content) > _OPEN_SHARE * np.bincount(labels, weights)
    return [np.flatnonzero((labels == label) & content) for label in np.flatnonzero(is_open)]
