"""The options of INDUCE cll, and of the statements that use a cll grammar."""

from dataclasses import dataclass

from ...corpus.tagger.typed import TAGGER_HELP
from ...options import Options, option
from ..parse_results import OUTPUTS

LONGEST_EXAMPLE = 60


@dataclass(frozen=True)
class PreparationOptions(Options):
    """Which sentences become examples, and what their words are (section 5)."""

    max_length: int = option(
        15, "use sentences of at most so many words", minimum=1, maximum=LONGEST_EXAMPLE
    )
    null_elements: str = option(
        "keep", "whether to use sentences whose tree has null elements", choices=("keep", "skip")
    )
    fragments: str = option(
        "keep", "whether to use sentences whose tree is not a clause", choices=("keep", "skip")
    )
    merge_nominals: bool = option(True, "make one word of adjacent nouns")
    punctuation: str = option(
        "remove", "whether punctuation marks count as words", choices=("remove", "keep")
    )
    tags: str | None = option(
        None, "the tags that mark nouns and verbs (upos if there is any)", choices=("upos", "xpos")
    )


@dataclass(frozen=True)
class CllOptions(PreparationOptions):
    """What the learner knows at the start, and how it chooses parses."""

    knowledge: str = option(
        "combined",
        "a small or large closed-class lexicon, noun and verb marks, or the last two combined",
        choices=("combined", "small", "large", "noun_verb"),
    )
    inventory: str | None = option(
        None,
        "a file of the categories that words may have (built in)",
        reader="categorial.cll_lexicon:read_inventory",
    )
    closed_class: str | None = option(
        None,
        "a closed-class lexicon to use instead of ours",
        reader="categorial.cll_lexicon:read_lexicon",
    )
    encoding: str | None = option(None, "the encoding of those files (detected)")
    notation: str = option(
        "steedman", r"s\np, or the paper's np\s, in those files", choices=("steedman", "paper")
    )
    beam: int = option(2, "the parses kept for each example", minimum=1, maximum=32)
    order: str = option("shortest", "the order of the examples", choices=("shortest", "given"))
    reparse: str = option(
        "each",
        "revise earlier examples after each new one, once at the end, or never",
        choices=("each", "end", "none"),
    )
    smoothing: str = option(
        "prior",
        "give a word's unseen categories our weights, or the paper's 1 and 10 for np",
        choices=("prior", "paper"),
    )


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
