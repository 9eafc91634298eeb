"""A grammar as plain data.

Ontology types are always written with their @. A path is dotted text, as the grammar spells it
but with `self` in lower case.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

ROOT = "ROOT"
SCHEMA, CONSTRUCTION, ONTOLOGY = "schema", "construction", "ontology"
CONSTRUCTIONAL, FORM, MEANING = BLOCKS = ("constructional", "form", "meaning")
POLES = {"m": MEANING, "f": FORM}
ROLE, EVOKED, CONSTITUENT = "role", "evoked", "constituent"
IDENTIFY, ASSIGN, LIMIT, NEGATE, BEFORE, MEETS = "<-->", "<--", "<=", "#", "before", "meets"
PARAMETER_KINDS = ("expressed", "local", "filler", "fit", "default_fit")
EXPRESSED, LOCAL, FILLER, FIT, DEFAULT_FIT = PARAMETER_KINDS
TOKEN_WORD, UNKNOWN_WORD = "*", "UNKNOWN-ITEM"

Fillers = Sequence[tuple[str, str, str]]
"""(construction, constituent, filler) for each mother and daughter that unify."""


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

    @property
    def ordered(self) -> tuple[str, str]:
        """The two constituents that BEFORE or MEETS orders."""
        first, second = (
            p.removeprefix("self.").removesuffix(".f") for p in (self.left, self.right)
        )
        return first, second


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

    @property
    def constituents(self) -> list[Member]:
        """As they are declared."""
        return [member for member in self.members if member.kind == CONSTITUENT]

    @property
    def is_lexical(self) -> bool:
        """Whether a resolved construction is concrete and has no constituents (section 3.3.1)."""
        return not self.general and not self.constituents

    @property
    def word(self) -> str | None:
        """The atom that a resolved construction assigns to `orth`, as it is written."""
        for c in self.constraints:
            if c.operator == ASSIGN and c.left.rpartition(".")[2] == "orth" and c.right[:1] == '"':
                return c.right[1:-1]
        return None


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

    def definitions(self, kind: str) -> dict[str, Definition]:
        """The schemas or the constructions."""
        return self.schemas if kind == SCHEMA else self.constructions

    def words(self) -> dict[str, str]:
        """Of a resolved grammar: the word of each lexical construction that has one."""
        lexical = ((name, c.word) for name, c in self.constructions.items() if c.is_lexical)
        return {name: word for name, word in lexical if word is not None}


class Problem(NamedTuple):
    """A fault of a grammar: an "error" or a "warning"."""

    severity: str
    place: Place
    message: str
