"""The Corpus Workbench's query language, read into the model of patterns."""

import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken

from ..errors import did_you_mean
from .model import (
    ANY,
    And,
    Comparison,
    Condition,
    Cql,
    Item,
    Named,
    Not,
    Or,
    Regex,
    all_of,
    is_condition,
    one_of,
    unnamed,
)
from .parser import PatternError, check_depth, repeated

# CQP's word is the form as written. pos and tag are the corpus's main tagset.
_COLUMNS = {"word": "form", "pos": "tag"} | {
    name: name for name in ("lemma", "upos", "xpos", "feats", "deprel", "tag")
}
_STRING = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"""
_UNSUPPORTED = {
    r"(?!</?s\s*>)</?\w[^>]*>": "a structure other than <s> and </s>",
    r"/\w+\s*\[": "a macro",
    r"\b(?:MU|TAB|meet|union)\b\s*[(\[\w]": "a meet, union or TAB query",
    r"\[:": "a lookahead constraint",
    r"\$\w+": "a word list",
    r"\b(?:containing|expand|cut|sort|count|set)\b": "this command or clause",
    r"\bmatches\b": "the operator matches",
    r"\b[a-z]\w*\((?<!within\()": "a function",
    r"\(\?\w+\)": "a matching strategy",
    r"\b(?:match|matchend|target)\.\w+": "a reference to an anchor",
    r"->": "an implication",
    r"\bwithin\s+\d": "within a number of tokens",
}


class _Labelled(NamedTuple):
    """A test that names a labelled token. An empty label is the token in whose brackets it is."""

    first: tuple[str, str]
    second: tuple[str, str] | Regex
    equal: bool


def parse_cql(text: str) -> Cql:
    """The query, or an error that names what is not supported."""
    bare = re.sub(_STRING, lambda found: '"'.ljust(len(found[0]) - 1) + '"', text)
    for construct, name in _UNSUPPORTED.items():
        if found := re.search(construct, bare):
            raise _unsupported(f"{name} ({text[found.start() : found.end()]})", found.start())
    check_depth(bare, "(")
    try:
        parsed: Any = _parser().parse(text)
    except UnexpectedInput as error:
        at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
        offset = len(text) if at_end else error.pos_in_stream or 0
        if re.search(r"</?s\s*>", bare[max(offset - 5, 1) : offset + 5]):
            raise _unsupported(
                "<s> or </s> inside a query, rather than at its ends", offset
            ) from None
        found_text = repr(text[offset : offset + 20]) if text[offset:] else "its end"
        example = '[lemma="give"] []? "up"'
        cause = f"cannot read the CQL at {found_text}. A query looks like {example}"
        raise PatternError(cause, offset) from None
    begins, items, ends, constraint = parsed
    if (begins or ends) and re.search(r"\|", re.sub(r"\(.*\)|\[[^\]]*\]", "", bare)):
        raise _unsupported("<s> or </s> in one of several alternatives", 0)
    items, comparisons = _resolved(list(items), constraint)
    return Cql(text, items, begins, ends, comparisons)


def _resolved(
    items: list[Item], constraint: Any
) -> tuple[tuple[Item, ...], tuple[Comparison, ...]]:
    """Tests on one labelled token join its slot, and those on two are set apart."""
    places = {item.name: index for index, item in enumerate(items) if isinstance(item, Named)}
    pending: list[tuple[int | None, Any]] = [(None, t) for t in _conjuncts(constraint) if t]
    for index, item in enumerate(items):
        parts = _conjuncts(unnamed(item))
        if any(isinstance(part, _Labelled) for part in parts):
            pending += [(index, part) for part in parts if isinstance(part, _Labelled)]
            own = all_of(*(part for part in parts if not isinstance(part, _Labelled)))
            items[index] = Named(own, item.name) if isinstance(item, Named) else own

    def place(label: str, own: int | None) -> int:
        index = places.get(label) if label else own
        if index is None:
            raise PatternError(
                f"no token is labelled {label}" if label else "a test after :: needs a label"
            )
        if not is_condition(unnamed(items[index])):
            raise _unsupported(f"a test on {label}, which labels more or less than one token", 0)
        return index

    comparisons = []
    for own_place, test in pending:
        if not isinstance(test, _Labelled):
            raise PatternError("a test after :: names a label, as in a.lemma = b.lemma")
        first = place(test.first[0], own_place)
        if isinstance(test.second, Regex):
            named = items[first]
            assert isinstance(named, Named) and is_condition(named.item)
            added = test.second if test.equal else Not(test.second)
            items[first] = Named(all_of(named.item, added), named.name)
        else:
            second = (place(test.second[0], own_place), test.second[1])
            comparisons.append(Comparison((first, test.first[1]), second, test.equal))
    return tuple(items), tuple(comparisons)


def _conjuncts(test: Any) -> list[Any]:
    return (
        [c for part in test.operands for c in _conjuncts(part)] if isinstance(test, And) else [test]
    )


def _unsupported(what: str, offset: int) -> PatternError:
    return PatternError(f"this CQL is not supported: {what}", offset)


def _without_labels(parts: list[Any], where: str) -> list[Any]:
    for part in parts:
        if isinstance(part, Named) or any(isinstance(c, _Labelled) for c in _conjuncts(part)):
            raise _unsupported(f"a label {where}", 0)
    return parts


def _attribute(name: Token) -> tuple[str, str]:
    label, _, attribute = name.rpartition(".")
    if attribute not in _COLUMNS:
        raise PatternError(
            f"there is no attribute {attribute}.{did_you_mean(attribute, _COLUMNS)} The attributes"
            f" are {', '.join(_COLUMNS)}.",
            name.start_pos or 0,
        )
    return label, _COLUMNS[attribute]


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_suffix(".lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", start="query", transformer=_Builder())


class _Builder(Transformer[Token, Any]):
    """Each method builds the grammar rule of its name from that rule's children."""

    def query(self, children: list[Any]) -> tuple[bool, tuple[Item, ...], bool, Any]:
        begins, options, ends, constraint, scope = children
        if scope not in (None, "s"):
            raise _unsupported(f"within {scope}; a match is always within s", scope.start_pos)
        items = (self.group([options]),) if options[1:] else options[0]
        return bool(begins), items, bool(ends), constraint

    def choice(self, options: list[tuple[Item, ...]]) -> list[tuple[Item, ...]]:
        return options

    def run(self, items: list[Item]) -> tuple[Item, ...]:
        return tuple(items)

    def group(self, children: list[list[tuple[Item, ...]]]) -> Item:
        _without_labels([item for option in children[0] for item in option], "inside a group")
        return one_of(*children[0])

    def item(self, children: list[Any]) -> Item:
        label, element, quantifier = children
        if quantifier:
            _without_labels([element], "in a repeated token")
            element = repeated(element, quantifier, quantifier.start_pos)
        return Named(element, label[:-1]) if label else element

    def token(self, children: list[Condition | None]) -> Condition:
        return children[0] or ANY

    def word(self, children: list[Regex]) -> Regex:
        return children[0]

    def value(self, children: list[Any]) -> Regex:
        string, flags = children[0], children[1] or "%"
        if unknown := set(flags[1:]) - set("cdl"):
            raise _unsupported(f"the flag %{min(unknown)}", children[1].start_pos)
        text = unicodedata.normalize("NFC", string[1:-1].replace(string[0] * 2, string[0]))
        if "l" in flags:
            text = re.sub(r"[\\.^$*+?()\[\]{}|]", r"\\\g<0>", text)
        return Regex("form", text, "c" in flags, "d" in flags)

    def comparison(self, children: list[Any]) -> Any:
        name, operator, value = children
        (label, column), equal = _attribute(name), operator[0] not in "!n"
        if isinstance(value, Token):
            if "." not in value or "contains" in operator:
                cause = f'a value stands in quotes, as in {name}="{value}"'
                raise PatternError(cause, value.start_pos or 0)
            return _Labelled((label, column), _attribute(value), equal)
        expression = value.expression
        if "contains" in operator:
            expression = rf"(?:.*\|)?(?:{expression})(?:\|.*)?"
        test = Regex(column, expression, value.any_case, value.any_accents)
        return _Labelled((label, column), test, equal) if label else test if equal else Not(test)

    def negation(self, children: list[Any]) -> Any:
        if isinstance(children[0], _Labelled):
            return children[0]._replace(equal=not children[0].equal)
        return Not(_without_labels(children, "under !")[0])

    def all_tests(self, children: list[Condition]) -> Condition:
        return And(tuple(children))

    def any_test(self, children: list[Condition]) -> Condition:
        return Or(tuple(_without_labels(children, "in one of several alternatives")))
