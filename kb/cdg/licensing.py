"""Whether a sentence's own annotation passes every constraint of a grammar."""

from ..corpus.stored import Corpus
from ..store.catalog import Stored, options_of
from ..store.session import Session
from .annotations import drop_long_sentences, prepare_role_values
from .extraction import ARV_FIELDS, ARVP_FIELDS, Observations, observe, project
from .options import CdgOptions


def gold_licensed(session: Session, grammar: Stored, corpus: Corpus) -> float:
    """The share of a corpus's annotated sentences that the grammar licenses as annotated.

    It leaves the temporary tables `role_values` and `licensing(sentence_id, licensed)`.
    """
    options = CdgOptions.parse(options_of(session, grammar.id), "cdg")
    prepare_role_values(session, corpus, options)
    drop_long_sentences(session, corpus)
    used = constraints_used(grammar.id, observe(session), options)
    session.step(
        "licensing",
        f"SELECT sentence_id, bool_and(row_id IS NOT NULL) AS licensed FROM {used} GROUP BY ALL",
    )
    return float(session.value("SELECT avg(licensed::INTEGER) FROM licensing"))


def constraints_used(grammar_id: int, seen: Observations, options: CdgOptions) -> str:
    """A relation (sentence_id, is_pair, row_id): the row that allows each observation, or NULL."""
    selects = []
    for rows, table, fields in (
        (seen.arvs, "arvs", ARV_FIELDS),
        (project(seen.arvps, options), "arvps", ARVP_FIELDS),
    ):
        same = " AND ".join(f"seen.{field} IS NOT DISTINCT FROM known.{field}" for field in fields)
        known = f"(SELECT rowid AS row_id, * FROM _store.{table} WHERE object_id = {grammar_id})"
        selects.append(
            f"SELECT sentence_id, {table == 'arvps'} AS is_pair, row_id"
            f" FROM {rows} seen LEFT JOIN {known} known ON {same}"
        )
    return f"({' UNION ALL '.join(selects)})"
