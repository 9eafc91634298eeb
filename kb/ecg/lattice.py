"""A hierarchy of types with multiple inheritance."""

from collections.abc import Mapping, Sequence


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
