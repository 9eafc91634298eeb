"""INDUCE cxg: count candidates, select constructions, and store them with examples."""

from dataclasses import astuple, replace

import numpy as np
from numpy.typing import NDArray

from ..corpus.stored import sentence_count
from ..errors import Error
from ..formalism import Induction
from ..patterns import Pattern, Slot
from ..session import Session
from ..sql import SqlFile
from . import selection
from .counting import count_sequences, measure_sequences
from .evaluation import coverage_metrics
from .matching import match_prepared, stored_patterns
from .options import CxgOptions, default_min_freq
from .resources import gather_resources, resolve_tags
from .subsumption import store_subsumptions
from .units import UnitScheme, prepare_units

SQL = SqlFile(__file__)


def induce_cxg(job: Induction, options: CxgOptions) -> None:
    """Fill a grammar from a corpus."""
    session, draft = job.session, job.draft
    min_freq = options.min_freq or default_min_freq(sentence_count(session, job.corpus))
    options = replace(
        options, slots=",".join(options.kinds), min_freq=min_freq, tags=resolve_tags(job, options)
    )
    stream = UnitScheme(keep_punctuation=options.punctuation == "keep").stream(job.corpus)
    tokens = session.value(f"SELECT count(*) FROM ({stream})")
    if tokens <= min_freq:
        raise _too_small(job, options, tokens)
    scheme = gather_resources(job, options)
    prepare_units(
        session, job.corpus, scheme, options.kinds + ("phrase",) * options.uses_constituents
    )
    longest = count_sequences(session, min_freq, options.max_slots)
    if longest < 2:
        raise _too_small(job, options, tokens)
    with session.reporter.task("Measuring and selecting"):
        measure_sequences(session, longest, tokens)
        selected = _select(job, options, tokens)
    _store_candidates(job, selected)
    match_prepared(session, stored_patterns(session, draft.id))
    session.insert_select(
        "_store.constructions", draft.id, SQL("constructions", sentences=job.corpus.sentences)
    )
    store_subsumptions(session, draft.id)
    draft.size = int(selected.sum())
    draft.options = options.values()
    draft.metrics = (
        coverage_metrics(session, draft.size, tokens, options.penalty)
        | {"candidates": len(selected)}
        | draft.metrics
    )
    if not draft.size:
        session.reporter.note(
            f"None of the {len(selected)} candidates stands out from the rest, so the grammar is"
            " empty. Try thresholds = low, a lower min_freq, or more text."
        )


def _too_small(job: Induction, options: CxgOptions, tokens: int) -> Error:
    remedy = "Lower min_freq, or load more text." if options.min_freq != 1 else "Load more text."
    return Error(
        f"{job.corpus.name} is too small: in its {tokens:,} words, no sequence of two slots occurs"
        f" min_freq = {options.min_freq} times. {remedy}"
    )


def _select(job: Induction, options: CxgOptions, tokens: int) -> NDArray[np.bool_]:
    measures = job.session.arrays(
        f"SELECT words, {', '.join(selection.MEASURES)} FROM measured ORDER BY candidate_id"
    )
    if options.method == "rules":
        selected = selection.select_by_rules(measures, options.thresholds)
    else:
        selected, thresholds = selection.select_by_search(
            measures, options.thresholds, options.penalty
        )
        columns = "switch measure mean deviation threshold"
        job.session.insert_rows(
            "_store.thresholds", job.draft.id, columns, [astuple(row) for row in thresholds]
        )
    if options.prune == "horizontal":
        size, coverage = int(selected.sum()), float(measures["words"][selected].sum()) / tokens
        job.draft.metrics = {
            "size_before_pruning": size,
            "coverage_before_pruning": coverage,
            "score_before_pruning": selection.score(coverage, size, options.penalty),
        }
        survivors = selection.survives_horizontal_pruning(_patterns(job.session, selected))
        selected[np.flatnonzero(selected)] = survivors
    return selected


def _keep_choice(session: Session, selected: NDArray[np.bool_]) -> None:
    session.keep("choice", {"candidate_id": np.arange(len(selected)) + 1, "selected": selected})
    session.step("chosen", SQL("chosen"))


def _patterns(session: Session, selected: NDArray[np.bool_]) -> list[Pattern]:
    _keep_choice(session, selected)
    rows = session.rows("SELECT slot_kinds, slot_values FROM chosen ORDER BY construction_id")
    return [tuple(map(Slot, kinds, values)) for kinds, values in rows]


def _store_candidates(job: Induction, selected: NDArray[np.bool_]) -> None:
    _keep_choice(job.session, selected)
    job.session.insert_select("_store.candidates", job.draft.id, SQL("candidates"))
    job.session.insert_select("_store.slots", job.draft.id, SQL("slots"))
