"""Split a statement's WITH list between naming and the statement's own options."""

from collections.abc import Mapping
from typing import TypeVar

from ..kb.errors import QueryError, did_you_mean
from ..kb.lifecycle import NamingOptions
from ..kb.options import Options, Value

Own = TypeVar("Own", bound=Options)


def split_options(
    given: Mapping[str, Value], own: type[Own], statement: str
) -> tuple[NamingOptions, Own]:
    """The options of a statement that stores an object, checked and converted."""
    shared = NamingOptions.specs()
    known = [*own.specs(), *shared]
    for name in given:
        if name not in known:
            raise QueryError(
                f"{statement} has no option {name}.{did_you_mean(name, known)}"
                f" It takes: {', '.join(known)}."
            )
    naming = {name: value for name, value in given.items() if name in shared}
    rest = {name: value for name, value in given.items() if name not in shared}
    return NamingOptions.parse(naming, statement), own.parse(rest, statement)
