"""A lattice of types, laid out as an outline."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from .page import Branch, Span


def outline(parents: Mapping[str, Sequence[str]], link: Callable[[str], Span]) -> list[Branch]:
    """Every type with its subcases under its first parent, and named again under its others."""
    children = defaultdict(list)
    for name in sorted(parents, key=str.casefold):
        for parent in parents[name]:
            children[parent].append(name)
    # Types that stand alone come last, so that they do not break up the families.
    roots = sorted(
        (n for n in parents if not parents[n]), key=lambda n: (not children[n], n.casefold())
    )
    pending: list[tuple[int, str, str | None]] = [(0, root, None) for root in reversed(roots)]
    branches = []
    while pending:
        depth, name, under = pending.pop()
        repeated = under is not None and under != parents[name][0]
        others = [] if repeated else [link(parent) for parent in parents[name][1:]]
        branches.append(Branch(depth, link(name), others, repeated))
        if not repeated:
            pending += [(depth + 1, child, name) for child in reversed(children[name])]
    return branches
