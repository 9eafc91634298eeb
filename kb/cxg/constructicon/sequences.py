"""Constructions as sequences: what is counted, and which pieces could be one."""

import math
from collections.abc import Iterator

import numpy as np

from ...patterns.model import Slot
from ...store.session import Session
from .counting import WIDTH, Piece, Step
from .inventory import DOMAIN, FEATURE, FIRST, OPEN, PLACE, Codes, Inventory, Unit
from .sample import CONTENT, FUNCTION

NEXT, GAPPED = "n", "g"
LONGEST_GAP = 3
_GAP_COST = 2
# A tag leans on its neighbour if it meets the edge of a clause so much less often than words do.
_LEANING = 0.25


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

    def _leaners(self, at_edge: np.ndarray) -> set[Slot]:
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
        stretch = np.cumsum(self.begins | sample.is_mark)
        parts = []
        for apart in range(1, LONGEST_GAP + 2):
            source = offers["token"] - apart
            kept = (source >= 0) & (stretch[np.maximum(source, 0)] == stretch[offers["token"]])
            link = {"source": source, "cost": costs + np.int8(_GAP_COST * (apart > 1))} | offers
            parts.append({name: column[kept] for name, column in link.items()})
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
        """How far a piece of this make could be a construction."""
        units = [self.inventory.units[number] for number in piece.units]
        roles = [unit.role for unit in units]
        if not (self._may_end(units, True) and self._may_end(units[::-1], False)):
            return 0
        if piece.surprise is None and piece.frequency < 0.7 * self._expected(units):
            return 0
        is_anchored = any(
            u.role != OPEN and (u.role != FEATURE or u.base in self.grammatical) for u in units
        )
        weight = 1.0 if is_anchored or (len(units) == 2 and FEATURE not in roles) else 0.3
        if GAPPED in piece.shape:
            sides = units[piece.shape.index(GAPPED) :][:2]
            if any(unit.role not in (CONTENT, FUNCTION) for unit in sides):
                return 0
            is_frame = [unit.role for unit in sides] == [CONTENT, FUNCTION]
            weight = (
                0.5
                if is_frame or sides[0].label == sides[1].label
                else 0.25
                if sides[0].role == CONTENT
                else 0.1
            )
        for unit in units:
            if unit.role == DOMAIN:
                weight *= 0.4
            elif unit.role in (OPEN, FEATURE, PLACE) and CONTENT in roles:
                weight *= 0.25
            elif unit.role == FUNCTION and unit.base.value in ("DET", "PRON", "CCONJ"):
                weight *= 0.5 if unit not in (units[0], units[-1]) else 0.3
            elif unit.role == OPEN and len(units) > 2:
                weight *= 0.5
        return weight

    def _expected(self, units: list[Unit]) -> float:
        """How often these units would stand side by side by chance."""
        return self.sample.size * math.prod(unit.tokens / self.sample.size for unit in units)

    def _may_end(self, units: list[Unit], is_last: bool) -> bool:
        """A sequence stops in mid-phrase only at a marker that the word beside it selects."""
        *_, inner, edge = units

        def leans(unit: Unit) -> bool:
            return self.leans(
                unit.base if unit.role in (OPEN, CONTENT, DOMAIN, PLACE) else unit.label, is_last
            )

        if not leans(edge) or edge.role == CONTENT:
            return True
        if edge.role != FUNCTION:
            # A verb leans on its object, but is no less the head of its phrase.
            return edge.base not in self.grammatical and edge.base.value != "ADJ"
        is_selected = any(unit.role in (CONTENT, FEATURE, DOMAIN) for unit in units[:-1])
        is_selected |= inner.label == edge.label or units[0].label == edge.label
        is_idle = edge.base.value in ("DET", "CCONJ", "PRON")
        if edge.base.value == "AUX" and inner.role == FUNCTION:
            return True
        return (
            is_selected
            and not is_idle
            and not (inner.role == FUNCTION and leans(inner) and inner.base.value != "AUX")
        )
