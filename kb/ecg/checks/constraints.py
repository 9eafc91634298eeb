"""Faults of constraints: slot chains, static types, order and `ignore` (Bryant 2008, 3.3.2)."""

from collections.abc import Iterator

from ...errors import did_you_mean
from ..definitions import BEFORE, FORM, IDENTIFY, MEETS, Constraint, Definition, Problem
from ..inheritance import Lattice, statement
from ..static_types import BadPathError, StaticTypes, Type, type_named

Fault = tuple[str, str]
"""A severity, and what is wrong."""


def spelled(constraint: Constraint) -> str:
    """A constraint as a grammar writes it."""
    return f"{constraint.left} {constraint.operator} {constraint.right}"


def constraint_faults(own: Definition, types: StaticTypes) -> Iterator[Problem]:
    """Faults in the constraints that one definition writes."""
    table = types.grammar.definitions(own.kind)
    parents = [table[name] for name in own.parents if name in table]
    inherited = [constraint for parent in parents for constraint in parent.constraints]
    sound = types.is_sound(Type(own.kind, own.name))
    for constraint in own.constraints:
        title = f"{spelled(constraint)} in {own.name}"
        if not constraint.ignore:
            for severity, fault in _faults(table[own.name], constraint, types):
                yield Problem(severity, constraint.place, f"{title}: {fault}")
        elif sound and statement(constraint) not in map(statement, inherited):
            near = [spelled(c) for c in inherited if c.block == constraint.block]
            fault = (
                f"it cancels nothing, since its {constraint.block} block inherits no such thing."
            )
            hint = did_you_mean(spelled(constraint), near)
            yield Problem("warning", constraint.place, f"ignore {title}: {fault}{hint}")
    if sound and not any(_order_faults(parent) for parent in parents):
        for fault in _order_faults(table[own.name]):
            yield Problem("error", own.place, f"the form of {own.name}: {fault}")


def value_fault(slot: Type | None, value: str, types: StaticTypes) -> Fault | None:
    """The fault, if the value is undefined or does not suit the slot."""
    if value.startswith('"'):
        return None
    type = type_named(value)
    if missing := types.undefined(type):
        return "error", missing
    if types.clash(slot, type):
        return "warning", f"the slot is declared as {slot}, which is unrelated to {type}."
    return None


def _faults(definition: Definition, constraint: Constraint, types: StaticTypes) -> Iterator[Fault]:
    if constraint.operator in (BEFORE, MEETS):
        yield from (("error", fault) for fault in _ordering_faults(definition, constraint, types))
        return
    identifies = constraint.operator == IDENTIFY
    ends: list[Type | None] = []
    for path in (constraint.left, constraint.right)[: 1 + identifies]:
        try:
            ends.append(types.of_path(definition, path))
        except BadPathError as error:
            ends.append(None)
            yield "error", str(error)
    if not identifies:
        if fault := value_fault(ends[0], constraint.right, types):
            yield fault
    elif types.clash(*ends):
        yield "error", f"the left is {ends[0]} and the right {ends[1]}; neither is under the other."


def _ordering_faults(
    definition: Definition, constraint: Constraint, types: StaticTypes
) -> Iterator[str]:
    if constraint.block != FORM:
        yield f"{constraint.operator} belongs in the form block of a construction."
    elif types.is_sound(Type(definition.kind, definition.name)):
        names = [member.name for member in definition.constituents]
        for name in constraint.ordered:
            if name not in names:
                yield f"there is no constituent {name}.{did_you_mean(name, names)}"


def _order_faults(definition: Definition) -> list[str]:
    """Why no sequence of the constituents can satisfy a resolved construction."""
    links = dict.fromkeys(
        (c.ordered, c.operator) for c in definition.constraints if c.operator in (BEFORE, MEETS)
    )
    later: dict[str, list[str]] = {}
    neighbours: dict[tuple[str, str], list[str]] = {}
    for (left, right), operator in links:
        later.setdefault(left, []).append(right)
        if operator == MEETS:
            neighbours.setdefault(("after", left), []).append(right)
            neighbours.setdefault(("before", right), []).append(left)
    return [
        f"the order of {', '.join(cycle)} runs in a circle." for cycle in Lattice(later).cycles()
    ] + [
        f"{' and '.join(others)} cannot each come right {side} {name}."
        for (side, name), others in neighbours.items()
        if len(others) > 1
    ]
