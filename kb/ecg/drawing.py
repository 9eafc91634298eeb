"""An analysis for a terminal: its tree, and its feature structure with co-indices."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .definitions import Definition

Bindings = Mapping[str, Sequence[Any]]
"""[type, value, same_as] by path."""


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


def draw_features(bindings: Bindings, schemas: Mapping[str, Definition], full: bool) -> str:
    """Roles indented under their structure. One that is shared is spelled out once, by its [n].

    Unless `full`, a role is left out if nothing is known of it beyond its declaration.
    """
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

    def lines(path: str, indent: str) -> Iterator[str]:
        type, value, same_as = bindings[path]
        filler = same_as or path
        index = f"[{indices.setdefault(filler, len(indices) + 1)}]" if filler in shared else None
        parts = [index, type, None if value is None else f'"{value}"']
        yield f"{indent}{path.rpartition('.')[2]}: {' '.join(filter(None, parts))}".rstrip()
        for role in roles[path]:
            if full or informative(role):
                yield from lines(role, indent + "  ")

    return "\n".join(line for path in roles[""] for line in lines(path, ""))
