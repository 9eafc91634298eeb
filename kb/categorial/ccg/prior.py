"""A soft preference for the categories that suit a tag's seed class."""

from ..categories import Category


def suitability(seed_class: str, category: Category) -> float:
    """The factor by which training weighs a lexical entry."""
    return 1.0
