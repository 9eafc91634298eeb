"""Whether parameters are probabilities of things that the grammar has."""

from collections import defaultdict
from collections.abc import Iterator

from ...errors import did_you_mean
from ..definitions import DEFAULT_FIT, FILLER, FIT, PARAMETER_KINDS, Grammar, Parameter, Problem
from ..inheritance import Lattice, Lattices

_ROUNDING = 0.005


def check_parameters(resolved: Grammar) -> Iterator[Problem]:
    """A row that names something unknown is only a warning, so that one table serves many."""
    totals: defaultdict[tuple[str, str], float] = defaultdict(float)
    said, lattice = set(), Lattices(resolved).constructions
    for row in resolved.parameters:
        if row.kind not in PARAMETER_KINDS:
            yield Problem("error", row.place, f"there is no kind of parameter {row.kind}")
        elif not 0 <= row.probability <= 1:
            yield Problem("error", row.place, f"{row.probability} is not a probability")
        elif (cause := _unknown(row, resolved, lattice)) and cause not in said:
            said.add(cause)
            yield Problem("warning", row.place, f"this parameter never applies: {cause}")
        if row.kind == FILLER:
            before = totals[row.owner, row.role]
            totals[row.owner, row.role] += row.probability
            if before <= 1 + _ROUNDING < before + row.probability:
                cause = f"the fillers of {row.owner}.{row.role} have probabilities of over 1 in all"
                yield Problem("error", row.place, cause)


def _unknown(row: Parameter, grammar: Grammar, constructions: Lattice) -> str | None:
    if row.kind == DEFAULT_FIT:
        return None
    if row.kind == FIT:
        for name in (row.owner, row.filler):
            if name not in grammar.schemas and name not in grammar.ontology:
                return f"there is no schema or ontology type {name}"
        frame = grammar.schemas.get(row.owner)
        if frame and row.role not in (roles := [member.name for member in frame.members]):
            return f"{row.owner} has no role {row.role}.{did_you_mean(row.role, roles)}"
        return None
    for name in filter(None, (row.owner, row.filler)):
        if name not in grammar.constructions:
            return f"there is no construction {name}.{did_you_mean(name, grammar.constructions)}"
        if grammar.constructions[name].general:
            return f"{name} is general; name the constructions under it"
    owner = grammar.constructions[row.owner]
    types = {member.name: member.type or "" for member in owner.constituents}
    if row.role not in types:
        return f"{row.owner} has no constituent {row.role}.{did_you_mean(row.role, types)}"
    if row.filler and not constructions.is_subtype(row.filler, types[row.role]):
        return f"{row.owner}.{row.role} needs a {types[row.role]}, which {row.filler} is not"
    return None
