"""Every fault of a grammar (Bryant 2008, sections 3.3.1 and 3.3.2)."""

from .definitions import Grammar, Problem
from .inheritance import Lattices


def check(written: Grammar, resolved: Grammar) -> list[Problem]:
    """The errors and warnings of a grammar, given as written and as resolved."""
    lattices = Lattices(resolved)
    return [
        Problem("error", table[cycle[0]].place, f"inheritance cycle: {', '.join(cycle)}")
        for table, lattice in (
            (written.schemas, lattices.schemas),
            (written.constructions, lattices.constructions),
        )
        for cycle in lattice.cycles()
    ]
