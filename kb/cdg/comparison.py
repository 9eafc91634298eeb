"""A grammar's rows as the items of a diff."""

from collections.abc import Hashable

from ..comparison.diff import Comparison, DiffOptions, Finding, Item, Side
from ..store.catalog import options_of
from .extraction import ARV_FIELDS, ARVP_FIELDS, RELATIONS

_KINDS = ("arv", "entry", "arvp")
_SHAPING_OPTIONS = ("method", "roles", "ignore_features", "shared_modifiee", "tags")


def compare_grammars(first: Side, second: Side, options: DiffOptions) -> Comparison:
    """ARVs, lexical entries and ARVPs. Each is allowed or not, so none is ever `changed`."""
    a, b = (options_of(side.session, side.stored.id) for side in (first, second))
    if differing := [name for name in _SHAPING_OPTIONS if a.get(name) != b.get(name)]:
        first.session.reporter.note(
            f"{first.label} and {second.label} differ in {', '.join(differing)}, so the same"
            " sentence may give them different constraints."
        )
    return Comparison(_items(first), _items(second), _judge)


def _judge(key: Hashable, first: Item | None, second: Item | None) -> Finding | None:
    only = first or second
    if only is None or (first and second):
        return None
    return Finding(
        only.label,
        f"frequency {only.frequency}, as in: {only.value}",
        (_KINDS.index(only.kind), -(only.frequency or 0)),
        (first.frequency if first else None, second.frequency if second else None),
    )


def _items(side: Side) -> dict[Hashable, Item]:
    items: dict[Hashable, Item] = {}
    for kind, table, fields, label in (
        ("arv", "arvs", ARV_FIELDS, _arv_label()),
        ("entry", "lexicon", ("entry", "category", "features"), f"entry || ' ' || {_word('', '')}"),
        ("arvp", "arvps", ARVP_FIELDS, _arvp_label()),
    ):
        for shown, example, frequency, *key in side.session.rows(
            f"SELECT {label}, example, frequency, {', '.join(fields)}"
            f" FROM _store.{table} WHERE object_id = ?",
            side.stored.id,
        ):
            items[kind, *key] = Item(kind, shown, example, frequency)
    return items


def _word(prefix: str, side: int | str) -> str:
    """SQL for NOUN[Number=Sing], or NULL where the category is not constrained."""
    features = f"coalesce('[' || nullif({prefix}features{side}, '') || ']', '')"
    return f"{prefix}category{side} || {features}"


def _role_value(side: int | str) -> str:
    modifiee = f"' → ' || {_word('modifiee_', side)}"
    return f"concat({_word('', side)}, ' ', role{side}, '=', label{side}, {modifiee})"


def _arv_label() -> str:
    return f"{_role_value('')} || ' (Px' || px_mx || 'Mx)'"


def _arvp_label() -> str:
    relations = ", ".join(f"'{n[:3].title()}' || {n} || '{n[4:].title()}'" for n in RELATIONS)
    return (
        f"concat({_role_value(1)}, ', ', {_role_value(2)}, ' (', concat_ws(' ', {relations}), ')')"
    )
