"""Prolog facts, as the lexicon learner's paper writes examples and lexical entries."""

import re
from collections.abc import Iterable, Iterator

from ..files.text import Line

ATOM = r"""(?:'(?:[^'\\]|\\.|'')*'|"(?:[^"\\]|\\.)*"|[^\s,()\[\]'"][^\s,()\[\]]*)"""
"""A word, in quotes or bare. A bare one may hold what Prolog would refuse: mr., isn't."""

_PIECE = re.compile(rf"(?P<end>\)\s*\.)|(?P<comment>(?<![^\s.])%.*|/\*)|{ATOM}|.")
_PLAIN = re.compile(r"[a-z][a-zA-Z0-9_]*")


def facts(lines: Iterable[Line], name: str) -> Iterator[Line]:
    """Each fact's first line and its text, without comments, directives and the full stop.

    A line that begins with `name(` begins a fact, so that one fault does not hide the next fact.
    """
    opening = re.compile(rf"\s*{name}\s*\(")
    first, fact, in_comment = 0, "", False
    for number, text in lines:
        if not in_comment and fact and opening.match(text):
            yield first, fact.strip()
            fact = ""
        is_directive = not in_comment and text.lstrip().startswith(":-")
        at = len(text) if is_directive else 0
        while at < len(text):
            if in_comment:
                end = text.find("*/", at)
                at, in_comment = (len(text), True) if end < 0 else (end + 2, False)
                continue
            piece = _PIECE.match(text, at)
            if piece is None:
                break
            at = piece.end()
            if piece["comment"]:
                in_comment = piece[0] == "/*"
            elif piece["end"]:
                yield first if fact else number, fact + ")"
                fact = ""
            elif fact or piece[0].strip():
                first = first if fact else number
                fact += piece[0]
        fact += " " if fact else ""
    if fact:
        yield first, fact.strip()


def unquoted(atom: str) -> str:
    """The word that an atom spells."""
    if atom[0] not in "'\"":
        return atom
    escape = r"\\([\\'\"])|'(')" if atom[0] == "'" else r"\\([\\'\"])()"
    return re.sub(escape, lambda found: found[1] or found[2], atom[1:-1])


def quoted_atom(word: str) -> str:
    """The inverse of `unquoted`, in a form that Prolog reads."""
    if _PLAIN.fullmatch(word):
        return word
    return "'" + word.replace("\\", "\\\\").replace("'", "\\'") + "'"
