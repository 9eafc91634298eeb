"""Tell comments and quoted text from the rest, before a script is parsed.

What a quote or `/*` means depends on the place: slots have their own escapes, and tags may
hold `/` and `*`. So this follows just enough of the language to know where slots stand.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

Kind = Literal["comment", "quoted", "plain"]

# What follows the opening quote is optional, so that an unclosed one takes the rest of the text.
_TEXT = r"'(?:[^']|'')*+(?P<text>')?"
_IN_SQL = re.compile(
    rf"""(?P<quoted>{_TEXT} | "(?:[^"]|"")*+(?P<name>")? | [eE]'(?:[^'\\]|\\.|'')*+(?P<escaped>')?
        | (?P<tag>\$(?:[^\W\d]\w*)?\$) .*? (?:(?P<dollars>(?P=tag))|\Z))
    | (?:\$\{{\w+\}}|[\w$])+ | \s+ | .""",
    re.VERBOSE | re.DOTALL,
)
_IN_SLOT = re.compile(
    rf"""(?P<quoted>{_TEXT} | "(?:[^"\\]|\\.)*+(?P<word>")? | `(?:[^`\\]|\\.)*+(?P<tag>`)?)
    | (?:(?!--)[^\s\[\]<>"'`();,])+ | \s+ | .""",
    re.VERBOSE | re.DOTALL,
)
_CLOSERS = ("text", "name", "escaped", "dollars"), ("text", "word", "tag")
_LINE_COMMENT = re.compile(r"--[^\n]*")
_COMMENT_MARK = re.compile(r"/\*|\*/")
_BEFORE_PATTERN = re.compile(r"(?i) (of|matching) \[$")
_BEFORE_SLOT = re.compile(r"(?i) (has slot|slot (- )?[\w${}]+ is( not)?)$")
_REMEMBERED = 80


class Piece(NamedTuple):
    """A stretch of a script."""

    kind: Kind
    start: int
    text: str
    closed: bool = True
    in_slot: bool = False


def pieces(text: str) -> Iterator[Piece]:
    """All of the text, in order."""
    at, recent, slots_end, last_closer = 0, "", None, text.rfind("*/")
    while at < len(text):
        in_slot = slots_end is not None or bool(_BEFORE_SLOT.search(recent))
        if comment := _LINE_COMMENT.match(text, at):
            piece = Piece("comment", at, comment[0])
        elif text.startswith("/*", at) and (not in_slot or last_closer > at + 1):
            piece = _block_comment(text, at)
        else:
            found = (_IN_SLOT if in_slot else _IN_SQL).match(text, at)
            assert found is not None
            closed = not found["quoted"] or any(found[name] for name in _CLOSERS[in_slot])
            piece = Piece("quoted" if found["quoted"] else "plain", at, found[0], closed, in_slot)
            if not piece.text.isspace():
                recent = f"{recent} {piece.text}"[-_REMEMBERED:]
                if piece.text in (slots_end, ";"):
                    slots_end = None
                elif _BEFORE_PATTERN.search(recent):
                    slots_end = "]"
                elif in_slot and piece.text == "<":
                    slots_end = slots_end or ">"
        yield piece
        at += len(piece.text)


def without_comments(text: str) -> str:
    """The text with spaces for its comments, so that all else keeps its line and column."""
    return "".join(
        re.sub(r"[^\n]", " ", piece.text) if piece.kind == "comment" else piece.text
        for piece in pieces(text)
    )


def _block_comment(text: str, start: int) -> Piece:
    """They nest, as in DuckDB."""
    depth = 0
    for mark in _COMMENT_MARK.finditer(text, start):
        depth += 1 if mark[0] == "/*" else -1
        if not depth:
            return Piece("comment", start, text[start : mark.end()])
    return Piece("comment", start, text[start:], closed=False)
