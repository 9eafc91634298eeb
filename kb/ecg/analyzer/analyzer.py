"""Best-fit analysis of a sentence."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from ...errors import QueryError, did_you_mean
from ..definitions import ROOT, Fillers, Grammar
from .analysis import Analysis
from .backbone import Backbone, Parameters
from .constructs import Constructs, Failure
from .lexicon import Lexicon, Reading
from .options import SearchOptions
from .reachability import Reachability
from .search import OutOfStates, Scorer, Search
from .stacks import Operations, State
from .templates import Templates

LONGEST_SENTENCE = 150
_BEAMS, _AGENDA_WIDTH = (24, 120, 600), 600
# The agenda stops at this many complete states for each analysis wanted, as some will merge.
_SPARE = 4
_FAILURES_SHOWN = 3


@dataclass
class Outcome:
    """A sentence's analyses, best first; or why it has none."""

    words: list[str]
    analyses: list[Analysis] = field(default_factory=list)
    states: int = 0
    explanation: str | None = None
    limit_reached: bool = False
    furthest: int = 0
    """The last word, from 1, that any state read; or the first unknown one."""
    unknown: bool = False


class Analyzer:
    """A resolved grammar, ready to analyse with."""

    def __init__(
        self,
        grammar: Grammar,
        fillers: Fillers,
        parameters: Parameters | None = None,
    ) -> None:
        self.grammar = grammar
        self.scorer: Scorer | None = None
        """The semantic factor to use where `analyze` is given none."""
        self.templates = Templates(grammar)
        self.lexicon = Lexicon(self.templates)
        self.backbone = Backbone(
            grammar, self.templates.ancestors, fillers, parameters or Parameters()
        )
        if not self.backbone.constituents.get(ROOT):
            raise QueryError(
                f"The grammar cannot analyse: it needs a construction {ROOT} with a constituent."
            )
        has_gaps = any(
            c.member.extraposed for own in self.backbone.constituents.values() for c in own.values()
        )
        self.reach = [Reachability(self.backbone, gaps) for gaps in [False, True][: 1 + has_gaps]]

    def operations(
        self, readings: Sequence[Sequence[Reading]], lookahead: bool = True, root_penalty: float = 0
    ) -> Operations:
        """The parser's operations for a sentence with these readings of its words."""
        constructs = Constructs(self.templates, self.backbone)
        return Operations(self.backbone, self.reach, constructs, readings, lookahead, root_penalty)

    def readings(self, words: Sequence[str], options: SearchOptions) -> list[list[Reading]]:
        """Each word's readings; none for a word that is unknown and may not be guessed."""
        guesses = self.lexicon.unknown_readings() if options.unknown_words else []
        return [self.lexicon.readings(word) or guesses for word in words]

    def analyze(self, text: str, options: SearchOptions, scorer: Scorer | None = None) -> Outcome:
        """The best analyses of a sentence."""
        outcome = Outcome(self.lexicon.split(text))
        if not outcome.words:
            raise QueryError("The sentence is empty.")
        if len(outcome.words) > LONGEST_SENTENCE:
            outcome.limit_reached = True
            outcome.explanation = (
                f"The sentence has over {LONGEST_SENTENCE} words, so it was not analysed."
            )
            return outcome
        readings = self.readings(outcome.words, options)
        if unknown := [w for w, found in zip(outcome.words, readings, strict=True) if not found]:
            outcome.unknown, outcome.furthest = True, outcome.words.index(unknown[0]) + 1
            hint = did_you_mean(unknown[0], self.lexicon.known_words)
            outcome.explanation = f"Unknown word: {', '.join(dict.fromkeys(unknown))}.{hint}"
            return outcome
        operations = self.operations(readings, True, options.further_root)
        search = Search(operations, options.max_states, scorer or self.scorer)
        try:
            outcome.analyses = _ranked(
                _find(search, [operations.initial(ROOT)], options), options.best
            )
        except OutOfStates:
            outcome.limit_reached = True
            outcome.explanation = (
                f"The search stopped at its limit of {options.max_states:,} states, after word"
                f" {search.furthest}. Raise max_states, or narrow the beam."
            )
        outcome.furthest = search.furthest
        outcome.states = min(search.states, options.max_states)
        if not outcome.analyses and not outcome.limit_reached:
            outcome.explanation = _explain(outcome.words, operations, search)
        return outcome


def _find(search: Search, start: list[State], options: SearchOptions) -> list[tuple[State, float]]:
    if options.search == "agenda":
        return search.agenda(start, options.beam or _AGENDA_WIDTH, _SPARE * options.best)
    for width in [options.beam] if options.beam else _BEAMS:
        search.dropped = False
        *_, found = search.beam(start, max(width, 0 if options.beam else options.best))
        if found or not search.dropped:
            break
    return found


def _ranked(found: Iterable[tuple[State, float]], best: int) -> list[Analysis]:
    """Best first. Ties go by the constructions' names and spans, and then by the bindings."""

    def rounded(analysis: Analysis) -> float:
        return -round(analysis.cost, 9)

    ranked: dict[str, Analysis] = {}
    for _, tied in groupby(sorted((Analysis(*pair) for pair in found), key=rounded), rounded):
        distinct = {
            repr((analysis.constructions, analysis.bindings)): analysis for analysis in tied
        }
        for key in sorted(distinct):
            ranked.setdefault(key, distinct[key])
        if len(ranked) >= best:
            break
    return list(ranked.values())[:best]


def _explain(words: list[str], operations: Operations, search: Search) -> str:
    """The furthest word that was read, and what went wrong there."""
    read = search.furthest
    place = f'word {read}, "{words[read - 1]}"' if read else "the start"
    narrow = " A wider beam may find one." * search.dropped
    clashes = _clashes(operations.constructs.failures.get(read, ()))
    if read == len(words):
        stop, cause = "ends at", "a constituent is missing, or a fronted one fills no gap"
    else:
        then = f'before "{words[read + 1]}" there' if words[read + 1 :] else "at the end"
        stop, cause = "gets past", f'no construction\'s order allows "{words[read]}" {then}'
    if not clashes:
        return f"No analysis {stop} {place}: {cause}.{narrow}"
    more = len(clashes) - _FAILURES_SHOWN
    listed = "; ".join(clashes[:_FAILURES_SHOWN]) + f"; and {more} more" * (more > 0)
    return (
        f"No analysis {stop} {place}. Readings that clash there: {listed}."
        f" In any other, {cause}.{narrow}"
    )


def _clashes(failures: Iterable[Failure]) -> list[str]:
    """The distinct ones. Which reading was meant is unknown: the longest and likeliest lead."""
    distinct: dict[object, str] = {}
    for construction, constituent, daughter, clash, _ in sorted(failures, key=lambda f: f.start):
        path = f"{constituent}.{clash.path}" if clash.path else constituent
        text = f"{construction} needs {path} to be {clash.first}, but {daughter} has {clash.second}"
        distinct.setdefault(clash, text)
    return list(distinct.values())
