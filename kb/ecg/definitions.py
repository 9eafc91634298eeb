"""A grammar as plain data.

Ontology types are always written with their @. A path is dotted text, as the grammar spells it
but with `self` in lower case.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

ROOT = "ROOT"
SCHEMA, CONSTRUCTION = "schema", "construction"
CONSTRUCTIONAL, FORM, MEANING = BLOCKS = ("constructional", "form", "meaning")
ROLE, EVOKED, CONSTITUENT = "role", "evoked", "constituent"
IDENTIFY, ASSIGN, LIMIT, NEGATE, BEFORE, MEETS = "<-->", "<--", "<=", "#", "before", "meets"
EXPRESSED, LOCAL, FILLER, FIT, DEFAULT_FIT = "expressed", "local", "filler", "fit", "default_fit"


class Place(NamedTuple):
    """Where something is written."""

    source: str = ""
    line: int = 0


class Member(NamedTuple):
    """A role, an evoked item or a constituent."""

    kind: str
    name: str
    type: str | None = None
    optional: bool = False
    extraposed: bool = False
    expressed: float | None = None
    local: float | None = None
    """With `expressed`, the probabilities of `[p, q]`, where they are written."""
    defined_in: str = ""
    place: Place = Place()


class Constraint(NamedTuple):
    """One constraint. All of a schema's are in the block MEANING."""

    block: str
    left: str
    operator: str
    right: str
    """A path; or for ASSIGN, LIMIT and NEGATE an @type, a schema's name, or an "atom" in quotes."""
    ignore: bool = False
    defined_in: str = ""
    place: Place = Place()


@dataclass(frozen=True)
class Definition:
    """A schema or construction: as written, or once resolved, with all that it inherits."""

    kind: str
    name: str
    parents: tuple[str, ...] = ()
    general: bool = False
    block_types: dict[str, str] = field(default_factory=dict)
    """A construction's type for each block that has one."""
    members: tuple[Member, ...] = ()
    constraints: tuple[Constraint, ...] = ()
    """Once resolved: its own first, less those ignored and the assignments that are replaced."""
    package: str = "global"
    place: Place = field(default=Place())


Assignments = tuple[tuple[str, str], ...]
"""Paths, and values written as on the right of ASSIGN."""


class OntologyType(NamedTuple):
    """A type of the ontology."""

    name: str
    parents: tuple[str, ...] = ()
    place: Place = Place()


class Token(NamedTuple):
    """A lemma that instantiates a construction whose word is "*"."""

    lemma: str
    construction: str
    assignments: Assignments = ()
    place: Place = Place()


class WordForm(NamedTuple):
    """One reading of a word form. `key` is its sorted tags, joined by commas."""

    form: str
    lemma: str
    key: str


class Inflection(NamedTuple):
    """What the morphology table says of one key."""

    key: str
    constructional: Assignments = ()
    meaning: Assignments = ()
    types: tuple[str, ...] = ()
    place: Place = Place()


class Parameter(NamedTuple):
    """A probability of a construction's constituent, or with FIT of a frame's role."""

    kind: str
    owner: str
    role: str
    filler: str
    probability: float
    place: Place = Place()


@dataclass
class Grammar:
    """Everything that was loaded. Schemas and constructions may share a name."""

    schemas: dict[str, Definition] = field(default_factory=dict)
    constructions: dict[str, Definition] = field(default_factory=dict)
    ontology: dict[str, OntologyType] = field(default_factory=dict)
    tokens: list[Token] = field(default_factory=list)
    word_forms: list[WordForm] = field(default_factory=list)
    inflections: dict[str, Inflection] = field(default_factory=dict)
    settings: dict[str, str] = field(default_factory=dict)
    """The single-valued keys of the prefs file, such as BEAM_SIZE."""
    parameters: list[Parameter] = field(default_factory=list)


class Problem(NamedTuple):
    """A fault of a grammar: an "error" or a "warning"."""

    severity: str
    place: Place
    message: str
