"""Divide a statement's WITH list between two sets of options."""

from collections.abc import Mapping
from typing import TypeVar, cast

from ...kb.options import Options, Value, parse_together
from ...kb.store.lifecycle import NamingOptions

Common = TypeVar("Common", bound=Options)
Own = TypeVar("Own", bound=Options)


def divide_options(
    given: Mapping[str, Value], common: type[Common], own: type[Own], statement: str
) -> tuple[Common, Own]:
    """Both sets, checked and converted."""
    sets: tuple[type[Options], ...] = (own, common)
    second, first = parse_together(given, statement, *sets)
    return cast(Common, first), cast(Own, second)


def split_options(
    given: Mapping[str, Value], own: type[Own], statement: str
) -> tuple[NamingOptions, Own]:
    """The options of a statement that stores an object."""
    return divide_options(given, NamingOptions, own, statement)
