"""The semspecs of a stack (section 5.5.4), and the semantic factor (section 4.4.4)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from statistics import harmonic_mean
from typing import NamedTuple

from ...errors import QueryError
from .analyzer import Analyzer
from .coindexation import FILLER, LOWER, NO_CONNECTION, UPPER, CoindexationTable, Record
from .constructs import Construct, Link
from .features import CONSTRUCTION_PREFIX, Heap, Structure, upwards
from .stacks import State

MOST_SEMSPECS = 32
"""Kept for each stack. Their number would otherwise multiply with each item."""
CATEGORY = "ontological-category"
"""The role in which a referent descriptor says what kind of thing it is."""


@dataclass(frozen=True)
class SemanticParameters:
    """P(role | filler type, frame). Ontology types are written with their @."""

    fits: Mapping[tuple[str, str, str], float] = field(default_factory=dict)
    """By frame, filler type and role. An entry also serves the subtypes of both types."""
    default: float = 0.5
    """The fit of a filler whose type has entries, but none for any role that it fills."""

    def __post_init__(self) -> None:
        named = {" ".join(key): fit for key, fit in self.fits.items()}
        for name, fit in (named | {"the default": self.default}).items():
            if not 0 <= fit <= 1:
                raise QueryError(f"The semantic fit of {name} is {fit}; it must be from 0 to 1.")


class Filling(NamedTuple):
    """A role and its filler, which is the meaning of the words from `start` up to `end`."""

    frame: str
    role: str
    filler: str
    start: int
    end: int
    fit: float | None
    """P(role | filler, frame); None if no parameter applies."""


class Semspec(NamedTuple):
    """One interpretation of a stack."""

    probability: float
    """P(csets | τ), the external probability. A stack's sum to 1."""
    fit: float
    """P(assignments | fillers, csets) of equation 4.13, the inner probability."""
    fillings: tuple[Filling, ...]


class _Partial(NamedTuple):
    """The items of a stack as one structure, with the extraposed filler that is still unused."""

    probability: float
    structure: Structure
    filler: Link | None


