"""Compare two grammars of one formalism. The formalism supplies the keys; the rest is shared."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field

from ..options import Options, option
from ..patterns.statistics import share
from ..store.catalog import Stored
from ..store.session import Session


@dataclass(frozen=True)
class DiffOptions(Options):
    """The options of DIFF."""

    summary: bool = option(False, "give counts and agreements instead of the changes")
    figures: bool = option(False, "add the columns frequency_a, frequency_b and keyness")
    min_keyness: float = option(
        0.0, "a construction has changed only if its keyness is at least this large", minimum=0
    )
    min_overlap: float = option(
        0.3, "the overlap that two domains need in order to be aligned", minimum=0.01, maximum=1
    )


@dataclass(frozen=True)
class Side:
    """One of the two grammars, in the database that holds it."""

    session: Session
    stored: Stored
    label: str


@dataclass(frozen=True, slots=True)
class Item:
    """Something that a grammar holds under a key."""

    kind: str
    label: str
    value: str = ""
    """What is compared when both grammars hold the key."""
    frequency: float | None = None


@dataclass(frozen=True, slots=True)
class Finding:
    """How an item differs."""

    label: str
    detail: str
    rank: tuple[float, ...] = ()
    """Findings are listed by this, smallest first, and then by kind and label."""
    frequencies: tuple[float | None, float | None] = (None, None)
    keyness: float | None = None


Judge = Callable[[Hashable, Item | None, Item | None], Finding | None]


def judge_by_value(key: Hashable, first: Item | None, second: Item | None) -> Finding | None:
    """An item has changed if its value has."""
    frequencies = (first.frequency if first else None, second.frequency if second else None)
    if first is None or second is None:
        only = first or second
        return Finding(only.label, only.value, frequencies=frequencies) if only else None
    if first.value == second.value:
        return None
    return Finding(first.label, f"{first.value} → {second.value}", frequencies=frequencies)


@dataclass
class Comparison:
    """Two grammars' items under keys that mean the same on both sides."""

    first: Mapping[Hashable, Item]
    second: Mapping[Hashable, Item]
    judge: Judge = judge_by_value
    """Describes one key's difference, or returns None if there is none."""
    metrics: dict[str, float] = field(default_factory=dict)
    legend: Callable[[list["Change"]], dict[str, str]] = lambda changes: {}


@dataclass(frozen=True, slots=True)
class Change:
    """One row of a diff, going from the first grammar to the second."""

    change: str
    kind: str
    finding: Finding


def changes(comparison: Comparison) -> list[Change]:
    """Every difference, the most telling first."""
    found = []
    for key, item in {**comparison.second, **comparison.first}.items():
        first, second = comparison.first.get(key), comparison.second.get(key)
        if finding := comparison.judge(key, first, second):
            change = "added" if first is None else "removed" if second is None else "changed"
            found.append(Change(change, item.kind, finding))
    return sorted(found, key=lambda c: (c.finding.rank, c.kind, c.finding.label, c.change))


def summary(comparison: Comparison, found: list[Change]) -> dict[str, float | None]:
    """Counts, and the directional agreements of Dunn (2017, Table 12). Changed items are shared."""
    first, second = len(comparison.first), len(comparison.second)
    shared = len(comparison.first.keys() & comparison.second.keys())
    counts = {c: sum(row.change == c for row in found) for c in ("added", "removed", "changed")}
    return {
        **counts,
        "shared": shared,
        "size_a": first,
        "size_b": second,
        "agreement_ab": share(shared, first),
        "agreement_ba": share(shared, second),
        **comparison.metrics,
    }
