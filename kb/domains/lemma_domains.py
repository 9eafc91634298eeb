"""Domains of content lemmas, with one part of speech to a domain."""

from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from ..formalism import Induction
from .content_words import content_words, induced_classes, tagged_classes
from .contexts import context_vectors, count_contexts
from .dictionary import Member, number_by_use
from .encoder import load_encoder, prompts
from .grouping import FEWEST_MEMBERS, directions, group
from .lexicon import Ints, Lexicon, Vectors, read_lexicon
from .options import DomainOptions

_MOST_LEMMAS = 30_000
_FEWEST_LEMMAS = 2 * FEWEST_MEMBERS
_PER = 12
_MIX = 0.5


def lemma_members(job: Induction, options: DomainOptions) -> list[Member]:
    """The members, which may be none. The options that were used are recorded in the draft."""
    session = job.session
    encode = load_encoder(options.model) if options.model is not None else None
    with read_lexicon(session, job.corpus) as lexicon:
        options = options.for_lemmas(lexicon.tokens)
        is_content = content_words(lexicon)
        counted = is_content if lexicon.is_tagged else lexicon.is_word
        wanted = np.flatnonzero(counted & (lexicon.frequency >= options.min_freq))[:_MOST_LEMMAS]
        parts: list[tuple[Ints, Vectors]] = []
        if len(wanted) >= _FEWEST_LEMMAS:
            with session.reporter.task("Comparing contexts"):
                content = np.flatnonzero(is_content | (lexicon.upos == "PROPN"))
                counts = count_contexts(
                    session, job.corpus, lexicon, wanted, content, options.window
                )
            # Threads would add up in a different order from run to run.
            with session.reporter.task("Making vectors"), _one_thread():
                if lexicon.is_tagged:
                    classes = tagged_classes(lexicon, wanted)
                else:
                    classes = induced_classes(
                        lexicon, wanted, is_content, counts["window"], options.seed
                    )
                for rows in (rows for rows in classes if len(rows) >= _FEWEST_LEMMAS):
                    vectors = context_vectors(counts, rows, options.dimensions or 0, options.seed)
                    if encode:
                        encoded = encode(prompts(session, lexicon, wanted[rows]))
                        vectors = np.hstack([directions(encoded), _MIX * directions(vectors)])
                    parts.append((wanted[rows], vectors))
    with session.reporter.task("Clustering words"), _one_thread():
        members = _members(lexicon, parts, options.k)
    job.draft.options = options.values() | {"members": "lemmas" if lexicon.has_lemmas else "words"}
    return members


def _one_thread():
    import sklearn.cluster

    return threadpool_limits(1)


def _members(lexicon: Lexicon, parts: list[tuple[Ints, Vectors]], k: int | None) -> list[Member]:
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
        return [max(2, round(min(size / _PER, 4 * size**0.5))) for size in sizes.tolist()]
    bounds = np.round(k * np.cumsum(sizes) / max(1, sizes.sum())).astype(int)
    return [int(share) for share in np.diff(bounds, prepend=0)]
