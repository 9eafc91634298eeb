"""The metrics of a corpus's analyses."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import mean, median

from ..formalism import Metrics
from ..patterns.statistics import share
from .analyzer.analyzer import Outcome
from .analyzer.lexicon import Lexicon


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
