"""What a parser says of one sentence, and how the sentences of a corpus fared."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from ...patterns.statistics import share
from ...reporting import Reporter

GOVERNOR = "G"


class Arc(NamedTuple):
    """One role of one word. The arcs of role G form the tree."""

    position: int
    form: str
    category: str | None
    features: str | None
    role: str
    label: str | None
    head: int
    """A position, or 0 for a root or an empty role."""


@dataclass(frozen=True)
class Parse:
    """One parse's arcs, by position. Higher scores are better."""

    arcs: list[Arc]
    score: float | None


@dataclass
class Analysis:
    """A sentence's outcome; the fields but `tokens` and `parses` are in `parse_status`."""

    status: str
    count: int = 0
    capped: bool = False
    method: str | None = None
    parses: list[Parse] = field(default_factory=list)
    limit: str | None = None
    position: int | None = None
    explanation: str | None = None
    tokens: int = 0
    """The words that the grammar counts in it."""


class Totals:
    """Counts analyses as they pass."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self._limits: Counter[str] = Counter()

    def add(self, analysis: Analysis) -> None:
        """Count one sentence."""
        parsed = analysis.status == "parsed"
        self.counts.update(
            sentences=1, tokens=analysis.tokens, parsed=int(parsed), parses=analysis.count,
            capped=int(analysis.capped), limited=int(analysis.limit is not None),
            with_tree=int(bool(analysis.parses)),
            backed_off=int(bool(analysis.parses) and not parsed),
        )  # fmt: skip
        if analysis.limit:
            self._limits[analysis.limit] += 1

    def metrics(self, *further_shares: str) -> dict[str, float | None]:
        """The sentences and tokens, and shares of the sentences."""
        total = self.counts["sentences"]
        shares = ("parsed", "limited", "with_tree", *further_shares)
        return {"sentences": total, "tokens": self.counts["tokens"]} | {
            name: share(self.counts[name], total) for name in shares
        }

    def note_limits(self, reporter: Reporter) -> None:
        """Say how many sentences reached each limit."""
        for limit, count in sorted(self._limits.items()):
            reporter.note(
                f"{count} of {self.counts['sentences']} sentences reached {limit}, and may have"
                " parses not found."
            )