class SemanticFactor:
    """Interprets and scores an analyzer's states. It keeps its CR table between sentences."""

    def __init__(self, analyzer: Analyzer, parameters: SemanticParameters) -> None:
        self._backbone = analyzer.backbone
        self._templates = analyzer.templates
        self._parameters = parameters
        self._listed = {filler for _, filler, _ in parameters.fits}
        self.table = CoindexationTable(analyzer.templates, analyzer.backbone)
        self.fit = cache(self._fit)
        self._supertypes = cache(lambda type: upwards(type, analyzer.templates.ancestors))
        self._heap: Heap | None = None
        self._known: dict[State, list[_Partial]] = {}

    def __call__(self, state: State) -> float:
        """The log of the factor: the semspecs' fits, weighted by their probabilities."""
        if not self._listed:
            return 0.0
        total = sum(semspec.probability * semspec.fit for semspec in self.semspecs(state))
        return math.log(total) if total else -math.inf

    def semspecs(self, state: State) -> list[Semspec]:
        """A stack's interpretations, likeliest first. Those that fill roles alike are one."""
        if state.top.structure.heap is not self._heap:
            self._heap, self._known = state.top.structure.heap, {}
        items = state.items
        # Longest first, so that a meaning ends up with the last of the shortest phrases.
        finished = sorted(
            (c for item in items for c in item.walk() if not c.shape.unmatched),
            key=lambda construct: (construct.start - construct.end, construct.start),
        )
        merged: defaultdict[tuple[float, tuple[Filling, ...]], float] = defaultdict(float)
        for partial in self._partials(state):
            merged[self._assess(partial.structure, items, finished)] += partial.probability
        semspecs = [Semspec(probability, *key) for key, probability in merged.items()]
        return sorted(semspecs, key=lambda semspec: -semspec.probability)

    def _fit(self, frame: str, filler: str, role: str) -> float | None:
        """The entry of the most specific frame, and within it of the most specific filler."""
        fits = self._parameters.fits
        keys = ((a, b, role) for a in self._supertypes(frame) for b in self._supertypes(filler))
        return next((fits[key] for key in keys if key in fits), None)

    def _assess(
        self, structure: Structure, items: list[Construct], finished: list[Construct]
    ) -> tuple[float, tuple[Filling, ...]]:
        """Equation 4.13, and the fillings that it is taken over."""
        fillers = {}
        for construct in finished:
            slot = structure.follow(construct.root, "m")
            if slot is not None and (type := _filler_type(structure, slot)):
                fillers[slot] = (type, construct.start, construct.end)
        roles: dict[int, list[Filling]] = {slot: [] for slot in fillers}
        for frame, role, slot in _roles(structure, [item.root for item in items]):
            if slot in fillers:
                fit = self.fit(frame, fillers[slot][0], role)
                roles[slot].append(Filling(frame, role, *fillers[slot], fit))
        total = 1.0
        for slot, own in roles.items():
            if fits := sorted(filling.fit for filling in own if filling.fit is not None):
                total *= harmonic_mean(fits)
            elif not self._listed.isdisjoint(self._supertypes(fillers[slot][0])):
                total *= self._parameters.default
        fillings = (filling for own in roles.values() for filling in own)
        return total, tuple(sorted(fillings, key=lambda f: (f.start, f.end, f[:3])))

    def _partials(self, state: State) -> list[_Partial]:
        if state not in self._known:
            top = state.top
            self._known[state] = (
                self._extended(state.below, top)
                if state.below
                else [_Partial(1.0, top.structure, top.filler)]
            )
        return self._known[state]

    def _extended(self, below: State, top: Construct) -> list[_Partial]:
        """Section 5.5.4: each semspec so far, with each record that leads on to the next item."""
        partials = self._partials(below)
        offers = [None if top.gap else p.filler and p.filler.construction for p in partials]
        links = {offered: self._links(below.top, top, offered) for offered in set(offers)}
        candidates = [
            (partial.probability * chance, partial, gap, record)
            for partial, offered in zip(partials, offers, strict=True)
            for (gap, record), chance in links[offered].items()
        ]
        found: list[_Partial] = []
        for chance, partial, gap, record in sorted(candidates, key=lambda c: -c[0]):
            if chance and (linked := _linked(partial, below.top, top, gap, record)):
                found.append(linked._replace(probability=chance))
                if len(found) == MOST_SEMSPECS:
                    break
        # The table is cut short, so it is for the parser to say that a stack leads nowhere.
        found = found or [
            _Partial(p.probability, p.structure.joined(top.structure), top.filler or p.filler)
            for p in partials
        ]
        total = sum(partial.probability for partial in found)
        return [partial._replace(probability=partial.probability / total) for partial in found]

    def _links(
        self, mother: Construct, top: Construct, offered: str | None
    ) -> dict[tuple[int | None, Record], float]:
        """The records through each constituent that may come next, with the slot of any gap."""
        links: defaultdict[tuple[int | None, Record], float] = defaultdict(float)
        for move in self._backbone.moves(mother.shape, offered is not None):
            chance, gap = move.chance, None
            if move.gap:
                fillers = self._backbone.constituents[mother.name][move.gap].fillers
                chance *= fillers.get(offered or "", 0)
                gap = mother.root + self._templates.of(mother.name)[0].arcs[move.gap]
            if move.constituent and chance:
                left = None if move.gap else offered
                entry = self.table.entry(mother.name, move.constituent, top.name, left)
                for record, mass in entry.items():
                    links[gap, record] += chance * mass
        return links


def _linked(
    partial: _Partial, mother: Construct, top: Construct, gap: int | None, record: Record
) -> _Partial | None:
    """A semspec with one more item, unless the record or the gap makes it inconsistent."""
    structure, filler = partial.structure.joined(top.structure), partial.filler
    pairs = []
    gap = top.gap.slot if top.gap else gap
    if record is not NO_CONNECTION:
        root, ends = structure.heap.instantiate(record.template), record.template[0].arcs
        items = {UPPER: mother.root, LOWER: top.root}
        pairs = [(item, root + ends[end]) for end, item in items.items() if end in ends]
        gap = root + ends[FILLER] if FILLER in ends else gap
    if filler and gap is not None:
        pairs.append((gap, filler.slot))
        filler = None
    # `<=` depends on the order of unifications, which is not yet the parser's.
    if any(structure.unify(a, b, limits=False) for a, b in pairs):
        return None
    return _Partial(partial.probability, structure, top.filler or filler)


def _filler_type(structure: Structure, slot: int) -> str | None:
    category = structure.follow(slot, CATEGORY)
    kind = None if category is None else structure.find(category)[1].type
    return kind or structure.find(slot)[1].type


def _roles(structure: Structure, roots: list[int]) -> Iterator[tuple[str, str, int]]:
    """Each frame's type, with each of its roles and the slot there."""
    queue = list(dict.fromkeys(structure.find(root)[0] for root in roots))
    seen = set(queue)
    for number in queue:
        _, node, base = structure.find(number)
        frame = None if (node.type or "").startswith(CONSTRUCTION_PREFIX) else node.type
        for role, child in node.arcs.items():
            slot = structure.find(base + child)[0]
            if frame:
                yield frame, role, slot
            if slot not in seen:
                seen.add(slot)
                queue.append(slot)
