"""INDUCE ecg, and EVALUATE against annotations."""

import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import astuple, replace
from functools import partial

from ...corpus.stored import Corpus, read_sentences
from ...errors import InputError, QueryError
from ...formalism import Induction, Metrics
from ...store.catalog import Stored, require
from ...store.session import Session
from ..analyzer.analyzer import Analyzer
from ..analyzer.lexicon import Lexicon
from ..analyzer.templates import Templates
from ..analyzers import analyzer_of, listed, tabulated
from ..corpus_parsing import Tally, text_of
from ..loaded import store_grammar
from ..options import EvaluateOptions, LearningOptions
from ..stored import read_fillers, read_resolved, read_written, store_rows
from .annotations import Annotation, Matcher, caseless, check_names
from .iteration import Iteration, Score, Utterance, learn

ITERATIONS = "ecg_iterations"


def induce(job: Induction, options: LearningOptions) -> None:
    """Store a copy of a grammar with learned parameters. It does not need the old one."""
    session, draft = job.session, job.draft
    if not options.grammar or not options.annotations:
        raise QueryError(
            "INDUCE ecg learns the parameters of a loaded grammar, so it needs"
            " WITH grammar = NAME, annotations = 'FILE'."
        )
    old = require(session, options.grammar, "grammar")
    if old.formalism != "ecg":
        raise QueryError(f"{old.name} is a {old.description}, but an ecg grammar is needed here.")
    resolved = read_resolved(session, old.id)
    for annotations in options.files.values():
        check_names(annotations, resolved, session.reporter)
    training, validation = _split(job, options)
    history, kept = learn(
        partial(Analyzer, resolved, read_fillers(session, old.id)),
        Iteration(*tabulated(resolved.parameters)),
        training, validation, options, session.reporter,
    )  # fmt: skip
    if not kept:
        session.reporter.note(
            f"Validation F dropped at once, so {draft.name} has the parameters of {old.name}."
        )
    best = history[kept]
    written = replace(
        read_written(session, old.id), parameters=listed(best.parameters, best.semantics)
    )
    with session.reporter.task("Storing the grammar"):
        store_grammar(session, draft, written, resolved)
    rows = [
        (number, part, number == kept, *astuple(score))
        for number, iteration in enumerate(history)
        for part, score in (("training", iteration.training), ("validation", iteration.validation))
        if score.utterances
    ]
    store_rows(session, draft.id, {ITERATIONS: rows})
    draft.options = options.values()
    texts, lexicon = [u.text for u in (*training, *validation)], Lexicon(Templates(resolved))
    draft.metrics |= {
        "sentences": len(texts),
        "tokens": sum(len(lexicon.split(text)) for text in texts),
        "iterations": len(history) - 1,
        "kept_iteration": kept,
    }
    part = "validation" if validation else "training"
    for prefix, iteration in ((f"initial_{part}", history[0]), (part, best)):
        score = iteration.validation if validation else iteration.training
        figures = {**score.metrics(), "states": score.states / score.utterances}
        draft.metrics |= {f"{prefix}_{name}": value for name, value in figures.items()}


def evaluate(
    session: Session, grammar: Stored, corpus: Corpus, options: EvaluateOptions
) -> Metrics:
    """The usual metrics of the annotated sentences, and their core arguments' scores."""
    analyzer, annotations = analyzer_of(session, grammar), options.files["annotations"]
    check_names(annotations, analyzer.grammar, session.reporter)
    utterances = _utterances(session, corpus, annotations)
    matcher, score, tally = Matcher(analyzer, annotations), Score(), Tally(analyzer.lexicon)
    with session.reporter.task("Analysing", len(utterances)) as advance:
        for text, gold in utterances:
            outcome = analyzer.analyze(text, options)
            score.add(outcome, gold, matcher)
            tally.add(outcome)
            advance(1)
    return {**tally.metrics(), "core_arguments": score.annotated, **score.metrics()}


def _split(job: Induction, options: LearningOptions) -> tuple[list[Utterance], list[Utterance]]:
    """The training and the validation utterances."""
    utterances = _utterances(job.session, job.corpus, options.files["annotations"])
    if bool(options.validation_corpus) != bool(options.validation_annotations):
        raise QueryError("Give both validation_corpus and validation_annotations, or neither.")
    if options.validation_corpus:
        corpus = Corpus.of(require(job.session, options.validation_corpus, "corpus"))
        return utterances, _utterances(job.session, corpus, options.files["validation_annotations"])
    size = min(round(options.validation * len(utterances)), len(utterances) - 1)
    if options.validation and not size:
        job.session.reporter.note("There are too few utterances to set any aside for validation.")
    held = set(random.Random(options.seed).sample(range(len(utterances)), size))
    return (
        [utterance for n, utterance in enumerate(utterances) if n not in held],
        [utterances[n] for n in sorted(held)],
    )


def _utterances(
    session: Session, corpus: Corpus, annotations: Sequence[Annotation]
) -> list[Utterance]:
    gold = defaultdict(list)
    for annotation in annotations:
        gold[annotation.sentence_id].append(annotation)
    texts = {sentence.number: text_of(sentence) for sentence in read_sentences(session, corpus)}
    for number, (first, *_) in gold.items():
        if not texts.get(number):
            cause = f"{corpus.name} has no sentence {number}; it has {len(texts):,} sentences"
            raise InputError(*first.place, cause)
    strays = [
        row
        for row in annotations
        if not row.filler.startswith("@")
        and not all(w in caseless(texts[row.sentence_id]) for w in caseless(row.filler).split())
    ]
    if strays:
        (source, line), filler = strays[0].place, strays[0].filler
        session.reporter.note(
            f"Fillers that are not in their sentence: {len(strays):,}. The first is in {source},"
            f" line {line}: {filler!r}. Check sentence_id and the table's encoding."
        )
    if len(gold) < len(texts):
        session.reporter.note(
            f"Sentences of {corpus.name} left out for want of annotations:"
            f" {len(texts) - len(gold):,}."
        )
    return [Utterance(texts[number], gold[number]) for number in sorted(gold)]
