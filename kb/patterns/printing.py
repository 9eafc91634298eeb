"""How patterns are written. Whatever is printed here, the parser reads back.

Words stand in double quotes, and tags that could be mistaken for anything else in backticks; both
take backslash escapes.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from .model import (
    ANY,
    KINDS,
    And,
    Choice,
    Condition,
    Cql,
    Fused,
    Item,
    Member,
    Named,
    Not,
    Or,
    Pattern,
    Reference,
    Regex,
    Repeat,
    Slot,
    Tree,
    tests_in,
)

PHRASE = "-PHRASE"
_PLAIN_TAG = re.compile(r"(?!.*(?:--|/\*))(?:[^\W_]|@)[\w$*+:/\\-]*")
_PLAIN_NAME = re.compile(r"\w+(?:-\w+)*")
_PLAIN_VALUE = re.compile(r"[^\W_][\w$*+:@]*(?:-\w+)*")
_QUANTIFIERS = {(0, 1): "?", (0, None): "*", (1, None): "+"}
_COLUMNS = ("form", "upos", "xpos", "deprel", "position")


class Piece(NamedTuple):
    """A stretch of a printed pattern, with the simple condition that it spells, if any."""

    text: str
    test: Slot | Regex | None = None


def show_pattern(pattern: Pattern | Reference) -> str:
    """A pattern as it is written."""
    if isinstance(pattern, Reference):
        plain = _PLAIN_NAME.fullmatch(pattern.name)
        return pattern.name if plain else '"' + pattern.name.replace('"', '""') + '"'
    if isinstance(pattern, tuple):
        return f"[{' '.join(map(show_slot, pattern))}]"
    return "".join(piece.text for piece in pieces(pattern))


def show_slot(item: Item) -> str:
    """One slot as it is written."""
    if isinstance(item, Slot) and not _needs_brackets(item):
        return _simple(item)
    return "".join(piece.text for piece in _outer(item))


def show_relation(relation: Condition) -> str:
    """A dependent's relation, without its equals sign."""
    names = (test.value for test in tests_in(relation) if isinstance(test, Slot))
    return "|".join("_" if name is None else _value(name, "`") for name in names)


def canonical(pattern: Pattern) -> Pattern:
    """The one way to write it: with no names, and with what has no order sorted."""
    if isinstance(pattern, Tree):
        return _canonical_tree(pattern)
    return pattern if isinstance(pattern, Cql) else tuple(map(_canonical, pattern))


def _canonical_tree(pattern: Tree) -> Tree:
    def member(old: Member) -> Member:
        node = old.node
        return replace(
            old, node=_canonical_tree(node) if isinstance(node, Tree) else _canonical(node)
        )

    present = (tuple(member(m) for m in group if not m.absent) for group in pattern.groups)
    groups = [*filter(None, present), *((member(m),) for m in pattern.members if m.absent)]
    return Tree(tuple(sorted(groups, key=lambda g: [*(p.text for m in g for p in _member(m))])))


def _canonical(item: Item) -> Item:
    if isinstance(item, Named):
        return _canonical(item.item)
    if isinstance(item, Repeat):
        return replace(item, item=_canonical(item.item))
    if isinstance(item, And | Or):
        return replace(item, operands=tuple(sorted(item.operands, key=show_slot)))
    return item


def pieces(pattern: Pattern) -> Iterator[Piece]:
    """The printed pattern in pieces, for those who colour or link them."""
    if isinstance(pattern, Cql):
        yield Piece("CQL '" + pattern.text.replace("'", "''") + "'")
    elif isinstance(pattern, Tree):
        groups = [_joined(map(_member, group), " ") for group in pattern.groups]
        yield from (Piece("{"), *_joined(groups, ", "), Piece(", ..." * pattern.is_open + "}"))
    else:
        yield from (Piece("["), *_joined(map(_outer, pattern), " "), Piece("]"))


def _joined(parts: Iterable[Iterable[Piece]], separator: str) -> list[Piece]:
    return [piece for part in parts for piece in (Piece(separator), *part)][1:]


