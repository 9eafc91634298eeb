"""Domains of content lemmas, with one part of speech to a domain."""

from collections.abc import Iterator

import numpy as np
from threadpoolctl import threadpool_limits

from ..formalism import Induction
from .content_words import content_words, induced_classes, tagged_classes
from .contexts import context_vectors, count_contexts
from .dictionary import Member, number_by_use
from .encoder import Encoder, load_encoder, prompts
from .grouping import FEWEST_MEMBERS, directions, group
from .lexicon import Ints, Lexicon, Vectors, read_lexicon
from .options import DomainOptions

_MOST_LEMMAS = 30_000
_FEWEST_LEMMAS = 2 * FEWEST_MEMBERS
_LEMMAS_PER_DOMAIN = 12
# Beside an encoder's vectors, the corpus's own say which sense of a word is meant.
_CORPUS_WEIGHT = 0.35
_Part = tuple[Ints, Vectors]
"""The lemmas of one part of speech, and their vectors."""


def lemma_members(job: Induction, options: DomainOptions) -> list[Member]:
    """The members, which may be none. The options that were used are recorded in the draft."""
    encode = load_encoder(options.model) if options.model is not None else None
    # Threads would add up in a different order from run to run.
    with read_lexicon(job.session, job.corpus) as lexicon, threadpool_limits(1):
        options = options.for_lemmas(lexicon.tokens)
        with job.session.reporter.task("Comparing lemmas"):
            members = _members(lexicon, list(_parts(job, lexicon, options, encode)), options.k)
    job.draft.options = options.values()
    job.draft.metrics["lemmatised"] = int(lexicon.has_lemmas)
    return members


def _parts(
    job: Induction, lexicon: Lexicon, options: DomainOptions, encode: Encoder | None
) -> Iterator[_Part]:
    is_content = content_words(lexicon)
    counted = is_content if lexicon.is_tagged else lexicon.is_word
    wanted = np.flatnonzero(counted & (lexicon.frequency >= (options.min_freq or 1)))[:_MOST_LEMMAS]
    if len(wanted) < _FEWEST_LEMMAS:
        return
    topical = np.flatnonzero(is_content | (lexicon.upos == "PROPN"))
    counts = count_contexts(job.session, job.corpus, lexicon, wanted, topical, options.window)
    if lexicon.is_tagged:
        classes = tagged_classes(lexicon, wanted)
    else:
        classes = induced_classes(lexicon, wanted, is_content, counts["window"], options.seed)
    for rows in classes:
        if len(rows) >= _FEWEST_LEMMAS:
            vectors = context_vectors(counts, rows, options.dimensions or 0, options.seed)
            if encode:
                encoded = encode(prompts(job.session, lexicon, wanted[rows]))
                vectors = np.hstack([directions(encoded), _CORPUS_WEIGHT * directions(vectors)])
            yield wanted[rows], vectors


def _members(lexicon: Lexicon, parts: list[_Part], k: int | None) -> list[Member]:
    sizes = np.array([len(lemmas) for lemmas, _ in parts], np.int64)
    homes: dict[int, tuple[int, int]] = {}
    typicality: dict[int, float] = {}
    for part, ((lemmas, vectors), share) in enumerate(zip(parts, _shares(sizes, k), strict=True)):
        if share:
            rows, groups, centrality = group(vectors, share)
            for lemma, label, cosine in zip(lemmas[rows].tolist(), groups, centrality, strict=True):
                homes[lemma] = part, int(label)
                typicality[lemma] = float(cosine * np.log1p(lexicon.frequency[lemma]))
    counts = {lemma: int(lexicon.frequency[lemma]) for lemma in homes}
    numbers = number_by_use(homes, counts)
    return [
        Member(
            lexicon.word[i], numbers[home], typicality[i], counts[i], upos=lexicon.upos[i] or None
        )
        for i, home in homes.items()
    ]


def _shares(sizes: Ints, k: int | None) -> list[int]:
    """The number of domains for each part of speech, by its number of lemmas."""
    if k is None:
        # Past a few thousand lemmas, domains grow in size as well as in number.
        usual = np.minimum(sizes / _LEMMAS_PER_DOMAIN, 4 * np.sqrt(sizes))
        return [max(2, round(share)) for share in usual.tolist()]
    bounds = np.round(k * np.cumsum(sizes) / max(1, sizes.sum())).astype(int)
    return [int(share) for share in np.diff(bounds, prepend=0)]
