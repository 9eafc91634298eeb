"""The options of PARSE with an embodied construction grammar."""

from dataclasses import dataclass

from ..options import option
from .analyzer.options import SearchOptions


@dataclass(frozen=True)
class ParseOptions(SearchOptions):
    """How to search, and how to show what is found."""

    output: str = option(
        "tree",
        "how a terminal shows a typed sentence; full includes the roles that nothing fills",
        choices=("tree", "full", "rows"),
    )
    trace: bool = option(False, "give the live interpretations after each word, with their entropy")
    context: str | None = option(
        None,
        "a table of entities, types and saliences, to resolve references and omissions with",
        reader="ecg_context",
    )
    encoding: str | None = option(None, "the context table's encoding")
