"""The options of INDUCE constructicon."""

from dataclasses import dataclass

from ...options import Options, option


@dataclass(frozen=True)
class ConstructiconOptions(Options):
    """What constructions are made of, and how many are kept."""

    structure: str = option(
        "auto",
        "pieces of dependency trees, or sequences; auto takes trees where the corpus has them",
        choices=("auto", "tree", "sequence"),
    )
    size: int = option(2000, "the most constructions to keep", minimum=1)
    min_freq: int | None = option(
        None, "occurrences a candidate needs (1 for each 100,000 tokens, and at least 3)", minimum=2
    )
    tags: str | None = option(
        None,
        "what fills syn slots (upos if the corpus has it, else xpos, else induced word classes)",
        choices=("upos", "xpos", "classes"),
    )
    domains: str | None = option(
        None, "a stored dictionary for sem slots, or none (one is induced from content lemmas)"
    )
    model: str | None = option(
        None, "a pretrained sentence encoder, by name or folder, to make the domains with"
    )
    classes: str | None = option(None, "a stored dictionary for tags = classes (one is induced)")
    sample: int = option(
        1_000_000, "the most tokens in which candidates are counted and chosen", minimum=1000
    )
    seed: int = option(1, "seed of the dictionaries that are induced on the way", minimum=0)

    @property
    def uses_domains(self) -> bool:
        """Whether domains fill slots."""
        return (self.domains or "").lower() not in ("none", "false")
