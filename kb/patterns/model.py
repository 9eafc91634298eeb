"""The one model of patterns. Queries, constructions and CQL all become this.

A pattern is a sequence or a tree of slots, and a slot is a condition on one token.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, pairwise
from typing import NamedTuple, TypeGuard

KINDS = ("lex", "lemma", "syn", "sem", "phrase", "feature")
"""The kinds that a slot can ask for without a value."""
LONGEST_PATTERN = 32
MOST_TESTS = 200
DEEPEST_PATTERN = 10
MOST_REPEATS = 1000


class Slot(NamedTuple):
    """The simplest condition. With no value, it asks only that the token have one of its kind.

    Besides `KINDS`, the kind may be a column (`form`, `upos`, `xpos`, `deprel`), `position`,
    `like` (the domain of the word in `value`), `any` (`_`) or `gap` (`...`). A feature's value is
    written `Case=Nom`.
    """

    kind: str
    value: str | None = None


@dataclass(frozen=True)
class Regex:
    """A regular expression over the whole value of a column or a feature."""

    column: str
    expression: str
    any_case: bool = False
    any_accents: bool = False


@dataclass(frozen=True)
class Not:
    """A token that fails the condition."""

    operand: "Condition"


@dataclass(frozen=True)
class And:
    """A token that meets every condition."""

    operands: tuple["Condition", ...]


@dataclass(frozen=True)
class Or:
    """A token that meets some condition."""

    operands: tuple["Condition", ...]


Condition = Slot | Regex | Not | And | Or


@dataclass(frozen=True)
class Repeat:
    """An item several times over. `most` is None if there is no bound."""

    item: "Item"
    least: int
    most: int | None


@dataclass(frozen=True)
class Choice:
    """Any one of several sequences, as one slot."""

    options: tuple[tuple["Item", ...], ...]


@dataclass(frozen=True)
class Named:
    """A slot with a name of the user's, which has no bearing on what it matches."""

    item: "Item"
    name: str


@dataclass(frozen=True)
class Fused:
    """A typed word that a corpus has as several tokens: a multiword token, or one of `splits`."""

    word: str
    splits: tuple[tuple[str, ...], ...]


Item = Condition | Repeat | Choice | Named | Fused
SlotRow = tuple[Slot, ...]
"""The plainest sequence, which is all that `INDUCE cxg` learns."""


@dataclass(frozen=True)
class Member:
    """A tree's head, which has no relation, or one of its dependents."""

    relation: Condition | None
    node: "Item | Tree"
    absent: bool = False


class Node(NamedTuple):
    """One slot of a tree. `head` is the index of its head among the nodes."""

    item: Item
    relation: Condition
    head: int | None
    absent: tuple["Tree", ...]
    """What it must not head, each with its relation as a condition on its own head."""

    @property
    def condition(self) -> Condition:
        """All that its token must meet by itself."""
        own = unnamed(self.item)
        assert is_condition(own)
        return all_of(own, self.relation)


@dataclass(frozen=True)
class Tree:
    """A head and some of its dependents. The members of one group stand in that order."""

    groups: tuple[tuple[Member, ...], ...]
    is_open: bool = False
    """In MATCHING, whether the construction may have more dependents."""

    @property
    def members(self) -> list[Member]:
        """All of them, as written."""
        return [member for group in self.groups for member in group]

    @property
    def nodes(self) -> list[Node]:
        """Its slots as written, those of inner trees included."""
        return self._flat[0]

    @property
    def order(self) -> list[tuple[int, int]]:
        """The pairs of nodes of which the first must precede the second."""
        return self._flat[1]

    @property
    def root(self) -> int:
        """The index of the outermost head."""
        return next(index for index, node in enumerate(self.nodes) if node.head is None)

    @property
    def top_down(self) -> list[int]:
        """The indexes of its nodes, each after that of its head."""
        ordered = [self.root]
        for head in ordered:
            ordered += [index for index, node in enumerate(self.nodes) if node.head == head]
        return ordered

    @cached_property
    def rivals(self) -> list[tuple[int, int]]:
        """The pairs of nodes that one token could fill. Only then can two matches be one."""
        return [
            (a, b)
            for (a, first), (b, second) in combinations(enumerate(self.nodes), 2)
            if first.head == second.head and _may_overlap(first.relation, second.relation)
        ]

    @cached_property
    def needless_orders(self) -> list[tuple[int, int]]:
        """Pairs of nodes that ask the same, so that one order of their tokens is enough."""
        bound = {node.head for node in self.nodes} | {n for pair in self.order for n in pair}
        asked = [(node.condition, node.absent) for node in self.nodes]
        return [(a, b) for a, b in self.rivals if asked[a] == asked[b] and not bound & {a, b}]

    @cached_property
    def _flat(self) -> tuple[list[Node], list[tuple[int, int]]]:
        nodes: list[Node] = []
        order: list[tuple[int, int]] = []
        absent = tuple(_governed(member) for member in self.members if member.absent)
        head, dependents = 0, []
        for group in self.groups:
            places = []
            for member in (member for member in group if not member.absent):
                start = place = len(nodes)
                if isinstance(member.node, Tree):
                    place += member.node.root
                    order += [(a + start, b + start) for a, b in member.node.order]
                    nodes += [
                        node if node.head is None else node._replace(head=node.head + start)
                        for node in member.node.nodes
                    ]
                else:
                    nodes.append(Node(member.node, ANY, None, ()))
                if member.relation is None:
                    head, nodes[place] = place, nodes[place]._replace(absent=absent)
                else:
                    dependents.append((place, member.relation))
                places.append(place)
            order += pairwise(places)
        for place, relation in dependents:
            nodes[place] = nodes[place]._replace(relation=relation, head=head)
        return nodes, order


