"""The types that declarations give to slot chains (Bryant 2008, section 3.3.2)."""

from collections.abc import Collection
from difflib import get_close_matches
from typing import NamedTuple

from ..errors import did_you_mean
from .definitions import (
    CONSTITUENT,
    CONSTRUCTION,
    CONSTRUCTIONAL,
    POLES,
    SCHEMA,
    Definition,
    Grammar,
)
from .inheritance import Lattice, Lattices

ONTOLOGY_TYPE = "ontology type"
_LIKENESS = 0.8
"""Names of types share long endings, so a looser match offers unrelated ones."""


class Type(NamedTuple):
    """A name, and which of the three hierarchies it belongs to."""

    kind: str
    name: str

    def __str__(self) -> str:
        return self.name if self.kind == ONTOLOGY_TYPE else f"{self.kind} {self.name}"


class BadPathError(Exception):
    """A slot chain leads nowhere. The message says at which step."""


def type_named(name: str, constituent: bool = False) -> Type:
    """The type that a name stands for in a constituent's declaration, or anywhere else."""
    if constituent:
        return Type(CONSTRUCTION, name)
    return Type(ONTOLOGY_TYPE if name.startswith("@") else SCHEMA, name)


class StaticTypes:
    """Questions about a resolved grammar's types.

    Where the answer depends on something undefined, it is the one that raises no complaint, so
    that a fault is reported where it is made and not again wherever it has an effect.
    """

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        lattices = Lattices(grammar)
        self.lattices: dict[str, Lattice] = {
            SCHEMA: lattices.schemas,
            CONSTRUCTION: lattices.constructions,
            ONTOLOGY_TYPE: lattices.ontology,
        }
        self._slots: dict[Type, dict[str, Type | None]] = {}
        self._sound: dict[Type, bool] = {}
        self._cyclic = {
            kind: {name for cycle in lattice.cycles() for name in cycle}
            for kind, lattice in self.lattices.items()
        }

    def names(self, kind: str) -> Collection[str]:
        """The defined types of one hierarchy."""
        return self.lattices[kind].parents.keys()

    def is_sound(self, type: Type) -> bool:
        """Whether the type and all its ancestors are defined, and none is in a cycle."""
        if type not in self._sound:
            names, cyclic = self.names(type.kind), self._cyclic[type.kind]
            ancestors = self.lattices[type.kind].ancestors(type.name)
            self._sound[type] = all(name in names and name not in cyclic for name in ancestors)
        return self._sound[type]

    def may_be_under(self, type: Type, other: Type) -> bool:
        """Whether `type` is a subtype of `other`, or could be once the undefined is defined."""
        if not self.is_sound(type) or other.name not in self.names(other.kind):
            return True
        lattice = self.lattices[type.kind]
        return type.kind == other.kind and lattice.is_subtype(type.name, other.name)

    def clash(self, type: Type | None, other: Type | None) -> bool:
        """Whether both slots are typed, and neither type is a subtype of the other."""
        if type is None or other is None:
            return False
        return not (self.may_be_under(type, other) or self.may_be_under(other, type))

    def undefined(self, type: Type, besides: str = "") -> str | None:
        """If the type is not defined, a sentence that says so and offers any name but `besides`."""
        if type.name in self.names(type.kind):
            return None
        missing = f"there is no {type.kind} {type.name}."
        bare = type.name.removeprefix("@")
        for kind, name in ((SCHEMA, bare), (CONSTRUCTION, bare), (ONTOLOGY_TYPE, f"@{bare}")):
            if name in self.names(kind):
                return f"{missing} The name belongs to the {kind} {name}."
        names = {name.lower(): name for name in self.names(type.kind) if name != besides}
        near = get_close_matches(type.name.lower(), names, n=1, cutoff=_LIKENESS)
        return missing + did_you_mean(type.name, [names[name] for name in near])

    def of_path(self, definition: Definition, path: str) -> Type | None:
        """The type at the end of a slot chain, if it has one that is known."""
        steps = path.split(".")
        current: Type | None = Type(definition.kind, definition.name)
        for index, step in enumerate(steps):
            if index == 0 and step == "self":
                continue
            if current is None:
                before = ".".join(steps[:index])
                raise BadPathError(f"{before} has no type, so it has no role {step}.")
            slots = self._slots_of(current)
            if slots.get(step) is None and not self._is_fully_known(current):
                return None
            if step not in slots:
                what = "constituent or role" if current.kind == CONSTRUCTION else "role"
                raise BadPathError(f"{current} has no {what} {step}.{did_you_mean(step, slots)}")
            current = slots[step]
        return current

    def _definition(self, type: Type) -> Definition | None:
        tables = {SCHEMA: self.grammar.schemas, CONSTRUCTION: self.grammar.constructions}
        return tables.get(type.kind, {}).get(type.name)

    def _features(self, type: Type) -> Type | None:
        definition = self._definition(type)
        name = definition.block_types.get(CONSTRUCTIONAL) if definition else None
        return type_named(name) if name else None

    def _is_fully_known(self, type: Type) -> bool:
        features = self._features(type)
        return self.is_sound(type) and (features is None or self.is_sound(features))

    def _slots_of(self, type: Type) -> dict[str, Type | None]:
        if type not in self._slots:
            slots: dict[str, Type | None] = {}
            if features := self._features(type):
                slots |= self._slots_of(features)
            if definition := self._definition(type):
                for member in definition.members:
                    constituent = member.kind == CONSTITUENT
                    slots[member.name] = (
                        type_named(member.type, constituent) if member.type else None
                    )
                if type.kind == CONSTRUCTION:
                    for pole, block in POLES.items():
                        name = definition.block_types.get(block)
                        slots[pole] = type_named(name) if name else None
            self._slots[type] = slots
        return self._slots[type]
