"""Constructs: constructions in use, with the daughters that they have so far."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from .backbone import Backbone, Move, Shape
from .features import CONSTRUCTION_PREFIX, Clash, Heap, Structure
from .lexicon import Reading
from .templates import Templates

GAP, OMITTED = "gap", "omitted"


class Link(NamedTuple):
    """One end of a long-distance dependency: the filler's construction, and a slot."""

    construction: str
    slot: int


@dataclass(eq=False, slots=True)
class Construct:
    """It depends only on its own words, so all the stacks that hold it share one object."""

    shape: Shape
    root: int
    structure: Structure
    start: int
    end: int
    cost: float = 0.0
    """The log of the filler and locality probabilities within it."""
    daughters: tuple[tuple[str, "Construct | str"], ...] = ()
    """By constituent: a construct, GAP or OMITTED."""
    filler: Link | None = None
    """Its extraposed daughter, while that has filled no gap."""
    gap: Link | None = None
    """A gap within it that awaits a filler from further out."""

    @property
    def name(self) -> str:
        """Its construction."""
        return self.shape.construction

    def walk(self) -> Iterator["Construct"]:
        """It and all its descendants, mothers first and from left to right."""
        yield self
        for _, daughter in self.daughters:
            if isinstance(daughter, Construct):
                yield from daughter.walk()


class Failure(NamedTuple):
    """A daughter that did not unify with its constituent."""

    construction: str
    constituent: str
    daughter: str
    clash: Clash
    start: int
    """Where the mother begins."""


class Constructs:
    """Makes the constructs of one sentence. Each unification is done once, and remembered."""

    def __init__(self, templates: Templates, backbone: Backbone) -> None:
        self._templates = templates
        self._backbone = backbone
        self.heap = Heap(templates.ancestors)
        self._known: dict[tuple[object, ...], Construct | None] = {}
        self.failures: dict[int, list[Failure]] = {}
        """By the end of the daughter."""

    def lexical(self, reading: Reading, position: int) -> Construct:
        """A word."""
        root, shape = (
            self.heap.instantiate(reading.template),
            Shape(reading.construction, frozenset()),
        )
        return Construct(shape, root, Structure(self.heap), position, position + 1)

    def fresh(self, name: str, position: int) -> Construct:
        """A construction with no daughter yet."""
        root = self.heap.instantiate(self._templates.of(name))
        return Construct(self._backbone.start(name), root, Structure(self.heap), position, position)

    def advance(
        self, mother: Construct | None, move: Move, daughter: Construct | None, offered: str | None
    ) -> Construct | None:
        """The mother after a move; None if it fails. With no mother, one is proposed.

        `offered` is the construction of the extraposed filler that the move's gap would take.
        """
        key = (mother, id(move), daughter, offered if move.gap else None)
        if key not in self._known:
            if mother is None:
                assert daughter is not None
                mother = self.fresh(move.after.construction, daughter.start)
            self._known[key] = self._advanced(mother, move, daughter, offered)
        return self._known[key]

    def _advanced(
        self, mother: Construct, move: Move, daughter: Construct | None, offered: str | None
    ) -> Construct | None:
        constituents = self._backbone.constituents[mother.name]
        arcs = self._templates.of(mother.name)[0].arcs
        structure = mother.structure.joined((daughter or mother).structure)
        cost, filler = mother.cost + math.log(move.chance), mother.filler
        added: list[tuple[str, Construct | str]] = [
            (name, OMITTED) for name in move.omitted if not constituents[name].member.optional
        ]
        gaps = [construct.gap for construct in (mother, daughter) if construct and construct.gap]
        if move.gap and offered:
            gaps.append(Link(offered, mother.root + arcs[move.gap]))
            added.append((move.gap, GAP))
        end = daughter.end if daughter else mother.end

        def fits(slot: int, other: int, constituent: str, name: str) -> bool:
            clash = structure.unify(slot, other)
            if clash:
                self.failures.setdefault(end, []).append(
                    Failure(mother.name, constituent, name, clash, mother.start)
                )
            return clash is None

        if daughter and move.constituent:
            slot, constituent = mother.root + arcs[move.constituent], constituents[move.constituent]
            if self.heap.is_subtype(
                CONSTRUCTION_PREFIX + mother.name, CONSTRUCTION_PREFIX + daughter.name
            ):
                _release_serial_roles(structure, mother, slot, daughter)
            if not fits(slot, daughter.root, move.constituent, daughter.name):
                return None
            cost += daughter.cost + math.log(constituent.fillers[daughter.name])
            added.append((move.constituent, daughter))
        if filler and gaps and gaps[-1].construction == filler.construction:
            if not fits(gaps.pop().slot, filler.slot, GAP, filler.construction):
                return None
            filler = None
        if daughter and move.constituent and constituents[move.constituent].member.extraposed:
            if filler:
                return None
            filler = Link(daughter.name, daughter.root)
        if len(gaps) > 1 or (filler and not move.after.unmatched):
            return None
        return Construct(
            move.after, mother.root, structure, mother.start, end, cost,
            (*mother.daughters, *added), filler, gaps[0] if gaps else None,
        )  # fmt: skip


def _release_serial_roles(
    structure: Structure, mother: Construct, slot: int, daughter: Construct
) -> None:
    """Let a construction that extends its own daughter's share a meaning with it, as a series.

    The published grammar's "from box1 to box2" joins two paths, each with its own noun phrase as
    landmark, which plain unification forbids. The original analyzer keeps the mother's, and leaves
    the daughter's under its other role (goal). This does the same, in just that configuration.
    """
    ours, theirs = structure.follow(slot, "m"), structure.follow(daughter.root, "m")
    if ours is None or theirs is None:
        return
    mothers, daughters = (
        {structure.follow(d.root, "m") for _, d in construct.daughters if isinstance(d, Construct)}
        for construct in (mother, daughter)
    )
    held, node = structure.node(ours).arcs, structure.node(theirs)
    kept = {
        role: child
        for role, child in node.arcs.items()
        if not (
            child in daughters
            and held.get(role, -1) in mothers
            and [*node.arcs.values()].count(child) > 1
        )
    }
    if set(kept.values()) == set(node.arcs.values()):
        structure.changes[theirs] = node._replace(arcs=kept)