class Comparison(NamedTuple):
    """CQL's test of two labelled tokens, each given as a slot's index and a column."""

    first: tuple[int, str]
    second: tuple[int, str]
    equal: bool


@dataclass(frozen=True)
class Cql:
    """A sequence under CQP's rules: punctuation counts, and only the shortest matches are kept."""

    text: str
    items: tuple[Item, ...]
    begins_sentence: bool = False
    ends_sentence: bool = False
    comparisons: tuple[Comparison, ...] = ()


@dataclass(frozen=True)
class Reference:
    """A stored construction, by its name or number, where a pattern is wanted."""

    name: str


Pattern = tuple[Item, ...] | Tree | Cql
ANY = Slot("any")
GAP = Slot("gap")


def is_condition(item: object) -> TypeGuard[Condition]:
    """Whether it stands for just one token."""
    return isinstance(item, Condition) and item != GAP


def is_row(pattern: Pattern) -> TypeGuard[SlotRow]:
    """Whether it is a fixed row of words, tags, domains and phrases."""
    return isinstance(pattern, tuple) and all(
        isinstance(slot, Slot) and slot.value is not None
        and slot.kind in ("lex", "syn", "sem", "phrase")
        for slot in pattern
    )  # fmt: skip


def all_of(*conditions: Condition) -> Condition:
    """Their conjunction, without those that any token meets."""
    needed = tuple(condition for condition in conditions if condition != ANY)
    return And(needed) if len(needed) > 1 else needed[0] if needed else ANY


def any_of(*conditions: Condition) -> Condition:
    """Their disjunction."""
    distinct = tuple(dict.fromkeys(conditions))
    return Or(distinct) if len(distinct) > 1 else distinct[0]


def one_of(*options: tuple[Item, ...]) -> Item:
    """A choice among sequences, in the simplest form that says it."""
    if len(options) == 1 and len(options[0]) == 1:
        return options[0][0]
    singles = tuple(o[0] for o in options if len(o) == 1 and is_condition(o[0]))
    return Or(singles) if len(singles) == len(options) else Choice(options)


def unnamed(item: Item) -> Item:
    """The item without its name."""
    return item.item if isinstance(item, Named) else item


def slots_of(pattern: Pattern) -> tuple[Item, ...]:
    """Its slots, in the order in which they are numbered."""
    if isinstance(pattern, Tree):
        return tuple(node.item for node in pattern.nodes)
    return pattern.items if isinstance(pattern, Cql) else pattern


def may_be_empty(item: Item) -> bool:
    """Whether it can match no token at all."""
    if isinstance(item, Choice):
        return any(all(map(may_be_empty, option)) for option in item.options)
    if isinstance(item, Repeat):
        return item.least == 0 or may_be_empty(item.item)
    return may_be_empty(item.item) if isinstance(item, Named) else item == GAP


