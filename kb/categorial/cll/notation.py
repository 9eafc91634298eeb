r"""The paper writes np\s, argument first, where Steedman and the database write s\np."""

from ..categories import BACKWARD, Category, functor, parse_category

PAPER = "paper"


def from_paper(text: str) -> Category:
    r"""The category that the paper writes as `text`. np\s/np is (np\s)/np."""
    return _mirrored(parse_category(text))


def to_paper(category: Category) -> str:
    """The category as the paper writes it."""
    return _mirrored(category).text


def read_category(text: str, notation: str) -> Category:
    """The category written as `text` in the notation `steedman` or `paper`."""
    return from_paper(text) if notation == PAPER else parse_category(text)


def show_category(category: Category, notation: str) -> str:
    """The inverse of `read_category`."""
    return to_paper(category) if notation == PAPER else category.text


def _mirrored(category: Category) -> Category:
    if category.is_atom:
        return category
    left, right = map(_mirrored, category.parts)
    if category.slash == BACKWARD:
        left, right = right, left
    return functor(left, category.slash, right)
