"""Categories, in Steedman's notation: the result comes first, so S\\N seeks an N to its left.

Equal categories are one object, so they compare and hash by identity. Sort them before any step
whose result depends on order.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from ..errors import QueryError

FORWARD, BACKWARD = "/", "\\"
LONGEST_CATEGORY = 64
"""In slashes. Real categories have under ten."""

_SYNTAX = r"""
?start: part | start SLASH part -> functor
?part: NAME [FEATURES] -> atom | "(" start ")"
SLASH: "/" | "\\"
NAME: /\w+/
FEATURES: /\[[\w, ]*\]/
%ignore " "
"""


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Category:
    """An atom or a functor. Make them with `atom`, `functor` and `parse_category`."""

    text: str
    name: str = ""
    features: tuple[str, ...] = ()
    slash: str = ""
    parts: tuple["Category", ...] = field(default=())

    @property
    def is_atom(self) -> bool:
        """Whether it takes no argument."""
        return not self.parts

    @property
    def result(self) -> "Category":
        """What a functor yields."""
        return self.parts[0]

    @property
    def argument(self) -> "Category":
        """What a functor takes first."""
        return self.parts[1]

    @property
    def arguments(self) -> list["Category"]:
        """All that it takes, in the order it takes them."""
        return [] if self.is_atom else [self.argument, *self.result.arguments]

    @property
    def arity(self) -> int:
        """The number of its arguments."""
        return len(self.arguments)

    @property
    def target(self) -> "Category":
        """The atom that is left when it has all its arguments."""
        return self if self.is_atom else self.result.target

    @property
    def is_endocentric(self) -> bool:
        """Whether it has the form X|X."""
        return not self.is_atom and self.result is self.argument

    @property
    def is_modifier(self) -> bool:
        """Whether it is X|X for an atom or a modifier X. (S\\N)/(S\\N) is not."""
        return self.is_endocentric and (self.result.is_atom or self.result.is_modifier)

    def accepts(self, other: "Category") -> bool:
        """Whether `other` can be this argument: the same shape, with its features or with none."""
        if self is other:
            return True
        if self.is_atom:
            return self.name == other.name and set(self.features) <= set(
                other.features or self.features
            )
        return self.slash == other.slash and all(map(Category.accepts, self.parts, other.parts))

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return self.text

    def __lt__(self, other: "Category") -> bool:
        return (len(self.text), self.text) < (len(other.text), other.text)


Lexicon = Mapping[str, Collection[Category]]
_INTERNED: dict[str, Category] = {}


def atom(name: str, features: Iterable[str] = ()) -> Category:
    """An atomic category, such as N or NP[sg]."""
    ordered = tuple(sorted(set(features)))
    text = f"{name}[{','.join(ordered)}]" if ordered else name
    return _INTERNED.setdefault(text, Category(text, name, ordered))


@cache
def functor(result: Category, slash: str, argument: Category) -> Category:
    """The category that seeks `argument` on the side that `slash` leans to, and gives `result`."""
    text = slash.join(part.text if part.is_atom else f"({part})" for part in (result, argument))
    return _INTERNED.setdefault(text, Category(text, slash=slash, parts=(result, argument)))


@cache
def parse_category(text: str) -> Category:
    """The category written as `text`. Slashes group to the left."""
    from lark import UnexpectedInput

    if text.count(FORWARD) + text.count(BACKWARD) > LONGEST_CATEGORY:
        raise QueryError(f"a category has at most {LONGEST_CATEGORY} slashes")
    if text.count("(") > 2 * LONGEST_CATEGORY:
        raise QueryError(f"a category has at most {2 * LONGEST_CATEGORY} pairs of brackets")
    try:
        category: Category = _parser().parse(text)
    except UnexpectedInput as error:
        place = f"at character {error.column}" if error.column > 0 else "at its end"
        raise QueryError(f"{text[:80]} is not a category: it goes wrong {place}") from None
    return category


@cache
def _parser() -> Any:
    from lark import Lark, Transformer

    class Builder(Transformer[Any, Category]):
        def atom(self, children: list[Any]) -> Category:
            return atom(str(children[0]), (children[1] or "")[1:-1].replace(",", " ").split())

        def functor(self, children: list[Any]) -> Category:
            return functor(children[0], str(children[1]), children[2])

    return Lark(_SYNTAX, parser="lalr", transformer=Builder())


S, N, CONJ, PUNCT = atom("S"), atom("N"), atom("conj"), atom("Pct")
