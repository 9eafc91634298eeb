"""Divide a statement's WITH list between two sets of options."""

from collections.abc import Mapping
from typing import TypeVar

from ..kb.errors import QueryError, did_you_mean
from ..kb.lifecycle import NamingOptions
from ..kb.options import Options, Value

Common = TypeVar("Common", bound=Options)
Own = TypeVar("Own", bound=Options)


def divide_options(
    given: Mapping[str, Value], common: type[Common], own: type[Own], statement: str
) -> tuple[Common, Own]:
    """Both sets, checked and converted."""
    shared = common.specs()
    known = [*own.specs(), *shared]
    for name in given:
        if name not in known:
            raise QueryError(
                f"{statement} has no option {name}.{did_you_mean(name, known)}"
                f" It takes: {', '.join(known)}."
            )
    first = {name: value for name, value in given.items() if name in shared}
    rest = {name: value for name, value in given.items() if name not in shared}
    return common.parse(first, statement), own.parse(rest, statement)


def split_options(
    given: Mapping[str, Value], own: type[Own], statement: str
) -> tuple[NamingOptions, Own]:
    """The options of a statement that stores an object."""
    return divide_options(given, NamingOptions, own, statement)
