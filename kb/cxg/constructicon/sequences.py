"""Constructions as sequences: what is counted, and which pieces could be one."""

import math
from collections.abc import Iterator

import numpy as np

from ...patterns.model import Slot
from ...patterns.trie import Flags
from ...store.session import Session
from .counting import WIDTH, Piece, Step
from .inventory import DOMAIN, FEATURE, FIRST, OPEN, PLACE, Codes, Inventory, Unit
from .sample import CONTENT, FUNCTION

NEXT, GAPPED = "n", "g"
LONGEST_GAP = 3
_GAP_COST = 2
# A tag leans on its neighbour if it meets the edge of a clause so much less often than words do.
_LEANING = 0.25
_REFERRING = ("DET", "PRON", "CCONJ")


class Sequences:
    """A shape says of each slot after the first whether a gap comes before it."""

    def __init__(self, inventory: Inventory) -> None:
        self.inventory, self.sample = inventory, inventory.sample
        sample = self.sample
        self.begins = sample.page.position == 1
        self.begins[1:] |= sample.is_mark[:-1]
        self.ends = np.append(sample.page.position[1:] == 1, True)
        self.ends[:-1] |= sample.is_mark[1:]
        self._leaning = [self._leaners(edge) for edge in (self.begins, self.ends)]
        """The tags and lemmas that need a word before them, and those that need one after."""
        shares = inventory.tags.shares(inventory.is_function)
        self.grammatical = {tag for tag, share in shares.items() if share > 0.7}

    def _leaners(self, at_edge: Flags) -> set[Slot]:
        inventory, words = self.inventory, ~self.sample.is_mark
        usual = at_edge[words].mean() if words.any() else 0
        kinds = [inventory.tags, inventory.lemmas.only(inventory.is_function)]
        kinds += (codes for _, codes in inventory.feature_labels(fine_tags=True))
        return {
            slot
            for codes in kinds
            for slot, share in codes.shares(at_edge).items()
            if share < _LEANING * usual
        }

    def keep_offers(self, session: Session) -> None:
        """Make the temporary tables `root_offers` and `links`."""
        inventory, sample = self.inventory, self.sample
        is_first = sample.page.position == 1
        rare = {tag for tag, share in inventory.tags.shares(is_first).items() if share < 0.05}
        is_rare = np.array([tag in rare for tag in inventory.tags.slots] + [False])
        first = Codes.where(FIRST, is_first & is_rare[inventory.tags.of_token])
        labels = [*inventory.feature_labels(fine_tags=True), (PLACE, first)]
        offers = inventory.offers(inventory.tags, labels)
        session.keep("root_offers", offers)
        costs = np.array([unit.cost for unit in inventory.units], np.int8)[offers["unit"]]
        fills_gap = sample.meets(sample.no_mark)
        is_open, parts = np.ones(len(costs), bool), []
        for apart in range(1, LONGEST_GAP + 2):
            source = offers["token"] - apart
            kept = is_open & (sample.page.position[offers["token"]] > apart)
            link = {"source": source, "cost": costs + np.int8(_GAP_COST * (apart > 1))} | offers
            parts.append({name: column[kept] for name, column in link.items()})
            is_open = kept & fills_gap[np.maximum(source, 0)]
        links = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        is_gapped = links["token"] - links["source"] > 1
        session.keep(
            "links", links | {"is_gapped": is_gapped, "base": np.zeros_like(links["cost"])}
        )

    def binds(self, unit: Unit) -> bool:
        """Tags never say so."""
        return False

    def grown(self, shape: str) -> Iterator[Step]:
        """One gap at most, as each multiplies the occurrences."""
        if len(shape) + 1 < (WIDTH - 1 if GAPPED in shape else WIDTH):
            yield Step(shape + NEXT, len(shape), "NOT l.is_gapped")
        if shape in ("", NEXT):
            yield Step(shape + GAPPED, len(shape), "l.is_gapped")

    def without(self, shape: str, slot: int) -> str | None:
        """Only the first or the last can go."""
        if not shape or 0 < slot < len(shape):
            return None
        return shape[:-1] if slot else shape[1:]

    def leans(self, slot: Slot | None, is_last: bool) -> bool:
        """Whether a phrase cannot begin, or end, with it."""
        return slot in self._leaning[is_last]

    def interest(self, piece: Piece) -> float:
        """How far a piece of this make could be a construction: 0 for not at all, 1 as a rule."""
        units = [self.inventory.units[number] for number in piece.units]
        if not (self._may_end(units, True) and self._may_end(units[::-1], False)):
            return 0
        by_chance = self.sample.size * math.prod(unit.tokens / self.sample.size for unit in units)
        is_doubled = len(set(units)) == 1 and units[0].base not in self.grammatical
        if piece.surprise is None and piece.frequency < (0.5 if is_doubled else 1.7) * by_chance:
            return 0
        if any(self._is_ungoverned(unit, units) for unit in units):
            return 0
        is_lexical = any(unit.role == CONTENT for unit in units)
        weights = (
            self._weight(u, is_lexical, 0 < at < len(units) - 1) for at, u in enumerate(units)
        )
        crowding = 0.5 ** sum(unit.role == OPEN for unit in units) if len(units) > 2 else 1
        return self._gap_weight(piece.shape, units) * math.prod(weights) * crowding

    def _is_ungoverned(self, unit: Unit, units: list[Unit]) -> bool:
        """An inflection that no other slot calls for, so that it is only agreement."""
        if unit.role != FEATURE or unit.base in self.grammatical:
            return False
        if unit.label and unit.label.kind == "xpos" and unit.base.value in ("NOUN", "PROPN"):
            return True
        others = (other for other in units if other is not unit and other.base.value != "PRON")
        return not any(o.role in (CONTENT, DOMAIN) or o.base in self.grammatical for o in others)

    def _weight(self, unit: Unit, is_lexical: bool, is_inner: bool) -> float:
        if unit.role == DOMAIN:
            return 0.4
        if unit.role == PLACE and unit.base not in self.grammatical:
            return 0
        if unit.role == FUNCTION and unit.base.value in _REFERRING:
            return 0.5 if is_inner else 0.3
        if unit.role == FUNCTION and unit.base.value == "AUX" and is_lexical:
            return 0.3
        return 0.25 if is_lexical and unit.role in (OPEN, FEATURE, PLACE) else 1

    @staticmethod
    def _gap_weight(shape: str, units: list[Unit]) -> float:
        """Only words can frame a gap: best a word and its particle, or one word twice."""
        if GAPPED not in shape:
            return 1
        before, after = units[shape.index(GAPPED) :][:2]
        if not {before.role, after.role} <= {CONTENT, FUNCTION}:
            return 0
        if before.label == after.label or (before.role, after.role) == (CONTENT, FUNCTION):
            return 0.5
        return 0.25 if before.role == CONTENT else 0.1

    def _may_end(self, units: list[Unit], is_last: bool) -> bool:
        """A sequence stops in mid-phrase only at a marker that one of its other words selects."""
        *others, edge = units
        inner = others[-1]
        if edge.role == CONTENT or not self._unit_leans(edge, is_last):
            return True
        if edge.role != FUNCTION:
            # A verb leans on its object, but is no less the head of its phrase.
            return edge.base not in self.grammatical
        if edge.base.value == "AUX" and inner.role == FUNCTION:
            return True
        is_selected = any(
            u.role in (CONTENT, FEATURE, DOMAIN) or u.label == edge.label for u in others
        )
        is_stacked = (
            inner.role == FUNCTION
            and inner.base.value != "AUX"
            and self._unit_leans(inner, is_last)
        )
        return is_selected and not is_stacked and edge.base.value not in _REFERRING

    def _unit_leans(self, unit: Unit, is_last: bool) -> bool:
        return self.leans(unit.label if unit.role in (FUNCTION, FEATURE) else unit.base, is_last)
