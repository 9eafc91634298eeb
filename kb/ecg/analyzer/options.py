"""The options of the search."""

from dataclasses import dataclass

from ...options import Options, option


@dataclass(frozen=True)
class SearchOptions(Options):
    """How widely the analyzer looks, and how much it returns."""

    search: str = option(
        "beam",
        "move all states along word by word, or always extend the best (section 5.3.6)",
        choices=("beam", "agenda"),
    )
    beam: int | None = option(
        None, "states kept at each word (24, widened if nothing parses; agenda: 600)", minimum=1
    )
    best: int = option(3, "the most analyses to return", minimum=1, maximum=1000)
    max_states: int = option(100_000, "give a sentence up after so many states", minimum=1)
    roots: str = option(
        "one", "many lets several roots cover a sentence, each at a cost", choices=("one", "many")
    )
    root_penalty: float = option(
        0.00001, "the probability of each root after the first", minimum=1e-100, maximum=1
    )
    unknown_words: bool = option(False, "read an unknown word as the UNKNOWN-ITEM construction")

    @property
    def further_root(self) -> float:
        """The probability of each root after the first; 0 if there may be only one."""
        return self.root_penalty if self.roots == "many" else 0.0
