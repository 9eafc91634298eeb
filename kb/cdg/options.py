"""The options of INDUCE cdg, and of the statements that run the parser."""

from dataclasses import dataclass

from ..options import Options, option

METHODS = ("full_mod", "full", "feature_mod", "feature", "direct_mod", "direct")
ROLES = ("G", "N1", "N2", "N3")


@dataclass(frozen=True)
class CdgOptions(Options):
    """The extraction methods of the paper's section 2, and the relaxations of its section 4.2."""

    method: str = option("feature_mod", "what an ARVP records, and of which pairs", choices=METHODS)
    roles: str = option(
        "all", "keep the need roles, or the governor role only", choices=("all", "governor")
    )
    ignore_features: str = option("", "feature types to leave out, such as 'Number,Tense', or all")
    shared_modifiee: bool = option(True, "two role values with one modifiee count as linked")
    tags: str | None = option(
        None, "the tags that are the categories (upos if present)", choices=("upos", "xpos")
    )
    subgrammars: str | None = option(
        None,
        "subtrees to cut out, as 'name: condition on the head; ...', or a file of these",
        reader="cdg.subgrammars:read_conditions",
    )
    encoding: str | None = option(None, "the encoding of that file (detected)")
    curves: bool = option(False, "also store learning curves, in the view learning_curves")
    samples: int = option(3, "random samples at each point of a curve", minimum=1, maximum=100)
    seed: int = option(1, "the seed of those samples", minimum=0)

    @property
    def ignored_features(self) -> list[str]:
        """The names in `ignore_features`, in lower case."""
        names = (name.strip().lower() for name in self.ignore_features.split(","))
        return [name for name in names if name]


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
