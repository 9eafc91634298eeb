"""Conditions on tokens as SQL. Every matcher gets their meaning from here.

Words, lemmas, tags, domains and features are tested once for each token type, in the relation
`typed`. A token then needs only its code.
"""

import re

from ..store.sql import literal
from .model import ANY, And, Condition, Not, Or, Regex, Slot, all_of, any_of, tests_in

COLUMN_OF_KIND = {
    "lex": "lex", "lemma": "folded_lemma", "syn": "syn", "phrase": "syn", "sem": "sem",
    "form": "form", "upos": "upos", "xpos": "xpos",
}  # fmt: skip
"""For the kinds that are plain equality, the column of `typed`."""
REGEX_COLUMNS = {"word": "form", "tag": "syn"} | {
    name: name for name in ("form", "lemma", "upos", "xpos", "feats", "deprel")
}
Edges = dict[str, int]
"""The bits of a token's `edge` that make it first, and last."""


def token_test(condition: Condition, relations: str, edges: Edges) -> str:
    """SQL over a token's `type_id`, `relation_id` and `edge`."""
    if condition == ANY:
        return "TRUE"
    if (level := level_of(condition)) == "type":
        return f"type_id IN (SELECT type_id FROM typed WHERE {value_test(condition)})"
    if level == "relation":
        return f"relation_id IN (SELECT relation_id FROM {relations} WHERE {value_test(condition)})"
    if isinstance(condition, Slot):
        return f"edge & {edges[str(condition.value)]} > 0"
    if isinstance(condition, Not):
        return f"NOT ({token_test(condition.operand, relations, edges)})"
    assert isinstance(condition, And | Or)
    join, word = (all_of, " AND ") if isinstance(condition, And) else (any_of, " OR ")
    # Tests on the type stay together, so that the tokens are looked up once.
    on_type = [part for part in condition.operands if level_of(part) == "type"]
    parts = [part for part in condition.operands if level_of(part) != "type"]
    parts += [join(*on_type)] if on_type else []
    return f"({word.join(token_test(part, relations, edges) for part in parts)})"


def level_of(condition: Condition) -> str:
    """What settles it: the token's `type`, its `relation`, or only the `token` itself."""
    names = (test.kind if isinstance(test, Slot) else test.column for test in tests_in(condition))
    levels = {{"deprel": "relation", "position": "token"}.get(name, "type") for name in names}
    return levels.pop() if len(levels) == 1 else "token"


def value_test(condition: Condition) -> str:
    """SQL over a row of `typed`, or of the relations, for a condition of that one level."""
    if isinstance(condition, Not):
        return f"NOT coalesce({value_test(condition.operand)}, FALSE)"
    if isinstance(condition, And | Or):
        word = " AND " if isinstance(condition, And) else " OR "
        return f"({word.join(map(value_test, condition.operands))})"
    if isinstance(condition, Regex):
        return _regex_test(condition)
    kind, value = condition
    if kind == "any":
        return "TRUE"
    if value is None:
        return f"{COLUMN_OF_KIND.get(kind, 'feats')} IS NOT NULL"
    if kind == "feature":
        name, _, wanted = value.partition("=")
        return f"list_contains(string_split({_feature(name)}, ','), {literal(wanted)})"
    if kind == "deprel" and value.endswith("*"):
        return f"starts_with(deprel || ':', {literal(value[:-1].removesuffix(':') + ':')})"
    return f"{COLUMN_OF_KIND.get(kind, kind)} = {literal(value)}"


def column_value(column: str) -> str:
    """SQL for a column that CQL or a regular expression reads. As in CoNLL-U, none is `_`."""
    return f"coalesce({REGEX_COLUMNS[column]}, '_')"


def escaped(text: str) -> str:
    """The regular expression that matches just this text."""
    return re.sub(r"[\\.^$*+?()\[\]{}|]", r"\\\g<0>", text)


def in_re2(expression: str) -> str:
    r"""The expression for DuckDB's RE2, whose \w would stop at the first accent."""
    letters = r"\pL\pM\pN_"

    def widened(found: re.Match[str]) -> str:
        if found[0][0] == "[":
            return re.sub(
                r"\\.", lambda inner: letters if inner[0] == r"\w" else inner[0], found[0]
            )
        return {r"\w": f"[{letters}]", r"\W": f"[^{letters}]"}.get(found[0], found[0])

    return re.sub(r"\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*+\]", widened, expression)


def _regex_test(test: Regex) -> str:
    value = column_value(test.column) if test.column in REGEX_COLUMNS else _feature(test.column)
    expression = literal(in_re2(test.expression))
    if test.any_accents:
        value, expression = f"strip_accents({value})", f"strip_accents({expression})"
    if test.any_case:
        # RE2 does not take İ for a capital i.
        value, expression = (f"replace({text}, 'İ', 'I')" for text in (value, expression))
        return f"regexp_full_match({value}, {expression}, 'i')"
    if not test.any_accents and escaped(test.expression) == test.expression:
        return f"{value} = {expression}"
    return f"regexp_full_match({value}, {expression})"


def _feature(name: str) -> str:
    expression = literal(rf"(?:^|\|){escaped(name)}=([^|]*)")
    return f"nullif(regexp_extract(feats, {expression}, 1), '')"
