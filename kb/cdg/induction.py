"""INDUCE cdg: from a treebank to stored constraints."""

from dataclasses import replace

from ..corpus.stored import choose_tags, sentence_count
from ..errors import did_you_mean
from ..formalism import Induction
from .annotations import annotation_counts, drop_long_sentences, prepare_role_values
from .attachments import store_attachments
from .extraction import observe, store_constraints, store_heads
from .licensing import store_curves
from .options import CdgOptions
from .subgrammars.induction import count_rare_constraints_once, expand_subgrammars


def induce_cdg(job: Induction, options: CdgOptions) -> None:
    """Extract a grammar, and record its options and counts."""
    session, corpus, draft = job.session, job.corpus, job.draft
    options = replace(options, tags=choose_tags(session, corpus, options.tags))
    with session.reporter.task("Extracting constraints"):
        prepare_role_values(session, corpus, options, keep_calls=True)
        options = _fit_to_corpus(job, options)
        _note_headless(job)
        drop_long_sentences(session, corpus)
        expansion = expand_subgrammars(job, options)
        heads = store_heads(session, draft.id)
        own = observe(session)
        seen = expansion.observe(options.method) if expansion else own
        store_attachments(session, draft.id)
        store_constraints(session, draft.id, corpus, seen, options)
        if expansion:
            count_rare_constraints_once(job)
    if options.curves:
        with session.reporter.task("Preparing the learning curves"):
            seen = expansion.first_taught(options) if expansion else own
        store_curves(session, draft.id, seen, own, options)
    arvs, arvps, entries = (
        session.value(f"SELECT count(*) FROM _store.{table} WHERE object_id = ?", draft.id)
        for table in ("arvs", "arvps", "lexicon")
    )
    counts = {"arvs": arvs, "arvps": arvps, "lexicon_size": entries, "constructions": heads}
    draft.options = options.values()
    draft.size = arvs + arvps
    draft.metrics = annotation_counts(session) | counts | draft.metrics


def _note_headless(job: Induction) -> None:
    annotated = int(job.session.value("SELECT count(DISTINCT sentence_id) FROM role_values"))
    if skipped := sentence_count(job.session, job.corpus) - annotated:
        job.session.reporter.note(f"Sentences left out because a word has no head: {skipped:,}.")


def _fit_to_corpus(job: Induction, options: CdgOptions) -> CdgOptions:
    """Say where the options ask for what the corpus does not have."""
    session, corpus = job.session, job.corpus
    rows = session.rows(
        "SELECT DISTINCT lower(split_part(unnest(string_split(feats, '|')), '=', 1))"
        f" FROM (SELECT DISTINCT feats FROM {corpus.tokens})"
    )
    known = sorted(name for (name,) in rows)
    for name in options.ignored_features:
        if name not in (*known, "all"):
            hint = did_you_mean(name, known)
            session.reporter.note(f"{corpus.name} has no feature {name} to ignore.{hint}")
    if session.value(f"SELECT count(deprel) FROM {corpus.tokens}"):
        return options
    session.reporter.note(
        f"{corpus.name} has no dependency labels, so the labels are root, punct and dep, and"
        " there are no need roles."
    )
    session.execute("DELETE FROM role_values WHERE role <> 'G'")
    return replace(options, roles="governor")
