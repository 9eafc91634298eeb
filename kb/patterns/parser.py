"""Read a pattern from its text."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken

from ..errors import QueryError
from .model import (
    ANY,
    DEEPEST_PATTERN,
    GAP,
    KINDS,
    LONGEST_PATTERN,
    MOST_REPEATS,
    MOST_TESTS,
    And,
    Choice,
    Condition,
    Item,
    Member,
    Named,
    Not,
    Or,
    Pattern,
    Regex,
    Repeat,
    Slot,
    Tree,
    all_of,
    is_condition,
    one_of,
    slots_of,
    tests_in,
    unnamed,
)
from .printing import PHRASE, is_phrase

WORD = r""""(?:[^"\\]|\\.)*"|'(?:[^']|'')*\'"""
QUOTED_TAG = r"`(?:[^`\\]|\\.)*`"


def _slot_regex(reserved: str, marks: str) -> str:
    def bare(excluded: str) -> str:
        return rf"""(?:(?!--)[^\s\[\]<>"'`();,…{excluded}])+"""

    return (
        rf"~(?:{WORD}|{bare('|&!={}')})|{WORD}|{QUOTED_TAG}(?i:{PHRASE})?|{marks}{bare(reserved)}"
        rf"|<\s*(?:(?i:like)\s*(?:{WORD})|{QUOTED_TAG}|{bare('.')})\s*>"
    )


ROW_SLOT = _slot_regex(".", r"\.\.\.|…|[.,]|")
_NAME = r"[^\W\d][\w.-]*(?:\[\w+\])?"
_COLUMN = r"(?:word|form|lemma|upos|xpos|pos|tag|feats|deprel)"
_VALUE = rf"""{WORD}|{QUOTED_TAG}|[^\s()|&!"'`{{}}]+"""
_RELATION = rf"(?:{QUOTED_TAG}|[\w$*+:@-]+)"
_TERMINALS = {
    "ROW_SLOT": ROW_SLOT,
    "SLOT": _slot_regex(".|&!=~{}", ""),
    # Only after a column can ~ touch its quote, since `VERB ~"give up"` is a tag and a lemma.
    "TEST.2": rf"{_NAME}\s*!?=\s*(?:{_VALUE})|(?:{_COLUMN}\s*!?~\s*|{_NAME}\s*!?~\s+)(?:{WORD})",
    "RELATION.2": rf"{_RELATION}(?:\s*\|\s*{_RELATION})*\s*=",
}
_TEST = re.compile(rf"({_NAME})\s*(!?)([=~])\s*(.*)", re.DOTALL)
_ESCAPE = re.compile(r"\\(?:u\{([0-9a-fA-F]{1,6})\}|(.))")
_CQL = re.compile(r"(?is)\s*cql\s*'((?:[^']|'')*)'\s*")
_KIND_OF_COLUMN = {"word": "lex", "pos": "syn", "tag": "syn"} | {
    name: name for name in ("lemma", "form", "upos", "xpos", "deprel", "position")
}
_SLOTS_ARE = 'A slot is a "word", a ~lemma, a TAG, a <domain>, _ or a (condition).'


Read = TypeVar("Read")


class PatternError(QueryError):
    """A fault in a pattern, at an offset into its text."""

    def __init__(self, cause: str, offset: int = 0) -> None:
        super().__init__(cause)
        self.cause = cause
        self.offset = offset


def parse_pattern(text: str) -> Pattern:
    """The pattern written as `text`: [a sequence], {a tree} or CQL 'a query'."""
    pattern: Pattern
    if query := _CQL.fullmatch(text):
        from .cql import parse_cql

        try:
            pattern = parse_cql(query[1].replace("''", "'"))
        except PatternError as error:
            raise PatternError(error.cause, query.start(1) + error.offset) from None
    else:
        check_depth(
            re.sub(f"{WORD}|{QUOTED_TAG}", "", text), "({" if text.lstrip()[:1] == "{" else "("
        )
        try:
            pattern = _parser().parse(text)  # type: ignore[assignment]
        except UnexpectedInput as error:
            raise _unexpected(error, text) from None
    if not 1 <= (count := len(slots_of(pattern))) <= LONGEST_PATTERN:
        raise PatternError(f"a pattern has 1 to {LONGEST_PATTERN} slots, not {count}")
    if sum(1 for _ in tests_in(pattern)) > MOST_TESTS:
        raise PatternError(f"a pattern has at most {MOST_TESTS} tests; join words by (word ~ ...)")
    return pattern


