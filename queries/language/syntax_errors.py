"""Syntax errors that show the place and say what was expected."""

import re

from lark import UnexpectedInput, UnexpectedToken

from ...kb.errors import QueryError, did_you_mean

_IN_WORDS = {
    "$END": "the end",
    "SEMICOLON": ";",
    "COMMA": "a comma",
    "EQUAL": "=",
    "PATTERN": "a pattern in [square brackets] or {braces}",
    "OPEN": "an SQL expression",
    "SQL": "an SQL expression",
    "LONG_SQL": "an SQL expression",
    "CLOSE": ")",
    "SLOT_IS": "SLOT n IS",
    "SLOT": 'a slot ("word", ~lemma, TAG, <domain>, a (condition), or a kind such as lex)',
    "STRING": "text in 'single quotes'",
    "BARE": "a name",
    "VALUE": "a value",
    "COUNT": "a whole number",
}
_EXCERPT_WIDTH = 100


def located(text: str, position: int, source: str | None, cause: str) -> QueryError:
    """An error that quotes its line, with a caret under the place."""
    from rich.cells import cell_len

    line_start = text.rfind("\n", 0, position) + 1
    line = text[line_start:].split("\n", 1)[0]
    column = position - line_start
    first = max(0, column - _EXCERPT_WIDTH)
    excerpt = "".join(c if c.isprintable() else " " for c in line[first : column + _EXCERPT_WIDTH])
    caret = " " * cell_len(excerpt[: column - first]) + "^"
    number = text.count("\n", 0, position) + 1
    place = f"{source}, line {number}" if source else f"line {number}"
    return QueryError(
        f"Syntax error at {place}, column {column + 1}: {cause}\n  {excerpt}\n  {caret}"
    )


def unexpected(error: UnexpectedInput, text: str, source: str | None) -> QueryError:
    """Lark's complaint in the language's own terms."""
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    position = len(text.rstrip()) if at_end else error.pos_in_stream or 0
    terminals = error.interactive_parser.accepts() - {"QUOTED"}  # type: ignore[no-untyped-call]
    terminals -= {"PATTERN", "RELATION"} if "SLOT" in terminals else set()
    expected = sorted({_IN_WORDS.get(t, t.strip("_").replace("_", " ")) for t in terminals})
    next_word = re.match(r"\w+|\S", text[position:])
    found = next_word[0] if next_word and not at_end else None
    listed = f"{', '.join(expected[:-1])} or {expected[-1]}" if expected[1:] else expected[0]
    cause = f"expected {listed}, but " + (f"found {found[:40]}." if found else "the text ends.")
    if found in ("'", '"', "`") and text.count(found, position) == 1:
        cause += " That quote is never closed."
    elif found == "[" and re.search(r"(?i)\b(of|matching)\b", text[:position]):
        cause += " A pattern is one pair of brackets. For CQP's notation, write CQL '...'."
    elif found and found.upper() == "SELECT":
        cause += " For plain SQL, use gramkb sql."
    elif found:
        cause += did_you_mean(found, [word for word in expected if word.isupper()])
    return located(text, position, source, cause)
