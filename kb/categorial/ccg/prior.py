"""A soft preference for the categories that suit a tag's seed class.

Left alone, EM happily makes nouns into prepositions and verbs into adverbs. The factors say nothing
about direction, so word order is still learned. They were chosen on English development data.
"""

from ..categories import Category, S
from .seeds import CONJUNCTION, NOUN, VERB

_ANY_CLASS = {"modifier of a modifier": 0.1}
_FACTORS = {
    NOUN: dict.fromkeys(
        ("modifier of a modifier", "modifier of S", "adposition to S", "adposition to N"), 0.02
    ),
    VERB: {
        "modifier of a modifier": 0.02,
        "modifier of S": 0.3,
        "modifier of N": 0.2,
        "adposition to S": 0.3,
        "adposition to N": 0.1,
    },
    CONJUNCTION: {"modifier of S": 0.5},
}


def suitability(seed_class: str, category: Category) -> float:
    """The factor by which training weighs a lexical entry."""
    return (_ANY_CLASS | _FACTORS.get(seed_class, {})).get(_shape(category), 1.0)


def _shape(category: Category) -> str:
    core = category
    while not core.is_atom and not core.is_modifier:
        core = core.result
    if core.is_atom:
        return "head"
    if not core.result.is_atom:
        return "modifier of a modifier"
    modified = "S" if core.result is S else "N"
    return f"modifier of {modified}" if core is category else f"adposition to {modified}"
