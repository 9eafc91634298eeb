"""What a parser says of one sentence."""

from dataclasses import dataclass, field
from typing import NamedTuple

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
