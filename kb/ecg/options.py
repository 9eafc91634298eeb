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
