"""What a tag says in any tagset: whether its token is punctuation, and its base without marks."""

import re
import unicodedata

# Penn, OntoNotes and Brown. Penn's $ and # are left out: they stand for words.
_PUNCTUATION_TAGS = frozenset(
    {",", ".", ":", "``", "''", "'", "(", ")", "--", "-LRB-", "-RRB-", "HYPH", "NFP"}
)
_BROWN_MARKS = re.compile(r"(-hl|-tl|-nc)+$", re.IGNORECASE)
# Unicode calls these punctuation, but they are read as words.
_WORD_SIGNS = frozenset("%‰&#@§")


def is_punctuation(form: str, upos: str | None, xpos: str | None) -> bool:
    """UPOS decides if there is one; then the known tagsets; then the form's characters."""
    if upos is not None:
        return upos == "PUNCT"
    if xpos is not None and _BROWN_MARKS.sub("", xpos) in _PUNCTUATION_TAGS:
        return True
    return xpos != "POS" and all(
        (unicodedata.category(character)[0] == "P" or character == "`")
        and character not in _WORD_SIGNS
        for character in form
    )


_MARKS = re.compile(r"^FW-|(-HL|-TL|-NC)+$")


def base_tag(tag: str) -> str:
    """Any tag in upper case, without those marks: fw-nn-tl is NN."""
    return _MARKS.sub("", tag.upper())
