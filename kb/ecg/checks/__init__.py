"""Every fault of a grammar (Bryant 2008, sections 3.3.1 and 3.3.2)."""

from ..definitions import Grammar, Problem
from ..static_types import StaticTypes
from .constraints import constraint_faults
from .declarations import analyzer_needs, declaration_faults, hierarchy_faults
from .lexicon import lexicon_faults
from .parameters import check_parameters
from .unification import unification_faults


def check(written: Grammar, resolved: Grammar) -> list[Problem]:
    """The errors and then the warnings of a grammar, given as written and as resolved."""
    types, words = StaticTypes(resolved), resolved.words()
    problems = [
        *hierarchy_faults(written, types),
        *analyzer_needs(resolved, words),
        *lexicon_faults(types, words),
    ]
    for own in (*written.schemas.values(), *written.constructions.values()):
        problems += [*declaration_faults(own, types), *constraint_faults(own, types)]
    faulty = {problem.place for problem in problems if problem.severity == "error"}
    problems += unification_faults(types, faulty)
    problems += check_parameters(resolved)
    return sorted(set(problems))
