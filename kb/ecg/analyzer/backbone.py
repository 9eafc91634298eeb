"""The constructional factor (section 4.3): how constituents may come, and how likely that is.

Nothing here looks at features. A `Shape` is how far a construction has got, and a `Move` takes it
one expressed constituent further, passing over any that must then be omitted or gapped.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from .. import definitions as ecg
from ..definitions import Definition, Fillers, Grammar, Member
from .features import Ancestors
from .fillers import concrete_subtypes

Slot = tuple[str, str]
"""A construction and one of its constituents."""
_OPTIONAL_PRESENT = 0.5


@dataclass(frozen=True)
class Parameters:
    """Probabilities that replace the grammar's own."""

    locality: Mapping[Slot, tuple[float, float]] = field(default_factory=dict)
    """P(expressed) and P(local | expressed)."""
    fillers: Mapping[Slot, Mapping[str, float]] = field(default_factory=dict)
    """P(filler | expressed). Fillers that are not listed share what is left."""


class Constituent(NamedTuple):
    """A constituent with its probabilities."""

    member: Member
    local: float
    gapped: float
    omitted: float
    fillers: dict[str, float]
    """Only those that can unify with it; the others' probability is lost."""


class Shape(NamedTuple):
    """A construction, its unmatched constituents, and the one that `meets` wants next."""

    construction: str
    unmatched: frozenset[str]
    adjacent: frozenset[str] = frozenset()


class Move(NamedTuple):
    """Express `constituent` next; or with None, finish. `chance` leaves the filler out."""

    constituent: str | None
    omitted: tuple[str, ...]
    gap: str | None
    chance: float
    after: Shape


class Backbone:
    """The grammar as a probabilistic phrase-structure grammar with partial orders."""

    def __init__(
        self,
        grammar: Grammar,
        ancestors: Ancestors,
        compatible: Fillers,
        parameters: Parameters,
    ) -> None:
        under = concrete_subtypes(grammar, ancestors)
        able = defaultdict(set)
        for construction, constituent, filler in compatible:
            able[construction, constituent].add(filler)
        self._definitions = grammar.constructions
        self.names = sorted(name for name, c in grammar.constructions.items() if not c.general)
        self.constituents = {
            name: {
                m.name: _constituent(
                    m, (name, m.name), under.get(m.type or "", []), able, parameters
                )
                for m in grammar.constructions[name].constituents
            }
            for name in self.names
        }
        self.moves = cache(self._moves)
        self._order = cache(lambda name: _order(self._definitions[name]))

    def start(self, name: str) -> Shape:
        """A construction before any of its constituents."""
        return Shape(name, frozenset(self.constituents[name]))

    def _moves(self, shape: Shape, may_gap: bool) -> list[Move]:
        """Every way to go on (equations 5.24 to 5.28) or to finish (5.41)."""
        constituents = self.constituents[shape.construction]
        precedes, meets = self._order(shape.construction)
        moves = []
        for name in sorted(shape.unmatched):
            # Whatever had to come straight after the last constituent has missed its turn.
            missed = shape.adjacent - {name}
            passed = (precedes[name] | missed) & shape.unmatched
            if name in passed or any(
                name in precedes[other] for other in missed if constituents[other].omitted == 0
            ):
                continue
            left = shape.unmatched - passed - {name}
            after = Shape(shape.construction, left, frozenset(meets[name] & left))
            moves += [
                Move(name, omitted, gap, chance * constituents[name].local, after)
                for omitted, gap, chance in _ways_to_pass(constituents, passed, may_gap)
                if constituents[name].local > 0
            ]
        if len(shape.unmatched) < len(constituents):
            done = Shape(shape.construction, frozenset())
            ways = _ways_to_pass(constituents, shape.unmatched, may_gap)
            moves += [Move(None, omitted, gap, chance, done) for omitted, gap, chance in ways]
        return moves


def _constituent(
    member: Member,
    slot: Slot,
    concrete: list[str],
    able: Mapping[Slot, set[str]],
    given: Parameters,
) -> Constituent:
    expressed = member.expressed
    if expressed is None:
        expressed = _OPTIONAL_PRESENT if member.optional else 1.0
    expressed, local = given.locality.get(
        slot, (expressed, 1.0 if member.local is None else member.local)
    )
    if member.extraposed:
        expressed = 1.0
    if member.optional or member.extraposed:
        local = 1.0
    listed = given.fillers.get(slot, {})
    share = max(0.0, 1 - sum(listed.values())) / max(
        1, sum(name not in listed for name in concrete)
    )
    fillers = {name: listed.get(name, share) for name in concrete if name in able.get(slot, ())}
    return Constituent(
        member, expressed * local, expressed * (1 - local), 1 - expressed,
        {name: chance for name, chance in fillers.items() if chance > 0},
    )  # fmt: skip


def _ways_to_pass(
    constituents: Mapping[str, Constituent], passed: Iterable[str], may_gap: bool
) -> Iterator[tuple[tuple[str, ...], str | None, float]]:
    """Omit them all, or all but one, which is then a gap."""
    names = sorted(passed)
    for gap in [None, *names] if may_gap else [None]:
        omitted = tuple(name for name in names if name != gap)
        chance = math.prod(constituents[name].omitted for name in omitted)
        chance *= 1.0 if gap is None else constituents[gap].gapped
        if chance > 0:
            yield omitted, gap, chance


def _order(
    construction: Definition,
) -> tuple[defaultdict[str, set[str]], defaultdict[str, set[str]]]:
    """For each constituent, all that precede it, and those that it meets."""
    precedes: defaultdict[str, set[str]] = defaultdict(set)
    meets: defaultdict[str, set[str]] = defaultdict(set)
    for constraint in construction.constraints:
        if constraint.operator in (ecg.BEFORE, ecg.MEETS):
            first, second = constraint.ordered
            precedes[second].add(first)
            if constraint.operator == ecg.MEETS:
                meets[first].add(second)
    for middle in list(precedes):
        for earlier in precedes.values():
            if middle in earlier:
                earlier |= precedes[middle]
    return precedes, meets