def check_depth(unquoted: str, opening: str) -> None:
    """Refuse brackets that nest further than anything after the parser should have to follow."""
    depth = 0
    for mark in re.findall(r"[(){}]" if "{" in opening else r"[()]", unquoted):
        depth += 1 if mark in opening else -1
        if depth > DEEPEST_PATTERN:
            raise PatternError(f"a pattern's brackets nest at most {DEEPEST_PATTERN} deep")


def repeated(item: Item, quantifier: str, offset: int) -> Item:
    """The item under ?, *, +, {n}, {n,} or {n,m}."""
    if not quantifier:
        return item
    spelled = {"?": "{0,1}", "*": "{0,}", "+": "{1,}"}.get(quantifier, "".join(quantifier.split()))
    bounds = re.fullmatch(r"\{([0-9]{0,9})(,?)([0-9]{0,9})\}", spelled)
    if not bounds or not (bounds[1] or bounds[3]):
        raise PatternError("a count is written {2}, {1,3} or {2,}", offset)
    least = int(bounds[1] or 0)
    most = (int(bounds[3]) if bounds[3] else None) if bounds[2] else least
    if most is not None and most < max(least, 1):
        raise PatternError(f"{quantifier} allows no repetition at all", offset)
    if max(least, most or 0) > MOST_REPEATS:
        raise PatternError(f"a count is at most {MOST_REPEATS:,}; use * or + for any", offset)
    return Repeat(item, least, most)


@lru_cache(maxsize=10_000)
def parse_slot(text: str) -> Slot:
    """The slot that needs no brackets, written as `text`."""
    if text[0] in "\"'":
        return Slot("lex", unquoted(text))
    if text[0] == "~" and text[1:]:
        return Slot("lemma", unquoted(text[1:]))
    if text[0] == "<":
        inner = text[1:-1].strip()
        if like := re.fullmatch(rf"(?i:like)\s*({WORD})", inner):
            return Slot("like", unquoted(like[1]))
        return Slot("sem", unquoted(inner))
    if text in ("_", "...", "…"):
        return ANY if text == "_" else GAP
    if text.lower() in KINDS:
        return Slot(text.lower())
    if is_phrase(text):
        return Slot("phrase", unquoted(text[: -len(PHRASE)]))
    return Slot("syn", unquoted(text))


def unquoted(text: str) -> str:
    """What a word, a tag or a value spells, with its accents composed as in a corpus."""

    def unescaped(found: re.Match[str]) -> str:
        if found[1] is None:
            return found[2] if found[2] in '"`\\' else found[0]
        code = int(found[1], 16)
        if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
            raise PatternError(f"{found[0]} is not a Unicode character")
        return chr(code)

    text = unicodedata.normalize("NFC", text)
    if text[0] == "'":
        return text[1:-1].replace("''", "'")
    return _ESCAPE.sub(unescaped, text[1:-1]) if text[0] in '"`' else text


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_suffix(".lark").read_text(encoding="utf-8")
    grammar += "".join(f"{name}: /(?:{regex})/\n" for name, regex in _TERMINALS.items())
    return Lark(grammar, parser="lalr", start="pattern", transformer=_Builder())


def _unexpected(error: UnexpectedInput, text: str) -> PatternError:
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    offset = len(text) if at_end else error.pos_in_stream or 0
    rest, before = text[offset:], text[:offset]
    if before.count("(") > before.count(")") and rest[:1] in ("", "]", "}"):
        advice = "A round bracket is left open, or a condition in it is unfinished."
    elif rest[:1] in ("|", "&"):
        advice = "Operators stand between slots in round brackets, as in (NOUN | PROPN)."
    elif rest[:1] in ("[", "{") and text.lstrip()[:1] == "[":
        advice = "For CQP's notation write CQL '...', and for a tree {VERB, obj=_}."
    elif rest.startswith(("...", "…")):
        advice = "Inside round brackets, any run of words is written (_)*."
    else:
        advice = _SLOTS_ARE
    found = repr(rest[:20]) if rest else "its end"
    return PatternError(f"cannot read the pattern at {found}. {advice}", offset)


def _place(token: Token) -> int:
    return token.start_pos or 0