def _member(member: Member) -> Iterator[Piece]:
    if member.relation is not None:
        test = member.relation if isinstance(member.relation, Slot) else None
        text = f"{'!' * member.absent}{show_relation(member.relation)}="
        yield Piece(text, None if test == ANY else test)
    yield from pieces(member.node) if isinstance(member.node, Tree) else _outer(member.node)


def _outer(item: Item) -> list[Piece]:
    """As it stands in a sequence or a tree."""
    if isinstance(item, Slot) and not _needs_brackets(item):
        return [Piece(_simple(item), item)]
    name = quantifier = ""
    if isinstance(item, Named):
        name, item = f" as {item.name}", item.item
    if isinstance(item, Repeat):
        least, most, item = item.least, item.most, item.item
        bounds = least if least == most else f"{least},{'' if most is None else most}"
        quantifier = _QUANTIFIERS.get((least, most), f"{{{bounds}}}")
    return [Piece("("), *_inside(item), Piece(f"{name}){quantifier}")]


def _inside(item: Item) -> list[Piece]:
    """As it stands alone in round brackets."""
    if isinstance(item, Choice):
        return _joined((_joined(map(_operand, option), " ") for option in item.options), " | ")
    if isinstance(item, And | Or):
        return _joined(map(_operand, item.operands), " & " if isinstance(item, And) else " | ")
    return _operand(item)


def _operand(item: Item) -> list[Piece]:
    if isinstance(item, Not):
        return [Piece("!"), *_operand(item.operand)]
    if isinstance(item, Regex):
        escaped = re.sub(r'\\.|"', lambda m: m[0].rjust(2, "\\"), item.expression)
        return [Piece(f'{item.column} ~ "{escaped}"', item)]
    if isinstance(item, Fused):
        return [Piece(quoted(item.word, '"'))]
    if isinstance(item, Slot):
        return [Piece("`as`" if item == Slot("syn", "as") else _simple(item), item)]
    return _outer(item)


def _needs_brackets(slot: Slot) -> bool:
    return slot.kind in _COLUMNS or (slot.kind == "feature" and slot.value is not None)


def _simple(slot: Slot) -> str:
    kind, value = slot
    if value is None:
        return {"any": "_", "gap": "..."}.get(kind, kind)
    if kind == "lex":
        return quoted(value, '"')
    if kind == "lemma":
        return "~" + (value if _PLAIN_NAME.fullmatch(value) else quoted(value, '"'))
    if kind == "like":
        return "<like " + quoted(value, '"') + ">"
    if kind == "feature":
        kind, _, value = value.partition("=")
    if _needs_brackets(slot):
        return f"{kind}=" + (quoted(value, '"') if kind == "form" else _value(value, '"'))
    tag = _tag(value)
    return {"syn": tag, "sem": f"<{tag}>", "phrase": tag + PHRASE}[kind]


def _value(value: str, mark: str) -> str:
    return value if _PLAIN_VALUE.fullmatch(value) else quoted(value, mark)


def is_phrase(text: str) -> bool:
    """Whether a bare tag reads as a phrase slot."""
    return len(text) > len(PHRASE) and text[-len(PHRASE) :].upper() == PHRASE


def _tag(tag: str) -> str:
    # A last hyphen would make a comment of "--PHRASE".
    plain = _PLAIN_TAG.fullmatch(tag) and not tag.endswith("-") and tag.isprintable()
    return tag if plain and tag.lower() not in KINDS and not is_phrase(tag) else quoted(tag, "`")


def quoted(text: str, mark: str) -> str:
    """Text between two marks, with escapes for whatever would end it or not be seen."""

    def escaped(character: str) -> str:
        if character in (mark, "\\"):
            return "\\" + character
        # Joiners are invisible, but ordinary spelling in Persian and the Indic scripts.
        visible = character.isprintable() or character in "\u200c\u200d"
        return character if visible else f"\\u{{{ord(character):x}}}"

    return mark + "".join(map(escaped, text)) + mark
