"""Heads with their dependents and need roles, as rows of constructions and slots."""

from ..patterns.model import Slot, show_pattern
from ..store.session import Session
from ..store.sql import SqlFile

_SQL = SqlFile(__file__)


def frame_name(values: list[str]) -> str:
    """A head's slots as a pattern."""
    return show_pattern(tuple(Slot("syn", value) for value in values))


def store_heads(session: Session, grammar_id: int) -> int:
    """Write each frame in `role_values`, such as [nsubj VERB obj N1 N2], and count them."""
    frames = session.rows(_SQL("frames"))
    constructions, slots = [], []
    for number, (values, frequency, examples) in enumerate(frames, 1):
        constructions.append((number, frame_name(values), len(values), frequency, examples))
        slots += [(number, position, "syn", value) for position, value in enumerate(values, 1)]
    columns = "construction_id name length frequency examples"
    session.insert_rows("_store.constructions", grammar_id, columns, constructions)
    session.insert_rows("_store.slots", grammar_id, "construction_id position kind value", slots)
    return len(frames)
