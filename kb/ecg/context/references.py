"""A context's entities, and what a construct leaves for them to resolve."""

from collections.abc import Iterator
from typing import NamedTuple

from ..analyzer.constructs import OMITTED, Construct
from ..analyzer.features import Structure
from ..analyzer.semantics import CATEGORY
from ..analyzer.templates import Templates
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


OTHER = "@other"
_INDEFINITE = {"indefinite", "@indefinite", "@typeIdentifiable"}


class Description(NamedTuple):
    """What the grammar says of a referent."""

    type: str | None
    participant: str | None = None
    """SPEAKER, ADDRESSEE, or OTHER for one that is neither."""
    features: tuple[str, ...] = ()
    """Its gender and number."""
    indefinite: bool = False


class Reference(NamedTuple):
    """A referring expression, or an omitted constituent, which has no `span`."""

    slot: int
    description: Description
    construction: str
    constituent: str | None = None
    span: tuple[int, int] | None = None


def references(root: Construct, templates: Templates) -> list[Reference]:
    """One for each referent, from left to right. One that is also expressed is not omitted."""
    found: dict[int, Reference] = {}
    for construct, constituent in _places(root):
        path = (constituent, "m") if constituent else ("m",)
        slot = root.structure.follow(construct.root, *path)
        if slot is None or not (description := _describe(root.structure, slot, templates)):
            continue
        span = None if constituent else (construct.start, construct.end)
        if slot not in found or (span and not found[slot].span):
            found[slot] = Reference(slot, description, construct.name, constituent, span)
    return list(found.values())


def _places(construct: Construct) -> Iterator[tuple[Construct, str | None]]:
    """Finished constructs, mothers first, and each omitted constituent with its mother."""
    if not construct.shape.unmatched:
        yield construct, None
    for name, daughter in construct.daughters:
        if isinstance(daughter, Construct):
            yield from _places(daughter)
        elif daughter == OMITTED:
            yield construct, name


def _describe(structure: Structure, slot: int, templates: Templates) -> Description | None:
    """None unless the meaning is an ontology type or a referent descriptor."""

    def value(role: str) -> str | None:
        filler = structure.follow(slot, role)
        type = None if filler is None else structure.find(filler)[1].type
        return type if type and type.startswith("@") else None

    def atom(role: str) -> str | None:
        filler = structure.follow(slot, role)
        return None if filler is None else structure.find(filler)[1].atom

    own = structure.find(slot)[1].type or ""
    if own.startswith("@"):
        return Description(None, own) if own in (SPEAKER, ADDRESSEE) else Description(own)
    if CATEGORY not in templates.roles_of(own):
        return None
    type, referent = value(CATEGORY), value("referent")
    participants = (value("discourse-role"), referent, type)
    participant = next((p for p in participants if p in (SPEAKER, ADDRESSEE, OTHER)), None)
    if referent and type and structure.heap.is_subtype(referent, type):
        type = referent
    return Description(
        None if type == participant else type,
        participant,
        tuple(filter(None, map(value, ("gender", "number")))),
        (atom("givenness") or value("givenness")) in _INDEFINITE,
    )
