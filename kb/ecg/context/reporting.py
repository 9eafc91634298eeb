"""Resolved references as nested values, as stored rows, and for a terminal."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...store.session import Row
from .dialogue import Resolution


def as_values(resolutions: Sequence[Resolution], words: Sequence[str]) -> list[dict[str, Any]]:
    """The `referents` of one analysis."""
    return [
        {
            "path": next(iter(resolution.paths), None),
            "roles": resolution.roles,
            "omitted": resolution.reference.span is None,
            "expression": _expression(resolution, words),
            "type": resolution.reference.description.type,
            "candidates": [[c.entity.name, round(c.score, 6)] for c in resolution.candidates],
        }
        for resolution in resolutions
    ]


def as_rows(resolutions: Sequence[Resolution], words: Sequence[str]) -> Iterator[Row]:
    """A row for each candidate, and one for a reference that has none."""
    described = zip(resolutions, as_values(resolutions, words), strict=True)
    for number, (resolution, values) in enumerate(described, 1):
        head = (number, *(value for key, value in values.items() if key != "candidates"))
        for place, (entity, score, new) in enumerate(resolution.candidates, 1):
            yield *head, place, entity.name, score, new
        if not resolution.candidates:
            yield *head, 1, None, None, None


def draw_referents(resolutions: Sequence[Resolution], words: Sequence[str]) -> str:
    """A line for each reference."""
    lines = []
    for resolution in resolutions:
        expression = _expression(resolution, words)
        shown = f'"{expression}"' if resolution.reference.span else f"omitted {expression}"
        roles = f" ({', '.join(resolution.roles)})" if resolution.roles else ""
        candidates = ", ".join(
            f"{entity.name} {'(new) ' * new}{score:.2f}"
            for entity, score, new in resolution.candidates
        )
        lines.append(f"{shown}{roles} → {candidates or 'nothing'}")
    return "\n".join(lines)


def _expression(resolution: Resolution, words: Sequence[str]) -> str:
    _, _, construction, constituent, span = resolution.reference
    return " ".join(words[slice(*span)]) if span else f"{construction}.{constituent}"
