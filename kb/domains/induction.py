"""Make a dictionary: vectors for a corpus's words, then k-means (Dunn 2017, section 2.2)."""

import warnings
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..errors import Error, QueryError
from ..formalism import Induction
from ..store.lifecycle import creating_helper
from .dictionary import Member, members_from_table, number_by_use, store_members
from .embedding import neighbour_vectors, word2vec_vectors, word_counts
from .members import spell_member
from .membership import note_missing_annotation, token_coverage
from .options import DomainOptions

# Restarts matter most when there are few words, which is also when they are cheap.
_RESTARTS_BELOW_WORDS = 10_000


def induce_lemma_domains(job: Induction, *, model: str | None = None, seed: int = 1) -> int:
    """Make NAME_domains of content lemmas for the grammar that `job` fills, and give its id.

    The grammar uses it in the role `domains`. From a small corpus it may be empty.
    """
    with creating_helper(job.session, job.draft, "domains", "dictionary", "domains") as helper:
        helper.uses["corpus"] = job.corpus.id
        options = DomainOptions(method="lemmas", model=model, seed=seed)
        _from_lemmas(replace(job, draft=helper), options)
    return helper.id


def induce_domains(job: Induction, options: DomainOptions) -> None:
    """Fill a dictionary from the corpus, a user's vectors, or a user's table."""
    if options.vectors and options.table:
        raise QueryError("Give either vectors or table, not both.")
    if options.method == "lemmas" or options.model is not None:
        _from_lemmas(job, options)
        if not job.draft.size:
            job.session.reporter.note(
                f"{job.corpus.name} has too few content words that recur and are alike, so there"
                " are no domains. Lower min_freq, or load more text."
            )
        return
    counts = word_counts(job.session, job.corpus)
    if not counts:
        raise Error(f"{job.corpus.name} has no words, only punctuation. Load another corpus.")
    if options.table:
        members = members_from_table(options.files["table"], counts | _lemma_counts(job))
        job.draft.options = {"table": options.table}
    elif options.vectors:
        members = _from_user_vectors(job, options, counts)
    else:
        members = _from_corpus(job, options.for_corpus(sum(counts.values())), counts)
    store_members(job.session, job.draft, members)
    note_missing_annotation(job.session, job.draft.id, job.corpus)
    job.draft.metrics["coverage"] = token_coverage(job.session, job.draft.id, job.corpus)
    if not job.draft.metrics["coverage"]:
        raise Error(f"No word of {options.table} occurs in {job.corpus.name}. Check its columns.")


def _from_lemmas(job: Induction, options: DomainOptions) -> None:
    from .lemma_domains import lemma_members

    if options.method == "neighbours":
        raise QueryError("Option model is for method = lemmas, and not for neighbours.")
    for name in ("vectors", "table", "iterations"):
        if getattr(options, name):
            raise QueryError(f"Option {name} does not go with method = lemmas or with model.")
    store_members(job.session, job.draft, lemma_members(job, options))
    job.draft.metrics["coverage"] = token_coverage(job.session, job.draft.id, job.corpus)


def _lemma_counts(job: Induction) -> dict[str, int]:
    rows = job.session.rows(
        f"SELECT coalesce(folded_lemma, word), upos, sum(frequency) FROM {job.corpus.types}"
        " WHERE upos IS NOT NULL GROUP BY ALL"
    )
    return {spell_member(lemma, upos): count for lemma, upos, count in rows}


def _from_user_vectors(
    job: Induction, options: DomainOptions, counts: dict[str, int]
) -> list[Member]:
    least = options.min_freq or 1
    words, vectors = options.files["vectors"]({word for word, n in counts.items() if n >= least})
    if not words:
        raise Error(f"No word of {options.vectors} occurs {least}+ times in {job.corpus.name}.")
    k = options.domains_for(len(words))
    used = {"vectors": options.vectors, "k": k, "min_freq": least, "seed": options.seed}
    job.draft.options = {name: str(value) for name, value in used.items()}
    with job.session.reporter.task("Clustering words"):
        return cluster(words, vectors, counts, k, options.seed)


def _from_corpus(job: Induction, options: DomainOptions, counts: dict[str, int]) -> list[Member]:
    vocabulary = {word: n for word, n in counts.items() if n >= (options.min_freq or 1)}
    if not vocabulary:
        raise Error(
            f"No word occurs {options.min_freq} times in {job.corpus.name}. Lower min_freq,"
            " or load more text."
        )
    if options.method == "word2vec":
        vectors = word2vec_vectors(job.session, job.corpus, vocabulary, options)
    else:
        options = replace(options, iterations=None)
        with job.session.reporter.task("Counting neighbours"):
            vectors = neighbour_vectors(job.session, job.corpus, vocabulary, options)
    k = options.domains_for(len(vocabulary))
    job.draft.options = replace(options, k=k).values()
    with job.session.reporter.task("Clustering words"):
        return cluster(list(vocabulary), vectors, counts, k, options.seed)


def cluster(
    words: list[str], vectors: NDArray[np.float32], counts: dict[str, int], k: int, seed: int
) -> list[Member]:
    """Group words by the direction of their vectors.

    A typical word is both central and common, so that a reader knows it.
    """
    from sklearn.cluster import KMeans
    from threadpoolctl import threadpool_limits

    directions = vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-12)
    weights = np.log1p([counts[word] for word in words])
    restarts = 4 if len(words) < _RESTARTS_BELOW_WORDS else 1
    # Threads would add up in a different order from run to run.
    with threadpool_limits(1), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Number of distinct clusters")
        model = KMeans(k, n_init=restarts, random_state=seed).fit(directions, sample_weight=weights)
    centrality = np.einsum("ij,ij->i", directions, model.cluster_centers_[model.labels_])
    groups = dict(zip(words, model.labels_.tolist(), strict=True))
    numbers = number_by_use(groups, counts)
    return [
        Member(word, numbers[groups[word]], float(typicality), counts[word])
        for word, typicality in zip(words, centrality * weights, strict=True)
    ]
