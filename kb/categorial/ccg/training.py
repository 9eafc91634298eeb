"""Estimate the model by inside-outside (section 3.2), with full, Viterbi or k-best counts."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import Error
from ...reporting import Reporter
from .. import derivation as by
from ..categories import Lexicon, N, S
from ..chart import Forest, build_forest
from ..inference import best_parses, inside_outside, room_for
from ..normal_form import ChartGrammar, compile_grammar
from ..rules import Rule, RuleSet, Step
from ..stored_parses import Likelihood
from ..workers import map_chunks
from .model import Floats, Model
from .options import CcgOptions
from .seeds import suitability

MOST_EDGES = 400_000_000
"""About 5 GB of forests."""
# Lifts each word's weight, so that a long sentence's probability does not underflow.
_WORD_SCALE = 32.0
_CURRICULUM_STEP, _CURRICULUM_PASSES, _CURRICULUM_FLOOR = 3, 3, 0.001


class Example(NamedTuple):
    """A tag sequence's forest, and how many sentences share it."""

    forest: Forest
    length: int
    times: int


class Estimate(NamedTuple):
    """A rule's expected count in the corpus, and its probability."""

    count: float  # type: ignore[assignment]
    probability: float


@dataclass
class Trained:
    """A trained model."""

    rules: dict[Rule, Estimate]
    distributions: list[tuple[str, str, str, float]]
    passes: list[Likelihood]
    """Each with the log-likelihood of the model that it began from. With the prior, each parse is
    weighed by its factors: that is the sum that EM then raises."""
    metrics: dict[str, float | None]


def train(
    sequences: Mapping[tuple[str, ...], int],
    lexicon: Lexicon,
    classes: Mapping[str, str],
    options: CcgOptions,
    reporter: Reporter,
) -> Trained:
    """Train on tag sequences, given with their counts."""
    options = options.resolved()
    with reporter.task("Compiling the rules"):
        grammar = compile_grammar(lexicon, RuleSet(options.composition, options.raising), (S, N))
    examples = build_examples(grammar, sequences, reporter)
    used = np.zeros(len(grammar.steps), np.bool_)
    for example in examples:
        used[example.forest.edges[:, 0]] = True
    model = Model(grammar.steps, used, options.model)

    def factor(step: Step) -> float:
        if step.combinator != by.LEXICAL:
            return 1.0
        return _WORD_SCALE * (suitability(classes[step.entry], step.parent) if options.prior else 1)

    factors = np.array([factor(step) for step in grammar.steps])
    passes = _run_em(model, grammar.steps, examples, factors, options, reporter)
    weights = model.step_weights()
    with reporter.task("Counting the rules"):
        counts, _ = expected_counts(examples, weights * factors, CcgOptions(em="full"))
    rules = {
        step.rule: Estimate(count, weight)
        for step, count, weight in zip(
            grammar.steps, counts.tolist(), weights.tolist(), strict=True
        )
        if count > 0 and step.combinator
    }
    probabilities = zip(model.choices, model.probabilities.tolist(), strict=True)
    metrics: dict[str, float | None] = {
        "parsed": sum(example.times for example in examples) / sum(sequences.values()),
        "forest_edges": sum(len(example.forest.edges) for example in examples),
        "iterations": len(passes),
        "log_likelihood": passes[-1].log_likelihood,
    }
    return Trained(rules, sorted((*choice, p) for choice, p in probabilities), passes, metrics)


def _run_em(
    model: Model,
    steps: Sequence[Step],
    examples: list[Example],
    factors: Floats,
    options: CcgOptions,
    reporter: Reporter,
) -> list[Likelihood]:
    passes: list[Likelihood] = []
    lexical = np.array([step.combinator == by.LEXICAL for step in steps])
    longest = examples[-1].length
    limits = [*range(_CURRICULUM_STEP, longest, _CURRICULUM_STEP)] if options.curriculum else []
    stages = [(limit, _CURRICULUM_PASSES) for limit in limits] + [(longest, options.iterations)]
    with reporter.task("Training", sum(most for _, most in stages)) as advance:
        for limit, most in stages:
            batch = [example for example in examples if example.length <= limit]
            sentences, tokens = sum(e.times for e in batch), sum(e.length * e.times for e in batch)
            # Short sentences must not rule out what only longer ones need.
            floor = max(options.floor, _CURRICULUM_FLOOR if limit < longest else 0)
            previous = -math.inf
            for _ in range(most if batch else 0):
                counts, lifted = expected_counts(batch, model.step_weights() * factors, options)
                likelihood = lifted - math.log(_WORD_SCALE) * tokens
                entries = int(np.count_nonzero(counts[lexical]))
                passes.append(Likelihood(limit, sentences, tokens, likelihood, entries))
                model.update(counts, floor, options.concentration)
                advance(1)
                if abs(likelihood - previous) < (options.tolerance or 0) * abs(likelihood):
                    break
                previous = likelihood
    return passes


def build_examples(
    grammar: ChartGrammar, sequences: Mapping[tuple[str, ...], int], reporter: Reporter
) -> list[Example]:
    """The forests of the sequences that have a parse, shortest first."""

    def build(some: Sequence[tuple[str, ...]]) -> list[Example | None]:
        forests = (build_forest(grammar.encode(tags), grammar.tables) for tags in some)
        return [
            f and Example(f, len(tags), sequences[tags])
            for f, tags in zip(forests, some, strict=True)
        ]

    examples: list[Example] = []
    edges = 0
    with reporter.task("Building charts", len(sequences)) as advance:
        for chunk in map_chunks(build, sorted(sequences, key=lambda tags: (len(tags), tags))):
            built = [example for example in chunk if example is not None]
            examples += built
            edges += sum(len(example.forest.edges) for example in built)
            if edges > MOST_EDGES:
                raise Error(
                    f"The charts would not fit in memory: they pass {MOST_EDGES:,} edges at"
                    f" sentences of {examples[-1].length} tokens. Lower max_length or rounds."
                )
            advance(len(chunk))
    if not examples:
        raise Error(
            "No sentence has a parse with the induced lexicon. Check that tag_classes names the"
            " nouns and verbs, or raise max_length."
        )
    return examples


def expected_counts(
    examples: Sequence[Example], weights: Floats, options: CcgOptions
) -> tuple[Floats, float]:
    """The E step: each step's count, and the log of the examples' summed weights.

    k-best EM adds the counts of the k best parses, weighed among themselves, to those of all.
    """
    best = {"viterbi": 1, "kbest": options.best}.get(options.em, 0)
    with np.errstate(divide="ignore"):
        scores = np.log(weights)

    def count(some: Sequence[Example]) -> tuple[Floats, float]:
        counts, likelihood = np.zeros(len(weights)), 0.0
        for forest, length, times in some:
            total = inside_outside(
                *forest, weights, float(times * (options.em != "viterbi")), counts
            )
            if total == 0:
                continue
            likelihood += times * math.log(total)
            if best:
                found, steps = best_parses(*forest, scores, best, room_for(length))
                shares = np.exp(found - found[0])
                spread = np.broadcast_to((times * shares / shares.sum())[:, None], steps.shape)
                counts += np.bincount(steps[steps >= 0], spread[steps >= 0], len(weights))
        return counts, likelihood

    outcomes = list(map_chunks(count, examples))
    return np.sum([c for c, _ in outcomes], axis=0), math.fsum(value for _, value in outcomes)
