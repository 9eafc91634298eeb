"""The options of INDUCE cdg."""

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
        reader="subgrammars",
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
