"""Typed feature structures and their unification (section 3.4).

A construction's structure is built once, as a template. Using it only reserves a block of node
numbers, and a `Structure` records just the nodes that unification has changed. So a structure is
cheap to copy, and a failed unification leaves the originals as they were.
"""

from collections.abc import Mapping
from typing import NamedTuple

CONSTRUCTION_PREFIX = "construction "
"""Keeps a construction's type apart from a schema of the same name."""
_BLOCK_BITS = 20
_IN_BLOCK = (1 << _BLOCK_BITS) - 1


class Node(NamedTuple):
    """A slot. Callers never change `arcs`."""

    type: str | None = None
    atom: str | None = None
    arcs: Mapping[str, int] = {}
    limited: bool = False
    """Set by `<=`: only the type itself or a subtype may join it."""
    excluded: tuple[str, ...] = ()
    """Set by `#`: types that it may never have."""


Template = tuple[Node, ...]
"""Nodes whose arcs count from the first, which is the root."""
Ancestors = Mapping[str, frozenset[str]]
"""Each type's supertypes, itself included."""


def upwards(type: str, ancestors: Ancestors) -> list[str]:
    """The type and all above it, each before its own supertypes."""
    return sorted(ancestors.get(type, [type]), key=lambda a: (-len(ancestors.get(a, ())), a))


class Clash(NamedTuple):
    """Why two slots cannot be one: the path down from them, and what each has there."""

    path: str
    first: str
    second: str


class Heap:
    """The templates in use. Block 0 is left for nodes that no template holds."""

    def __init__(self, ancestors: Ancestors) -> None:
        self.ancestors = ancestors
        self.blocks: list[Template] = [()]

    def instantiate(self, template: Template) -> int:
        """The root of a new copy of the template."""
        self.blocks.append(template)
        return (len(self.blocks) - 1) << _BLOCK_BITS

    def is_subtype(self, type: str, other: str) -> bool:
        """Whether `type` is `other` or lies under it."""
        return type == other or other in self.ancestors.get(type, ())


class Structure:
    """A heap's nodes, as some unifications have left them."""

    __slots__ = ("changes", "heap")

    def __init__(self, heap: Heap, changes: dict[int, Node | int] | None = None) -> None:
        self.heap = heap
        self.changes = {} if changes is None else changes
        """A changed node, or the number of the node that it has become."""

    def joined(self, other: "Structure") -> "Structure":
        """A copy with the changes of both, which must concern different instances."""
        return Structure(self.heap, self.changes | other.changes)

    def find(self, number: int) -> tuple[int, Node, int]:
        """What a node has become: its number, its content, and what its arcs count from."""
        changes = self.changes
        while (node := changes.get(number)) is not None:
            if not isinstance(node, int):
                return number, node, 0
            number = node
        index = number & _IN_BLOCK
        return number, self.heap.blocks[number >> _BLOCK_BITS][index], number - index

    def node(self, number: int) -> Node:
        """A node, with its arcs leading to the numbers that their slots now have."""
        _, node, base = self.find(number)
        return node._replace(arcs={r: self.find(base + to)[0] for r, to in node.arcs.items()})

    def follow(self, number: int, *roles: str) -> int | None:
        """The slot at the end of a path, if it exists."""
        for role in roles:
            _, node, base = self.find(number)
            if role not in node.arcs:
                return None
            number = base + node.arcs[role]
        return self.find(number)[0]

    def unify(self, receiver: int, other: int, limits: bool = True) -> Clash | None:
        """Make two slots one. After a clash, this structure must be thrown away."""
        changes, find = self.changes, self.find
        pending: list[tuple[int, int, str]] = [(receiver, other, "")]
        while pending:
            a, b, path = pending.pop()
            a, first, first_base = find(a)
            b, second, second_base = find(b)
            if a == b:
                continue
            type, atom, arcs, limited, excluded = first
            if second.type != type or second.excluded or second.limited:
                met = self._meet(first, second, limits)
                if met is None:
                    return Clash(path[1:], _show_type(first), _show_type(second))
                type, limited, excluded = met
            if second.atom is not None or atom is not None:
                if arcs or second.arcs or (None not in (atom, second.atom) and atom != second.atom):
                    return Clash(path[1:], _show_value(first), _show_value(second))
                atom = second.atom if atom is None else atom
            changes[b] = a
            added = {}
            for role, child in second.arcs.items():
                if role in arcs:
                    pending.append((first_base + arcs[role], second_base + child, f"{path}.{role}"))
                else:
                    added[role] = second_base + child
            if added or (type, atom, arcs, limited, excluded) != first:
                arcs = {role: first_base + child for role, child in arcs.items()} | added
                changes[a] = Node(type, atom, arcs, limited, excluded)
        return None

    def _meet(
        self, first: Node, second: Node, limits: bool
    ) -> tuple[str | None, bool, tuple[str, ...]] | None:
        """The type and marks of the joined slot. One type must lie under the other."""
        is_subtype, a, b = self.heap.is_subtype, first.type, second.type
        if a is None or b is None or a == b:
            type, limited = a or b, first.limited or second.limited
        elif limits and (first.limited or second.limited):
            if (first.limited and not is_subtype(b, a)) or (
                second.limited and not is_subtype(a, b)
            ):
                return None
            type, limited = a, first.limited
        elif is_subtype(a, b) or is_subtype(b, a):
            type, limited = a if is_subtype(a, b) else b, False
        else:
            return None
        excluded = tuple(dict.fromkeys(first.excluded + second.excluded))
        if any(is_subtype(own, banned) for banned in excluded for own in (a, b) if own):
            return None
        return type, limited, excluded

    def reachable(self, root: int) -> dict[int, Node]:
        """The nodes under a root, breadth first and with roles in code-point order."""
        order = [self.find(root)[0]]
        found = {order[0]: self.node(root)}
        for number in order:
            for _, child in sorted(found[number].arcs.items()):
                if child not in found:
                    found[child] = self.node(child)
                    order.append(child)
        return found

    def freeze(self, root: int) -> Template:
        """What lies under a root, as a template. Equal structures give equal templates."""
        nodes = self.reachable(root)
        index = {number: place for place, number in enumerate(nodes)}
        return tuple(
            node._replace(arcs={role: index[child] for role, child in sorted(node.arcs.items())})
            for node in nodes.values()
        )

    def bindings(self, meaning: int, name: str = "m") -> dict[str, list[str | None]]:
        """Each path from a meaning, with its type, its atom, and the first path to that slot."""
        nodes = self.reachable(meaning)
        root = next(iter(nodes))
        paths = {root: name}
        rows: dict[str, list[str | None]] = {name: [nodes[root].type, nodes[root].atom, None]}
        for number, node in nodes.items():
            for role, child in sorted(node.arcs.items()):
                path = f"{paths[number]}.{role}"
                rows[path] = [nodes[child].type, nodes[child].atom, paths.get(child)]
                paths.setdefault(child, path)
        return rows


def _show_type(node: Node) -> str:
    shown = (
        ["<= " * node.limited + node.type.removeprefix(CONSTRUCTION_PREFIX)] if node.type else []
    )
    return ", ".join(shown + [f"not {banned}" for banned in node.excluded])


def _show_value(node: Node) -> str:
    return f'"{node.atom}"' if node.atom is not None else f"a {node.type or 'structure'}"
