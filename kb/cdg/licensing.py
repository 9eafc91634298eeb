"""Whether a sentence's own annotation passes every constraint of a grammar."""

from ..catalog import Stored, options_of
from ..corpus.stored import Corpus
from ..session import Session
from .annotations import prepare_role_values
from .extraction import ARV_FIELDS, ARVP_FIELDS, observe, project
from .options import CdgOptions


def gold_licensed(session: Session, grammar: Stored, corpus: Corpus) -> float:
    """The share of a corpus's annotated sentences that the grammar licenses as annotated.

    It leaves the temporary tables `role_values` and `licensing(sentence_id, licensed)`.
    """
    options = CdgOptions.parse(options_of(session, grammar.id), "cdg")
    prepare_role_values(session, corpus, options)
    seen = observe(session)
    arvs = _breaking(seen.arvs, "arvs", ARV_FIELDS)
    arvps = _breaking(project(seen.arvps, options), "arvps", ARVP_FIELDS)
    session.step(
        "licensing",
        f"SELECT sentence_id, sentence_id NOT IN ({arvs} UNION {arvps}) AS licensed"
        " FROM (SELECT DISTINCT sentence_id FROM role_values)",
        grammar.id,
    )
    return float(session.value("SELECT avg(licensed::INTEGER) FROM licensing"))


def _breaking(rows: str, table: str, fields: tuple[str, ...]) -> str:
    same = " AND ".join(f"seen.{field} IS NOT DISTINCT FROM known.{field}" for field in fields)
    return (
        f"SELECT sentence_id FROM {rows} seen"
        f" ANTI JOIN (SELECT * FROM _store.{table} WHERE object_id = $1) known ON {same}"
    )
