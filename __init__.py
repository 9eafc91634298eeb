"""gramkb: a grammar knowledge base. Start with `connect`."""

from importlib import import_module
from typing import TYPE_CHECKING

from .kb import VERSION
from .kb.errors import Error, InputError, QueryError, StoreError
from .kb.reporting import Reporter

if TYPE_CHECKING:
    from .cli.output import as_text
    from .kb.result import Result
    from .loaders.ecg.parameters import read_parameters
    from .queries.api import KnowledgeBase, connect

__version__ = VERSION
__all__ = [
    "Error",
    "InputError",
    "KnowledgeBase",
    "QueryError",
    "Reporter",
    "Result",
    "StoreError",
    "as_text",
    "connect",
    "read_parameters",
]

# These bring in DuckDB and Arrow, which `gramkb --help` should not wait for.
_ON_FIRST_USE = {
    "connect": ".queries.api",
    "KnowledgeBase": ".queries.api",
    "Result": ".kb.result",
    "as_text": ".cli.output",
    "read_parameters": ".loaders.ecg.parameters",
}


def __getattr__(name: str) -> object:
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_ON_FIRST_USE[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
