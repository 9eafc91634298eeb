"""Count the pieces of a corpus in SQL, and find those that are surprising.

A piece is a shape with a unit in each slot. To relax it is to give up one label, or to drop an
open slot at its edge. For any two such constraints, the counts of the piece and of its three
relaxations make a 2×2 table. A piece is surprising if no table shows independence.
"""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np

from ...patterns.statistics import strength
from ...store.session import Session
from ...store.sql import SqlFile
from .inventory import BUDGET, OPEN, ROLES, Inventory, Unit
from .sample import CONTENT, FUNCTION

SQL = SqlFile(__file__)
WIDTH = 4
LEAST_SURPRISE = 10.83
"""G² at p = 0.001."""
LEAST_ODDS = 3
LEAST_FRAME_ODDS = 1.5
"""For a word and one complement: a common verb has several frames, and prefers none by much."""
FALSE_DISCOVERIES = 0.05
LEAST_STRETCHES = 3


class Step(NamedTuple):
    """How a shape grows by one slot."""

    shape: str
    source: int
    """The slot, from 0, that the new one is linked to."""
    link: str = "TRUE"
    """SQL that says which rows `l` of the table `links` it may follow."""
    after: int | None = None
    """A slot with the same source, whose base must have a lower number: one order is enough."""


class Shapes(Protocol):
    """The shapes of one structure. A shape has a character for each slot after the first."""

    inventory: Inventory

    def keep_offers(self, session: Session) -> None:
        """Make the temporary tables `root_offers` and `links`."""

    def binds(self, unit: Unit) -> bool:
        """Whether the annotation itself says that this dependent makes one word with its head."""

    def grown(self, shape: str) -> Iterator[Step]:
        """Those with one slot more."""

    def without(self, shape: str, slot: int) -> str | None:
        """What is left when a slot is dropped, if it is at an edge."""


class Piece(NamedTuple):
    """A counted piece, with the evidence for it."""

    shape: str
    units: tuple[int, ...]
    frequency: int
    stretches: int
    surprise: float | None
    """The least G² over pairs of its constraints, if it is surprising."""
    log_odds: float | None
    delta_p: float | None
    instances: int
    """The labels, in any one of its slots, that prefer it to each of its parts."""
    attraction: float
    """How strongly they do, in all."""


def count_pieces(session: Session, shapes: Shapes) -> None:
    """Make the temporary table `pieces`, of all that are frequent."""
    shapes.keep_offers(session)
    units, min_freq, sample = (
        shapes.inventory.units,
        shapes.inventory.min_freq,
        shapes.inventory.sample,
    )
    session.keep(
        "stretches", {"token": np.arange(sample.size, dtype=np.int32), "stretch": sample.stretch}
    )
    session.step("roots", SQL("roots"))
    session.keep("units", {
        "unit": range(len(units)), "opened": [u.opened for u in units],
        "cost": [u.cost for u in units], "role": [ROLES.index(u.role) for u in units],
        "binds": [*map(shapes.binds, units)],
    })  # fmt: skip
    least = {"min_freq": min_freq, "stretches": min(LEAST_STRETCHES, min_freq)}
    session.step("pieces", SQL("single_pieces", **least))
    session.step("found_", SQL("single_found"))
    pending = [""]
    for shape in pending:
        for step in shapes.grown(shape):
            size = len(step.shape) + 1
            joined = SQL(
                "joined", found=f"found_{shape}", source=step.source + 1, link=step.link,
                order="TRUE" if step.after is None else f"l.base > f.base_{step.after + 1}",
                budget=BUDGET,
            )  # fmt: skip
            slots = ", ".join("g.unit" if n == size else f"u{n}" for n in range(1, WIDTH + 1))
            session.step("grown", SQL("grown", joined=joined, **least))
            session.execute(SQL("add_pieces", shape=step.shape, slots=slots))
            if any(shapes.grown(step.shape)):
                found = SQL("found", joined=joined, size=size, budget=BUDGET)
                session.step(f"found_{step.shape}", found)
                pending.append(step.shape)
        session.discard(f"found_{shape}")
    session.discard("grown", "links", "roots", "root_offers")


def weigh_pieces(session: Session, shapes: Shapes) -> list[Piece]:
    """Those of `pieces` that are surprising, and those that many lemmas prefer to their parts."""
    session.step("drops", SQL("no_drops"))
    for (shape,) in session.rows("SELECT DISTINCT shape FROM pieces"):
        for slot in range(len(shape) + 1):
            rest = shapes.without(shape, slot)
            session.execute("INSERT INTO drops VALUES (?, ?, ?)", shape, slot + 1, rest)
    session.step("relaxed", SQL("relaxed"))
    session.step("tables", SQL("tables", strength=strength("a", "b", "c", "d")))
    least = {"least": LEAST_SURPRISE, "odds": LEAST_ODDS}
    doubting = strength("a - 1", "b + 1", "c + 1", "d")
    session.step("surprising", SQL(
        "surprising", rate=FALSE_DISCOVERIES, doubting=doubting, frame_odds=LEAST_FRAME_ODDS,
        frame=f"({ROLES.index(CONTENT)}, {ROLES.index(OPEN)})", **least,
    ))  # fmt: skip
    lemmas = f"({ROLES.index(CONTENT)}, {ROLES.index(FUNCTION)})"
    rows = session.rows(SQL("weighed", lemmas=lemmas, **least))
    session.discard("relaxed", "tables", "surprising", "drops")
    return [Piece(shape, tuple(units[: len(shape) + 1]), *rest) for shape, units, *rest in rows]
