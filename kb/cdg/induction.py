"""INDUCE cdg: from a treebank to stored constraints."""

from dataclasses import replace

from ..corpus.stored import choose_tags
from ..formalism import Induction
from .annotations import prepare_role_values
from .extraction import observe, store_constraints
from .options import CdgOptions


def induce_cdg(job: Induction, options: CdgOptions) -> None:
    """Extract a grammar, and record its options and counts."""
    session, corpus, draft = job.session, job.corpus, job.draft
    options = replace(options, tags=choose_tags(session, corpus, options.tags))
    with session.reporter.task("Extracting constraints"):
        prepare_role_values(session, corpus, options)
        seen = observe(session)
        store_constraints(session, draft.id, corpus, seen, options)
    counts = {
        table: session.value(f"SELECT count(*) FROM _store.{table} WHERE object_id = ?", draft.id)
        for table in ("arvs", "arvps", "lexicon")
    }
    draft.options = options.values()
    draft.size = counts["arvs"] + counts["arvps"]
    draft.metrics |= counts
