"""The options of INDUCE ccg, and of the statements that run the parser."""

from dataclasses import dataclass, replace
from typing import Any

from ...corpus.tagger.typed import TAGGER_HELP
from ...options import Options, option
from ..dependencies import COORDINATION_STYLES, DEFAULT_COORDINATION, HEAD_STYLES
from ..parse_results import OUTPUTS

# What each preset gives the options that the user leaves open.
_PRESETS: dict[str, dict[str, Any]] = {
    "tuned": {"prior": True, "curriculum": True, "tolerance": 0.0002},
    "paper": {"prior": False, "curriculum": False, "tolerance": 0.001},
}


@dataclass(frozen=True)
class CcgOptions(Options):
    """What is learned from, which categories and rules there are, and how they are weighed."""

    tags: str | None = option(
        None, "the tags to learn from (upos if the corpus has it)", choices=("upos", "xpos")
    )
    tag_classes: str | None = option(
        None,
        "a table of tag and class: noun, verb, conj, punctuation, other (built in)",
        reader="categorial.tag_classes:read_tag_classes",
    )
    encoding: str | None = option(None, "the encoding of that file (detected)")
    max_length: int = option(
        15, "learn from sentences of at most so many words", minimum=1, maximum=60
    )
    punctuation: str = option(
        "remove", "whether punctuation marks are parsed", choices=("remove", "keep")
    )
    rounds: int = option(2, "rounds of category induction", minimum=1, maximum=3)
    derived: bool = option(False, "add a last round over derived constituents")
    composition: str = option(
        "restricted",
        "restricted lets only modifiers and raised nouns compose",
        choices=("restricted", "free", "none"),
    )
    raising: bool = option(True, "whether nouns may be type-raised")
    model: str = option(
        "rules", "generate daughters (2012), or arguments (2013)", choices=("rules", "arguments")
    )
    em: str = option("full", "the parses that give counts", choices=("full", "viterbi", "kbest"))
    best: int = option(
        100, "the parses of each sentence for em = kbest", minimum=1, maximum=10_000, alias="k"
    )
    floor: float = option(0.0025, "the least probability of an outcome", minimum=0, maximum=0.1)
    concentration: float = option(
        10.0, "the weight of the base distributions, for model = arguments", minimum=0.001
    )
    iterations: int = option(40, "the most passes of EM over all the sentences", minimum=1)
    preset: str = option(
        "tuned", "defaults for the next three: ours, or the paper's", choices=("tuned", "paper")
    )
    prior: bool | None = option(None, "favour the categories that suit a tag's seed class")
    curriculum: bool | None = option(None, "start with the shortest sentences")
    tolerance: float | None = option(
        None, "stop when the log-likelihood changes by less than this share", minimum=0, maximum=1
    )

    def resolved(self) -> "CcgOptions":
        """These options with the preset's values filled in."""
        preset = _PRESETS[self.preset]
        return replace(
            self, **{name: v for name, v in preset.items() if getattr(self, name) is None}
        )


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
