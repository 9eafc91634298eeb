"""Faults that only unification shows: constraints that conflict, and unfillable constituents."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ..analyzer.fillers import compatible_fillers, concrete_subtypes
from ..analyzer.templates import Inconsistent, Templates
from ..definitions import (
    CONSTITUENT,
    CONSTRUCTION,
    IDENTIFY,
    MEANING,
    SCHEMA,
    Constraint,
    Definition,
    Grammar,
    Member,
    Place,
    Problem,
)
from ..static_types import StaticTypes, Type, type_named


def unification_faults(types: StaticTypes, faulty: Collection[Place]) -> Iterator[Problem]:
    """The faults that remain once what is written at the `faulty` places is set aside."""
    grammar = _sound_part(types, faulty)
    # A conflict is set aside in turn: it may hide another, and it would leave mothers unfilled.
    while conflicts := dict(_conflicts(grammar, types)):
        yield from conflicts.values()
        faulty = {*faulty, *(constraint.place for constraint in conflicts)}
        grammar = _sound_part(types, faulty)
    yield from _unfillable(Templates(grammar), types)


def _sound_part(types: StaticTypes, faulty: Collection[Place]) -> Grammar:
    """The grammar without its faulty constraints, and with unsound types left open."""

    def is_usable(name: str | None, constituent: bool = False) -> bool:
        return name is None or name.startswith('"') or types.is_sound(type_named(name, constituent))

    def mended(definition: Definition) -> Definition:
        return replace(
            definition,
            block_types={b: name for b, name in definition.block_types.items() if is_usable(name)},
            members=tuple(
                m if is_usable(m.type, m.kind == CONSTITUENT) else m._replace(type=None)
                for m in definition.members
            ),
            constraints=tuple(
                c
                for c in definition.constraints
                if c.place not in faulty and (c.operator == IDENTIFY or is_usable(c.right))
            ),
        )

    def sound(table: dict[str, Definition]) -> dict[str, Definition]:
        return {n: mended(d) for n, d in table.items() if types.is_sound(Type(d.kind, n))}

    grammar = types.grammar
    return replace(
        grammar, schemas=sound(grammar.schemas), constructions=sound(grammar.constructions)
    )


def _conflicts(grammar: Grammar, types: StaticTypes) -> Iterator[tuple[Constraint, Problem]]:
    """Each failing constraint, with the highest definition in which it fails."""
    # A schema is tried as the meaning of a construction that says nothing else.
    probes = {
        f"schema {name}": Definition(CONSTRUCTION, f"schema {name}", block_types={MEANING: name})
        for name in types.lattices[SCHEMA].top_down()
        if name in grammar.schemas
    }
    templates = Templates(replace(grammar, constructions=grammar.constructions | probes))
    names = [n for n in types.lattices[CONSTRUCTION].top_down() if n in grammar.constructions]
    reported = set()
    for name in (*probes, *names):
        try:
            templates.of(name)
        except Inconsistent as conflict:
            if conflict.constraint not in reported:
                reported.add(conflict.constraint)
                fault = f"the constraints of {name} cannot hold together: {conflict.message}."
                yield conflict.constraint, Problem("error", conflict.constraint.place, fault)


def _unfillable(templates: Templates, types: StaticTypes) -> Iterator[Problem]:
    """One warning for each declaration, naming the constructions in which it has no filler."""
    grammar = templates.grammar
    filled = {
        (construction, constituent)
        for construction, constituent, _ in compatible_fillers(templates)
    }
    under = concrete_subtypes(grammar, templates.ancestors)
    lattice = types.lattices[CONSTRUCTION]
    unsound = types.grammar.constructions.keys() - grammar.constructions.keys()
    undecided = {ancestor for name in unsound for ancestor in lattice.ancestors(name)}
    empty: dict[Member, list[str]] = {}
    for name, construction in grammar.constructions.items():
        for member in construction.constituents:
            if construction.general or member.type is None:
                continue
            if (name, member.name) not in filled and member.type not in undecided:
                empty.setdefault(member, []).append(name)
    for member, names in empty.items():
        reason = (
            f"no construction of type {member.type} meets the constraints on it"
            if member.type in under
            else f"no concrete construction is of type {member.type}"
        )
        fault = f"nothing can fill the constituent {member.name} of {', '.join(names)}: {reason}."
        yield Problem("warning", member.place, fault)
