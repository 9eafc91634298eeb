"""Which constructions can fill which constituents."""

from collections import defaultdict
from contextlib import suppress

from ..definitions import Fillers, Grammar
from .features import CONSTRUCTION_PREFIX, Ancestors, Heap, Structure
from .templates import Inconsistent, Templates


def concrete_subtypes(grammar: Grammar, ancestors: Ancestors) -> dict[str, list[str]]:
    """For each construction, the concrete ones at or under it, in order of name."""
    under = defaultdict(list)
    for name in sorted(grammar.constructions):
        if not grammar.constructions[name].general:
            for ancestor in ancestors[CONSTRUCTION_PREFIX + name]:
                under[ancestor.removeprefix(CONSTRUCTION_PREFIX)].append(name)
    return dict(under)


def compatible_fillers(templates: Templates) -> Fillers:
    """Each (construction, constituent, filler) whose two templates unify.

    `<=` is not enforced here, since a token or a granddaughter may yet narrow the filler's type.
    """
    grammar, heap = templates.grammar, Heap(templates.ancestors)
    under = concrete_subtypes(grammar, templates.ancestors)
    roots = {}
    for name in sorted(grammar.constructions):
        if not grammar.constructions[name].general:
            with suppress(Inconsistent):
                roots[name] = (
                    heap.instantiate(templates.of(name)),
                    heap.instantiate(templates.of(name)),
                )
    return [
        (name, member.name, filler)
        for name, (mother, _) in roots.items()
        for member in grammar.constructions[name].constituents
        for filler in under.get(member.type or "", ())
        if filler in roots
        and not Structure(heap).unify(
            mother + templates.of(name)[0].arcs[member.name], roots[filler][1], limits=False
        )
    ]
