"""The live interpretations after each word, and the predictors of reading time (section 7.4)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import QueryError, did_you_mean
from .analyzer import LONGEST_SENTENCE, Analyzer
from .constructs import GAP, Construct
from .options import SearchOptions
from .search import OutOfStates, Search
from .semantics import SemanticFactor
from .stacks import State

BEAM = 120


class Interpretation(NamedTuple):
    """A stack, the scored roles of its likeliest semspec, and its probability given the words."""

    stack: str
    roles: str | None
    probability: float


class Word(NamedTuple):
    """What reading one word did. The three measures are in bits."""

    text: str
    interpretations: list[Interpretation]
    entropy: float
    """Equation 7.3."""
    entropy_change: float
    """Signed, as in Figure 7.4; equation 7.4 is its magnitude."""
    surprisal: float


@dataclass
class Trace:
    """The words that could be read, and what a user should know about the rest."""

    words: list[Word] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def trace(analyzer: Analyzer, text: str, options: SearchOptions) -> Trace:
    """Read a sentence, or the beginning of one, without looking ahead."""
    words = analyzer.lexicon.split(text)
    if not words:
        raise QueryError("The sentence is empty.")
    if len(words) > LONGEST_SENTENCE:
        raise QueryError(f"The sentence has over {LONGEST_SENTENCE} words.")
    if options.search != "beam":
        raise QueryError("A trace moves all states along word by word, so it needs search = beam.")
    readings = analyzer.readings(words, options)
    operations = analyzer.operations(readings, False, options.further_root)
    search, width = Search(operations, options.max_states, analyzer.scorer), options.beam or BEAM
    fits = {operations.initial(): 0.0}
    beams = search.beam(list(fits), width)
    result, entropy, prefix, cut = Trace(), 0.0, 0.0, 0
    for position, word in enumerate(words, 1):
        stopped = f'The trace stops at word {position}, "{word}"'
        if not readings[position - 1]:
            hint = did_you_mean(word, analyzer.lexicon.known_words)
            result.notes.append(f"{stopped}, which is unknown.{hint}")
            break
        try:
            kept = next(beams)
        except OutOfStates:
            result.notes.append(f"{stopped}: it reached max_states, {options.max_states:,}.")
            break
        cut = cut or position * search.dropped
        if not kept:
            result.notes.append(f"{stopped}: no live interpretation can take it.")
            break
        scores = [state.forward + fit for state, fit in kept]
        total = _log_sum(scores)
        # The new fits would not do here: they can rise, and make a "probability" of over 1.
        expected = _log_sum([state.forward + _earlier_fit(state, fits) for state, _ in kept])
        live = [
            Interpretation(_stacks(state, words), _roles(analyzer, state), math.exp(score - total))
            for (state, _), score in zip(kept, scores, strict=True)
        ]
        live.sort(key=lambda one: (-round(one.probability, 12), one.stack))
        now = math.fsum(math.exp(score - total) * (total - score) for score in scores) / math.log(2)
        result.words.append(Word(word, live, now, now - entropy, (prefix - expected) / math.log(2)))
        entropy, prefix, fits = now, total, dict(kept)
    if cut:
        result.notes.append(
            f"From word {cut} on, the figures cover only what a beam of {width} kept."
            " A wider beam makes them more exact."
        )
    return result


def _log_sum(logs: list[float]) -> float:
    best = max(logs)
    return best + math.log(math.fsum(math.exp(log - best) for log in logs))


def _earlier_fit(state: State, fits: dict[State, float]) -> float:
    """The semantic factor of the stack that this one grew from."""
    while state not in fits:
        assert state.previous is not None
        state = state.previous
    return fits[state]


def _stacks(state: State, words: list[str]) -> str:
    stacks = sorted(state.stacks, key=lambda stack: stack.items[0].start)
    return " | ".join(", ".join(_item(item, words) for item in stack.items) for stack in stacks)


def _item(item: Construct, words: list[str]) -> str:
    """A construction, with (what it has matched) and [the constituents that it has not]."""
    matched = " ".join(_daughters(item, words) if item.daughters else words[item.start : item.end])
    unmatched = " ".join(sorted(item.shape.unmatched))
    return item.name + f"({matched})" * bool(matched) + f"[{unmatched}]" * bool(unmatched)


def _daughters(item: Construct, words: list[str]) -> Iterator[str]:
    for constituent, daughter in item.daughters:
        if isinstance(daughter, Construct):
            yield f"{constituent}:{_item(daughter, words)}"
        elif daughter == GAP:
            yield f"{constituent}:{GAP}"


def _roles(analyzer: Analyzer, state: State) -> str | None:
    if not isinstance(analyzer.scorer, SemanticFactor):
        return None
    likeliest = (
        max(analyzer.scorer.semspecs(stack), key=lambda s: s.probability * s.fit)
        for stack in state.stacks
    )
    scored = (f for semspec in likeliest for f in semspec.fillings if f.fit is not None)
    return "; ".join(f"{f.frame}.{f.role} = {f.filler}" for f in scored) or None
