"""PARSE and EVALUATE with an embodied construction grammar."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from statistics import mean, median
from typing import Any

from ..catalog import Stored
from ..corpus.stored import Corpus, read_sentences, sentence_count
from ..errors import QueryError
from ..formalism import Metrics
from ..lifecycle import Draft
from ..result import Result, with_json_columns
from ..session import Row, Session
from .analyzer.analysis import Analysis
from .analyzer.analyzer import LONGEST_SENTENCE, Analyzer, Outcome
from .analyzer.options import SearchOptions
from .context.dialogue import Dialogue, Resolution
from .context.entities import Context
from .context.reporting import as_rows, as_values, draw_referents
from .drawing import draw_features, draw_tree
from .options import ParseOptions
from .parameters import weighted_analyzer
from .pictures import sentence_pictures, shown_analyses
from .stored import read_fillers, read_resolved, store_rows, stored_digest

_KEPT_ANALYZERS = 4
_BATCH_BINDINGS = 200_000
_as_json = json.JSONEncoder(ensure_ascii=False).encode
_analyzers: dict[str, Analyzer] = {}
"""By the digest of their rows, the least recently used first."""


def analyzer_of(session: Session, grammar: Stored) -> Analyzer:
    """The analyzer built from a grammar's rows."""
    digest = stored_digest(session, grammar.id)
    analyzer = _analyzers.pop(digest, None) or weighted_analyzer(
        read_resolved(session, grammar.id), read_fillers(session, grammar.id)
    )
    _analyzers[digest] = analyzer
    for old in list(_analyzers)[:-_KEPT_ANALYZERS]:
        _analyzers.pop(old, None)
    return analyzer


def parse_sentence(session: Session, grammar: Stored, text: str, options: ParseOptions) -> Result:
    """A row for each analysis, best first, and a drawing of them."""
    context: Context | None = options.files.get("context")
    analyzer = analyzer_of(session, grammar)
    outcome, referents = _analyze(analyzer, context and Dialogue(context, analyzer), text, options)
    if outcome.explanation:
        session.reporter.note(outcome.explanation)
    analyses = outcome.analyses
    # Through DuckDB, because pyarrow would import pandas, which slows a first PARSE.
    table = session.table(
        "SELECT unnest(?::INTEGER[]) AS rank, unnest(?::DOUBLE[]) AS cost,"
        " unnest(?::DOUBLE[]) AS tree_cost, unnest(?::VARCHAR[]) AS constructions,"
        " unnest(?::VARCHAR[]) AS bindings, unnest(?::VARCHAR[]) AS referents",
        list(range(1, len(analyses) + 1)),
        [analysis.cost for analysis in analyses],
        [analysis.tree_cost for analysis in analyses],
        [_as_json(analysis.constructions) for analysis in analyses],
        [_as_json(analysis.bindings) for analysis in analyses],
        [_as_json(as_values(resolved, outcome.words)) for resolved in referents],
    )
    table = with_json_columns(table, "constructions", "bindings", "referents")
    table = table if context else table.drop_columns("referents")
    shown = shown_analyses(analyzer, analyses, options)
    drawings = [
        drawing
        for (title, tree, meaning), resolved in zip(shown, referents, strict=True)
        for drawing in (
            title,
            draw_tree(tree, outcome.words),
            draw_features(meaning),
            draw_referents(resolved, outcome.words),
        )
        if drawing and options.output != "rows"
    ]
    pictures = partial(sentence_pictures, analyzer, text, options, outcome)
    return Result(table, drawing="\n\n".join(drawings) or None, pictures=pictures)


def parse_corpus(
    session: Session, grammar: Stored, corpus: Corpus, draft: Draft, options: ParseOptions
) -> None:
    """Store `analyses`, `constructs`, `bindings`, `referents` and `parse_status`."""
    if options.trace:
        raise QueryError("trace is for one sentence in quotes, and not for a corpus.")
    tally = Tally()
    tables: dict[str, list[Row]] = defaultdict(list)
    for number, outcome, referents in _outcomes(session, grammar, corpus, options):
        tally.add(outcome)
        tables["parse_status"].append((number, *_status(outcome, options)))
        for rank, analysis in enumerate(outcome.analyses, 1):
            tree = _as_json(analysis.tree)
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
    tally = Tally()
    for _, outcome, _ in _outcomes(session, grammar, corpus, options):
        tally.add(outcome)
    return tally.metrics()


@dataclass
class Tally:
    """What the analyses of a corpus add up to."""

    states: list[int] = field(default_factory=list)
    costs: list[float] = field(default_factory=list)
    analyses: list[int] = field(default_factory=list)
    limited: int = 0
    unknown: int = 0

    def add(self, outcome: Outcome) -> None:
        """Count one sentence."""
        self.states.append(outcome.states)
        self.limited += outcome.limit_reached
        self.unknown += outcome.unknown
        if outcome.analyses:
            self.costs.append(outcome.analyses[0].cost)
            self.analyses.append(len(outcome.analyses))

    def metrics(self) -> Metrics:
        """Coverage, ambiguity and search effort."""

        def average(values: Iterable[float]) -> float | None:
            listed = list(values)
            return mean(listed) if listed else None

        total = len(self.states)
        counts = {"parsed": len(self.costs), "limited": self.limited, "unknown_word": self.unknown}
        return {
            "sentences": total,
            **{name: number / total if total else None for name, number in counts.items()},
            "ambiguous": average(number > 1 for number in self.analyses),
            "mean_analyses": average(self.analyses),
            "mean_cost": average(self.costs),
            "states": average(self.states),
            "median_states": median(self.states) if total else None,
        }


def _outcomes(
    session: Session, grammar: Stored, corpus: Corpus, options: SearchOptions
) -> Iterator[tuple[int, Outcome, list[list[Resolution]]]]:
    context: Context | None = options.files.get("context")
    analyzer = analyzer_of(session, grammar)
    dialogue, document = context and Dialogue(context, analyzer), None
    with session.reporter.task("Analysing", sentence_count(session, corpus)) as advance:
        for sentence in read_sentences(session, corpus):
            # The grammar splits words in its own way, so it gets the text and not the tokens.
            text = (sentence.text or "").strip() or " ".join(sentence.forms).strip()
            if dialogue and document != (sentence.source, sentence.document):
                dialogue.restart()
                document = (sentence.source, sentence.document)
            if text:
                yield (
                    sentence.number,
                    *_analyze(analyzer, dialogue, text, options, sentence.comments),
                )
            else:
                yield sentence.number, Outcome([], explanation="The sentence is empty."), []
            advance(1)


def _analyze(
    analyzer: Analyzer,
    dialogue: Dialogue | None,
    text: str,
    options: SearchOptions,
    comments: Iterable[str] = (),
) -> tuple[Outcome, list[list[Resolution]]]:
    """An utterance's analyses, and in a dialogue the referents of each."""
    if dialogue:
        return dialogue.understand(dialogue.take_turn(text, comments), options)
    outcome = analyzer.analyze(text, options)
    return outcome, [[] for _ in outcome.analyses]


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
