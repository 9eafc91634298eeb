"""Checks on a CCG that was imported rather than made here."""

from ...errors import Error
from ...store.lifecycle import Draft
from ...store.session import Row, Session
from ..categories import parse_category
from ..derivation import LEXICAL
from ..likelihoods import verify_likelihoods
from ..stored_lexicon import read_entries, verify_entries
from .options import CcgOptions
from .seeds import CLASSES
from .written import LexiconOptions

# Each table's key, and then its other columns.
MODEL_TABLES = {
    "tag_classes": ("tag", "class"),
    "ccg_rules": ("parent, combinator, left_child, right_child", "frequency, probability"),
    "distributions": ("distribution, context, outcome", "probability"),
}
_ROUNDING = 1e-6


def verify_grammar(session: Session, draft: Draft) -> None:
    """Raise an error unless the options, the lexicon and the model agree."""
    verify_entries(session, draft.id, draft.size)
    verify_likelihoods(session, draft.id)
    tables = {table: _keyed_rows(session, draft, table) for table in MODEL_TABLES}
    loaded = "root" in draft.options
    declared = LexiconOptions if loaded else CcgOptions
    options = declared.parse(draft.options, "ccg").values()
    given = {*draft.options, *(n for n, s in declared.specs().items() if s.alias in draft.options)}
    if missing := sorted({*options, "root" if loaded else "tags"} - given):
        raise Error(f"the options lack {', '.join(missing)}")
    draft.options = options
    if loaded:
        parse_category(options["root"])
        if any(tables.values()):
            raise Error("a loaded lexicon, which has a root, cannot have a model")
        return
    for tag, name in tables["tag_classes"]:
        if name not in CLASSES:
            raise Error(f"table tag_classes: {tag} is {name!r}, not one of {' '.join(CLASSES)}")
    for table in ("ccg_rules", "distributions"):
        if not all(0 <= row[-1] <= 1 + _ROUNDING for row in tables[table]):
            raise Error(f"table {table}: a probability is not from 0 to 1")
    emitted = {(tag, parent) for parent, rule, tag, *_ in tables["ccg_rules"] if rule == LEXICAL}
    if emitted != {(e.entry, str(e.category)) for e in read_entries(session, draft.id)}:
        raise Error("the lexical rules do not agree with the lexicon")


def _keyed_rows(session: Session, draft: Draft, table: str) -> list[Row]:
    key, others = MODEL_TABLES[table]
    rows = session.rows(f"SELECT {key}, {others} FROM _store.{table} WHERE object_id = ?", draft.id)
    if len({row[: key.count(",") + 1] for row in rows}) != len(rows):
        raise Error(f"table {table} has a row twice")
    return rows
