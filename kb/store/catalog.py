"""Named objects: finding them, and what is recorded about each."""

from dataclasses import dataclass

from ..errors import QueryError, did_you_mean
from .session import Session
from .spelling import composed

_SELECT = "SELECT o.object_id, o.name, o.kind, o.formalism, o.size FROM _store.objects o"
_KIND_IN_WORDS = {"dictionary": "domain dictionary", "parses": "set of parses"}


@dataclass(frozen=True)
class Stored:
    """A corpus, grammar, dictionary, tagger or set of parses."""

    id: int
    name: str
    kind: str
    formalism: str | None
    size: int

    @property
    def description(self) -> str:
        """What it is, to follow "a" in a message."""
        if self.kind == "grammar":
            return f"{self.formalism} grammar"
        return _KIND_IN_WORDS.get(self.kind, self.kind)


def stored_objects(session: Session, *kinds: str) -> list[Stored]:
    """The objects of the given kinds, or of all, oldest first."""
    rows = session.rows(f"{_SELECT} WHERE name IS NOT NULL ORDER BY object_id")
    return [Stored(*row) for row in rows if not kinds or row[2] in kinds]


def lookup(session: Session, name: str) -> Stored | None:
    """The object of this name, if there is one. An exact spelling of its accents comes first."""
    alike = [each for each in stored_objects(session) if composed(each.name) == composed(name)]
    return min(alike, key=lambda stored: stored.name != name, default=None)


def require(session: Session, name: str, *kinds: str) -> Stored:
    """The object of this name, which must be of one of the kinds if any are given."""
    found = lookup(session, name)
    wanted = " or ".join(_KIND_IN_WORDS.get(kind, kind) for kind in kinds) or "object"
    if found is None:
        names = [stored.name for stored in stored_objects(session, *kinds)]
        listed = f" Stored: {', '.join(names[:12])}." if names else ""
        hint = did_you_mean(name, names) or listed
        raise QueryError(f"There is no {wanted} named {name} in {session.place}.{hint}")
    if kinds and found.kind not in kinds:
        raise QueryError(f"{name} is a {found.description}, but a {wanted} is needed here.")
    return found


def used_by(session: Session, object_id: int) -> dict[str, Stored]:
    """The objects that this one uses, by role."""
    rows = session.rows(
        "SELECT d.role, o.object_id, o.name, o.kind, o.formalism, o.size"
        " FROM _store.dependencies d JOIN _store.objects o ON o.object_id = d.used_id"
        " WHERE d.object_id = ? ORDER BY d.role",
        object_id,
    )
    return {row[0]: Stored(*row[1:]) for row in rows}


def users_of(session: Session, object_id: int) -> list[tuple[Stored, str]]:
    """The objects that use this one, each with the role that it plays for them."""
    rows = session.rows(
        "SELECT d.role, o.object_id, o.name, o.kind, o.formalism, o.size"
        " FROM _store.dependencies d JOIN _store.objects o USING (object_id)"
        " WHERE d.used_id = ? ORDER BY o.object_id",
        object_id,
    )
    return [(Stored(*row[1:]), row[0]) for row in rows]


def options_of(session: Session, object_id: int) -> dict[str, str]:
    """The resolved options that an object was made with."""
    return dict(
        session.rows(
            "SELECT name, value FROM _store.options WHERE object_id = ? ORDER BY name", object_id
        )
    )


def metrics_of(session: Session, object_id: int) -> dict[str, float | None]:
    """The figures recorded when an object was made."""
    return dict(
        session.rows(
            "SELECT metric, value FROM _store.metrics WHERE object_id = ? ORDER BY position",
            object_id,
        )
    )
