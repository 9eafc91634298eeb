"""The dependency tree of a derivation (section 3.3), in each style of coordination (Figure 1)."""

from collections.abc import Sequence

from .content_heads import content_heads
from .derivation import CONJUNCT, COORDINATION, Derivation

HEAD_STYLES = ("functor", "ud")
COORDINATION_STYLES = ("first", "chain", "ud", "conjunction", "last", "shared", "penn")
DEFAULT_COORDINATION = "penn"


def heads_of(
    derivation: Derivation,
    tags: Sequence[str] = (),
    forms: Sequence[str] = (),
    heads: str = "functor",
    coordination: str | None = None,
) -> list[int]:
    """Each word's head, counted from 1; 0 is the root. Only `heads = ud` reads tags and forms."""
    if heads == "ud":
        return content_heads(_functor_heads(derivation, coordination or "ud"), tags, forms)
    return _functor_heads(derivation, coordination or DEFAULT_COORDINATION)


def right_branching(length: int) -> list[int]:
    """The tree of a sentence with no parse: each word hangs from the one before."""
    return list(range(length))


def left_branching(length: int) -> list[int]:
    """Each word hangs from the next."""
    return [*range(2, length + 1), 0][:length]


def _functor_heads(derivation: Derivation, coordination: str) -> list[int]:
    nodes = list(derivation.nodes())
    heads = [0] * sum(not node.children for node in nodes)
    # The words that stand for each node: one, but for the conjuncts of the style `shared`.
    tops: dict[int, list[int]] = {}
    # What coordination has hung from each first conjunct.
    conjuncts: dict[int, list[int]] = {}

    def attach(dependents: list[int], head: list[int]) -> None:
        for dependent in dependents:
            heads[dependent - 1] = head[0]

    for node in reversed(nodes):
        below = [tops[id(child)] for child in node.children]
        if not below:
            top = [node.position + 1]
        elif _is_coordination(node):
            style = _style_at(node, coordination)
            first = below[0]
            conjunction, second = (tops[id(child)] for child in node.children[1].children)
            top, arcs = {
                "first": (first, [(conjunction, first), (second, first)]),
                "chain": (first, [(conjunction, first), (second, conjunction)]),
                "ud": (first, [(conjunction, second), (second, first)]),
                "conjunction": (conjunction, [(first, conjunction), (second, conjunction)]),
                "last": (second, [(first, second), (conjunction, second)]),
                "shared": (first + second, [(conjunction, second)]),
            }[style]
            if style in ("first", "ud") and _is_coordination(node.children[1].children[1]):
                # "A and B and C" is derived as A and (B and C), but has one first conjunct.
                arcs.append((conjuncts[second[0]], first))
            conjuncts[top[0]] = [word for words, head in arcs if head is first for word in words]
            for dependents, head in arcs:
                attach(dependents, head)
        else:
            top = below.pop(node.head_child)
            for dependents in below:
                attach(dependents, top)
        tops[id(node)] = top
    root, *other_roots = tops[id(derivation)]
    attach([root], [0])
    attach(other_roots, [root])
    return heads


def _is_coordination(node: Derivation) -> bool:
    return node.rule == COORDINATION and node.children[1].rule == CONJUNCT


def _style_at(node: Derivation, coordination: str) -> str:
    """Head rules for the Penn Treebank search noun phrases from the right, others from the left."""
    if coordination != "penn":
        return coordination
    return "last" if node.category.target.name in ("N", "NP") else "first"
