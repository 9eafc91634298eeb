"""Checks on a cll grammar that was imported rather than made here."""

import math

from ...errors import Error
from ...store.lifecycle import Draft
from ...store.session import Session
from ..likelihoods import verify_likelihoods
from ..stored_lexicon import read_entries, verify_entries
from .examples import NOUN, VERB
from .loaded import LexiconOptions, is_loaded
from .options import CllOptions
from .stored_knowledge import CLOSED, MARKED, PRIOR, knowledge_rows, read_knowledge, stored_rows


def verify_grammar(session: Session, draft: Draft) -> None:
    """Raise an error unless the options, the lexicon and the knowledge agree."""
    verify_entries(session, draft.id, draft.size)
    verify_likelihoods(session, draft.id)
    declared = LexiconOptions if is_loaded(draft.options) else CllOptions
    draft.options = declared.parse(draft.options, "cll").values()
    rows = stored_rows(session, draft.id)
    for position, kind, entry, _, weight in rows:
        where = f"table initial_knowledge, position {position}"
        if kind in (CLOSED, PRIOR) and not 0 < (weight or 0) < math.inf:
            raise Error(f"{where}: the weight must be above 0")
        if (kind == CLOSED and not entry) or (kind == MARKED and entry not in (NOUN, VERB, "")):
            raise Error(f"{where}: {entry!r} cannot be a {kind} entry")
    knowledge = read_knowledge(session, draft.id)
    if rows != knowledge_rows(knowledge):
        raise Error("table initial_knowledge has a row that is unknown, repeated or out of order")
    allowed = set(knowledge.inventory)
    if (
        strays := set(knowledge.prior).union(*knowledge.marked.values(), *knowledge.closed.values())
        - allowed
    ):
        raise Error(f"table initial_knowledge: {min(strays)} is not in the inventory")
    for entry in read_entries(session, draft.id):
        if entry.category not in allowed:
            raise Error(f"the inventory has no category for {entry.name}")
    if session.value(
        "SELECT count(*) - count(DISTINCT sentence_id) FROM _store.derivations WHERE object_id = ?",
        draft.id,
    ):
        raise Error("table derivations has a sentence twice")
