"""Step 3 of section 8.6: smoothed estimates from analyses that are taken to be right."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ..analyzer.analyzer import Analyzer
from ..analyzer.backbone import Backbone, Parameters, Slot
from ..analyzer.constructs import GAP, OMITTED, Construct
from ..analyzer.features import Ancestors, upwards
from ..analyzer.fillers import concrete_subtypes
from .annotations import Argument

_LOCAL = "local"


@dataclass
class Counts:
    """What the chosen analyses did."""

    locality: defaultdict[Slot, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    fillers: defaultdict[Slot, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    roles: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    """By frame, filler type and role."""

    def add(self, root: Construct, arguments: Iterable[Argument], backbone: Backbone) -> None:
        """Count one analysis."""
        for construct in root.walk():
            daughters = dict(construct.daughters)
            for name in backbone.constituents[construct.name]:
                # An optional constituent that is absent leaves no trace among the daughters.
                slot, daughter = (construct.name, name), daughters.get(name, OMITTED)
                if isinstance(daughter, Construct):
                    self.fillers[slot][daughter.name] += 1
                self.locality[slot][daughter if isinstance(daughter, str) else _LOCAL] += 1
        self.roles.update((a.frame, a.type, a.role) for a in arguments)


def witten_bell(counts: Mapping[str, int], lower: Mapping[str, float]) -> dict[str, float]:
    """(c(x) + T lower(x)) / (N + T), for N events of T kinds; with no events, `lower` itself."""
    events, kinds = sum(counts.values()), sum(count > 0 for count in counts.values())
    if not events:
        return dict(lower)
    return {x: (counts.get(x, 0) + kinds * p) / (events + kinds) for x, p in lower.items()}


def constructional_parameters(counts: Counts, start: Analyzer, old: Parameters) -> Parameters:
    """Locality and filler probabilities. Where the counts say nothing, the old ones stay."""
    return Parameters(
        {**old.locality, **_locality(counts, start.backbone)},
        {**old.fillers, **_fillers(counts, start)},
    )


def _locality(counts: Counts, start: Backbone) -> dict[Slot, tuple[float, float]]:
    """Smoothed with the starting grammar's, so that what it allows or forbids stays so."""
    found = {}
    for (construction, name), seen in sorted(counts.locality.items()):
        own = start.constituents[construction][name]
        lower = {_LOCAL: own.local, GAP: own.gapped, OMITTED: own.omitted}
        if max(lower.values()) < 1:
            p = witten_bell(seen, lower)
            found[construction, name] = (1 - p[OMITTED], p[_LOCAL] / (p[_LOCAL] + p[GAP]))
    return found


def _fillers(counts: Counts, start: Analyzer) -> dict[Slot, dict[str, float]]:
    """P(filler | constituent), smoothed with P(filler | its type), and that with the uniform."""
    under = concrete_subtypes(start.grammar, start.templates.ancestors)
    types = {
        (construction, name): constituent.member.type or ""
        for construction, own in start.backbone.constituents.items()
        for name, constituent in own.items()
    }
    by_type: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for slot, seen in counts.fillers.items():
        by_type[types[slot]].update(seen)
    lower = {
        type: witten_bell(seen, dict.fromkeys(under[type], 1 / len(under[type])))
        for type, seen in by_type.items()
        if len(under[type]) > 1
    }
    # Fillers never seen under the type are equally likely, so they can share what is left.
    return {
        slot: {
            name: p
            for name, p in witten_bell(counts.fillers.get(slot, {}), lower[type]).items()
            if name in by_type[type]
        }
        for slot, type in types.items()
        if type in lower
    }


def semantic_fits(
    triples: Mapping[tuple[str, str, str], int], ancestors: Ancestors, interpolate: bool
) -> dict[tuple[str, str, str], float]:
    """P(role | frame, filler type), where a filler counts for all its supertypes too.

    An unseen triple gets no entry, so the analyzer backs off to the nearest supertype that has
    one. With `interpolate`, each type's estimate is instead smoothed with that of its parent.
    """
    seen: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    roles = defaultdict(set)
    for (frame, filler, role), count in triples.items():
        roles[frame].add(role)
        for type in upwards(filler, ancestors):
            seen[frame, type][role] += count
    found: dict[tuple[str, str], dict[str, float]] = {}
    for frame, type in sorted(seen, key=lambda key: len(upwards(key[1], ancestors))):
        own, above = seen[frame, type], upwards(type, ancestors)[1:]
        if interpolate:
            uniform = dict.fromkeys(roles[frame], 1 / len(roles[frame]))
            found[frame, type] = witten_bell(own, found[frame, above[0]] if above else uniform)
        else:
            found[frame, type] = {role: count / own.total() for role, count in own.items()}
    return dict(sorted(((*key, role), p) for key, own in found.items() for role, p in own.items()))
