"""What makes two forms the same word."""

import re
import unicodedata

_DOTTED_I = re.compile("i\N{COMBINING DOT ABOVE}+")


def fold_word(form: str) -> str:
    """The lexical unit of a form: in lower case and NFC, with İ as i. Folding again is harmless.

    Stored words are folded by this, so a change here needs a migration.
    """
    if form.isascii():
        return form.lower()
    # A small letter may compose with a mark where its capital does not, as in ǰ.
    lowered = unicodedata.normalize("NFC", form).lower()
    return unicodedata.normalize("NFC", _DOTTED_I.sub("i", lowered))
