"""A context as a user gives it."""

from typing import NamedTuple

from ..definitions import Place

SPEAKER, ADDRESSEE = "@speaker", "@addressee"


class Entity(NamedTuple):
    """Something that an utterance may refer to. Types are written with their @."""

    name: str
    types: tuple[str, ...]
    salience: float = 0.0
    """What the situation gives it, apart from anything said."""
    place: Place = Place()


class Context(NamedTuple):
    """The situation in which a dialogue begins."""

    entities: tuple[Entity, ...]
    speaker: str | None = None
    addressee: str | None = None