class _Builder(Transformer[Token, Any]):
    """Each method builds the grammar rule of its name from that rule's children."""

    def sequence(self, items: list[Item]) -> Pattern:
        return tuple(items)

    def simple(self, children: list[Token]) -> Slot:
        return self._located(parse_slot, children[0])

    def test(self, children: list[Token]) -> Condition:
        return self._located(_test, children[0])

    def _located(self, read: Callable[[str], Read], token: Token) -> Read:
        try:
            return read(str(token))
        except PatternError as error:
            raise PatternError(error.cause, _place(token)) from None

    def negation(self, children: list[Any]) -> Condition:
        return Not(_one_token(children[1], "! applies", _place(children[0])))

    def conjunction(self, children: list[Item]) -> Condition:
        return And(tuple(_one_token(child, "& applies", 0) for child in children))

    def run(self, items: list[Item]) -> tuple[Item, ...]:
        return tuple(items)

    def inner(self, children: list[Any]) -> list[Any]:
        return children

    def bracketed(self, children: list[Any]) -> Item:
        opening, (*options, naming), closing = children
        if any(isinstance(item, Named) for option in options for item in option):
            raise PatternError("only a whole slot can have a name", _place(opening))
        item = repeated(one_of(*options), closing[1:], _place(closing) + 1)
        return Named(item, naming.split()[1]) if naming else item

    def member(self, children: list[Any]) -> Member:
        negation, relation, node = children
        place = _place(negation or relation) if negation or relation else 0
        if relation is None:
            if negation or isinstance(node, Tree):
                what = "absent dependent" if negation else "inner tree"
                raise PatternError(f"an {what} needs a relation, as in obj=, or _= for any", place)
        elif node == GAP:
            raise PatternError("in a tree, ... stands alone; any word is written _", place)
        if not isinstance(node, Tree) and node != GAP:
            _one_token(unnamed(node), "a tree has no repetition: its slots apply", place)
        names = slots_of(node) if isinstance(node, Tree) else [node]
        if negation and any(isinstance(item, Named) for item in names):
            raise PatternError("an absent dependent has no token to name", place)
        return Member(relation and _relation(relation), node, bool(negation))

    def group(self, members: list[Member]) -> list[Member]:
        return members

    def tree(self, written: list[list[Member]]) -> Tree:
        groups = (tuple(member for member in group if member.node != GAP) for group in written)
        is_open = any(member.node == GAP for group in written for member in group)
        tree = Tree(tuple(filter(None, groups)), is_open)
        if (heads := sum(member.relation is None for member in tree.members)) != 1:
            raise PatternError(
                f"a tree has one head, which is the member without a relation, and this has"
                f" {heads}. Write it as in {{VERB, obj=NOUN}}, and features as in (Case=Acc)."
            )
        return tree


def _one_token(item: Item, what: str, offset: int) -> Condition:
    if is_condition(item):
        return item
    kind = "sequence" if isinstance(item, Choice) else "repeated or named slot"
    raise PatternError(f"{what} to one token, not to a {kind}", offset)


def _relation(token: str) -> Condition:
    names = re.findall(_RELATION, token[:-1])
    relations = tuple(Slot("deprel", unquoted(name)) for name in names)
    return ANY if "_" in names else Or(relations) if relations[1:] else relations[0]


def _test(text: str) -> Condition:
    found = _TEST.fullmatch(text)
    assert found
    name, negated, operator, written = found.groups()
    test: Condition
    if operator == "~":
        # A regular expression has escapes of its own, so only the quotes' are undone.
        expression = unquoted(written) if written[0] == "'" else written[1:-1]
        expression = re.sub(r"\\(.)", lambda m: '"' if m[1] == '"' else m[0], expression)
        if name == "position":
            raise PatternError("position is first or last, as in (position=first)")
        column = "tag" if name == "pos" else name
        test = Regex(column, unicodedata.normalize("NFC", expression), name in ("word", "lemma"))
    elif name in _KIND_OF_COLUMN:
        test = Slot(_KIND_OF_COLUMN[name], unquoted(written))
        if name == "position" and test.value not in ("first", "last"):
            raise PatternError(f"position is first or last, not {written}")
    elif name == "feats":
        raise PatternError('name the feature, as in (Case=Nom), or write (feats ~ "...")')
    else:
        values = [unquoted(written)] if written[0] in "\"'`" else written.split(",")
        test = all_of(*(Slot("feature", f"{name}={value}") for value in values))
    return Not(test) if negated else test
