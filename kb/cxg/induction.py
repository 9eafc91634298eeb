"""INDUCE cxg: count candidates, select constructions, and store them with examples."""

from dataclasses import astuple, replace

import numpy as np
from numpy.typing import NDArray

from ..corpus.excerpts import with_excerpts
from ..corpus.stored import sentence_count
from ..errors import Error
from ..formalism import Induction, Metrics
from ..patterns.model import Slot, SlotRow
from ..patterns.row_matching import covered_words, match_prepared
from ..patterns.stored import stored_rows
from ..patterns.units import UnitScheme, partitions, prepare_units, sampled_stream
from ..store.checkpoints import Checkpoints
from ..store.session import Session
from ..store.sql import SqlFile
from . import selection
from .compression.fitting import Fit, fit_all
from .compression.selection import ROUNDS, select_by_mdl
from .compression.stored import store_code
from .compression.text import SAMPLE_WORDS, read_text
from .counting import count_sequences, measure_sequences
from .evaluation import coverage_metrics
from .options import CxgOptions, default_min_freq
from .resources import gather_resources, resolve_tags
from .sizing import warn_if_too_many
from .spark_counting import check_engine, measure_on_spark

SQL = SqlFile(__file__)


def induce_cxg(job: Induction, options: CxgOptions) -> None:
    """Fill a grammar from a corpus."""
    session, draft = job.session, job.draft
    check_engine(options, job.external is not None)
    sentences = job.external.sentences if job.external else sentence_count(session, job.corpus)
    min_freq = options.min_freq or default_min_freq(sentences)
    options = replace(
        options, slots=",".join(options.kinds), min_freq=min_freq, tags=resolve_tags(job, options)
    )
    stream = UnitScheme(keep_punctuation=options.punctuation == "keep").stream(job.corpus)
    # They differ where the stored corpus is a sample of an external one.
    tokens = stored_tokens = session.value(f"SELECT count(*) FROM ({stream})")
    if tokens <= (0 if job.external else min_freq):
        raise _too_small(job, options, tokens)
    checkpoints = Checkpoints(job, options.checkpoints, tokens)
    scheme = gather_resources(job, options, checkpoints)
    prepare_units(
        session, job.corpus, scheme, options.kinds + ("phrase",) * options.uses_constituents
    )

    def measure() -> int:
        if options.engine == "spark":
            longest, counted = measure_on_spark(job, options, scheme, min_freq)
        else:
            warn_if_too_many(session, options, min_freq, tokens)
            longest = count_sequences(session, min_freq, options.max_slots, partitions(session))
            counted = tokens
            if longest >= 2:
                with session.reporter.task("Measuring candidates"):
                    measure_sequences(session, longest, tokens)
        if longest < 2:
            raise _too_small(job, options, counted)
        return counted

    if job.external:
        # A checkpoint is known by its input rows, and only the sample's are here.
        tokens = measure()
    else:
        inputs, settings = ["stream", "offers", "phrases"], (min_freq, options.max_slots)
        checkpoints.table("measured", "measured candidates", inputs, settings, measure)
    if options.objective == "mdl":
        selected, fit = _select_by_mdl(job, options, min_freq)
    else:
        with session.reporter.task("Selecting"):
            selected = _select(job, options, tokens)
            patterns = _patterns(session, selected)
            with sampled_stream(session, SAMPLE_WORDS):
                fit = fit_all(read_text(session, job.corpus, patterns), patterns)
    with session.reporter.task("Storing candidates"):
        _store_candidates(job, selected)
        compression = _store_fit(job, fit)
    match_prepared(session, stored_rows(session, draft.id))
    sample = SQL("sampled_matches", examined=200 * tokens // stored_tokens)
    constructions = SQL("constructions", sample=with_excerpts(sample, job.corpus))
    with session.reporter.task("Finding examples and links"):
        session.insert_select("_store.constructions", draft.id, constructions)
        store_subsumptions(session, draft.id)
    draft.size = int(selected.sum())
    draft.options = replace(options, checkpoints=None).values()
    draft.metrics = (
        coverage_metrics(draft.size, *covered_words(session), stored_tokens, options.penalty)
        # DIFF divides frequencies by `tokens`, so it is that of all the counted text.
        | {"sentences": sentences, "tokens": tokens}
        | compression
        | {"candidates": len(selected)}
        | draft.metrics
    )
    if not draft.size and options.objective == "mdl":
        session.reporter.note(
            f"None of the {len(selected)} candidates saves more bits than it costs, so the grammar"
            " is empty. Try a lower min_freq, or more text."
        )
    elif not draft.size:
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
        _note_frequency_cut(job, measures["frequency"], selected)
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


def _note_frequency_cut(
    job: Induction, counts: NDArray[np.int64], selected: NDArray[np.bool_]
) -> None:
    if selected.any() and not selected.all() and counts[selected].min() > counts[~selected].max():
        job.session.reporter.note(
            f"The search came down to a frequency cut: the grammar is just the {selected.sum():,}"
            " commonest candidates. INDUCE constructicon finds idioms, frames and schemas."
        )


def _select_by_mdl(
    job: Induction, options: CxgOptions, min_freq: int
) -> tuple[NDArray[np.bool_], Fit]:
    session, defaults = job.session, CxgOptions()
    for name in ("method", "thresholds", "prune"):
        if getattr(options, name) != getattr(defaults, name):
            session.reporter.note(f"Option {name} has no effect with objective = mdl.")
    with session.reporter.task("Selecting by description length", ROUNDS) as advance:
        counts = session.arrays("SELECT frequency FROM measured ORDER BY candidate_id")["frequency"]
        candidates = _patterns(session, np.ones(len(counts), bool))
        frequencies = dict(zip(candidates, counts.tolist(), strict=True))
        text = read_text(session, job.corpus, candidates)
        fit = select_by_mdl(text, frequencies, min_freq, advance)
    chosen = set(fit.patterns)
    return np.array([pattern in chosen for pattern in candidates]), fit


def _store_fit(job: Induction, fit: Fit) -> Metrics:
    """Store the code, make the temporary table `savings`, and measure the training text."""
    store_code(job.session, job.draft.id, fit.code)
    numbers = np.arange(len(fit.patterns)) + 1
    job.session.keep(
        "savings",
        {"construction_id": numbers, "saving": fit.savings().round(2), "uses": fit.uses()},
    )
    bits, baseline = fit.coder.lengths(fit.lattice, fit.counts)
    return {
        "compression": 1 - bits / baseline,
        "net_compression": 1 - (bits + float(fit.own_bits().sum())) / baseline,
    }


def _keep_choice(session: Session, selected: NDArray[np.bool_]) -> None:
    session.keep("choice", {"candidate_id": np.arange(len(selected)) + 1, "selected": selected})
    session.step("chosen", SQL("chosen"))


def _patterns(session: Session, selected: NDArray[np.bool_]) -> list[SlotRow]:
    _keep_choice(session, selected)
    rows = session.rows("SELECT slot_kinds, slot_values FROM chosen ORDER BY construction_id")
    return [tuple(map(Slot, kinds, values)) for kinds, values in rows]


def _store_candidates(job: Induction, selected: NDArray[np.bool_]) -> None:
    _keep_choice(job.session, selected)
    job.session.insert_select("_store.candidates", job.draft.id, SQL("candidates"))
    job.session.insert_select("_store.slots", job.draft.id, SQL("slots"))


# A word can have several tags, so an idiom seldom lies wholly inside its schema.
LEAST_SHARE = 0.9


def store_subsumptions(session: Session, grammar_id: int) -> None:
    """Store the links of a grammar whose matches in its own corpus are in `found`."""
    session.step("subsumed", SQL("subsumed", grammar=grammar_id, least=LEAST_SHARE))
    session.insert_select("_store.subsumptions", grammar_id, SQL("links"))
