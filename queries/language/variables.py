"""Script variables: `$name` or `${name}`. A value is data wherever it lands, never syntax."""

import re
from collections.abc import Mapping

from ...kb.errors import did_you_mean
from ...kb.store.spelling import composed
from .scanning import Piece, pieces
from .statements import NAME_REGEX, quote_text
from .syntax_errors import located

_VARIABLE = r"\$\{(?P<braced>\w+)\}|(?<![\w$])\$(?P<bare>[^\W\d]\w*)"
_SAFE = re.compile(rf"{NAME_REGEX}|-?\d+\.\d+")


def substitute(text: str, values: Mapping[str, str], source: str | None) -> str:
    """The script with its variables filled in. In quotes, an unknown `$name` is just text."""

    def value_of(found: re.Match[str], offset: int) -> str:
        name = found["braced"] or found["bare"]
        if name not in values:
            cause = f"{found[0]} has no value; add --var {name}=...{did_you_mean(name, values)}"
            raise located(text, offset + found.start(), source, cause)
        return values[name]

    def filled(piece: Piece) -> str:
        def plain(found: re.Match[str]) -> str:
            value = value_of(found, piece.start)
            return value if _SAFE.fullmatch(composed(value)) else quote_text(value)

        def escaped(found: re.Match[str]) -> str:
            if found["bare"] and found["bare"] not in values:
                return found[0]
            return _escaped(value_of(found, piece.start), piece)

        if piece.kind == "comment" or not piece.closed or "$" not in piece.text:
            return piece.text
        if piece.kind == "plain":
            return re.sub(_VARIABLE, plain, piece.text)
        if piece.text[0] != "$":
            return re.sub(_VARIABLE, escaped, piece.text)
        # Dollar quotes have no escapes, so text that takes a value gets ordinary quotes.
        width = piece.text.index("$", 1) + 1
        content = piece.text[width:-width]
        new = re.sub(_VARIABLE, escaped, content)
        return piece.text if new == content else quote_text(new)

    return "".join(map(filled, pieces(text)))


def _escaped(value: str, quoted: Piece) -> str:
    """A value as it is written inside these quotes."""
    mark = quoted.text[0]
    if mark == "$":
        return value
    if mark in "eE":
        return value.replace("\\", "\\\\").replace("'", "''")
    if mark == "'" or not quoted.in_slot:
        return value.replace(mark, mark * 2)
    return value.replace("\\", "\\\\").replace(mark, "\\" + mark)
