"""Checks on an imported constituent grammar, so that its phrases never cross."""

from collections import defaultdict
from itertools import pairwise

from ...errors import Error
from ...store.lifecycle import Draft
from ...store.session import Row, Session
from .matrix import LEFT, RIGHT
from .options import ConstituentOptions
from .rules import show_tags, stored_tags


def verify_constituents(session: Session, draft: Draft) -> None:
    """Raise an error unless the options, pairs, rules and brackets agree with each other."""

    def rows(columns: str, table: str) -> list[Row]:
        select = f"SELECT {columns} FROM _store.{table} WHERE object_id = ? ORDER BY ALL"
        return session.rows(select, draft.id)

    ConstituentOptions.parse(draft.options, "constituents")
    if draft.options.get("tags") not in ("upos", "xpos"):
        raise Error("the option tags must be upos or xpos")
    pairs = rows("left_tag, right_tag, head", "tag_pairs")
    ends = {row[2] for row in pairs}
    if len({row[:2] for row in pairs}) != len(pairs) or not ends <= {LEFT, RIGHT, None}:
        raise Error("each pair of tags must be listed once, with the head left, right or null")
    roled = rows("tag", "tag_roles")
    if len(set(roled)) != len(roled):
        raise Error("a tag has two roles")
    tags = stored_tags(session, draft.id)
    names = [(number, show_tags(rule), len(rule)) for number, rule in tags.items()]
    slots = [(n, at, "syn") for n, rule in tags.items() for at in range(1, len(rule) + 1)]
    if (
        rows("construction_id, name, length", "constructions") != names
        or rows("construction_id, position, kind", "slots") != slots
        or not draft.size == len(tags) == len(set(tags.values()))
    ):
        raise Error("the rules, their slots and the grammar's size do not agree")
    brackets = defaultdict(list)
    columns = "construction_id, first_slot, last_slot, head_slot, phrase_id"
    for number, first, last, head, phrase in rows(columns, "rule_brackets"):
        spanned = tags.get(number, ())[first - 1 : last]
        fits = 1 <= first <= head <= last and 2 <= len(spanned) == last - first + 1
        if not fits or spanned != tags.get(phrase):
            raise Error(f"rule {number} has a bracket that does not fit its slots")
        brackets[number].append((first, last))
    for number, rule in tags.items():
        spans = sorted(brackets[number], key=lambda span: span[0] - span[1])
        nested = all(a != b and a[0] <= b[0] and b[1] <= a[1] for a, b in pairwise(spans))
        if spans[:1] != [(1, len(rule))] or not nested:
            raise Error(f"rule {number} needs one bracket round it all, and the rest nested")
