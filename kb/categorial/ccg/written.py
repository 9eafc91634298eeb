"""A CCG from a file: storing a lexicon of words, and checking an imported grammar."""

from dataclasses import dataclass, replace

from ...errors import Error, QueryError
from ...options import Options, option
from ...store.lifecycle import Draft
from ...store.session import Row, Session
from ..categories import parse_category
from ..derivation import LEXICAL
from ..stored_lexicon import Entry, WrittenLexicon, read_entries, store_entries, verify_entries
from ..stored_parses import verify_likelihoods
from .options import CcgOptions
from .seeds import CLASSES


@dataclass(frozen=True)
class LexiconOptions(Options):
    """The rules that a loaded lexicon parses with."""

    root: str | None = option(None, "the category of a sentence (the first primitive)")
    composition: str = option(
        "free",
        "restricted lets only modifiers and raised nouns compose",
        choices=("restricted", "free", "none"),
    )
    raising: bool = option(True, "whether arguments may be type-raised")


def store_written_lexicon(
    session: Session, draft: Draft, lexicon: WrittenLexicon, options: LexiconOptions
) -> None:
    """Fill the draft. Having a `root` among its options marks a grammar as loaded."""
    entries = [Entry(word, c) for word, found in lexicon.categories.items() for c in found]
    root = parse_category(options.root) if options.root else lexicon.root
    if options.root and root.target.name not in {e.category.target.name for e in entries}:
        raise QueryError(f"No entry of the lexicon gives {root.target}, so it cannot be the root.")
    own = LexiconOptions(composition=options.composition, raising=options.raising)
    draft.options = replace(own, root=str(root)).values()
    draft.size = store_entries(session, draft.id, entries)
    draft.metrics = {
        "lexicon_size": draft.size,
        "words": len(lexicon.categories),
        "categories": len({entry.category for entry in entries}),
    }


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
