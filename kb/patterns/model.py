"""Patterns: sequences of slots, as constructions print and as queries spell them.

Whatever `show_pattern` prints, `parse_pattern` reads back. Words stand in double quotes, and
tags that could be mistaken for anything else in backticks; both take backslash escapes.
"""

import re
import unicodedata
from typing import NamedTuple

from ..errors import QueryError

KINDS = ("lex", "syn", "sem", "phrase")
LONGEST_PATTERN = 32

_WORD = r""""(?:[^"\\]|\\.)*"|'(?:[^']|'')*\'"""
_QUOTED_TAG = r"`(?:[^`\\]|\\.)*`"
_BARE_TAG = r"""(?:(?!--)[^\s\[\]<>"'`();,.…])+"""
_PHRASE = "-PHRASE"
SLOT_REGEX = (
    rf"{_WORD}|{_QUOTED_TAG}(?i:{_PHRASE})?|\.\.\.|…|[.,]|{_BARE_TAG}"
    rf"|<\s*(?:(?i:like)\s*(?:{_WORD})|{_QUOTED_TAG}|{_BARE_TAG})\s*>"
)
_SLOT = re.compile(rf"\s*({SLOT_REGEX})")
_PLAIN_TAG = re.compile(r"(?!.*--)(?:[^\W_]|@)[\w$*+:/\\-]*")
_DOTTED_I = re.compile("i\N{COMBINING DOT ABOVE}+")
_ESCAPE = re.compile(r"\\(?:u\{([0-9a-fA-F]{1,6})\}|(.))")


class Slot(NamedTuple):
    """One slot. With no value it stands for any slot of its kind.

    Queries add three kinds that no construction has: `any` (`_`), `gap` (`...`), and `like`,
    the domain of the word in `value`.
    """

    kind: str
    value: str | None = None


Pattern = tuple[Slot, ...]
ANY = Slot("any")
GAP = Slot("gap")


def fold_word(form: str) -> str:
    """The lexical unit of a form: in lower case and NFC, with İ as i. Folding again is harmless.

    Stored words are folded by this, so a change here needs a migration.
    """
    if form.isascii():
        return form.lower()
    # A small letter may compose with a mark where its capital does not, as in ǰ.
    lowered = unicodedata.normalize("NFC", form).lower()
    return unicodedata.normalize("NFC", _DOTTED_I.sub("i", lowered))


def show_slot(slot: Slot) -> str:
    """A slot as it is written."""
    if slot.value is None:
        return {"any": "_", "gap": "..."}.get(slot.kind, slot.kind)
    if slot.kind == "lex":
        return _quote(slot.value, '"')
    if slot.kind == "like":
        return "<like " + _quote(slot.value, '"') + ">"
    tag = _show_tag(slot.value)
    return {"syn": tag, "sem": f"<{tag}>", "phrase": tag + _PHRASE}[slot.kind]


def show_pattern(pattern: Pattern) -> str:
    """A pattern as it is written."""
    return f"[{' '.join(map(show_slot, pattern))}]"


def parse_slot(text: str) -> Slot:
    """The slot written as `text`, which matches `SLOT_REGEX`."""
    if text[0] in "\"'":
        return Slot("lex", _unquote(text))
    if text[0] == "<":
        inner = text[1:-1].strip()
        if like := re.fullmatch(rf"(?i:like)\s*({_WORD})", inner):
            return Slot("like", _unquote(like[1]))
        return Slot("sem", _unquote(inner))
    if text in ("_", "...", "…"):
        return ANY if text == "_" else GAP
    if text.lower() in KINDS:
        return Slot(text.lower())
    if _is_phrase(text):
        return Slot("phrase", _unquote(text[: -len(_PHRASE)]))
    return Slot("syn", _unquote(text))


def parse_pattern(text: str) -> Pattern:
    """The pattern written as `text`, with or without its square brackets."""
    body = text.strip()
    if body.startswith("[") and body.endswith("]"):
        body = body[1:-1].rstrip()
    slots: list[Slot] = []
    at = 0
    while at < len(body):
        found = _SLOT.match(body, at)
        if found is None:
            raise QueryError(
                f"cannot read a slot at {body[at:].strip()[:20]!r}; a slot is a"
                ' "word", a TAG, a <domain> or a TAG-PHRASE, with its quotes and brackets closed'
            )
        slots.append(parse_slot(found[1]))
        at = found.end()
    return checked_pattern(slots)


def checked_pattern(slots: list[Slot]) -> Pattern:
    """The slots as a pattern, if their number is within the limit."""
    if not 1 <= len(slots) <= LONGEST_PATTERN:
        raise QueryError(f"a pattern has 1 to {LONGEST_PATTERN} slots, not {len(slots)}")
    return tuple(slots)


def _is_phrase(text: str) -> bool:
    return len(text) > len(_PHRASE) and text[-len(_PHRASE) :].upper() == _PHRASE


def _show_tag(tag: str) -> str:
    # A last hyphen would make a comment of "--PHRASE".
    plain = _PLAIN_TAG.fullmatch(tag) and not tag.endswith("-") and tag.isprintable()
    return tag if plain and tag.lower() not in KINDS and not _is_phrase(tag) else _quote(tag, "`")


def _quote(text: str, mark: str) -> str:
    def escaped(character: str) -> str:
        if character in (mark, "\\"):
            return "\\" + character
        # Joiners are invisible, but ordinary spelling in Persian and the Indic scripts.
        visible = character.isprintable() or character in "\u200c\u200d"
        return character if visible else f"\\u{{{ord(character):x}}}"

    return mark + "".join(map(escaped, text)) + mark


def _unquote(text: str) -> str:
    def unescaped(found: re.Match[str]) -> str:
        if found[1] is None:
            return found[2] if found[2] in '"`\\' else found[0]
        code = int(found[1], 16)
        if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
            raise QueryError(f"{found[0]} is not a Unicode character")
        return chr(code)

    if text[0] == "'":
        return text[1:-1].replace("''", "'")
    return _ESCAPE.sub(unescaped, text[1:-1]) if text[0] in '"`' else text
