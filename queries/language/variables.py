"""Script variables: `$name` or `${name}`. A value is data wherever it lands, never syntax."""

import re
from collections.abc import Mapping

from ...kb.errors import did_you_mean
from .statements import NAME_REGEX, quote_text
from .syntax_errors import located

_VARIABLE = r"\$\{(?P<braced>\w+)\}|(?<![\w$])\$(?P<bare>[^\W\d]\w*)"
_PIECE = re.compile(
    rf"""--[^\n]*|(?P<quoted>'(?:[^']|'')*'|"(?:[^"\\]|\\.)*"|`(?:[^`\\]|\\.)*`)|{_VARIABLE}"""
)
_SAFE = re.compile(rf"{NAME_REGEX}|-?\d+\.\d+")


def substitute(text: str, values: Mapping[str, str], source: str | None) -> str:
    """The script with its variables filled in. In quotes, an unknown `$name` is just text."""

    def value_of(found: re.Match[str], offset: int) -> str:
        name = found["braced"] or found["bare"]
        if name not in values:
            cause = f"{found[0]} has no value; add --var {name}=...{did_you_mean(name, values)}"
            raise located(text, offset + found.start(), source, cause)
        return values[name]

    def filled(piece: re.Match[str]) -> str:
        if piece[0].startswith("--"):
            return piece[0]
        if not piece["quoted"]:
            value = value_of(piece, 0)
            return value if _SAFE.fullmatch(value) else quote_text(value)
        mark = piece[0][0]

        def escaped(found: re.Match[str]) -> str:
            if found["bare"] and found["bare"] not in values:
                return found[0]
            value = value_of(found, piece.start())
            if mark == "'":
                return value.replace("'", "''")
            return value.replace("\\", "\\\\").replace(mark, "\\" + mark)

        return re.sub(_VARIABLE, escaped, piece[0])

    return _PIECE.sub(filled, text)
