"""The co-indexation record table CR (section 5.5.2): which slots a construction shares with a
left corner any number of constructions below it, and how likely that is.

The dissertation lists a record's pairs of slot chains, and joins two records where chains are
equal. That misses a chain that extends another, so a record is kept here as a feature structure
without types, and J of equation 5.47 is unification.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from .backbone import Backbone, Slot
from .features import CONSTRUCTION_PREFIX, Heap, Node, Structure, Template
from .templates import Templates

UPPER, LOWER, FILLER = "upper", "lower", "filler"
"""The arcs of a record's root: the construction, its descendant, and the extraposed filler if a
construction between them has a gap."""
LONGEST_CHAIN = 30
# Recursion can make ever new records, so the unlikely ones count as "no connection".
_RECORDS_FOR_EACH_LENGTH, _LEAST_CHANCE = 200, 1e-7

Arcs = Mapping[str, int]


@dataclass(frozen=True, eq=False)
class Record:
    """A co-indexation record. Equal records of one table are the same object."""

    template: Template

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """For each shared slot, a chain to it from the upper end and one from the lower."""
        ends = self.template[0].arcs
        upper, lower = (self._chains(ends.get(end)) for end in (UPPER, LOWER))
        return sorted(
            (".".join(upper[slot]), ".".join(lower[slot])) for slot in upper.keys() & lower.keys()
        )

    def _chains(self, start: int | None) -> dict[int, tuple[str, ...]]:
        """A shortest chain to each slot, through `m` if there is one."""
        if start is None:
            return {}
        chains: dict[int, tuple[str, ...]] = {start: ()}
        for role in sorted(self.template[start].arcs, key=lambda role: (role != "m", role)):
            queue: list[tuple[tuple[str, ...], int]] = [((role,), self.template[start].arcs[role])]
            for chain, slot in queue:
                if slot not in chains:
                    chains[slot] = chain
                    queue += [((*chain, r), to) for r, to in self.template[slot].arcs.items()]
        return chains


NO_CONNECTION = Record((Node(),))
_Chain = tuple[Slot, Record, str | None]
"""The constituent where a chain ends, what the top shares with it, and the filler on offer."""


class CoindexationTable:
    """CR. Nothing is computed until an entry is asked for."""

    def __init__(self, templates: Templates, backbone: Backbone) -> None:
        self._templates = templates
        self._backbone = backbone
        self._records: dict[object, Record] = {}
        self._skeleton = cache(self._make_skeleton)
        self._joined = cache(self._join)
        self._chains = cache(self._find_chains)
        self._below = cache(self._find_below)
        self._entries = cache(self._entry)

    def entry(
        self, construction: str, constituent: str, descendant: str, offered: str | None = None
    ) -> Mapping[Record, float]:
        """CR(α.β, θ) of equation 5.45, given that β is expressed in place.

        `offered` is the construction of an extraposed filler that a gap on the way may take.
        """
        return self._entries((construction, constituent), descendant, offered)

    def _entry(self, top: Slot, descendant: str, offered: str | None) -> dict[Record, float]:
        entry: defaultdict[Record, float] = defaultdict(float)
        for ((mother, name), record, _), chance in self._chains(top, offered).items():
            if fills := self._backbone.constituents[mother][name].fillers.get(descendant):
                entry[self._joined(record, descendant, None, None)] += chance * fills
        return dict(entry)

    def _find_chains(self, top: Slot, offered: str | None) -> dict[_Chain, float]:
        """Every constituent under the top one. Chains grow at one end, so each counts once."""
        total: defaultdict[_Chain, float] = defaultdict(float)
        level = {(top, self._direct(*top), offered): 1.0}
        for _ in range(LONGEST_CHAIN + 1):
            longer: defaultdict[_Chain, float] = defaultdict(float)
            for (slot, record, on_offer), chance in level.items():
                total[slot, record, on_offer] += chance
                for below, gap, step in self._below(slot, on_offer):
                    kept = record if chance * step >= _LEAST_CHANCE else NO_CONNECTION
                    joined = self._joined(kept, *below, gap)
                    longer[below, joined, None if gap else on_offer] += chance * step
            level = _likeliest(longer)
        return total

    def _find_below(self, slot: Slot, offered: str | None) -> list[tuple[Slot, str | None, float]]:
        """The first constituents of a constituent's fillers, each with any gap before it."""
        backbone, found = self._backbone, []
        for name, chance in backbone.constituents[slot[0]][slot[1]].fillers.items():
            for move in backbone.moves(backbone.start(name), offered is not None):
                step = chance * move.chance
                if move.gap:
                    step *= backbone.constituents[name][move.gap].fillers.get(offered or "", 0)
                if move.constituent and step:
                    found.append(((name, move.constituent), move.gap, step))
        return found

    def _make_skeleton(self, name: str) -> Template:
        """A construction's meaning, evoked items and constituents, without types or atoms."""
        nodes = []
        for node in self._templates.of(name):
            arcs = node.arcs
            if node.type and node.type.startswith(CONSTRUCTION_PREFIX):
                own = self._templates.grammar.constructions.get(
                    node.type.removeprefix(CONSTRUCTION_PREFIX)
                )
                kept = {"m", *(member.name for member in (own.members if own else ()))}
                arcs = {role: to for role, to in arcs.items() if role in kept}
            nodes.append(Node(arcs=arcs))
        return tuple(nodes)

    def _direct(self, construction: str, constituent: str) -> Record:
        """δ: what the rest of a construction shares with whatever fills a constituent."""
        graph = {number: node.arcs for number, node in enumerate(self._skeleton(construction))}
        rest = dict(graph[0])
        lower = rest.pop(constituent)
        return self._record(graph | {0: rest}, {UPPER: 0, LOWER: lower})

    def _join(self, record: Record, name: str, constituent: str | None, gap: str | None) -> Record:
        """J: put a construction at the record's lower end, and go down to its constituent."""
        if record is NO_CONNECTION and gap is None:
            return record
        heap = Heap({})
        structure, skeleton = Structure(heap), self._skeleton(name)
        start, root = heap.instantiate(record.template), heap.instantiate(skeleton)
        ends = {end: start + slot for end, slot in record.template[0].arcs.items()}
        if LOWER in ends:
            structure.unify(root, ends[LOWER])
        ends[LOWER] = root + (skeleton[0].arcs[constituent] if constituent else 0)
        if gap:
            ends[FILLER] = root + skeleton[0].arcs[gap]
        top = heap.instantiate((Node(),))
        structure.changes[top] = Node(arcs=ends)
        graph = {number: node.arcs for number, node in structure.reachable(top).items()}
        return self._record(graph, graph[top])

    def _record(self, graph: Mapping[int, Arcs], ends: Arcs) -> Record:
        """The record of just those slots that say something about what the ends share."""
        above = _under(graph, (slot for end, slot in ends.items() if end != LOWER))
        below = _under(graph, [ends[LOWER]])
        parents = defaultdict(list)
        for number in above | below:
            for child in graph[number].values():
                parents[child].append(number)
        if not above & below:
            return NO_CONNECTION
        entered = Counter(ends.values())
        needed = [slot for slot in below if len(parents[slot]) + entered[slot] > 1]
        kept = set(needed)
        for slot in needed:
            needed += set(parents[slot]) - kept
            kept.update(parents[slot])
        # Numbered breadth first, so that equal records are spelt alike.
        index: dict[int, int] = {}
        rows, queue = [], [ends]
        for arcs in queue:
            row = [(role, slot) for role, slot in sorted(arcs.items()) if slot in kept]
            for _, slot in row:
                if slot not in index:
                    index[slot] = len(queue)
                    queue.append(graph[slot])
            rows.append(tuple((role, index[slot]) for role, slot in row))
        key = tuple(rows)
        if key not in self._records:
            self._records[key] = Record(tuple(Node(arcs=dict(row)) for row in rows))
        return self._records[key]


def _under(graph: Mapping[int, Arcs], starts: Iterable[int]) -> set[int]:
    queue = list(starts)
    seen = set(queue)
    for number in queue:
        queue += set(graph[number].values()) - seen
        seen.update(graph[number].values())
    return seen


def _likeliest(chains: Mapping[_Chain, float]) -> dict[_Chain, float]:
    """The same mass, with only the likeliest chains keeping their records."""
    kept: defaultdict[_Chain, float] = defaultdict(float)
    room = _RECORDS_FOR_EACH_LENGTH
    for (slot, record, offered), chance in sorted(chains.items(), key=lambda pair: -pair[1]):
        room -= record is not NO_CONNECTION
        kept[slot, record if room >= 0 else NO_CONNECTION, offered] += chance
    return kept
