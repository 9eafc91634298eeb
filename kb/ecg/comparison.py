"""DIFF of two embodied construction grammars: role by role and constraint by constraint."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from ..comparison.diff import Comparison, DiffOptions, Finding, Item, Side
from .definitions import (
    ASSIGN,
    BEFORE,
    CONSTITUENT,
    EVOKED,
    IDENTIFY,
    MEETS,
    ONTOLOGY,
    Constraint,
    Definition,
    Grammar,
    Member,
)
from .indexes import show_assignments
from .inheritance import resolve
from .stored import read_written

_TYPES, _OWN, _INHERITED, _LEXICAL = range(4)
"""The order in which changes are listed."""


class _Fact(NamedTuple):
    """One statement of a grammar. Those with one kind, label and scope make one item."""

    kind: str
    label: str
    value: str = ""
    rank: int = _LEXICAL
    origin: str = ""
    """For an inherited one, the type that defines it."""
    scope: str = ""


def compare_grammars(first: Side, second: Side, options: DiffOptions) -> Comparison:
    """Items under keys that neither layout nor order affects."""
    grammars = [read_written(side.session, side.stored.id) for side in (first, second)]
    before, after = (_grouped(_facts(grammar)) for grammar in grammars)

    def judge(key: Hashable, a: Item | None, b: Item | None) -> Finding | None:
        sides = [facts[key] for facts in (before, after) if key in facts]
        ranks = [min(fact.rank for fact in facts) for facts in sides]
        if a and b and a.value == b.value and ranks[0] == ranks[1]:
            return None
        origins = dict.fromkeys(map(_origin, sides))
        values = dict.fromkeys(item.value for item in (a, b) if item)
        change = " → ".join(value or ("none" if len(values) > 1 else "") for value in values)
        detail = ": ".join(filter(None, (" → ".join(origins), change)))
        return Finding(sides[0][0].label, detail, (min(ranks),))

    return Comparison(_items(before), _items(after), judge)


def _grouped(facts: Iterator[_Fact]) -> dict[Hashable, list[_Fact]]:
    groups: dict[Hashable, list[_Fact]] = defaultdict(list)
    for fact in facts:
        groups[fact.kind, fact.label, fact.scope].append(fact)
    return groups


def _items(groups: dict[Hashable, list[_Fact]]) -> dict[Hashable, Item]:
    return {
        key: Item(facts[0].kind, facts[0].label, " | ".join(sorted({f.value for f in facts})))
        for key, facts in groups.items()
    }


def _origin(facts: list[_Fact]) -> str:
    rank = min(fact.rank for fact in facts)
    if rank == _INHERITED:
        return f"inherited from {', '.join(sorted({fact.origin for fact in facts}))}"
    return "own" if rank == _OWN else ""


def _facts(written: Grammar) -> Iterator[_Fact]:
    resolved = resolve(written)
    for own, whole in (
        (written.schemas, resolved.schemas),
        (written.constructions, resolved.constructions),
    ):
        for name in own:
            yield from _definition_facts(own, whole, name)
    for name, parents, _ in written.ontology.values():
        yield _Fact(ONTOLOGY, name, _listed("sub", parents))
    for lemma, construction, assignments, _ in written.tokens:
        assigned = show_assignments(tuple(sorted(assignments)))
        yield _Fact("token", f"{lemma} :: {construction}", assigned)
    for form, lemma, key in written.word_forms:
        yield _Fact("word form", form, f"{lemma} {key}")
    for key, constructional, meaning, types, _ in written.inflections.values():
        parts = [show_assignments(tuple(sorted(block))) for block in (constructional, meaning)]
        yield _Fact("inflection", key, " :: ".join([*parts, ", ".join(sorted(types))]))
    for kind, owner, role, filler, probability, _ in written.parameters:
        label = " ".join(filter(None, (kind, owner and f"{owner}.{role}", filler)))
        yield _Fact("parameter", label, f"{probability:.6g}")


def _definition_facts(
    written: dict[str, Definition], resolved: dict[str, Definition], name: str
) -> Iterator[_Fact]:
    whole = resolved[name]

    def fact(kind: str, label: str, value: str, origin: str, block: str = "") -> _Fact:
        rank = _OWN if origin == name else _INHERITED
        return _Fact(kind, label, value, rank, origin, f"{whole.kind} {block}")

    header = ["general" * whole.general, _listed("subcase of", whole.parents)]
    yield _Fact(whole.kind, name, ", ".join(filter(None, header)), _TYPES)
    for block, type in whole.block_types.items():
        origin = name
        while written[origin].block_types.get(block) != type:
            parents = written[origin].parents
            origin = min(p for p in parents if resolved[p].block_types.get(block) == type)
        yield fact("block type", f"{name}: {block}", type, origin)
    for member in whole.members:
        kind = CONSTITUENT if member.kind == CONSTITUENT else "role"
        yield fact(kind, f"{name}.{member.name}", _member_text(member), member.defined_in)
    ignored = [c._replace(defined_in=name) for c in written[name].constraints if c.ignore]
    for constraint in (*whole.constraints, *ignored):
        text, value = _constraint_text(constraint)
        yield fact("constraint", f"{name}: {text}", value, constraint.defined_in, constraint.block)


def _listed(keyword: str, names: tuple[str, ...]) -> str:
    return f"{keyword} {', '.join(sorted(set(names)))}" if names else ""


def _member_text(member: Member) -> str:
    shares = [f"{share}" for share in (member.expressed, member.local) if share is not None]
    words = [
        "evokes" * (member.kind == EVOKED),
        "optional" * member.optional,
        "extraposed" * member.extraposed,
        member.type,
        f"[{', '.join(shares)}]" * bool(shares),
    ]
    return " ".join(filter(None, words))


def _constraint_text(constraint: Constraint) -> tuple[str, str]:
    """What identifies a constraint, and what may change in it: the value that it assigns."""
    left, operator, right = constraint.left, constraint.operator, constraint.right
    if operator == IDENTIFY:
        left, right = sorted((left, right))
    elif operator in (BEFORE, MEETS):
        left, right = constraint.ordered
    elif operator == ASSIGN and not constraint.ignore:
        return f"{left} {operator} …", right
    return f"{'ignore ' * constraint.ignore}{left} {operator} {right}", ""