def tests_in(part: Pattern | Item, *, negated: bool = True) -> Iterator[Slot | Regex]:
    """The simple conditions anywhere in it; without `negated`, only those that it asks for."""
    inner: list[Pattern | Item]
    if isinstance(part, Slot | Regex):
        yield part
        return
    if isinstance(part, Tree):
        members = (member for member in part.members if negated or not member.absent)
        inner = [p for member in members for p in (member.relation, member.node) if p is not None]
    elif isinstance(part, Fused):
        inner = [Slot("lex", word) for split in part.splits for word in split]
    elif isinstance(part, Not):
        inner = [part.operand] * negated
    elif isinstance(part, And | Or):
        inner = list(part.operands)
    elif isinstance(part, Repeat | Named):
        inner = [part.item]
    else:
        inner = list(part.options if isinstance(part, Choice) else slots_of(part))
    for one in inner:
        yield from tests_in(one, negated=negated)


def kind_of(item: Item) -> str:
    """The kind of a slot as a whole: the most specific that all its fillers must have."""
    if isinstance(item, Slot):
        return _KIND_OF.get(item.kind, item.kind)
    if isinstance(item, Repeat | Named):
        return kind_of(item.item)
    if isinstance(item, Regex):
        return _KIND_OF.get(item.column, "feature" if item.column != "lemma" else "lemma")
    if isinstance(item, Not | Fused):
        return "any" if isinstance(item, Not) else "lex"
    if isinstance(item, And):
        return min(map(kind_of, item.operands), key=_BY_SPECIFICITY.index)
    parts = item.operands if isinstance(item, Or) else (i for o in item.options for i in o)
    return max(map(kind_of, parts), key=_BY_SPECIFICITY.index)


_BY_SPECIFICITY = ("lex", "lemma", "sem", "feature", "syn", "phrase", "any", "gap")
_KIND_OF = {
    "word": "lex", "form": "lex", "like": "sem", "upos": "syn", "xpos": "syn", "tag": "syn",
    "deprel": "any", "position": "any",
}  # fmt: skip

Rewrite = Callable[[Slot | Regex, bool], Item]
"""Gives what stands for a simple condition, told whether that may be several tokens."""


def rewritten(pattern: Pattern, rewrite: Rewrite) -> Pattern:
    """The pattern with each simple condition replaced. Its slots keep their numbers."""
    if isinstance(pattern, Tree):
        return _rewritten_tree(pattern, rewrite)
    items = tuple(_rewritten(item, rewrite, True) for item in slots_of(pattern))
    return replace(pattern, items=items) if isinstance(pattern, Cql) else items


def _rewritten(item: Item, rewrite: Rewrite, free: bool) -> Item:
    if isinstance(item, Slot | Regex):
        return rewrite(item, free)
    if isinstance(item, Fused):
        return item
    if isinstance(item, Repeat | Named):
        return replace(item, item=_rewritten(item.item, rewrite, free))
    if isinstance(item, Not):
        return Not(_rewritten_condition(item.operand, rewrite))
    if isinstance(item, And):
        return And(tuple(_rewritten_condition(operand, rewrite) for operand in item.operands))
    options = item.options if isinstance(item, Choice) else [(one,) for one in item.operands]
    return one_of(*(tuple(_rewritten(i, rewrite, free) for i in option) for option in options))


def _rewritten_condition(condition: Condition, rewrite: Rewrite) -> Condition:
    new = _rewritten(condition, rewrite, False)
    assert is_condition(new)
    return new


def _rewritten_tree(tree: Tree, rewrite: Rewrite) -> Tree:
    def member(old: Member) -> Member:
        relation = old.relation and _rewritten_condition(old.relation, rewrite)
        if isinstance(old.node, Tree):
            return Member(relation, _rewritten_tree(old.node, rewrite), old.absent)
        return Member(relation, _rewritten(old.node, rewrite, False), old.absent)

    return Tree(tuple(tuple(map(member, group)) for group in tree.groups), tree.is_open)


def _governed(member: Member) -> Tree:
    """An absent dependent as a tree of its own, whose head must have the member's relation."""
    tree = member.node if isinstance(member.node, Tree) else Tree(((Member(None, member.node),),))

    def related(inner: Member) -> Member:
        if inner.relation is not None:
            return inner
        assert member.relation is not None and is_condition(inner.node)
        return Member(None, all_of(inner.node, member.relation))

    return Tree(tuple(tuple(map(related, group)) for group in tree.groups))


def _may_overlap(first: Condition, second: Condition) -> bool:
    names = [
        {test.value if isinstance(test, Slot) else None for test in tests_in(relation)}
        for relation in (first, second)
    ]
    is_open = any(name is None or name.endswith("*") for name in names[0] | names[1])
    return is_open or not names[0].isdisjoint(names[1])
