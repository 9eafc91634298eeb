"""The options of the statements that run the CCG parser."""

from dataclasses import dataclass

from ...corpus.tagger.typed import TAGGER_HELP
from ...options import Options, option
from ..dependencies import COORDINATION_STYLES, DEFAULT_COORDINATION, HEAD_STYLES
from ..parse_results import OUTPUTS


@dataclass(frozen=True)
class DependencyOptions(Options):
    """How dependencies are read from a derivation."""

    heads: str = option(
        "functor", "what heads a phrase: its functor, or its content word", choices=HEAD_STYLES
    )
    coordination: str | None = option(
        None,
        f"how conjuncts are linked ({DEFAULT_COORDINATION}; ud with heads = ud)",
        choices=COORDINATION_STYLES,
    )


@dataclass(frozen=True)
class ParseOptions(DependencyOptions):
    """The options of PARSE."""

    best: int = option(1, "how many parses to give for a sentence", minimum=1, maximum=1000)
    back_off: bool = option(True, "if nothing parses, give a right-branching tree")
    max_length: int | None = option(None, "do not parse sentences with more words", minimum=1)
    tagger: str | None = option(None, TAGGER_HELP)
    output: str = option("derivation", "how a terminal shows a typed sentence", choices=OUTPUTS)


@dataclass(frozen=True)
class EvaluateOptions(DependencyOptions):
    """The options of EVALUATE."""

    max_length: int | None = option(
        None, "score the sentences of at most so many words (all)", minimum=1
    )
