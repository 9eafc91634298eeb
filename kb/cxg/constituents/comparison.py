"""DIFF of two constituent grammars, with the agreements of Dunn (2017, Table 12)."""

from collections.abc import Hashable

from ...comparison.diff import Comparison, DiffOptions, Item, Side
from ...patterns.phrases import tag_column
from .rules import show_tags

_KINDS = ("catena_pair", "phrase_rule")


def compare_constituents(first: Side, second: Side, options: DiffOptions) -> Comparison:
    """Pairs and rules are keyed by their tags, and have changed if their heads have."""
    if len({tag_column(side.session, side.stored.id) for side in (first, second)}) > 1:
        first.session.reporter.note("One grammar reads upos and the other xpos.")
    sides = _items(first), _items(second)
    metrics = {}
    for kind in _KINDS:
        a, b = ({key for key, item in items.items() if item.kind == kind} for items in sides)
        for direction, own in (("ab", a), ("ba", b)):
            if own:
                metrics[f"{kind}_agreement_{direction}"] = len(a & b) / len(own)
    return Comparison(*sides, metrics=metrics)


def _items(side: Side) -> dict[Hashable, Item]:
    pairs = side.session.rows(
        "SELECT left_tag, right_tag, head, frequency FROM _store.tag_pairs"
        " WHERE object_id = ? AND head IS NOT NULL",
        side.stored.id,
    )
    rules = side.session.rows(
        "SELECT name, head_slot, frequency FROM _store.constructions"
        " JOIN _store.rule_brackets USING (object_id, construction_id)"
        " WHERE object_id = ? AND phrase_id = construction_id",
        side.stored.id,
    )
    items = [Item("catena_pair", show_tags((a, b)), f"head {end}", n) for a, b, end, n in pairs]
    items += [Item("phrase_rule", name, f"head at slot {slot}", n) for name, slot, n in rules]
    return {(item.kind, item.label): item for item in items}
