"""The learner's initial knowledge in the database, so that a grammar parses without its files."""

from ...store.session import Row, Session
from ..categories import Category, parse_category
from .knowledge import Knowledge

INVENTORY, CLOSED, MARKED, PRIOR = "inventory", "closed", "marked", "prior"


def knowledge_rows(knowledge: Knowledge) -> list[Row]:
    """The rows of `initial_knowledge`. They keep its order, by which the parser breaks ties."""
    facts: list[tuple[str, str | None, Category, float | None]] = [
        (INVENTORY, None, category, None) for category in knowledge.inventory
    ]
    for word, weights in knowledge.closed.items():
        facts += [(CLOSED, word, category, weight) for category, weight in weights.items()]
    for mark, categories in knowledge.marked.items():
        facts += [(MARKED, mark, category, None) for category in categories]
    facts += [(PRIOR, None, category, weight) for category, weight in knowledge.prior.items()]
    return [
        (position, kind, entry, str(category), weight)
        for position, (kind, entry, category, weight) in enumerate(facts, 1)
    ]


def store_knowledge(session: Session, object_id: int, knowledge: Knowledge) -> None:
    """Write it under a grammar."""
    columns = "position kind entry category weight"
    session.insert_rows("_store.initial_knowledge", object_id, columns, knowledge_rows(knowledge))


def stored_rows(session: Session, object_id: int) -> list[Row]:
    """A grammar's rows of `initial_knowledge`, in order."""
    return session.rows(
        "SELECT position, kind, entry, category, weight FROM _store.initial_knowledge"
        " WHERE object_id = ? ORDER BY position",
        object_id,
    )


def read_knowledge(session: Session, object_id: int) -> Knowledge:
    """The knowledge as it was stored."""
    inventory: list[Category] = []
    closed: dict[str, dict[Category, float]] = {}
    marked: dict[str, list[Category]] = {}
    prior: dict[Category, float] = {}
    for _, kind, entry, text, weight in stored_rows(session, object_id):
        category = parse_category(text)
        if kind == INVENTORY:
            inventory.append(category)
        elif kind == CLOSED:
            closed.setdefault(entry, {})[category] = weight
        elif kind == MARKED:
            marked.setdefault(entry, []).append(category)
        else:
            prior[category] = weight
    return Knowledge(inventory, closed, marked, prior)
