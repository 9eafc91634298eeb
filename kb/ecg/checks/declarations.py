"""Faults of the hierarchies and of what definitions declare (Bryant 2008, 3.3.1 and 3.3.2)."""

from collections.abc import Iterator, Mapping
from itertools import combinations

from ...errors import did_you_mean
from ..definitions import (
    BLOCKS,
    CONSTITUENT,
    CONSTRUCTION,
    POLES,
    ROOT,
    SCHEMA,
    UNKNOWN_WORD,
    Definition,
    Grammar,
    Member,
    OntologyType,
    Place,
    Problem,
)
from ..inheritance import member_key
from ..static_types import ONTOLOGY_TYPE, StaticTypes, Type, type_named


def hierarchy_faults(written: Grammar, types: StaticTypes) -> Iterator[Problem]:
    """Undefined parents and inheritance cycles, in all three lattices."""
    tables: dict[str, Mapping[str, Definition | OntologyType]] = {
        SCHEMA: written.schemas,
        CONSTRUCTION: written.constructions,
        ONTOLOGY_TYPE: written.ontology,
    }
    for kind, table in tables.items():
        for name, entry in table.items():
            for parent in entry.parents:
                if missing := types.undefined(Type(kind, parent), besides=name):
                    yield Problem("error", entry.place, f"the parent of {name}: {missing}")
        for cycle in types.lattices[kind].cycles():
            links = ", ".join(
                f"{name} is a subcase of {parent}"
                for name in cycle
                for parent in table[name].parents
                if parent in cycle
            )
            yield Problem("error", table[cycle[0]].place, f"an inheritance cycle: {links}.")


def declaration_faults(own: Definition, types: StaticTypes) -> Iterator[Problem]:
    """Faults in the block types and members of one definition, as it is written."""
    for block, name in own.block_types.items():
        if missing := types.undefined(type_named(name)):
            yield Problem("error", own.place, f"the {block} block of {own.name}: {missing}")
    seen: dict[str, Member] = {}
    for member in own.members:
        for fault in _member_faults(member, seen.get(member.name), types):
            yield Problem("error", member.place, f"{_title(member)} of {own.name}: {fault}")
        seen.setdefault(member.name, member)
    yield from _inheritance_clashes(own, types)


def _title(member: Member) -> str:
    return f"the {member.kind.replace('evoked', 'evoked item')} {member.name}"


def _type_of(member: Member) -> Type | None:
    return type_named(member.type, member.kind == CONSTITUENT) if member.type else None


def _member_faults(member: Member, namesake: Member | None, types: StaticTypes) -> Iterator[str]:
    type = _type_of(member)
    if member.name in POLES:
        yield f"the name {member.name} is kept for the {POLES[member.name]} pole. Rename it."
    if namesake and (namesake.kind != member.kind or types.clash(type, _type_of(namesake))):
        yield f"the name is already declared differently, on line {namesake.place.line}."
    if type == Type(CONSTRUCTION, ROOT):
        yield f"{ROOT} stands for a whole utterance, and cannot be the type of a constituent."
    elif type and (missing := types.undefined(type)):
        yield missing
    if any(p is not None and not 0 <= p <= 1 for p in (member.expressed, member.local)):
        yield "a probability must lie between 0 and 1."


def _inheritance_clashes(own: Definition, types: StaticTypes) -> Iterator[Problem]:
    table = types.grammar.definitions(own.kind)
    if not types.is_sound(Type(own.kind, own.name)):
        return
    parents = [table[name] for name in own.parents]
    for block in BLOCKS:
        inherited = [
            (parent.name, type_named(parent.block_types[block]))
            for parent in parents
            if block in parent.block_types
        ]
        declared = type_named(own.block_types[block]) if block in own.block_types else None
        title = f"the {block} block of {own.name}"
        # Published grammars restate a block's type too widely, which does no harm.
        is_harmless = declared and not any(types.clash(declared, type) for _, type in inherited)
        for problem in _clash(title, own.place, declared, inherited, types):
            if is_harmless:
                yield Problem("warning", own.place, f"{problem.message} The narrower type holds.")
            else:
                yield problem
    redeclared = {member_key(member): member for member in own.members}
    sources: dict[tuple[bool, str], list[tuple[str, Member]]] = {}
    for parent in parents:
        for member in parent.members:
            sources.setdefault(member_key(member), []).append((parent.name, member))
    for key, members in sources.items():
        inherited = [(name, type) for name, member in members if (type := _type_of(member))]
        mine = redeclared.get(key)
        title = f"{_title(mine or members[0][1])} of {own.name}"
        place, declared = (mine.place, _type_of(mine)) if mine else (own.place, None)
        yield from _clash(title, place, declared, inherited, types)


def _clash(
    title: str,
    place: Place,
    declared: Type | None,
    inherited: list[tuple[str, Type]],
    types: StaticTypes,
) -> Iterator[Problem]:
    """A redeclared type must lie under every inherited one; otherwise one of those must."""
    if declared:
        for parent, type in inherited:
            if not types.may_be_under(declared, type):
                fault = f"{declared} is not a subtype of {type}, its type in {parent}."
                yield Problem("error", place, f"{title}: {fault}")
                return
    elif not any(all(types.may_be_under(a, b) for _, b in inherited) for _, a in inherited):
        for (first, a), (second, b) in combinations(inherited, 2):
            if types.clash(a, b):
                fault = f"it is {a} in {first} but {b} in {second}, and neither is under the other."
                yield Problem("error", place, f"{title}: {fault}")
                return


def analyzer_needs(resolved: Grammar, words: Mapping[str, str]) -> Iterator[Problem]:
    """What section 3.3.1 asks of a grammar that is to parse. A fragment may load without it."""
    definitions = [*resolved.constructions.values(), *resolved.schemas.values()]
    whole = Place(definitions[0].place.source) if definitions else Place()
    root = resolved.constructions.get(ROOT)
    if root is None:
        hint = did_you_mean(ROOT, [n for n in resolved.constructions if n.upper() == ROOT])
        fault = f"there is no construction {ROOT}, so the grammar can be queried but cannot parse."
        yield Problem("warning", whole, fault + hint)
    elif root.general or not root.constituents:
        yield Problem("error", root.place, f"{ROOT} must be concrete and have a constituent.")
    if root and UNKNOWN_WORD not in words.values():
        fault = f'no construction has the word "{UNKNOWN_WORD}". Only the ICSI analyzer needs one.'
        yield Problem("warning", whole, fault)
    in_context = resolved.settings.get("ANALYZE_IN_CONTEXT", "").upper() == "TRUE"
    if in_context and "RD" not in resolved.schemas:
        yield Problem("error", whole, "ANALYZE_IN_CONTEXT is on, but there is no schema RD.")
