"""The small pieces of notation that ECG's kinds of file share."""

import re
from collections.abc import Iterator

from ...kb.ecg.definitions import Place, Problem

NAME = r"[^\W\d][\w-]*"
PATH = rf"{NAME}(?:\.{NAME})*"
ATOM = r'"(?:\\.|[^"\\\n])*"'
VALUE = rf"{ATOM}|@[\w.-]+|{NAME}"


def error(place: Place, message: str) -> Problem:
    """A fault that keeps a grammar from loading."""
    return Problem("error", place, message)


def warning(place: Place, message: str) -> Problem:
    """Something that is allowed, but seldom meant."""
    return Problem("warning", place, message)


def unclosed_comment(place: Place) -> Problem:
    """Only a warning, since published grammars switch off the end of a file in this way."""
    return warning(place, "this comment is never closed with */, so it hides the rest of the file")


def where(place: Place) -> str:
    """A place, for a message."""
    return f"{place.source}, line {place.line}"


def quoted(text: str) -> str:
    """A user's text, short enough for a message."""
    return repr(str(text) if len(text) <= 60 else f"{text[:57]}...")


def normal_path(path: str) -> str:
    """The path with `self` in lower case."""
    head, dot, rest = path.partition(".")
    return f"self{dot}{rest}" if head.lower() == "self" else str(path)


def content_lines(text: str, start: Place) -> Iterator[tuple[Place, str]]:
    """The stripped lines that are neither blank nor comments."""
    for number, line in enumerate(text.split("\n"), start.line):
        if (content := line.strip()) and not content.startswith("#"):
            yield Place(start.source, number), content


def escape_section(text: str) -> str:
    """Put a backslash into each `*/`, which would end the comment that holds a section."""
    return re.sub(r"\*(\\*)/", r"*\\\1/", text)


def unescape_section(text: str) -> str:
    """Undo `escape_section`."""
    return re.sub(r"\*\\(\\*)/", r"*\1/", text)
