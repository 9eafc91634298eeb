"""PARSE and EVALUATE of a corpus."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count
from statistics import mean, median
from typing import Any

from ..corpus.sentence import Sentence
from ..corpus.stored import Corpus, read_sentences, sentence_count
from ..errors import QueryError
from ..formalism import Metrics
from ..patterns.statistics import share
from ..store.catalog import Stored
from ..store.lifecycle import Draft
from ..store.session import Row, Session
from .analyzer.analysis import Analysis
from .analyzer.analyzer import LONGEST_SENTENCE, Analyzer, Outcome
from .analyzer.lexicon import Lexicon
from .analyzer.options import SearchOptions
from .analyzers import analyzer_of
from .context.dialogue import Dialogue, Resolution
from .context.references import Context
from .context.reporting import as_rows
from .options import ParseOptions
from .parsing import analyze, as_json
from .stored import store_rows

_BATCH_BINDINGS = 200_000


def parse_corpus(
    session: Session, grammar: Stored, corpus: Corpus, draft: Draft, options: ParseOptions
) -> None:
    """Store `analyses`, `constructs`, `bindings`, `referents` and `parse_status`."""
    if options.trace:
        raise QueryError("trace is for one sentence in quotes, and not for a corpus.")
    analyzer = analyzer_of(session, grammar)
    tally = Tally(analyzer.lexicon)
    tables: dict[str, list[Row]] = defaultdict(list)
    for number, outcome, referents in _outcomes(session, analyzer, corpus, options):
        tally.add(outcome)
        tables["parse_status"].append((number, *_status(outcome, options)))
        for rank, analysis in enumerate(outcome.analyses, 1):
            tree = as_json(analysis.tree)
            summary = (analysis.cost, analysis.tree_cost, outcome.words, outcome.states, tree)
            tables["ecg_analyses"].append((number, rank, *summary))
            tables["ecg_constructs"] += [(number, rank, *row) for row in _nodes(analysis.tree)]
            tables["ecg_bindings"] += [(number, rank, *row) for row in _bindings(analysis)]
            candidates = as_rows(referents[rank - 1], outcome.words)
            tables["ecg_referents"] += [(number, rank, *row) for row in candidates]
        draft.size += len(outcome.analyses)
        if len(tables["ecg_bindings"]) >= _BATCH_BINDINGS:
            store_rows(session, draft.id, tables)
            tables.clear()
    store_rows(session, draft.id, tables)
    draft.metrics = tally.metrics()
    if unparsed := len(tally.states) - len(tally.costs):
        session.reporter.note(
            f"Sentences with no analysis: {unparsed:,}."
            f" FIND parse_status IN {draft.name} gives the reasons."
        )


def evaluate(session: Session, grammar: Stored, corpus: Corpus, options: SearchOptions) -> Metrics:
    """How much of a corpus is analysed, how ambiguously, and with how much search."""
    analyzer = analyzer_of(session, grammar)
    tally = Tally(analyzer.lexicon)
    for _, outcome, _ in _outcomes(session, analyzer, corpus, options):
        tally.add(outcome)
    return tally.metrics()


def text_of(sentence: Sentence) -> str:
    """What the analyzer reads. It splits words in its own way, so it does not get the tokens."""
    return (sentence.text or "").strip() or " ".join(sentence.forms).strip()


def _outcomes(
    session: Session, analyzer: Analyzer, corpus: Corpus, options: SearchOptions
) -> Iterator[tuple[int, Outcome, list[list[Resolution]]]]:
    context: Context | None = options.files.get("context")
    dialogue, document = context and Dialogue(context, analyzer), None
    with session.reporter.task("Analysing", sentence_count(session, corpus)) as advance:
        for sentence in read_sentences(session, corpus):
            if dialogue and document != (sentence.source, sentence.document):
                dialogue.restart()
                document = (sentence.source, sentence.document)
            if text := text_of(sentence):
                yield (
                    sentence.number,
                    *analyze(analyzer, dialogue, text, options, sentence.comments),
                )
            else:
                yield sentence.number, Outcome([], explanation="The sentence is empty."), []
            advance(1)


def _status(outcome: Outcome, options: SearchOptions) -> Row:
    found = len(outcome.analyses)
    status = "parsed" if found else "limit" if outcome.limit_reached else "failed"
    limit = "max_states" if len(outcome.words) <= LONGEST_SENTENCE else "length"
    return (
        status, found, found == options.best, options.search if found else None,
        limit if outcome.limit_reached else None, None if found else outcome.furthest or None,
        outcome.explanation,
    )  # fmt: skip


def _nodes(tree: list[Any]) -> Iterator[Row]:
    numbers = count(1)

    def rows(node: list[Any], mother: int | None) -> Iterator[Row]:
        constituent, construction, start, end, daughters = node
        number = next(numbers)
        span = (start + 1, end) if start < end else (None, None)
        yield number, mother, constituent, construction, *span
        for daughter in daughters:
            yield from rows(daughter, number)

    return rows(tree, None)


def _bindings(analysis: Analysis) -> Iterator[Row]:
    for path, binding in analysis.bindings.items():
        parent, _, role = path.rpartition(".")
        yield path, parent or None, analysis.bindings[parent][0] if parent else None, role, *binding


@dataclass
class Tally:
    """What the analyses of a corpus add up to."""

    lexicon: Lexicon
    states: list[int] = field(default_factory=list)
    costs: list[float] = field(default_factory=list)
    analyses: list[int] = field(default_factory=list)
    limited: int = 0
    tokens: int = 0
    unknown: int = 0

    def add(self, outcome: Outcome) -> None:
        """Count one sentence."""
        self.states.append(outcome.states)
        self.limited += outcome.limit_reached
        self.tokens += len(outcome.words)
        self.unknown += sum(not self.lexicon.readings(word) for word in outcome.words)
        if outcome.analyses:
            self.costs.append(outcome.analyses[0].cost)
            self.analyses.append(len(outcome.analyses))

    def metrics(self) -> Metrics:
        """Coverage, ambiguity and search effort."""

        def average(values: Iterable[float]) -> float | None:
            listed = list(values)
            return mean(listed) if listed else None

        total = len(self.states)
        return {
            "sentences": total,
            "tokens": self.tokens,
            "parsed": share(len(self.costs), total),
            "limited": share(self.limited, total),
            "unknown_words": share(self.unknown, self.tokens),
            "ambiguous": average(number > 1 for number in self.analyses),
            "ambiguity": average(self.analyses),
            "mean_cost": average(self.costs),
            "states": average(self.states),
            "median_states": median(self.states) if total else None,
        }
