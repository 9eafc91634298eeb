"""An analysis for a terminal: its tree, and its feature structure with co-indices."""

from collections.abc import Iterator, Sequence
from typing import Any

from .feature_tree import Feature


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
