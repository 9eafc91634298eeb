"""The loop of section 8.6: parse, re-rank, re-estimate, and stop when validation drops."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...errors import QueryError
from ...formalism import Metrics
from ...patterns.statistics import share
from ...reporting import Reporter
from ..analyzer.analyzer import Analyzer, Outcome
from ..analyzer.backbone import Parameters
from ..analyzer.semantics import SemanticFactor, SemanticParameters
from ..options import LearningOptions
from .annotations import Annotation, Argument, Matcher
from .estimation import Counts, constructional_parameters, semantic_fits


class Utterance(NamedTuple):
    """A sentence with its core arguments."""

    text: str
    gold: Sequence[Annotation]


@dataclass
class Score:
    """How well each utterance's best analysis predicts its core arguments (Table 8.1)."""

    utterances: int = 0
    parsed: int = 0
    states: int = 0
    annotated: int = 0
    predicted: int = 0
    correct: int = 0

    def add(self, outcome: Outcome, gold: Sequence[Annotation], matcher: Matcher) -> None:
        """Count one utterance. If it has no analysis, all its arguments are missed."""
        self.utterances += 1
        self.states += outcome.states
        self.annotated += len(gold)
        if outcome.analyses:
            arguments = matcher.arguments(outcome.analyses[0], outcome.words)
            self.parsed += 1
            self.predicted += len(arguments)
            self.correct += matcher.correct(arguments, gold)

    @property
    def f(self) -> float:
        """The harmonic mean of precision and recall."""
        return 2 * self.correct / (self.predicted + self.annotated)

    def metrics(self) -> Metrics:
        """Precision, recall and F."""
        precision = share(self.correct, self.predicted)
        return {"precision": precision, "recall": self.correct / self.annotated, "f1": self.f}


@dataclass
class Iteration:
    """A set of parameters, and how it did on training and on validation utterances."""

    parameters: Parameters
    semantics: SemanticParameters
    training: Score = field(default_factory=Score)
    validation: Score = field(default_factory=Score)


def learn(
    analyzer_with: Callable[[Parameters], Analyzer],
    first: Iteration,
    training: Sequence[Utterance],
    validation: Sequence[Utterance],
    options: LearningOptions,
    reporter: Reporter,
) -> tuple[list[Iteration], int]:
    """All the iterations, of which number 0 is the starting grammar, and the one to keep."""
    start = analyzer_with(first.parameters)
    matcher = Matcher(start, [row for u in (*training, *validation) for row in u.gold])
    # Scores and states are those of a search for the single best analysis, as in Table 8.1.
    single = replace(options, best=1)
    history: list[Iteration] = []
    current, previous = first, None
    while True:
        number = len(history)
        history.append(current)
        analyzer = analyzer_with(current.parameters) if number else start
        scorer = SemanticFactor(analyzer, current.semantics)
        counts, is_last = Counts(), number == options.iterations
        with reporter.task(f"Iteration {number}", len(training) + len(validation)) as advance:
            for text, gold in training:
                current.training.add(analyzer.analyze(text, single, scorer), gold, matcher)
                if not is_last:
                    outcome = analyzer.analyze(text, options, scorer)
                    _count_best_match(counts, outcome, gold, matcher, analyzer)
                advance(1)
            for text, gold in validation:
                current.validation.add(analyzer.analyze(text, single, scorer), gold, matcher)
                advance(1)
        if number and validation and current.validation.f < history[-2].validation.f:
            return history, number - 1
        if not number and not counts.locality:
            raise QueryError(
                "No training utterance has a single-rooted analysis that matches any of its"
                " annotations, so there is nothing to learn from. PARSE shows what the grammar"
                " finds; check also that sentence_id counts the corpus's sentences from 1."
            )
        if is_last or counts == previous:
            return history, number
        previous, semantics = counts, first.semantics
        if options.semantics != "off":
            interpolate = options.semantics == "witten_bell"
            fits = semantic_fits(counts.roles, start.templates.ancestors, interpolate)
            frames = {frame for frame, _, _ in fits}
            untouched = {key: p for key, p in semantics.fits.items() if key[0] not in frames}
            semantics = replace(semantics, fits=untouched | fits)
        current = Iteration(constructional_parameters(counts, start, first.parameters), semantics)


def _count_best_match(
    counts: Counts,
    outcome: Outcome,
    gold: Sequence[Annotation],
    matcher: Matcher,
    analyzer: Analyzer,
) -> None:
    """Step 2: re-rank by F against the annotation. Among equals, the analyzer's order stands."""

    def match(arguments: list[Argument]) -> float:
        return matcher.correct(arguments, gold) / (len(arguments) + len(gold))

    candidates = [
        (analysis.roots[0], matcher.arguments(analysis, outcome.words))
        for analysis in outcome.analyses
        if len(analysis.roots) == 1
    ]
    if candidates:
        root, arguments = max(candidates, key=lambda candidate: match(candidate[1]))
        if match(arguments):
            counts.add(root, arguments, analyzer.backbone)
