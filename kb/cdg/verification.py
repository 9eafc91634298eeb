"""Checks on a grammar that was imported rather than extracted here."""

from collections.abc import Mapping

from ..errors import Error
from ..store.lifecycle import Draft
from ..store.session import Session
from .extraction import ARV_FIELDS, ARVP_FIELDS, RELATIONS, frame_name, project
from .options import ROLES, CdgOptions


def verify_grammar(session: Session, draft: Draft) -> None:
    """Raise an error unless the rows are well formed, and are what the options would give."""
    options = CdgOptions.parse(draft.options, "cdg")
    roles = ROLES if options.roles == "all" else ROLES[:1]
    signs = ("<", "=", ">")
    size = _check_table(session, draft, "arvs", ARV_FIELDS, {"role": roles, "px_mx": signs})
    allowed = {"role1": roles, "role2": roles} | dict.fromkeys(RELATIONS, signs)
    size += _check_table(session, draft, "arvps", ARVP_FIELDS, allowed)
    _check_table(session, draft, "lexicon", ("entry", "category", "features"), {})
    keys = ("category", "kind", "name", "value")
    _check_table(session, draft, "category_table", keys, {"kind": ("role", "feature")})
    if size != draft.size or not size:
        raise Error(f"the grammar's size is {draft.size}, but it has {size} ARVs and ARVPs")
    if session.value(
        "SELECT count(*) FROM _store.lexicon WHERE object_id = ?"
        " AND (features IS NULL OR NOT coalesce(probability BETWEEN 0 AND 1, false))",
        draft.id,
    ):
        raise Error("table lexicon: each entry needs features and a probability from 0 to 1")
    _check_method(session, draft, options)
    _check_heads(session, draft)


def _check_table(
    session: Session,
    draft: Draft,
    table: str,
    key: tuple[str, ...],
    allowed: Mapping[str, tuple[str, ...]],
) -> int:
    rows = f"_store.{table} WHERE object_id = {draft.id}"
    for column, values in allowed.items():
        for (value,) in session.rows(f"SELECT DISTINCT {column} FROM {rows} ORDER BY 1"):
            if value not in values:
                raise Error(f"table {table}: {column} is {value!r}, not one of {' '.join(values)}")
    count, distinct, rarest = session.rows(
        f"SELECT count(*), count(DISTINCT ({', '.join(key)})), min(coalesce(frequency, 0))"
        f" FROM {rows}"
    )[0]
    if count != distinct:
        raise Error(f"table {table} has a row twice")
    if count and rarest < 1:
        raise Error(f"table {table} has a frequency below 1")
    return int(count)


def _check_method(session: Session, draft: Draft, options: CdgOptions) -> None:
    """Fill every open field and project again: just the same fields must come out open."""
    rows = f"_store.arvps WHERE object_id = {draft.id}"
    fields = ", ".join(ARVP_FIELDS)
    filled = ", ".join(f"coalesce({field}, '') AS {field}" for field in ARVP_FIELDS)
    again = project(f"(SELECT {filled} FROM {rows})", options)
    if session.rows(
        f"SELECT {fields}, linked FROM {rows} EXCEPT SELECT {fields}, linked FROM {again} LIMIT 1"
    ):
        raise Error(f"table arvps has rows that method = {options.method} does not give")


def _check_heads(session: Session, draft: Draft) -> None:
    frames = session.rows(
        "SELECT construction_id, list(value ORDER BY position) FROM _store.slots"
        " WHERE object_id = ? GROUP BY 1 ORDER BY 1",
        draft.id,
    )
    named = session.rows(
        "SELECT construction_id, name, length FROM _store.constructions WHERE object_id = ?"
        " ORDER BY 1",
        draft.id,
    )
    if named != [(number, frame_name(values), len(values)) for number, values in frames]:
        raise Error("the constructions do not agree with their slots")
