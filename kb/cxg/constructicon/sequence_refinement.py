"""From a counted sequence to the construction that it is evidence of.

The sequence gains the words that nearly always stand beside it, its gap is narrowed to what fills
it, and it gets an optional slot where words often come between two of its own.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...patterns.model import ANY, Item, Pattern, Repeat, Slot, any_of
from ...patterns.page_search import sequence_cuts
from ...patterns.trie import Ints
from .counting import Piece
from .evidence import MOST_SLOTS, NEARLY_ALL, Demand, Evidence, Found, Rows, examined
from .inventory import OPEN
from .sample import CONTENT, FUNCTION, MARK, NAME
from .sequences import GAPPED, LONGEST_GAP, Sequences

_FREQUENT = 30
_FEW = 6
_RUNS_ON = 0.7
Sketch = list[Demand | Repeat]


class Beside(NamedTuple):
    """A fact about a token: the lemma just after it (1) or before it (-1)."""

    side: int
    lemma: Slot | None


class SequenceRefiner(Sequences):
    """Matches and refines pieces."""

    @cached_property
    def evidence(self) -> Evidence:
        """The facts about each token and its neighbours."""
        return Evidence(self.sample, self._neighbours)

    def _neighbours(self, token: int) -> Iterator[Hashable]:
        for side, is_edge in ((-1, self.begins), (1, self.ends)):
            if not is_edge[token]:
                yield Beside(side, self.sample.word(token + side).lemma)

    def proposals(self) -> Iterable[tuple[Found, float]]:
        """None: its shapes hold every sequence."""
        return ()

    def pattern(self, piece: Piece) -> Pattern:
        """A piece just as it was counted."""
        return _items(self._sketch(piece))

    def matched(self, piece: Piece) -> Found:
        """The same, with its matches."""
        sketch = self._sketch(piece)
        return self._found(sketch, sketch)

    def refined(self, piece: Piece) -> list[Found]:
        """The construction that a piece stands for, unless it is part of a name."""
        sketch = self._sketch(piece)
        core, evidence = sketch.copy(), self.evidence
        rows = examined(self._tokens(sketch))
        for slot, demand in enumerate(sketch):
            if isinstance(demand, Demand):
                tokens = [row[slot] for row in rows]
                usual = evidence.usual(tokens)
                while fact := evidence.narrow(demand, tokens, usual):
                    rows = [row for row in rows if fact in evidence.facts(row[slot])] or rows
        for slot, gap in enumerate(sketch):
            if isinstance(gap, Repeat):
                sketch[slot] = self._narrowed(gap, [range(r[slot], r[slot + 1]) for r in rows])
        for side in (-1, 1):
            rows = self._extended(sketch, rows, side)
            rows = self._completed(sketch, rows, side)
        demands = [demand for demand in sketch if isinstance(demand, Demand)]
        if not rows or any(demand.role in (NAME, MARK) for demand in demands):
            return []
        has_two_words = sum(demand.fixed is not None for demand in demands) > 1
        for demand in demands:
            evidence.untag(demand, has_two_words)
            evidence.spell(demand)
        if piece.frequency >= _FREQUENT:
            for slot in reversed(range(1, len(sketch))):
                sketch[slot:slot] = self._optional(sketch[:slot], sketch[slot:])
        return [self._found(sketch, core)]

    def _narrowed(self, gap: Repeat, fillings: list[range]) -> Repeat:
        lengths = sorted(map(len, fillings))
        tags = Counter(self.sample.word(token).tag for one in fillings for token in one)
        common = dict(tags.most_common(2 if len(fillings) >= _FREQUENT else 1))
        is_known = sum(common.values()) >= NEARLY_ALL * tags.total() and ANY not in common
        filler = any_of(*sorted(common)) if is_known else gap.item
        return Repeat(filler, 1, lengths[int(NEARLY_ALL * len(lengths))])

    def _extended(self, sketch: Sketch, rows: Rows, side: int) -> Rows:
        end = -1 if side > 0 else 0
        while rows and len(sketch) < MOST_SLOTS:
            tokens = [row[end] for row in rows]
            facts = (f for f in self.evidence.usual(tokens) if isinstance(f, Beside))
            fact = next((f for f in facts if f.side == side and f.lemma), None)
            if not fact or not self.evidence.convinces(
                len(rows), self.evidence.rate(fact, tokens[0])
            ):
                break
            kept = [row for row in rows if fact in self.evidence.facts(row[end])]
            tag = self.sample.word(kept[0][end] + side).tag
            if tag.value in ("DET", "CCONJ") and self.leans(fact.lemma, side > 0):
                break
            rows = [[*row, row[end] + 1] if side > 0 else [row[end] - 1, *row] for row in kept]
            added = Demand(self.sample.roles[fact.lemma], None, fact.lemma)
            sketch.insert(len(sketch) if side > 0 else 0, added)
        return rows

    def _completed(self, sketch: Sketch, rows: Rows, side: int) -> Rows:
        """One that mostly runs on into a content word gains its tag, or else is given up."""
        end, at_edge = (-1, self.ends) if side > 0 else (0, self.begins)
        last = sketch[end]
        assert isinstance(last, Demand)
        if (
            last.role == FUNCTION
            or last.tag in self.grammatical
            or not rows
            or len(rows) < (_FEW if last.fixed else _FREQUENT)
        ):
            return rows
        beyond = [None if at_edge[row[end]] else self.sample.word(row[end] + side) for row in rows]
        tags = Counter(word.tag for word in beyond if word and word.role in (CONTENT, NAME))
        least = (NEARLY_ALL if last.fixed else _RUNS_ON) * len(rows)
        if tags.total() < least:
            return rows
        common = dict(tags.most_common(1 + (max(tags.values()) < least)))
        names = {word.tag for word in beyond if word and word.role == NAME}
        is_one_class = ANY not in common and (len(common) == 1 or bool(names & common.keys()))
        if sum(common.values()) < least or not is_one_class or len(sketch) >= MOST_SLOTS:
            return [] if tags.total() >= NEARLY_ALL * len(rows) else rows
        sketch.insert(len(sketch) if side > 0 else 0, Demand(OPEN, any_of(*sorted(common))))
        kept = (row for row, word in zip(rows, beyond, strict=True) if word and word.tag in common)
        return [[*row, row[end] + 1] if side > 0 else [row[end] - 1, *row] for row in kept]

    def _optional(self, left: Sketch, right: Sketch) -> Sketch:
        """A slot for the tags across which the left part still foretells the right."""
        if any(isinstance(part, Repeat) or part.role == OPEN for part in (left[-1], right[0])):
            return []
        tags, size = self.inventory.tags, self.sample.size
        follows = np.zeros(size + 2, bool)
        follows[self._tokens(right)[:, 0]] = True
        lasts = self._tokens(left)[:, -1]
        lasts = lasts[~self.ends[lasts]]
        direct = follows[lasts + 1]
        between = lasts[~direct & ~self.ends[lasts + 1]] + 1
        wanted = []
        for code in np.unique(tags.of_token[between[follows[between + 1]]]).tolist():
            across = follows[between[tags.of_token[between] == code] + 1]
            anyway = follows[1:-1][tags.of_token == code].mean()
            is_common = across.sum() >= max(5, direct.sum() / 20)
            if is_common and across.mean() >= max(0.7 * direct.mean(), 3 * anyway):
                wanted.append(tags.slots[code])
        return [Repeat(any_of(*wanted), 0, 1)] if wanted and ANY not in wanted else []

    def _sketch(self, piece: Piece) -> Sketch:
        sketch: Sketch = []
        for link, number in zip(f" {piece.shape}", piece.units, strict=True):
            base, label, role, *_ = self.inventory.units[number]
            sketch += [Repeat(self.sample.no_mark, 1, LONGEST_GAP)] * (link == GAPPED)
            is_fixed = role in (CONTENT, FUNCTION)
            others = (label,) if label and not is_fixed else ()
            sketch.append(Demand(role, base, label if is_fixed else None, others))
        return sketch

    def _tokens(self, sketch: Sketch) -> Ints:
        page = self.sample.page
        cuts = sequence_cuts(page, self.sample.text, _items(sketch))
        cuts = cuts[np.argsort(cuts[:, 0], kind="stable")]
        return np.where(np.diff(cuts) > 0, page.stream(True).token_at[cuts[:, :-1]], -1)

    def _found(self, sketch: Sketch, core: Sketch) -> Found:
        roles = tuple(part.role if isinstance(part, Demand) else None for part in sketch)
        own = (at for at, part in enumerate(sketch) if roles[at] and any(part is c for c in core))
        return Found(_items(sketch), self._tokens(sketch), roles, tuple(own))


def _items(sketch: Sketch) -> tuple[Item, ...]:
    return tuple(
        part.condition
        if isinstance(part, Demand)
        else part.item
        if part.least == part.most
        else part
        for part in sketch
    )
