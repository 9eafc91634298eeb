"""The rows by which queries find an ECG's constructions: slots, supertypes and the lexicon."""

from collections.abc import Iterator

from ..corpus.words import fold_word
from ..store.session import Row
from .definitions import (
    ASSIGN,
    BEFORE,
    CONSTITUENT,
    CONSTRUCTION,
    IDENTIFY,
    MEANING,
    MEETS,
    ONTOLOGY,
    SCHEMA,
    TOKEN_WORD,
    UNKNOWN_WORD,
    Assignments,
    Definition,
    Grammar,
    Member,
)
from .inheritance import Lattices


def index_rows(resolved: Grammar) -> dict[str, list[Row]]:
    """By table, the rows that follow from a resolved grammar."""
    lattices = Lattices(resolved)
    constructions: list[Row] = []
    slots: list[Row] = []
    answers: set[Row] = set()
    lexicon = {
        (token.lemma, token.construction, show_assignments(token.assignments) or None): None
        for token in resolved.tokens
    }
    for number, construction in enumerate(resolved.constructions.values(), 1):
        own: list[tuple[str, str, list[str]]] = [
            ("syn", member.type or "", list(_meanings(resolved, construction, member)))
            for member in _in_form_order(construction)
        ]
        if not own and (word := construction.word) is not None:
            meaning = construction.block_types.get(MEANING)
            own = [("lex", word, [meaning] if meaning else [])]
            if word not in (TOKEN_WORD, UNKNOWN_WORD) and not construction.general:
                lexicon[word, construction.name, None] = None
        constructions.append((number, construction.name, len(own)))
        for position, (kind, value, meanings) in enumerate(own, 1):
            slots.append((number, position, kind, value))
            if kind == "syn":
                names = set(lattices.constructions.ancestors(value))
            else:
                lemmas = (t.lemma for t in resolved.tokens if t.construction == construction.name)
                names = set(map(fold_word, (value, *lemmas)))
            answers.update((number, position, kind, name) for name in names)
            for meaning in meanings:
                above = lattices.of_type(meaning).ancestors(meaning)
                answers.update((number, position, "sem", name) for name in above)
    return {
        "constructions": constructions,
        "slots": slots,
        "lexicon": list(lexicon),
        "ecg_slot_types": sorted(answers),
        "ecg_supertypes": [
            (kind, name, supertype)
            for kind, lattice in (
                (SCHEMA, lattices.schemas),
                (CONSTRUCTION, lattices.constructions),
                (ONTOLOGY, lattices.ontology),
            )
            for name in lattice.parents
            for supertype in sorted(lattice.ancestors(name) - {name})
        ],
    }


def show_assignments(assignments: Assignments) -> str:
    """Assignments on one line."""
    return ", ".join(f"{path} {ASSIGN} {value}" for path, value in assignments)


def _in_form_order(construction: Definition) -> list[Member]:
    """Its constituents as `before` and `meets` order them, and otherwise as they are declared."""
    waiting = construction.constituents
    precedes = {c.ordered for c in construction.constraints if c.operator in (BEFORE, MEETS)}
    ordered = []
    while waiting:
        free = (b for b in waiting if not any((a.name, b.name) in precedes for a in waiting))
        ordered.append(next(free, waiting[0]))
        waiting.remove(ordered[-1])
    return ordered


def _meanings(grammar: Grammar, mother: Definition, constituent: Member) -> Iterator[str]:
    """The meaning type of a constituent's type, and those that its mother identifies it with."""
    meaning = f"{constituent.name}.m"
    paths = [meaning]
    for constraint in mother.constraints:
        sides = [side.removeprefix("self.") for side in (constraint.left, constraint.right)]
        if constraint.operator == IDENTIFY and meaning in sides:
            paths += sides
    return filter(None, (_declared_type(grammar, mother, path) for path in paths))


def _declared_type(grammar: Grammar, start: Definition, path: str) -> str | None:
    holder: Definition | None = start
    found = None
    for step in path.split("."):
        if holder is None:
            return None
        member = next((member for member in holder.members if member.name == step), None)
        if step == "m" and holder.kind == CONSTRUCTION:
            found = holder.block_types.get(MEANING)
        else:
            found = member.type if member else None
        is_constituent = member is not None and member.kind == CONSTITUENT
        holder = (grammar.constructions if is_constituent else grammar.schemas).get(found or "")
    return found
