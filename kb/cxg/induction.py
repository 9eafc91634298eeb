"""INDUCE cxg: count candidates, select constructions, and store them with examples."""

from dataclasses import astuple, replace

import numpy as np
from numpy.typing import NDArray

from ..catalog import require
from ..corpus.stored import choose_tags, sentence_count, tag_columns
from ..domains.induction import induce_domains
from ..domains.options import DomainOptions
from ..errors import Error, QueryError
from ..formalism import Induction
from ..lifecycle import creating_helper
from ..patterns import Pattern, Slot
from ..session import Session
from ..sql import SqlFile
from . import selection
from .counting import count_sequences, measure_sequences
from .evaluation import coverage_metrics
from .matching import match_prepared, stored_patterns
from .options import CxgOptions, default_min_freq
from .units import UnitScheme, prepare_units

SQL = SqlFile(__file__)


def induce_cxg(job: Induction, options: CxgOptions) -> None:
    """Fill a grammar from a corpus."""
    session, draft = job.session, job.draft
    min_freq = options.min_freq or default_min_freq(sentence_count(session, job.corpus))
    options = replace(
        options, slots=",".join(options.kinds), min_freq=min_freq, tags=_tags(job, options)
    )
    scheme = _scheme(job, options)
    tokens = prepare_units(session, job.corpus, scheme, options.kinds)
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


def _tags(job: Induction, options: CxgOptions) -> str | None:
    if "syn" not in options.kinds:
        return None
    if options.tags == "classes" or (options.tags is None and options.classes):
        return "classes"
    if options.tags is None and not tag_columns(job.session, job.corpus):
        job.session.reporter.note(
            f"{job.corpus.name} has no tags, so syn slots use induced word classes (C1, C2, ...)."
            " For real tags, INDUCE tagger from a tagged corpus and load WITH tagger = NAME."
        )
        return "classes"
    return choose_tags(job.session, job.corpus, options.tags)


def _scheme(job: Induction, options: CxgOptions) -> UnitScheme:
    if options.classes and options.tags != "classes":
        raise QueryError("Option classes fills syn slots, so it needs them and tags = classes.")
    scheme = UnitScheme(options.tags, options.punctuation == "keep")
    tokens = job.session.value(f"SELECT count(*) FROM ({scheme.stream(job.corpus)})")
    if tokens <= (options.min_freq or 0):
        raise _too_small(job, options, tokens)
    if "sem" in options.kinds:
        domains = _dictionary(job, "domains", options.domains, DomainOptions(seed=options.seed))
        scheme = replace(scheme, domains_id=domains)
    elif options.domains:
        require(job.session, options.domains, "dictionary")
        job.session.reporter.note(f"{options.domains} is not used, since slots leaves out sem.")
    if options.tags == "classes":
        by_neighbours = DomainOptions(method="neighbours", seed=options.seed)
        classes = _dictionary(job, "classes", options.classes, by_neighbours)
        scheme = replace(scheme, classes_id=classes)
    return scheme


def _dictionary(job: Induction, role: str, name: str | None, options: DomainOptions) -> int:
    """The id of the dictionary that the user named, or of one induced now."""
    if name is not None:
        job.draft.uses[role] = require(job.session, name, "dictionary").id
    else:
        with creating_helper(job.session, job.draft, role, "dictionary", "domains") as helper:
            helper.uses["corpus"] = job.corpus.id
            induce_domains(replace(job, draft=helper), options)
    return job.draft.uses[role]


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
