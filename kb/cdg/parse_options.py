"""The options of the statements that run the parser."""

from dataclasses import dataclass

from ..options import Options, option

ENTRIES = ("gold", "tags", "lexicon")
ENTRIES_HELP = (
    "a word's entries: the corpus's category and features, the lexicon's for the corpus's"
    " category, or all the lexicon's"
)


@dataclass(frozen=True)
class SearchOptions(Options):
    """How far the parser goes with each sentence."""

    back_off: bool = option(True, "if nothing parses, try looser methods and at last any tree")
    cap: int = option(1000, "stop counting a sentence's parses here", minimum=1)
    max_length: int = option(200, "skip sentences with more words", minimum=1, maximum=1000)
    max_values: int = option(
        10_000, "the most role values in one sentence's network", minimum=1, maximum=30_000
    )
    max_steps: int = option(20_000_000, "the most role values that one search examines", minimum=1)
    max_seconds: float | None = option(
        None, "stop searching a sentence after this long; results then vary", minimum=0.001
    )


@dataclass(frozen=True)
class ParseOptions(SearchOptions):
    """The options of PARSE."""

    best: int = option(1, "how many parses to give for a sentence", minimum=1, maximum=1000)
    entries: str | None = option(
        None, f"{ENTRIES_HELP} (the first that the input allows)", choices=ENTRIES
    )
    output: str = option(
        "tree", "how a terminal shows a typed sentence", choices=("tree", "rows", "conllu")
    )


@dataclass(frozen=True)
class EvaluateOptions(SearchOptions):
    """The options of EVALUATE."""

    entries: str = option("gold", ENTRIES_HELP, choices=ENTRIES)
    run_parser: bool = option(True, "parse the corpus; false gives gold_licensed alone")
