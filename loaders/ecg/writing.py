"""A grammar as one .grm text that needs no other file."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from ...kb.ecg.definitions import (
    BLOCKS,
    CONSTITUENT,
    CONSTRUCTIONAL,
    EVOKED,
    MEANING,
    ROLE,
    SCHEMA,
    Assignments,
    Definition,
    Grammar,
    Member,
)
from .notation import escape_section
from .ontology import BUILT_IN
from .packages import GLOBAL
from .parameters import COLUMNS, section_lines


def write_grammar(grammar: Grammar) -> Iterator[str]:
    """The lines, each with its end, of a text that reads back to the grammar as written."""
    return (f"{line}\n" for line in _lines(grammar))


def _lines(grammar: Grammar) -> Iterator[str]:
    yield "// Embodied Construction Grammar"
    yield from _section("settings", (f"{k} = {v}" for k, v in grammar.settings.items()))
    package = GLOBAL
    for definition in (*grammar.schemas.values(), *grammar.constructions.values()):
        if definition.package != package:
            package = definition.package
            yield from ("", f"package {package}")
        yield ""
        yield from _definition(definition)
    yield from _section("ontology", _ontology(grammar))
    yield from _section("tokens", _tokens(grammar))
    yield from _section("wordforms", (" ".join(reading) for reading in grammar.word_forms))
    yield from _section("inflections", _table(grammar))
    for kind in COLUMNS:
        yield from _section(kind, section_lines(kind, grammar.parameters))


def _section(kind: str, lines: Iterable[str]) -> list[str]:
    body = [escape_section(line) for line in lines]
    return ["", f"/*@{kind}", *body, "*/"] if body else []


def _definition(definition: Definition) -> Iterator[str]:
    yield f"{'general ' if definition.general else ''}{definition.kind} {definition.name}"
    if definition.parents:
        yield f"  subcase of {', '.join(definition.parents)}"
    if definition.kind == SCHEMA:
        yield from _indented(_block(definition, MEANING))
        return
    for block in BLOCKS:
        type_, body = definition.block_types.get(block), list(_block(definition, block))
        if type_ or body:
            yield from _indented([f"{block}: {type_}" if type_ else block, *_indented(body)])


def _block(definition: Definition, block: str) -> Iterator[str]:
    def members(kind: str) -> list[Member]:
        return [member for member in definition.members if member.kind == kind]

    if block == CONSTRUCTIONAL:
        yield from _headed("constituents", map(_member, members(CONSTITUENT)))
    if block == MEANING:
        yield from (f"evokes {member.type} as {member.name}" for member in members(EVOKED))
        yield from _headed("roles", map(_member, members(ROLE)))
    constraints = (
        f"{'ignore ' if c.ignore else ''}{c.left} {c.operator} {c.right}"
        for c in definition.constraints
        if c.block == block
    )
    yield from _headed("constraints", constraints)


def _member(member: Member) -> str:
    flag = "optional " if member.optional else "extraposed " if member.extraposed else ""
    text = f"{flag}{member.name}: {member.type}" if member.type else member.name
    # Through Decimal, since the notation has no exponents.
    numbers = [f"{Decimal(repr(p)):f}" for p in (member.expressed, member.local) if p is not None]
    return f"{text} [{', '.join(numbers)}]" if numbers else text


def _headed(heading: str, lines: Iterable[str]) -> list[str]:
    body = _indented(lines)
    return [heading, *body] if body else []


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" for line in lines]


def _ontology(grammar: Grammar) -> Iterator[str]:
    for name, parents, _ in grammar.ontology.values():
        if parents:
            yield f"(type {name[1:]} sub {' '.join(parent[1:] for parent in parents)})"
        elif name not in BUILT_IN:
            yield f"(type {name[1:]})"


def _tokens(grammar: Grammar) -> Iterator[str]:
    for lemma, construction, assignments, _ in grammar.tokens:
        yield " :: ".join([lemma, construction, *(f"{p} <-- {v}" for p, v in assignments)])


def _table(grammar: Grammar) -> Iterator[str]:
    def row(key: str, assignments: Assignments, types: tuple[str, ...]) -> str:
        pairs = ", ".join(f"{path}, {value}" for path, value in assignments)
        return f"{key} :: {pairs or ','} :: {', '.join(types) or ','}"

    if inflections := grammar.inflections.values():
        yield "Constructional"
        yield from (row(i.key, i.constructional, i.types) for i in inflections)
        yield "Meaning"
        yield from (row(i.key, i.meaning, i.types) for i in inflections)
