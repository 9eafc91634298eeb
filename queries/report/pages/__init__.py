"""The pages. Each is the function `page` of a module named after its formalism or their folder."""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec

from ....kb.errors import QueryError
from ....kb.registry import family_of
from ....kb.store.catalog import Stored
from ..page import Page
from ..subject import Subject


def page_maker(stored: Stored) -> Callable[[Subject], Page]:
    """The function that makes this object's page."""
    for name in family_of(stored.formalism) if stored.formalism else [stored.kind]:
        if find_spec(f".{name}", __package__):
            maker: Callable[[Subject], Page] = import_module(f".{name}", __package__).page
            return maker
    raise QueryError(f"A {stored.description} has no report. Try: gramkb show {stored.name}")
