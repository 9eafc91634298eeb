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
# In a tree or a condition, braces are brackets, and a feature may have square ones: Number[psor].
_IN_BRACKETS = re.compile(
    rf"""(?P<quoted>{_TEXT} | "(?:[^"\\]|\\.)*+(?P<word>")? | `(?:[^`\\]|\\.)*+(?P<tag>`)?)
    | (?:\$\{{\w+\}}|\w\[\w+\]|(?!--)[^\s\[\]<>"'`();,{{}}])+ | \s+ | .""",
    re.VERBOSE | re.DOTALL,
)
_CLOSER_OF = {"[": "]", "{": "}", "(": ")", "<": ">"}
_CLOSERS = ("text", "name", "escaped", "dollars"), ("text", "word", "tag")
_LINE_COMMENT = re.compile(r"--[^\n]*")
_COMMENT_MARK = re.compile(r"/\*|\*/")
_BEFORE_PATTERN = re.compile(r"(?i) (of|matching) [\[{]$")
_BEFORE_SLOT = re.compile(r"(?i) (has slot|slot (- )?[\w${}]+ is( not)?)( [\w:*|]+=)?$")
_REMEMBERED = 80


class Piece(NamedTuple):
    """A stretch of a script."""

    kind: Kind
    start: int
    text: str
    closed: bool = True
    in_slot: bool = False
    in_pattern: bool = False
    """Whether it is part of a pattern or of a condition in brackets, those included."""


def pieces(text: str) -> Iterator[Piece]:
    """All of the text, in order."""
    at, recent, last_closer = 0, "", text.rfind("*/")
    closers: list[str] = []
    while at < len(text):
        in_slot = bool(closers or _BEFORE_SLOT.search(recent))
        in_pattern = closers[:1] not in ([], [">"])
        if comment := _LINE_COMMENT.match(text, at):
            piece = Piece("comment", at, comment[0])
        elif text.startswith("/*", at) and (not in_slot or last_closer > at + 1):
            piece = _block_comment(text, at)
        else:
            lexer = (
                _IN_BRACKETS if closers[-1:] in ([")"], ["}"]) else _IN_SLOT if in_slot else _IN_SQL
            )
            found = lexer.match(text, at)
            assert found is not None
            mark = found[0]
            if not mark.isspace():
                recent = f"{recent} {mark}"[-_REMEMBERED:]
                if mark == ";" or mark in closers:
                    del closers[
                        0 if mark == ";" else len(closers) - 1 - closers[::-1].index(mark) :
                    ]
                elif _BEFORE_PATTERN.search(recent) or (in_slot and mark in ("(", "{", "<")):
                    closers.append(_CLOSER_OF[mark])
            in_pattern = mark != ";" and (in_pattern or closers[:1] not in ([], [">"]))
            closed = not found["quoted"] or any(found[name] for name in _CLOSERS[in_slot])
            piece = Piece("quoted" if found["quoted"] else "plain", at, mark, closed, in_slot)
        yield piece._replace(in_pattern=in_pattern)
        at += len(piece.text)


def without_patterns(text: str) -> str:
    """The text with spaces for its comments, and zero bytes for its patterns."""
    return "".join(
        re.sub(r"[^\n]", "\0" if piece.in_pattern else " ", piece.text)
        if piece.in_pattern or piece.kind == "comment"
        else piece.text
        for piece in pieces(text)
    )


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
