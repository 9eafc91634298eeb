"""Each construction as a feature structure (section 3.4), in the order of the ICSI dialect."""

from collections.abc import Iterable
from functools import cache

from .. import definitions as ecg
from ..definitions import Assignments, Constraint, Definition, Grammar
from ..inheritance import Lattice
from .features import CONSTRUCTION_PREFIX, Ancestors, Heap, Node, Structure, Template


class Inconsistent(Exception):
    """A construction's own constraints cannot hold together."""

    def __init__(self, constraint: Constraint, message: str) -> None:
        super().__init__(message)
        self.constraint = constraint
        self.message = message


class Templates:
    """Builds a resolved grammar's templates as they are asked for."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.ancestors = _ancestors(grammar)
        self.of = cache(self._of)
        self.roles_of = cache(self._roles_of)

    def _of(self, name: str, assignments: Assignments = ()) -> Template:
        """A construction's template, overwritten by a token's or inflection's assignments."""
        builder = _Builder(self)
        if not assignments:
            builder.construct(self.grammar.constructions[name])
            return builder.structure.freeze(0)
        builder.structure.changes.update(enumerate(self.of(name)))
        for path, value in assignments:
            builder.apply(Constraint(ecg.MEANING, path, ecg.ASSIGN, value), 0)
        return builder.structure.freeze(0)

    def _roles_of(self, type: str | None) -> dict[str, str | None]:
        """The roles that a slot of this type may have, each with its declared type."""
        name = (type or "").removeprefix(CONSTRUCTION_PREFIX)
        if name == type:
            schema = self.grammar.schemas.get(name)
            return {member.name: member.type for member in schema.members} if schema else {}
        if name not in self.grammar.constructions:
            return {}
        construction = self.grammar.constructions[name]
        types = construction.block_types
        return (
            self.roles_of(types.get(ecg.CONSTRUCTIONAL))
            | {pole: types.get(block) for pole, block in ecg.POLES.items()}
            | {
                m.name: CONSTRUCTION_PREFIX + (m.type or "")
                if m.kind == ecg.CONSTITUENT
                else m.type
                for m in construction.members
            }
        )


def unescaped(atom: str) -> str:
    """What the text between an atom's quotes stands for."""
    return atom.replace('\\"', '"')


def _ancestors(grammar: Grammar) -> Ancestors:
    parents = {name: one.parents for name, one in (grammar.schemas | grammar.ontology).items()}
    for name, construction in grammar.constructions.items():
        parents[CONSTRUCTION_PREFIX + name] = tuple(
            CONSTRUCTION_PREFIX + p for p in construction.parents
        )
    lattice = Lattice(parents)
    return {name: lattice.ancestors(name) for name in parents}


class _Builder:
    """One template in the making. Every node is among the structure's changes; 0 is the root."""

    def __init__(self, templates: Templates) -> None:
        self._templates = templates
        self._schemas = templates.grammar.schemas
        self.structure = Structure(Heap(templates.ancestors))
        self._complete: list[int] = []

    def construct(self, construction: Definition) -> None:
        self.structure.changes[0] = Node(CONSTRUCTION_PREFIX + construction.name)
        meaning = self._slot(0, ["m"])
        for member in construction.members:
            self._slot(0, [member.name])
        schema = self._schemas.get(construction.block_types.get(ecg.MEANING, ""))
        self._evoke(0, construction)
        if schema is not None:
            self._open(meaning, schema)
            self._evoke(meaning, schema)
        for block in (ecg.MEANING, ecg.CONSTRUCTIONAL, ecg.FORM):
            self._apply_all((c for c in construction.constraints if c.block == block), 0)
        assigned = {
            c.left.removeprefix("self.")
            for c in construction.constraints
            if c.operator == ecg.ASSIGN
        }
        self._apply_all(
            (
                constraint
                for constraint in (schema.constraints if schema else ())
                if constraint.operator != ecg.ASSIGN
                or "m." + constraint.left.removeprefix("self.") not in assigned
            ),
            meaning,
        )
        self._identify_mentioned_roles()

    def _evoke(self, owner: int, definition: Definition) -> None:
        for member in definition.members:
            if member.kind == ecg.EVOKED and member.type in self._schemas:
                slot, schema = self._slot(owner, [member.name]), self._schemas[member.type]
                self._complete.append(slot)
                self._apply_all(schema.constraints, slot)

    def _open(self, slot: int, schema: Definition) -> None:
        """Give a slot all its roles; the caller applies all its constraints."""
        self._complete.append(slot)
        for member in schema.members:
            self._slot(slot, [member.name])

    def _identify_mentioned_roles(self) -> None:
        """Other schemas are not unfolded, as that might never end: only roles in use are joined."""
        complete = {self.structure.find(slot)[0] for slot in self._complete}
        for number, node in self.structure.reachable(0).items():
            if node.type in self._schemas and number not in complete:
                self._apply_all(
                    (
                        c for c in self._schemas[node.type].constraints
                        if c.operator == ecg.IDENTIFY and "." not in c.left + c.right
                        and (c.left in node.arcs or c.right in node.arcs)
                    ),
                    number,
                )  # fmt: skip

    def _apply_all(self, constraints: Iterable[Constraint], owner: int) -> None:
        for constraint in constraints:
            if constraint.operator not in (ecg.BEFORE, ecg.MEETS):
                self.apply(constraint, owner)

    def apply(self, constraint: Constraint, owner: int) -> None:
        """Impose a constraint whose paths start at `owner`. An assignment overwrites."""
        slot = self._at(owner, constraint.left)
        value = constraint.right
        if constraint.operator == ecg.IDENTIFY:
            if clash := self.structure.unify(slot, self._at(owner, value)):
                where = f" at {clash.path}" if clash.path else ""
                message = (
                    f"{constraint.left} <--> {value} joins {clash.first} with {clash.second}{where}"
                )
                raise Inconsistent(constraint, message)
            return
        slot, node, _ = self.structure.find(slot)
        if constraint.operator == ecg.NEGATE:
            node = node._replace(excluded=(*node.excluded, value))
        elif value.startswith('"'):
            node = node._replace(atom=unescaped(value[1:-1]))
        else:
            node = node._replace(type=value, limited=constraint.operator == ecg.LIMIT)
        self.structure.changes[slot] = node

    def _at(self, owner: int, path: str) -> int:
        roles = path.split(".")
        return self._slot(owner, roles[1:] if roles[0] == "self" else roles)

    def _slot(self, number: int, roles: list[str]) -> int:
        """The slot at the end of a path, made on the way with the types that are declared."""
        changes = self.structure.changes
        for role in roles:
            number, node, _ = self.structure.find(number)
            if role not in node.arcs:
                child = len(changes)
                changes[child] = Node(self._templates.roles_of(node.type).get(role))
                changes[number] = node = node._replace(arcs={**node.arcs, role: child})
            number = node.arcs[role]
        return number
