"""A tree pattern in a form that is easy to add to."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...patterns.model import ANY, Condition, Member, Slot, Tree
from .evidence import Demand


@dataclass
class Sketch:
    """A tree under refinement. New slots go at the end, so the others keep their numbers."""

    demands: list[Demand]
    heads: list[int | None]
    bases: list[Slot]
    order: list[tuple[int, int]] = field(default_factory=list)

    def add(self, demand: Demand, head: int | None, base: Slot) -> None:
        """One slot more."""
        self.demands.append(demand)
        self.heads.append(head)
        self.bases.append(base)

    def below(self, slot: int) -> list[int]:
        """A slot's dependents."""
        return [at for at, head in enumerate(self.heads) if head == slot]

    def tree(
        self, offsets: Mapping[Slot, float], head: int | None = None
    ) -> tuple[Tree, list[int]]:
        """The tree, with its words in their usual order, and the slots as it lists them."""
        head = self.heads.index(None) if head is None else head
        level = [head, *self.below(head)]
        follower = {a: b for a, b in self.order if a in level and b in level}
        chains = [[slot] for slot in level if slot not in follower.values()]
        for chain in chains:
            while chain[-1] in follower:
                chain.append(follower[chain[-1]])
        place = {at: 0 if at == head else offsets.get(self.bases[at], 99) for at in level}
        chains.sort(key=lambda c: (0 if head in c else place[c[0]], str(self.bases[c[0]])))
        groups, listed = [], []
        for chain in chains:
            members = []
            for slot in chain:
                inner = slot != head and self.below(slot)
                node, slots = self.tree(offsets, slot) if inner else (self._condition(slot), [slot])
                base = self.bases[slot]
                relation = None if slot == head else base if base.kind == "deprel" else ANY
                members.append(Member(relation, node))
                listed += slots
            groups.append(tuple(members))
        return Tree(tuple(groups)), listed

    def _condition(self, slot: int) -> Condition:
        demand, base = self.demands[slot], self.bases[slot]
        if base.kind == "syn":
            demand = Demand(demand.role, base, demand.fixed, demand.others)
        return demand.condition
