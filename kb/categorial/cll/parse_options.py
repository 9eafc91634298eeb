"""The options of the statements that use a cll grammar."""

from dataclasses import dataclass

from ...corpus.tagger.typed import TAGGER_HELP
from ...options import Options, option
from ..parse_results import OUTPUTS
from .options import LONGEST_EXAMPLE


@dataclass(frozen=True)
class NotationOptions(Options):
    """How categories are written."""

    notation: str = option("steedman", r"s\np, or the paper's np\s", choices=("steedman", "paper"))


@dataclass(frozen=True)
class WordOptions(Options):
    """What a sentence's words are. Each defaults to the grammar's own."""

    merge_nominals: bool | None = option(None, "make one word of adjacent nouns (as the grammar)")
    punctuation: str | None = option(
        None,
        "whether punctuation marks count as words (as the grammar)",
        choices=("remove", "keep"),
    )
    tags: str | None = option(
        None, "the tags that mark nouns and verbs (as the grammar)", choices=("upos", "xpos")
    )


@dataclass(frozen=True)
class ParseOptions(NotationOptions, WordOptions):
    """The options of PARSE."""

    best: int = option(1, "how many parses to give for a sentence", minimum=1, maximum=100)
    max_length: int = option(
        LONGEST_EXAMPLE,
        "do not parse sentences with more words",
        minimum=1,
        maximum=LONGEST_EXAMPLE,
    )
    tagger: str | None = option(None, TAGGER_HELP)
    output: str = option("derivation", "how a terminal shows a typed sentence", choices=OUTPUTS)


@dataclass(frozen=True)
class EvaluateOptions(WordOptions):
    """The options of EVALUATE."""

    max_length: int | None = option(
        None,
        "score the sentences of at most so many words (as the grammar)",
        minimum=1,
        maximum=LONGEST_EXAMPLE,
    )
    null_elements: str | None = option(
        None, "whether to score trees with null elements (as the grammar)", choices=("keep", "skip")
    )
    fragments: str | None = option(
        None, "whether to score trees that are no clause (as the grammar)", choices=("keep", "skip")
    )
