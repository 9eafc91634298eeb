"""An analysis as the nested, co-indexed structure that people read, and its terminal drawing."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from .definitions import Definition

Bindings = Mapping[str, Sequence[Any]]
"""[type, value, same_as] by path."""


class Feature(NamedTuple):
    """A role and its filler. Roles with one `coindex` share it, and one of them spells it out."""

    role: str
    coindex: int | None
    type: str | None
    value: str | None
    roles: list["Feature"]

    @property
    def filler(self) -> str:
        """Its type and its atom, as they are shown."""
        return " ".join(
            filter(None, [self.type, None if self.value is None else f'"{self.value}"'])
        )


def feature_tree(
    bindings: Bindings, schemas: Mapping[str, Definition], full: bool
) -> list[Feature]:
    """The roots' meanings. Unless `full`, a role is left out if it is only as it was declared."""
    roles = defaultdict(list)
    for path in bindings:
        roles[path.rpartition(".")[0]].append(path)
    shared = {same_as for _, _, same_as in bindings.values() if same_as}
    indices: dict[str, int] = {}

    def informative(path: str) -> bool:
        type, value, same_as = bindings[path]
        parent, _, role = path.rpartition(".")
        if not parent or value is not None or same_as or path in shared:
            return True
        schema = schemas.get(bindings[parent][0])
        declared = (
            next((m.type for m in schema.members if m.name == role), None) if schema else None
        )
        return type != declared or any(map(informative, roles[path]))

    def feature(path: str) -> Feature:
        type, value, same_as = bindings[path]
        filler = same_as or path
        index = indices.setdefault(filler, len(indices) + 1) if filler in shared else None
        inner = [feature(role) for role in roles[path] if full or informative(role)]
        return Feature(path.rpartition(".")[2], index, type, value, inner)

    return [feature(path) for path in roles[""]]


def draw_tree(tree: Sequence[Any], words: Sequence[str]) -> str:
    """One line for each node, with its constituent's name, and at a leaf its word."""

    def lines(node: Sequence[Any], lead: str, indent: str) -> Iterator[str]:
        constituent, construction, start, end, daughters = node
        label = f"{constituent}: " if constituent else ""
        if start == end:
            yield f"{lead}{label}({construction})"
        else:
            word = "" if daughters else f' "{" ".join(words[start:end])}"'
            yield f"{lead}{label}{construction}{word}"
        for number, daughter in enumerate(daughters, 1):
            branch, below = ("└─ ", "   ") if number == len(daughters) else ("├─ ", "│  ")
            yield from lines(daughter, indent + branch, indent + below)

    return "\n".join(lines(tree, "", ""))


def draw_features(features: Sequence[Feature], indent: str = "") -> str:
    """Roles indented under their structure, with [n] on those that share a filler."""
    lines = []
    for feature in features:
        index = "" if feature.coindex is None else f"[{feature.coindex}] "
        lines.append(f"{indent}{feature.role}: {index}{feature.filler}".rstrip())
        if feature.roles:
            lines.append(draw_features(feature.roles, indent + "  "))
    return "\n".join(lines)
