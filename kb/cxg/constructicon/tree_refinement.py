"""From a counted piece of a tree to the construction that it is evidence of.

The piece gains whatever nearly all its matches have, and loses a tag that is beside the point.
Words get an order only where theirs is not the usual one.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from ...patterns.model import ANY, Condition, Pattern, Slot
from ...patterns.page_search import tree_tokens
from ...patterns.trie import Ints
from .counting import WIDTH, Piece
from .evidence import MOST_SLOTS, NEARLY_ALL, Demand, Evidence, Found, Rows, examined
from .inventory import AFTER, BEFORE, CLAUSE, FEATURE, OPEN, PLACE
from .sample import CONTENT, FUNCTION, MARK, NAME
from .siblings import Siblings
from .tree_sketch import Sketch
from .trees import CORE, Trees, main_relation

_KEPT_MATCHES = 0.85
_CITED = 1 / 3


class Arc(NamedTuple):
    """A fact about a token: that it has such a dependent, or is one."""

    is_own: bool
    base: Slot
    lemma: Slot | None = None
    """That of the word at the other end."""


@lru_cache(maxsize=100_000)
def _arcs_to(is_own: bool, base: Slot, lemma: Slot | None) -> tuple[Arc, Arc]:
    return Arc(is_own, base), Arc(is_own, base, lemma)


class TreeRefiner(Trees):
    """Matches and refines pieces."""

    @cached_property
    def evidence(self) -> Evidence:
        """The facts about each token and its arcs."""
        return Evidence(self.sample, self._arcs)

    def _arcs(self, token: int) -> Iterator[Arc]:
        for dependent, base in self.below(token):
            yield from _arcs_to(False, base, self.sample.word(dependent).lemma)
        if (base := self.base_of[token]) != ANY:
            yield from _arcs_to(True, base, self.sample.word(self.head[token]).lemma)

    @cached_property
    def _siblings(self) -> Siblings:
        return Siblings(self)

    def proposals(self) -> Iterator[tuple[Found, float]]:
        """Orders among siblings, and siblings of one relation, which pieces do not have."""
        for sketch, worth in (*self._siblings.inversions(), *self._siblings.stacks()):
            for demand in sketch.demands:
                self.evidence.spell(demand)
            yield self._found(sketch, len(sketch.heads)), worth

    def pattern(self, piece: Piece) -> Pattern:
        """A piece just as it was counted."""
        return self._sketch(piece).tree(self._offsets)[0]

    def matched(self, piece: Piece) -> Found:
        """The same, with its matches."""
        return self._found(self._sketch(piece), len(piece.units))

    def refined(self, piece: Piece) -> list[Found]:
        """The construction that a piece stands for, if it is no name; and any fuller form."""
        sketch = self._sketch(piece)
        demand = sketch.demands[0]
        tag: Condition | None
        tag, demand.tag = demand.tag, None
        tokens = self._tokens(sketch)
        demand.tag = tag
        demand.tag = self.evidence.loosened(demand, [row[0] for row in examined(tokens)])
        if demand.tag:
            tokens = tokens[self.sample.page.meets(demand.tag, tokens[:, 0], {})]
        rows = examined(tokens)
        least = _KEPT_MATCHES * len(rows)
        if demand.role == CLAUSE:
            sketch.heads[0], sketch.bases[0] = len(sketch.heads), demand.others[0]
            demand.role, demand.others = OPEN, ()
            rows = [[*row, int(self.head[row[0]])] for row in rows]
            sketch.add(Demand(), None, ANY)
        for slot, _ in enumerate(sketch.demands):
            rows = self._closed(sketch, slot, rows, least)
        if any(demand.role == NAME for demand in sketch.demands):
            return []
        self._order(sketch, rows)
        self._trim(sketch, piece, rows)
        has_two_words = sum(demand.fixed is not None for demand in sketch.demands) > 1
        for demand in sketch.demands:
            self.evidence.untag(demand, has_two_words)
            self.evidence.spell(demand)
        found = [self._found(sketch, len(piece.units))]
        if has_two_words and len(sketch.heads) < WIDTH and self._fill_out(sketch, rows):
            self.evidence.spell(sketch.demands[-1])
            found.append(self._found(sketch, len(sketch.heads)))
        return found

    def _trim(self, sketch: Sketch, piece: Piece, rows: Rows) -> None:
        """Drop an added feature that a marker foretells, and give an added head its tag."""
        counted = [self.inventory.units[unit].role for unit in piece.units]
        for slot, demand in enumerate(sketch.demands):
            is_added = demand.role == FEATURE and counted[slot : slot + 1] != [FEATURE]
            if is_added and any(sketch.demands[at].fixed for at in sketch.below(slot)):
                demand.role, demand.others = OPEN, ()
        root = sketch.heads.index(None)
        if root and not sketch.demands[root].fixed:
            [(tag, count)] = Counter(self.sample.word(row[root]).tag for row in rows).most_common(1)
            sketch.demands[root].tag = tag if count >= NEARLY_ALL * len(rows) else None

    def _fill_out(self, sketch: Sketch, rows: Rows) -> bool:
        """Add the article or marked complement that a phrase is cited with, as in `on top of`."""
        seen: Counter[tuple[int, Slot, Slot | None, Slot | None]] = Counter()
        slots = [at for at, demand in enumerate(sketch.demands) if demand.role == CONTENT]
        for row, slot in product(rows, slots):
            for token, base in self.below(row[slot]):
                if token not in row and main_relation(base) == "det":
                    seen[slot, base, None, self.sample.word(token).lemma] += 1
                elif token not in row and main_relation(base) == "nmod":
                    markers = ((t, b) for t, b in self.below(token) if main_relation(b) == "case")
                    seen.update((slot, base, b, self.sample.word(t).lemma) for t, b in markers)
        for (slot, base, marker, lemma), count in seen.most_common(1):
            if lemma and count >= max(self.inventory.min_freq + 1, _CITED * len(rows)):
                if marker:
                    sketch.add(Demand(), slot, base)
                    slot, base = len(sketch.heads) - 1, marker
                sketch.add(Demand(FUNCTION, None, lemma), slot, base)
                return True
        return False

    def _closed(self, sketch: Sketch, slot: int, rows: Rows, least: float) -> Rows:
        """Add what nearly always holds of one slot, while enough matches are left."""
        evidence, demand = self.evidence, sketch.demands[slot]
        tokens = [row[slot] for row in rows]
        usual = evidence.usual(tokens, least)
        while fact := evidence.narrow(demand, tokens, usual):
            rows = [row for row in rows if fact in evidence.facts(row[slot])] or rows
            demand.tag = None if demand.fixed and fact == demand.fixed else demand.tag
        for arc in usual:
            if isinstance(arc, Arc) and self._is_telling(sketch, slot, arc, rows):
                grown = [[*row, t] for row in rows if (t := self._other_end(arc, row, slot)) >= 0]
                if len(grown) >= least:
                    rows, role = grown, self.sample.roles[arc.lemma] if arc.lemma else OPEN
                    if arc.is_own:
                        sketch.heads[slot], sketch.bases[slot] = len(sketch.heads), arc.base
                    ends = (None, ANY) if arc.is_own else (slot, arc.base)
                    sketch.add(Demand(role, None, arc.lemma), *ends)
        return rows

    def _is_telling(self, sketch: Sketch, slot: int, arc: Arc, rows: Rows) -> bool:
        rate = self.evidence.rate(arc, rows[0][slot])
        if len(sketch.demands) >= MOST_SLOTS or not self.evidence.convinces(len(rows), rate):
            return False
        if arc.is_own:
            is_bare = all(demand.role != CONTENT for demand in sketch.demands)
            is_clause = arc.base in self.clausal and is_bare
            is_word = arc.lemma and self.sample.roles[arc.lemma] == CONTENT and rate < 0.05
            return sketch.heads[slot] is None and bool(is_word if arc.lemma else is_clause)
        same = [sketch.demands[at] for at in sketch.below(slot) if sketch.bases[at] == arc.base]
        if arc.lemma:
            return all(demand.fixed for demand in same) and (rate < 0.5 or arc.base in self.markers)
        is_argument = main_relation(arc.base) in CORE or rate < 0.1
        if main_relation(arc.base) == "nsubj":
            # Any finite clause has a subject. It belongs to a copula, an expletive or an inversion.
            below = {main_relation(sketch.bases[at]) for at in sketch.below(slot)}
            is_bare = sketch.demands[slot].role != CONTENT and sketch.heads[slot] is None
            is_placed = any(demand.role == PLACE for demand in sketch.demands)
            is_argument = "expl" in below or (is_bare and (is_placed or "cop" in below))
        return not same and arc.base not in self.grammatical and is_argument

    def _other_end(self, arc: Arc, row: list[int], slot: int) -> int:
        if arc.is_own:
            return int(self.head[row[slot]]) if arc in self.evidence.facts(row[slot]) else -1
        fitting = (
            token
            for token, base in self.below(row[slot])
            if base == arc.base and arc.lemma in (None, self.sample.word(token).lemma)
            and token not in row
        )  # fmt: skip
        return next(fitting, -1)

    def _order(self, sketch: Sketch, rows: Rows) -> None:
        for head in range(len(sketch.heads)):
            for a, b in permutations([head, *sketch.below(head)], 2):
                if MARK in (sketch.demands[a].role, sketch.demands[b].role):
                    continue
                first, second = sketch.bases[a], sketch.bases[b]
                if head in (a, b):
                    rate = 1 - self.precedes[second] if a == head else self.precedes[first]
                else:
                    rate = self._siblings.precedence(first, second)
                count = sum(row[a] < row[b] for row in rows)
                is_free = all(a != x and b != y and (b, a) != (x, y) for x, y in sketch.order)
                is_rule = count >= NEARLY_ALL * len(rows) and self.evidence.convinces(count, rate)
                if is_rule and rate < 0.3 and is_free and self._share_a_head(sketch, head, a, b):
                    sketch.order.append((a, b))

    @staticmethod
    def _share_a_head(sketch: Sketch, head: int, a: int, b: int) -> bool:
        """Whether a new order keeps clear of those at other levels, as chains are kept by slot."""
        level = {head, *sketch.below(head)}
        return all({x, y} <= level for x, y in sketch.order if {x, y} & {a, b})

    def _sketch(self, piece: Piece) -> Sketch:
        sketch = Sketch([], [], [])
        for slot, number in enumerate(piece.units):
            base, label, role, *_ = self.inventory.units[number]
            head = int(piece.shape[slot - 1]) if slot else None
            demand = Demand(role, base if head is None and base != ANY else None)
            if role in (CONTENT, FUNCTION, MARK):
                demand.fixed = label
            elif label in (BEFORE, AFTER):
                assert head is not None
                sketch.order.append((slot, head) if label == BEFORE else (head, slot))
            elif label:
                demand.others = (label,)
            sketch.add(demand, head, ANY if head is None else base)
        return sketch

    @cached_property
    def _offsets(self) -> dict[Slot, float]:
        """How far each base stands from its head, as a rule."""
        offsets = np.clip(np.arange(self.sample.size) - self.head, -4, 4)
        return {base: round(mean, 1) or 0.1 for base, mean in self.bases.shares(offsets).items()}

    def _tokens(self, sketch: Sketch) -> Ints:
        tree, listed = sketch.tree(self._offsets)
        return tree_tokens(self.sample.page, self.sample.text, tree)[:, np.argsort(listed)]

    def _found(self, sketch: Sketch, core: int) -> Found:
        tree, listed = sketch.tree(self._offsets)
        roles = tuple(sketch.demands[slot].role for slot in listed)
        tokens = tree_tokens(self.sample.page, self.sample.text, tree)
        return Found(tree, tokens, roles, tuple(map(listed.index, range(core))))
