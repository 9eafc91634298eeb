"""What the learner sees of a sentence."""

from typing import NamedTuple

NOUN, VERB = "N", "V"


class Example(NamedTuple):
    """Lower-cased words, each marked NOUN, VERB or not at all ('')."""

    words: tuple[str, ...]
    marks: tuple[str, ...]
