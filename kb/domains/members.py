"""How a member is spelled: `cars` is a word form, and `car/NOUN` a lemma with its part of speech.

Words are folded and tags are in capitals, so no word form is spelled like a lemma.
"""

from ..corpus.sentence import UPOS_TAGS
from ..corpus.words import fold_word


def spell_member(word: str, upos: str | None) -> str:
    """A member as one string."""
    return f"{word}/{upos}" if upos else word


def split_member(spelling: str) -> tuple[str, str | None]:
    """A member's folded word, and its part of speech if it has one."""
    word, _, tag = spelling.rpartition("/")
    return (fold_word(word), tag) if word and tag in UPOS_TAGS else (fold_word(spelling), None)


def fold_member(spelling: str) -> str:
    """A typed member as it is stored."""
    return spell_member(*split_member(spelling))
