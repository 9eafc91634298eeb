"""Hierarchies of types, and the structure pushed down their links (Bryant 2008, section 3.3.2)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from .definitions import ASSIGN, CONSTITUENT, Constraint, Definition, Grammar, Member


class Lattice:
    """The subcase relation, closed. Cycles and undefined names are allowed: checks report them."""

    def __init__(self, parents: Mapping[str, Sequence[str]]) -> None:
        self.parents = parents
        self._ancestors: dict[str, frozenset[str]] = {}

    def ancestors(self, name: str) -> frozenset[str]:
        """The type itself and everything above it."""
        if name not in self._ancestors:
            found, waiting = {name}, [name]
            while waiting:
                for parent in self.parents.get(waiting.pop(), ()):
                    if parent not in found:
                        found.add(parent)
                        waiting.append(parent)
            self._ancestors[name] = frozenset(found)
        return self._ancestors[name]

    def is_subtype(self, name: str, other: str) -> bool:
        """Whether `name` is `other` or lies under it."""
        return other in self.ancestors(name)

    def top_down(self) -> list[str]:
        """The defined types, each after its ancestors as far as cycles allow."""
        return sorted(self.parents, key=lambda name: len(self.ancestors(name)))

    def cycles(self) -> list[list[str]]:
        """Each group of types that are ancestors of one another, in the order of definition."""
        groups: dict[frozenset[str], list[str]] = {}
        for name, parents in self.parents.items():
            if any(self.is_subtype(parent, name) for parent in parents):
                groups.setdefault(self.ancestors(name), []).append(name)
        return list(groups.values())


class Lattices:
    """A grammar's three hierarchies."""

    def __init__(self, grammar: Grammar) -> None:
        self.schemas = Lattice({n: d.parents for n, d in grammar.schemas.items()})
        self.constructions = Lattice({n: d.parents for n, d in grammar.constructions.items()})
        self.ontology = Lattice({n: t.parents for n, t in grammar.ontology.items()})

    def of_type(self, name: str, constituent: bool = False) -> Lattice:
        """The hierarchy in which the type of a constituent, or of anything else, is looked up."""
        if constituent:
            return self.constructions
        return self.ontology if name.startswith("@") else self.schemas

    def narrowest(self, types: Iterable[str | None], constituent: bool = False) -> str | None:
        """The most specific of the types. Where they clash, the earlier one stands."""
        best = None
        for name in filter(None, types):
            if best is None or self.of_type(name, constituent).is_subtype(name, best):
                best = name
        return best


def resolve(grammar: Grammar) -> Grammar:
    """The grammar with all that each definition inherits. A broken one is resolved in part."""
    lattices = Lattices(grammar)
    return replace(
        grammar,
        schemas=_resolve_all(grammar.schemas, lattices.schemas, lattices),
        constructions=_resolve_all(grammar.constructions, lattices.constructions, lattices),
    )


def member_key(member: Member) -> tuple[bool, str]:
    """What members merge by. Constituents are named apart from the meaning block's members."""
    return member.kind == CONSTITUENT, member.name


def statement(constraint: Constraint) -> tuple[str, str, str, str]:
    """What a constraint says, wherever it is written."""
    return constraint.block, constraint.left, constraint.operator, constraint.right


def _resolve_all(
    written: Mapping[str, Definition], lattice: Lattice, lattices: Lattices
) -> dict[str, Definition]:
    done: dict[str, Definition] = {}
    for name in lattice.top_down():
        own = written[name]
        parents = [done[parent] for parent in own.parents if parent in done]
        done[name] = replace(
            own,
            block_types=_block_types([own, *parents], lattices),
            members=_members(own, parents, lattice, lattices),
            constraints=_constraints(own, parents, written, lattice),
        )
    return {name: done[name] for name in written}


def _block_types(sources: list[Definition], lattices: Lattices) -> dict[str, str]:
    blocks = dict.fromkeys(block for source in sources for block in source.block_types)
    return {
        block: narrowest
        for block in blocks
        if (narrowest := lattices.narrowest(source.block_types.get(block) for source in sources))
    }


def _members(
    own: Definition, parents: list[Definition], lattice: Lattice, lattices: Lattices
) -> tuple[Member, ...]:
    """Inherited members first. The lowest declaration gives the flags, and the narrowest type."""
    merged: dict[tuple[bool, str], Member] = {}
    inherited = [member for parent in parents for member in parent.members]
    for member in inherited + [m._replace(defined_in=own.name) for m in own.members]:
        key = member_key(member)
        first = merged.setdefault(key, member)
        if first is member:
            continue
        if lattice.is_subtype(member.defined_in, first.defined_in):
            kept, other = member, first
        elif lattice.is_subtype(first.defined_in, member.defined_in):
            kept, other = first, member
        elif lattices.narrowest((first.type, member.type), key[0]) != first.type:
            kept, other = member, first
        else:
            kept, other = first, member
        merged[key] = kept._replace(type=lattices.narrowest((kept.type, other.type), key[0]))
    return tuple(merged.values())


def _constraints(
    own: Definition, parents: list[Definition], written: Mapping[str, Definition], lattice: Lattice
) -> tuple[Constraint, ...]:
    """An ancestor's constraint holds unless a type in between, on any line, overrides it."""
    overriders: dict[tuple[str, ...], list[str]] = {}
    for name in lattice.ancestors(own.name) & written.keys():
        for constraint in written[name].constraints:
            if constraint.ignore:
                overriders.setdefault(statement(constraint), []).append(name)
            elif constraint.operator == ASSIGN:
                overriders.setdefault(statement(constraint)[:3], []).append(name)

    def is_overridden(constraint: Constraint) -> bool:
        said, origin = statement(constraint), constraint.defined_in
        names = overriders.get(said, []) + overriders.get(said[:3], [])
        return any(name != origin and lattice.is_subtype(name, origin) for name in names)

    kept: dict[tuple[str, ...], Constraint] = {}
    for constraint in own.constraints:
        if not constraint.ignore:
            kept.setdefault(statement(constraint), constraint._replace(defined_in=own.name))
    for parent in parents:
        for constraint in parent.constraints:
            if not is_overridden(constraint):
                kept.setdefault(statement(constraint), constraint)
    return tuple(kept.values())
